"""Reads a band's name, however it is spelt."""

import re
from difflib import get_close_matches
from typing import Any

from ...rules.named_bands import NAMED_BANDS, WCDMA_NUMERALS, NamedBand
from ..problems import BadValue, quoted
from .numbers import normalise
from .readers import read_name

_NUMBERS = {numeral.lower(): str(number) for number, numeral in WCDMA_NUMERALS.items()}


def _key(name: str) -> str:
    """The same for "LTE 12", "lte band 12" and "LTE B12"."""
    # The G stays, as Wi-Fi 6 is a standard and not a band. Numbers stay apart: LTE 2/5 is not 25.
    plain = re.sub(r"^5g|band|mhz|(?<=g)hz", " ", normalise(name).lower())
    words = re.findall(r"[a-z]+|\d+", re.sub(r"^\s*(?:umts|w-?cdma)", "wcdma ", plain))
    if words[:1] == ["wcdma"]:
        words = [_NUMBERS.get(word, word) for word in words]
    key = re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))
    return re.sub(r"^(?:lte|wcdma)b|(?<=^wifi2 4)g", lambda match: match[0][:-1], key)


_BANDS = {_key(band.name): band for band in NAMED_BANDS}


def find_band(name: str) -> NamedBand | None:
    return _BANDS.get(_key(name)) or _BANDS.get(f"nr{_key(name)}")


def read_band(value: Any) -> NamedBand:
    name = read_name(value)
    if band := find_band(name):
        return band
    # Another number is another band, with other frequencies, so only a spelling is suggested.
    key = _key(name)
    alike = [other for other in _BANDS if re.findall(r"\d+", other) == re.findall(r"\d+", key)]
    nearest = get_close_matches(key, alike, n=1)
    advice = f"Did you mean {quoted(_BANDS[nearest[0]].name)}? Or give" if nearest else "Give"
    raise BadValue(
        f"{quoted(name)} is not a known band. {advice} its frequency instead, as in "
        'frequency = "880-915 MHz".'
    )
