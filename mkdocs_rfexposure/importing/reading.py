"""Reads a CSV or XLSX file as grids of text."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from ..declarations.decoding import decode
from ..declarations.problems import BadValue
from .document import Exact, Grid

FILE_BYTES = 5_000_000
UNPACKED_BYTES = 20_000_000
ROWS, COLUMNS = 5000, 200
MERGED_CELLS = 200_000
_TOO_LONG = f"the table has over {ROWS:,} rows. Save only the power table."
_DELIMITERS = ",;\t|"
_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"


def read_grids(path: Path, encoding: str | None) -> list[Grid]:
    with path.open("rb") as file:
        data = file.read(FILE_BYTES + 1)
    if len(data) > FILE_BYTES:
        raise BadValue(f"the file is over {FILE_BYTES:,} bytes. Save only the power table.")
    if data.startswith(_OLD_OFFICE_MARK):
        raise BadValue(
            "this is an old or a protected workbook. Save it as XLSX or CSV, without a password."
        )
    return list(_worksheets(data) if data.startswith(b"PK\x03\x04") else _splits(data, encoding))


def _tidy(text: str) -> str:
    return text if isinstance(text, Exact) else " ".join(text.replace("\ufeff", "").split())


def _grid(name: str, rows: Iterable[tuple[int, list[str]]]) -> Grid:
    kept = {}
    for number, cells in rows:
        if any(tidy := [_tidy(cell) for cell in cells]):
            kept[number] = tidy
        if len(kept) > ROWS:
            raise BadValue(_TOO_LONG)
    return Grid(name, kept)


def _splits(data: bytes, encoding: str | None) -> Iterator[Grid]:
    try:
        text = decode(data.decode(encoding).encode() if encoding else data)
    except (BadValue, LookupError, UnicodeError):
        raise BadValue(
            "the text encoding is not recognised. Name it, as in --encoding shift_jis."
        ) from None
    for delimiter in _DELIMITERS:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = ((reader.line_num, cells[:COLUMNS]) for cells in reader if any(cells))
            filled = list(islice(rows, 2 * ROWS))
        except csv.Error as error:
            raise BadValue(
                f"line {reader.line_num} is not CSV ({error}). Save the file again."
            ) from None
        if len(filled) == 2 * ROWS:
            raise BadValue(_TOO_LONG)
        yield _grid("", filled)._replace(
            delimiter=delimiter, open_quote_line=_open_quote_line(filled, delimiter)
        )


def _open_quote_line(rows: list[tuple[int, list[str]]], delimiter: str) -> int:
    """The first line of a cell that holds a line break and as many delimiters as a row."""
    width = max((len(cells) for _, cells in rows), default=0)
    figure = re.compile(rf"[{delimiter}\n][-\d.,]+[{delimiter}]")
    for last_line, cells in rows:
        for cell in cells:
            if "\n" in cell and cell.count(delimiter) >= width - 1 and figure.search(cell):
                return max(1, last_line - "".join(cells).rstrip("\n").count("\n"))
    return 0


def _cell_text(cell: Any, formula: Any, never_calculated: bool) -> str:
    value = cell.value
    if formula.data_type == "f" and (value is None or (never_calculated and value == 0)):
        return "a formula with no saved result"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    number = Decimal(f"{value:.15g}")
    # A cell that shows 25 % holds 0.25.
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return Exact(f"{(100 * number).normalize():f} %")
    # A format such as 0 "W" shows a unit that the heading may not.
    unit = re.search(r'[0#] ?(?:\\ )?" ?([A-Za-zµ]+)"', cell.number_format)
    return Exact(f"{number:f} {unit[1]}" if unit else f"{number:f}")


def _check_size(archive: zipfile.ZipFile) -> None:
    from openpyxl.worksheet.cell_range import CellRange

    if sum(entry.file_size for entry in archive.infolist()) > UNPACKED_BYTES:
        raise BadValue(
            f"the workbook unpacks to over {UNPACKED_BYTES:,} bytes. Save only the power table."
        )
    # openpyxl makes an object for every cell of a merged range, be it whole columns.
    sizes = (
        CellRange(reference.decode()).size
        for name in archive.namelist()
        for reference in re.findall(rb'mergeCell ref="([^"]+)"', archive.read(name))
    )
    if sum(size["rows"] * size["columns"] for size in sizes) > MERGED_CELLS:
        raise BadValue(f"over {MERGED_CELLS:,} cells are merged. Unmerge them, or save as CSV.")


def _worksheets(data: bytes) -> Iterator[Grid]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_size(archive)
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (load_workbook(io.BytesIO(data), data_only=o) for o in (True, False))
    except BadValue:
        raise
    except Exception as error:  # openpyxl has no one error type for a damaged file.
        raise BadValue(
            f"this is not a readable XLSX file ({error}). Save it again, or as CSV."
        ) from None
    never_calculated = bool(values.calculation and values.calculation.fullCalcOnLoad)
    for sheet in values.worksheets:
        # Only the cells in the file are visited: a sheet's stated size is often the whole grid.
        texts = {
            place: _cell_text(cell, formulas[sheet.title].cell(*place), never_calculated)
            for place, cell in sheet._cells.items()
            if place[1] <= COLUMNS
        }
        for merged in sheet.merged_cells.ranges:
            for row in range(merged.min_row, merged.max_row + 1):
                texts[row, merged.min_col] = texts.get((merged.min_row, merged.min_col), "")
        filled = [place for place, text in texts.items() if text]
        columns = range(1, max((column for _, column in filled), default=0) + 1)
        rows = sorted({row for row, _ in filled})
        yield _grid(
            sheet.title, ((row, [texts.get((row, c), "") for c in columns]) for row in rows)
        )
