"""Writes cells as XML.

A sheet has thousands, and XlsxWriter, which searches each formula for newer functions, takes
fifteen times as long over them.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from html import escape

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from ...formula.expression import Value
from .frame import STYLE_IDS

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
# Spreadsheets read _x0041_ as the letter A unless its first underscore is written that way too.
_STARTS_CODE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_FIELD = re.compile(r"\{(\d+)\}")
KINDS: dict[type, str] = {str: ' t="str"', bool: ' t="b"', float: "", int: ""}
"""A cell has this attribute for each type of its formula's result."""
letter = cache(xl_col_to_name)


@cache
def sheet_prefix(name: str, seen_from: str = "") -> str:
    """Returns what precedes a cell's address in a formula on the sheet `seen_from`."""
    return "" if name == seen_from else f"{quote_sheetname(name)}!"


def _in_ascii(xml: str) -> str:
    """Python joins and encodes ASCII much faster than text with one other character in it."""
    return xml if xml.isascii() else xml.encode("ascii", "xmlcharrefreplace").decode()


def xml_text(text: str) -> str:
    return _in_ascii(escape(_NOT_IN_XML.sub("", text), quote=False))


def _shared_string(text: str) -> str:
    literal = _STARTS_CODE.sub("_x005F_", xml_text(text))
    return f'<si><t xml:space="preserve">{literal}</t></si>'


def formula_text(formula: str) -> str:
    """Escapes a generated formula. Users' text must go into cells instead, through `Texts`."""
    return _in_ascii(formula.replace("&", "&amp;").replace("<", "&lt;"))


def formula_cell(address: str, formula: str, kind: str, result: str, style: str) -> str:
    text = formula_text(formula)
    return f'<c r="{address}" s="{STYLE_IDS[style]}"{kind}><f>{text}</f><v>{result}</v></c>'


def value_cell(address: str, content: str, style: str) -> str:
    """`content` is from `Texts` or `Tab.content`."""
    return f'<c r="{address}" s="{STYLE_IDS[style]}"{content}'


def row_xml(number: int | str, cells: Iterable[str], height: float | None = None) -> str:
    size = f' ht="{height:g}" customHeight="1"' if height else ""
    return f'<row r="{number}"{size}>{"".join(cells)}</row>'


class Texts(dict[str, str]):
    """Maps each text of a workbook to the XML that follows the style in a cell that holds it.

    Text is always text there, whatever it starts with.
    """

    def __init__(self, first: "Texts | None" = None) -> None:
        """The texts of `first` keep their numbers, so cells that were made with it hold here."""
        super().__init__(first or {"": "/>"})
        self.table: list[str] = list(first.table) if first else []

    def __missing__(self, text: str) -> str:
        content = self[text] = f' t="s"><v>{len(self.table)}</v></c>'
        self.table.append(_shared_string(text))
        return content


class StoredResults(dict[Value, str]):
    """Maps a formula's result to the text that is stored for viewers that do not calculate.

    Most stand in several cells, and writing a number's digits is slow.
    """

    def __missing__(self, result: Value) -> str:
        # True, 1 and 1.0 are one key, so they must be one text.
        text = (
            xml_text(result) if isinstance(result, str) else repr(result + 0.0).removesuffix(".0")
        )
        self[result] = text
        return text

    def fields(self, columns: Iterable[Sequence[Value]]) -> list[Sequence[str]]:
        """Returns two fields of a `RowTemplate` for each column: its kinds, and its texts."""
        fields: list[Sequence[str]] = []
        for column in columns:
            fields += [KINDS[type(each)] for each in column], [self[each] for each in column]
        return fields


class RowTemplate:
    """Fills the fields {0}, {1} and so on of a text for many rows, faster than `format` does."""

    def __init__(self, text: str) -> None:
        self._pieces = _FIELD.split(text)
        self._holes = [(at, int(self._pieces[at])) for at in range(1, len(self._pieces), 2)]

    def filled(self, *fields: Sequence[str]) -> str:
        """Returns the text once for each row. Each field is a column of values."""
        width = len(self._pieces)
        pieces = self._pieces * len(fields[0])
        for at, number in self._holes:
            pieces[at::width] = fields[number]
        return "".join(pieces)


@lru_cache(maxsize=4096)
def row_numbers(top: int, count: int) -> list[str]:
    """Returns the numbers of `count` rows as a sheet shows them. `top` counts from 0."""
    return [str(number) for number in range(top + 1, top + 1 + count)]
