"""The band that a row's own words name."""

import re

from ..declarations.values.bands import find_band
from ..rules.named_bands import NamedBand


def band_in(label: str) -> NamedBand | None:
    number = re.search(r"\bB(?:and)? ?(\d+)\b", label, re.I)
    return find_band(f"LTE {number[1]}") if number else find_band(label)
