"""Sums that a report writes out, such as `0.030/0.768 + 0.118/0.768 = 0.193`."""

import re
from collections.abc import Iterator, Sequence

from ..importing.found import Found, Printed
from .figures import Range
from .results import CheckedRow, FigureCheck

_NUMBER = r"\d{1,9}(?:\.\d{1,12})?"
_TERM = re.compile(
    rf"\(?(?P<value>{_NUMBER})(?: ?/ ?(?P<limit>{_NUMBER}))?(?P<percent> ?%)?"
    r"(?:\)(?P<squared> ?(?:²|\^?2))?)?(?P<name> ?\((?:[^()]|\([^()]*\)){1,80}\))?"
)
_ANY_TERM = re.sub(r"\?P<\w+>", "?:", _TERM.pattern)
_SUM = re.compile(
    rf"(?<![\w.,])(?P<terms>{_ANY_TERM}(?: ?\+ ?{_ANY_TERM}){{1,30}})(?: ?= ?|(?<=\)) )"
    rf"(?P<total>{_NUMBER})(?P<percent> ?%)?(?![\d.,]\d|\d| ?[-+*/×]| ?dB)"
)
_OPERATORS = tuple("+-−*×/^")
_LONGEST_LINE = 2000


def _range(text: str) -> Range:
    half = _last_digit(text) / 2 if "." in text else 0
    return Range(max(float(text) - half, 0), float(text) + half)


def _last_digit(text: str) -> float:
    return 10.0 ** -len(text.partition(".")[2])


def checked_sums(found: Found) -> Iterator[CheckedRow]:
    fields = {p.value for row in found.rows for p in row.printed if p.quantity == "field"}
    for line in dict.fromkeys(" ".join(line[:_LONGEST_LINE].split()) for line in found.prose):
        for match in _SUM.finditer(line):
            terms = list(_TERM.finditer(match["terms"]))
            is_part = line[: match.start()].rstrip().endswith(_OPERATORS)
            divides = all(_range(term["limit"] or "1").low > 0 for term in terms)
            if "." in match[0] and divides and not is_part:
                yield _checked(match, terms, fields)


def _total(terms: Sequence[re.Match[str]], squared: bool) -> tuple[float, Range]:
    exact = low = high = 0.0
    for term in terms:
        value, limit = _range(term["value"]), _range(term["limit"] or "1")
        exponent, scale = 2 if squared or term["squared"] else 1, 0.01 if term["percent"] else 1
        exact += (scale * float(term["value"]) / float(term["limit"] or 1)) ** exponent
        low += (scale * value.low / limit.high) ** exponent
        high += (scale * value.high / limit.low) ** exponent
    return exact, Range(low, high)


def _checked(
    match: re.Match[str], terms: Sequence[re.Match[str]], fields: set[float]
) -> CheckedRow:
    value, digit = float(match["total"]), _last_digit(match["total"])
    scale = 0.01 if match["percent"] else 1
    printed = Range(scale * (value - digit / 2), scale * (value + digit / 2))
    of_fields = all(term["limit"] and float(term["value"]) in fields for term in terms)
    exact, possible = _total(terms, squared=of_fields)
    figure = Printed("sum", value, "%" if match["percent"] else "", digit, "Sum")
    check = FigureCheck(figure, exact / scale, printed.meets(possible))
    if not check.follows and printed.meets(_total(terms, squared=False)[1]):
        check.cause = "the ratios of the fields were added without being squared"
    passes_as_printed = value * scale <= 1
    passes = passes_as_printed if check.follows else exact <= 1
    return CheckedRow("in the text", match[0], [check], passes_as_printed, passes)
