"""Figures read back from a mode's listed inputs. Fingerprints keep that text from changing."""

import re
from collections.abc import Callable
from math import log10, prod
from typing import NamedTuple

from ..declarations.model.resolved_inputs import POWER_NAMES
from ..rules import inputs as given
from ..rules.antenna_gain import Span
from ..rules.inputs import DeclaredInput

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?"
ListedInputs = dict[str, str]


def _figures(text: str, unit: str) -> list[float]:
    return [float(number) for number in re.findall(f"({_NUMBER}) {unit}".rstrip(), text)]


def spans(inputs: ListedInputs) -> list[Span]:
    ends = re.findall(f"({_NUMBER})(?:–({_NUMBER}))? MHz", inputs.get("frequency", ""))
    return [Span(float(low), float(high or low)) for low, high in ends]


def _tune_up_dbm(inputs: ListedInputs) -> dict[object, float]:
    """Rounds to the listing's precision, so that a sum of power and tolerance adds no noise."""
    tolerance_db = sum(figures_of(given.TOLERANCE_DB, inputs).values())
    return {
        (kind, chain): round(level_dbm + tolerance_db, 5)
        for kind in POWER_NAMES.values()
        for chain, level_dbm in enumerate(_figures(inputs.get(kind, ""), "dBm"))
    }


def _duty_share(inputs: ListedInputs) -> dict[object, float]:
    text = inputs.get("duty cycle", "")
    times_s, shares = _figures(text, "s"), (percent / 100 for percent in _figures(text, "%"))
    return {0: prod(times_s[::2]) / prod(times_s[1::2]) * prod(shares)}


def _of_dishes(declared: DeclaredInput, pattern: str) -> Callable[..., dict[object, float]]:
    """Numbers the alternative dishes' figures from the worst to the best."""

    def read(inputs: ListedInputs) -> dict[object, float]:
        found = map(float, re.findall(pattern.format(f"({_NUMBER})"), inputs.get("dish", "")))
        return dict(enumerate(sorted(found, reverse=declared.worse is given.HIGHER)))

    return read


_READERS: dict[DeclaredInput, Callable[[ListedInputs], dict[object, float]]] = {
    given.POWER_DBM: _tune_up_dbm,
    given.DUTY: _duty_share,
    given.CHAINS: lambda inputs: {0: _figures(inputs.get("chains", "1"), "")[0]},
    given.CORRELATED: lambda inputs: {0: float(", correlated" in inputs.get("chains", ""))},
    given.DIAMETER_M: _of_dishes(given.DIAMETER_M, "(?:^| or ){} m"),
    given.EFFICIENCY: _of_dishes(given.EFFICIENCY, "{} %"),
    given.FEED_DIAMETER_M: _of_dishes(given.FEED_DIAMETER_M, "feed of {} m"),
}


def figures_of(declared: DeclaredInput, inputs: ListedInputs) -> dict[object, float]:
    """Reads an input's figures. In two listings, those with the same key can be compared."""
    if declared in _READERS:
        return _READERS[declared](inputs)
    if not declared.listed_as:
        return {}
    text = inputs.get(declared.listed_as, f"{declared.default} {declared.unit}")
    return dict(enumerate(_figures(text, declared.unit)))


def antenna_gains_dbi(inputs: ListedInputs) -> list[list[float]]:
    """Gives each alternative antenna's gains by chain and band, the strongest antenna first."""
    gains = (_figures(text, "dBi") for text in inputs.get("gain", "").split(" or "))
    return sorted(filter(None, gains), key=max, reverse=True)


def antenna_types(inputs: ListedInputs) -> set[str]:
    return set(re.split(r" or | \+ ", inputs.get("antenna type", "").casefold())) - {""}


class TotalLevel(NamedTuple):
    kind: str
    """Only levels of one kind can be compared."""
    level_db: float


def total_level(inputs: ListedInputs) -> TotalLevel | None:
    """Gives a mode's tune-up power while it transmits, with all of its chains."""
    tolerance_db = sum(figures_of(given.TOLERANCE_DB, inputs).values())
    for kind in POWER_NAMES.values():
        if levels_db := _figures(text := inputs.get(kind, ""), "dB"):
            total_db = 10 * log10(sum(10 ** (level_db / 10) for level_db in levels_db))
            # A density, and a field strength at its distance, are kinds of their own.
            return TotalLevel(
                f"{kind} {text.rpartition(' dB')[2]}", round(total_db + tolerance_db, 5)
            )
    return None
