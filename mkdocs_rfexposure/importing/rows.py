"""Turns a table's rows into the settings of modes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..declarations.problems import BadValue, DeclarationError, Problem, quoted
from ..declarations.values.readers import read_name
from .cells import CellReader, is_nothing
from .columns import Selection
from .cross_checks import CrossChecks
from .document import Grid
from .headings import LABELS, Header, chosen_columns
from .options import ImportOptions

Settings = dict[str, str | tuple[str, ...]]

# A blank power is a gap in the table, and a copied duty or loss would flatter the row.
_FILLED_DOWN = (*LABELS, "frequency", "low", "high", "gain", "tolerance", "separation")
_FROM_OPTIONS = {
    "frequency": "2402-2480 MHz",
    "gain": "2 dBi",
    "separation": "20 cm",
    "tolerance": "1 dB",
}
_SUMMARY = re.compile(r"(?:grand |sub)?total:?|sum:?", re.IGNORECASE)


@dataclass
class ModeRow:
    line: int
    labels: dict[str, str]
    settings: Settings


class TableReader:
    def __init__(self, path: Path, grid: Grid, header: Header, options: ImportOptions) -> None:
        self._path, self._header, self._options = path, header, options
        headings = [cells for line, cells in grid.rows.items() if line in header.lines]
        self._rows = {
            line: cells
            for line, cells in grid.rows.items()
            if line > header.lines[-1] and cells not in headings
        }
        self._selection = selection = Selection(header, chosen_columns(options.columns))
        figures = (
            selection.columns[role].cell(cells)
            for cells in self._rows.values()
            for role in selection.keys
        )
        self._cells = CellReader(options, figures, grid.delimiter)
        self._checks = CrossChecks(selection, self._cells)
        self._problems: list[Problem] = []
        self._filled: dict[str, list[int]] = {}
        self._notes: list[int] = []
        self._options_used: set[str] = set()

    def modes(self) -> list[ModeRow]:
        found = []
        above: dict[str, str] = {}
        for line, cells in self._rows.items():
            texts = {role: column.cell(cells) for role, column in self._selection.columns.items()}
            if self._is_note(cells, texts):
                # It may head a new group, to which nothing above belongs.
                self._notes.append(line)
                above = {"separation": above.get("separation", "")}
            elif any(cells[len(self._header.columns) :]):
                self._refuse(
                    line,
                    "",
                    "this row has more cells than the header. Quote any number with a comma.",
                )
            elif _SUMMARY.fullmatch(next(filter(None, cells))):
                self._refuse(
                    line, "", "this row is a total. Delete it, or give it the name of its mode."
                )
            else:
                above = self._fill(line, texts, above)
                found.append(
                    ModeRow(line, self._labels(line, above), self._settings(line, cells, above))
                )
        if not found and not self._problems:
            self._refuse(
                self._header.lines[-1], "", "there is no row under this header. Add the modes."
            )
        if self._problems:
            # What is wrong with a column or an option is said once, at its first row.
            first = {(p.key, p.message): p for p in reversed(self._problems)}
            raise DeclarationError(first.values())
        return found

    def remarks(self) -> Iterator[str]:
        yield from self._selection.remarks()
        if self._notes:
            yield f"Ignored lines, which hold a note and no figures: {_numbers(self._notes)}."
        for role, lines in self._filled.items():
            heading = self._selection.columns[role].heading
            yield f"Filled {quoted(heading)} from the row above in lines {_numbers(lines)}."
        for key in _FROM_OPTIONS:
            if getattr(self._options, key) and key not in self._options_used:
                yield f"--{key} was not used: every row gives its own."

    def _refuse(self, line: int, role: str, message: str) -> None:
        column = self._selection.columns.get(role)
        self._problems.append(
            Problem(self._path, line, column.heading if column else role, message)
        )

    def _is_note(self, cells: list[str], texts: dict[str, str]) -> bool:
        """One cell of text. A lone figure is a row, whose other cells are those above it."""
        if sum(map(bool, cells)) > 1:
            return False
        power = texts[self._selection.power]
        return not re.fullmatch(r"(?i)[-+−]?\d(?:[^a-z]|db[mw]?|[mkuµ]?w)*", power) and not any(
            re.fullmatch(r"[-+−±]?[\d.,]+(?: ?[-–~] ?[\d.,]+)?", texts[role])
            for role in self._selection.keys
        )

    def _fill(self, line: int, texts: dict[str, str], above: dict[str, str]) -> dict[str, str]:
        labels = [texts.get(role) or above.get(role, "") for role in LABELS]
        radio, radio_above = (
            self._options.radio_for(each)
            for each in (labels, [above.get(role, "") for role in LABELS])
        )
        if radio != radio_above or texts.get("radio", "") not in ("", above.get("radio")):
            above = {"separation": above.get("separation", "")}
        # One end of a range is never taken from another row.
        has_an_end = texts.get("low") or texts.get("high")
        for role, text in texts.items():
            stays_blank = role not in _FILLED_DOWN or (has_an_end and role in ("low", "high"))
            if not text and above.get(role) and not stays_blank:
                texts[role] = above[role]
                if role not in LABELS:
                    self._filled.setdefault(role, []).append(line)
        return texts

    def _labels(self, line: int, texts: dict[str, str]) -> dict[str, str]:
        labels = {}
        for role in LABELS:
            try:
                if not is_nothing(texts.get(role, "")):
                    labels[role] = read_name(texts[role])
            except BadValue as error:
                self._refuse(line, role, str(error))
        return labels

    def _settings(self, line: int, cells: list[str], texts: dict[str, str]) -> Settings:
        before = len(self._problems)
        given = {role for role in self._selection.keys if not is_nothing(texts[role])}
        by_role: Settings = {}
        for role in given:
            read = self._cells.frequencies if role == "frequency" else self._cells.quantity
            try:
                by_role[role] = read(texts[role], self._selection.columns[role])
            except BadValue as error:
                self._refuse(line, role, str(error))
        by_role |= self._from_elsewhere(line, given, texts, by_role)
        if len(self._problems) > before:
            return {}
        used = {role: text for role, text in by_role.items() if isinstance(text, str)}
        for role, message in self._checks.faults(cells, used):
            self._refuse(line, role, message)
        if "±" in used[self._selection.power]:
            by_role.pop("tolerance", None)
        heading = self._selection.columns[self._selection.power].heading
        if "duty_cycle" in by_role and re.search(r"(?i)average|\bavg", heading):
            by_role["power_basis"] = "average"
        if "low" in by_role:
            by_role["frequency"] = f"{by_role.pop('low')} - {by_role.pop('high')}"
        return {self._selection.keys.get(role, role): text for role, text in by_role.items()}

    def _from_elsewhere(
        self, line: int, given: set[str], texts: dict[str, str], read: Settings
    ) -> Settings:
        """What the row lacks, from the options or from the name of its band."""
        power, keys = self._selection.power, self._selection.keys
        if power not in given:
            self._refuse(line, power, f"line {line} has no power. Fill it in, or delete the row.")
        ends = given & {"low", "high"}
        if len(ends) == 1:
            self._refuse(line, min(ends), "the range has only one end. Fill in the other.")
        has = given | ({"frequency"} if ends else set())
        has |= {"tolerance"} if "±" in read.get(power, "") else set()
        optional = {
            "gain": keys[power] != "power",
            # A dash says that there is none, but a blank cell says nothing.
            "tolerance": "tolerance" not in keys or bool(texts["tolerance"]),
        }
        found: Settings = {}
        for key, example in _FROM_OPTIONS.items():
            if key in has:
                continue
            if option := getattr(self._options, key):
                found[key] = option
                self._options_used.add(key)
            elif key == "frequency" and texts.get("band") and not keys.keys() & {key, "low"}:
                found["band"] = texts["band"]
            elif not optional.get(key):
                message = f'the table gives no {key} here. Add it, or pass --{key} "{example}".'
                self._refuse(line, key, message)
        return found


def _numbers(lines: list[int]) -> str:
    return ", ".join(map(str, lines[:20])) + (", ..." if len(lines) > 20 else "")
