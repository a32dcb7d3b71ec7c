"""Figures read back from a mode's listed inputs. Fingerprints keep that text from changing."""

import re
from math import prod
from typing import NamedTuple

from ..declarations.model.resolved_inputs import POWER_NAMES
from ..rules.antenna_gain import Span

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?"
Inputs = dict[str, str]


def figures(text: str, unit: str) -> list[float]:
    return [float(number) for number in re.findall(f"({_NUMBER}) {unit}", text)]


def spans(inputs: Inputs) -> list[Span]:
    ends = re.findall(f"({_NUMBER})(?:–({_NUMBER}))? MHz", inputs.get("frequency", ""))
    return [Span(float(low), float(high or low)) for low, high in ends]


class ChainPower(NamedTuple):
    kind: str
    chain: int
    """0, unless each chain has a power of its own."""


def tune_up_dbm(inputs: Inputs) -> dict[ChainPower, float]:
    tolerance_db = sum(figures(inputs.get("tolerance", ""), "dB"))
    return {
        ChainPower(name, chain): level_dbm + tolerance_db
        for name in POWER_NAMES.values()
        for chain, level_dbm in enumerate(figures(inputs.get(name, ""), "dBm"))
    }


def duty_share(inputs: Inputs) -> float:
    text = inputs.get("duty cycle", "")
    times_s = figures(text, "s")
    return prod(times_s[::2]) / prod(times_s[1::2]) * prod(p / 100 for p in figures(text, "%"))


def antenna_gains_dbi(inputs: Inputs) -> list[list[float]]:
    """For each alternative antenna, the strongest first, its gains by chain and band."""
    gains = (figures(text, "dBi") for text in inputs.get("gain", "").split(" or "))
    return sorted(filter(None, gains), key=max, reverse=True)


def dish_figures(inputs: Inputs) -> tuple[list[float], list[float], list[float]]:
    """Of the alternative dishes: diameters in m, efficiencies in % and feeds in m, each sorted."""
    text = inputs.get("dish", "")
    diameters_m = [figures(dish, "m")[0] for dish in text.split(" or ") if dish]
    feeds_m = map(float, re.findall(f"feed of ({_NUMBER}) m", text))
    return sorted(diameters_m), sorted(figures(text, "%")), sorted(feeds_m)


def antenna_types(inputs: Inputs) -> set[str]:
    return set(re.split(r" or | \+ ", inputs.get("antenna type", "").casefold())) - {""}
