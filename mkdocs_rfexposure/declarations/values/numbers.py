"""Numbers as people type them, with either decimal mark."""

import re
import unicodedata
from decimal import Decimal

from .. import limits
from ..problems import BadValue, TooLarge, quoted

# Digits may be grouped by spaces only after one or two: "902 928" is more likely two numbers.
UNSIGNED = r"(?:\d{1,2}(?: \d{3})+(?!\d)(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d{1,3})?"
NUMBER = rf"(?:[-+] ?)?{UNSIGNED}"

_SAME_SIGN = str.maketrans(
    {
        **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
        **dict.fromkeys("\u301c\u223c", "~"),
        **dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff"),
        "\u03bc": "u",
        "\u2215": "/",
    }
)
# Of "+1/-2 dB" only the upper side bears on exposure.
_UNEVEN = re.compile(r"\+ ?([\d.,]+)(?: ?(dB|%))? ?/ ?- ?[\d.,]+(?(2) ?\2)", re.I)
_GROUPED = r"[1-9]\d{{0,2}}(?:{mark}\d{{3}}){{{least},}}"


def normalise(text: str) -> str:
    """Plain ASCII for the signs, digits and spaces that have several forms."""
    if len(text) > limits.NAME_CHARACTERS:
        raise TooLarge(f"{quoted(text)} is too long for a quantity. Write a number and its unit.")
    if not text.isascii():
        # Folding would turn 10² into 102.
        if any(unicodedata.category(c) == "No" for c in re.sub("(?<=[mM])²", "", text)):
            raise BadValue(
                f"{quoted(text)} has a raised digit or a fraction sign. Write plain digits."
            )
        text = unicodedata.normalize("NFKC", text).translate(_SAME_SIGN)
    text = " ".join(text.split())
    if "+" in text:
        text = _UNEVEN.sub(r"±\1\2", re.sub(r"\+ ?/? ?-", "±", text))
    return text


def read_number(text: str, unit: str = "") -> Decimal:
    """Reads text that matches `NUMBER`. Decimal, so that 0.2 m is exactly 20 cm."""
    sign, digits, exponent = re.findall(r"([-+]?)([^eE]*)(.*)", text.replace(" ", ""))[0]
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        small, large = digits.replace(",", "."), digits.replace(",", "")
        raise BadValue(
            f"{quoted(f'{text} {unit}'.strip())} could mean {sign}{small} or {sign}{large}. Write "
            f"{quoted(f'{sign}{small} {unit}'.strip())} or "
            f"{quoted(f'{sign}{large} {unit}'.strip())}."
        )
    if re.fullmatch(r"\d{3,},\d{4,}", digits):
        raise BadValue(
            f"{quoted(text)} could be one number or two. Use a decimal point, or a list."
        )
    if re.fullmatch(_GROUPED.format(mark=",", least=1) + r"(?:\.\d+)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(_GROUPED.format(mark=r"\.", least=1) + r",\d+", digits):
        digits = digits.replace(".", "")
    digits = digits.replace(",", ".")
    if digits.count(".") > 1:
        raise BadValue(f"{quoted(text)} is not a number. Write it with one decimal point.")
    return Decimal(sign + digits + exponent)
