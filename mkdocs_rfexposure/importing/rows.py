"""Turns a table's rows into the settings of modes."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ..declarations import quantities as q
from ..declarations.numbers import normalise
from ..declarations.problems import BadValue, DeclarationError, Problem, quoted
from ..formula.arithmetic import RELATIVE_TOLERANCE
from .headings import DIMENSIONS, POWER_ROLES, Column, Header, columns_by_role
from .options import ImportOptions
from .reading import Exact, Grid

LABELS = ("radio", "type", "band", "mode")
# A blank power is a gap in the table, and a copied duty or loss would flatter the row.
_FILLED_DOWN = (*LABELS, "frequency", "low", "high", "gain", "tolerance", "separation")
_NOTHING = re.compile(r"[-–—/]*|n/?a|n\.a\.", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"\d,\d{1,2}(?!\d)")
_THREE_AFTER_A_POINT = re.compile(r"(?<![\d.,])[1-9]\d{0,2}\.\d{3}(?![\d,])")
_READERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(POWER_ROLES, q.read_power),
    **dict.fromkeys(("frequency", "low", "high"), q.read_span),
    **{
        "gain": q.read_gain_dbi,
        "tolerance": q.read_tolerance_db,
        "duty_cycle": q.read_duty_percent,
    },
    **{"cable_loss": q.LOSS.read, "separation": q.DISTANCE.read},
}


@dataclass
class ModeRow:
    line: int
    labels: dict[str, str]
    settings: dict[str, str | tuple[str, ...]]


class TableReader:
    def __init__(self, path: Path, grid: Grid, header: Header, options: ImportOptions) -> None:
        self._path, self._header, self._options = path, header, options
        self._headings = [
            grid.rows[line] for line in grid.rows if header.first_line <= line <= header.last_line
        ]
        self._rows = {line: cells for line, cells in grid.rows.items() if line > header.last_line}
        self._problems: list[Problem] = []
        self._filled: dict[str, list[int]] = {}
        self._skipped: list[int] = []
        self._columns = columns_by_role(header)
        self._power = next(role for role in POWER_ROLES if role in self._columns)
        self._keys = self._keys_by_role()
        figures = (self._cell(cells, role) for cells in self._rows.values() for role in self._keys)
        self._has_decimal_commas = any(_DECIMAL_COMMA.search(text) for text in figures)

    def _keys_by_role(self) -> dict[str, str]:
        """The declaration's key for each column that is used."""
        keys = {self._power: self._power if self._power in ("eirp", "erp") else "power"}
        if self._power in ("tune_up", "target"):
            measured = next((r for r in ("measured_power", "power") if r in self._columns), None)
            keys |= {measured: "measured_power"} if measured else {}
        elif self._power == "power" and "measured_power" in self._columns:
            keys["measured_power"] = "measured_power"
        ranged = "low" in self._columns and "high" in self._columns
        roles = [
            *(("low", "high") if ranged else ("frequency",)),
            "gain",
            "cable_loss",
            "duty_cycle",
            "separation",
        ]
        heading = self._columns[self._power].heading.lower()
        is_maximum = "target" in self._columns or re.search(r"max|limit|upper|tol", heading)
        roles += [] if self._power == "tune_up" and is_maximum else ["tolerance"]
        return keys | {role: role for role in roles if role in self._columns}

    def remarks(self) -> Iterator[str]:
        used = {
            self._columns[role].index for role in (*self._keys, *LABELS) if role in self._columns
        }
        yield f"Power is from the column {quoted(self._columns[self._power].heading)}."
        if ignored := [
            quoted(c.heading) for c in self._header.columns if c.heading and c.index not in used
        ]:
            yield f"Ignored columns: {', '.join(ignored)}."
        if self._skipped:
            yield f"Ignored lines, which hold a note and no figures: {_numbers(self._skipped)}."
        for role, lines in self._filled.items():
            yield (
                f"Filled {quoted(self._columns[role].heading)} from the row above in lines "
                f"{_numbers(lines)}."
            )

    def _cell(self, cells: list[str], role: str) -> str:
        column = self._columns.get(role)
        return cells[column.index] if column and column.index < len(cells) else ""

    def _refuse(self, line: int, role: str, message: str) -> None:
        column = self._columns.get(role)
        self._problems.append(
            Problem(self._path, line, column.heading if column else role, message)
        )

    def modes(self) -> list[ModeRow]:
        found = []
        above: dict[str, str] = {}
        for line, cells in self._rows.items():
            if cells in self._headings:
                continue
            texts = {role: self._cell(cells, role) for role in (*self._keys, *LABELS)}
            if sum(map(bool, cells)) == 1 and not re.match(
                r"[-+−]?[\d.,]+( ?[a-zA-Z]{1,3})?$", texts[self._power]
            ):
                self._skipped.append(line)
                continue
            if any(cells[len(self._header.columns) :]):
                message = (
                    "this row has more cells than the header. Quote any number with a decimal "
                    "comma."
                )
                self._refuse(line, "", message)
                continue
            above = self._fill(line, texts, above)
            found.append(self._mode(line, cells, above))
        if not found and not self._problems:
            self._refuse(
                self._header.last_line, "", "there is no row under this header. Add the modes."
            )
        if self._problems:
            # What is wrong with a column or an option is said once, at its first row.
            first = {(p.key, p.message): p for p in reversed(self._problems)}
            raise DeclarationError(first.values())
        return found

    def _fill(self, line: int, texts: dict[str, str], above: dict[str, str]) -> dict[str, str]:
        new_radio = texts["radio"] not in ("", above.get("radio"))
        for role, text in texts.items():
            ends_with_radio = new_radio and role != "separation"
            if not text and role in _FILLED_DOWN and above.get(role) and not ends_with_radio:
                texts[role] = above[role]
                if role not in LABELS:
                    self._filled.setdefault(role, []).append(line)
        return texts

    def _mode(self, line: int, cells: list[str], texts: dict[str, str]) -> ModeRow:
        settings: dict[str, str | tuple[str, ...]] = {}
        before = len(self._problems)
        for role, key in self._keys.items():
            if not _NOTHING.fullmatch(texts[role]):
                items = re.split(r", | ?[;/] ?", texts[role]) if key == "frequency" else []
                try:
                    values = [
                        self._quantity(item, self._columns[role])
                        for item in (items if len(items) > 1 else [texts[role]])
                    ]
                    settings[key] = tuple(values) if len(values) > 1 else values[0]
                except BadValue as error:
                    self._refuse(line, role, str(error))
                    settings[key] = ""
        if "low" in settings and "high" in settings:
            settings["frequency"] = f"{settings['low']} - {settings['high']}"
        settings = {key: value for key, value in settings.items() if key not in ("low", "high")}
        if "±" in settings.get(self._keys[self._power], ""):
            settings.pop("tolerance", None)
        elif self._options.tolerance:
            settings.setdefault("tolerance", self._options.tolerance)
        self._complete(line, settings, texts["band"])
        if len(self._problems) == before:
            self._check_tune_up(line, cells, settings)
        labels = {role: texts[role] for role in LABELS if not _NOTHING.fullmatch(texts[role])}
        return ModeRow(line, labels, settings)

    def _complete(self, line: int, settings: dict[str, str | tuple[str, ...]], band: str) -> None:
        if self._keys[self._power] not in settings:
            self._refuse(
                line, self._power, f"line {line} has no power. Fill it in, or delete the row."
            )
        for key, example in (
            ("frequency", "2402-2480 MHz"),
            ("gain", "2 dBi"),
            ("separation", "20 cm"),
        ):
            if key in settings:
                continue
            if option := getattr(self._options, key):
                settings[key] = option
            elif key == "frequency" and band and "frequency" not in self._columns:
                settings["band"] = band
            elif key != "gain" or "power" in settings:
                self._refuse(
                    line,
                    key,
                    f'the table gives no {key} here. Add it, or pass --{key} "{example}".',
                )

    def _check_tune_up(
        self, line: int, cells: list[str], settings: dict[str, str | tuple[str, ...]]
    ) -> None:
        """The tune-up column is the maximum, so it must not be below target + tolerance."""
        try:
            target, tolerance = (
                self._quantity(self._cell(cells, r), self._columns[r])
                for r in ("target", "tolerance")
            )
            top_dbm = q.read_power(target).level_db + q.read_tolerance_db(tolerance)
        except (KeyError, BadValue):
            return
        if self._power == "tune_up":
            level = q.read_power(str(settings["power"]))
            if top_dbm > level.level_db + (level.tolerance_db or 0) + RELATIVE_TOLERANCE:
                self._refuse(
                    line,
                    "tune_up",
                    f"this is below the target of {target} plus {tolerance}. Correct the table.",
                )

    def _quantity(self, cell: str, column: Column) -> str:
        """The cell as a declaration would write it, with its unit."""
        text = (
            normalise(cell)
            if isinstance(cell, Exact)
            else self._with_decimal_point(normalise(cell))
        )
        text = text.removeprefix("±").strip()
        is_fraction = column.role == "duty_cycle" and re.search("[/:]", text)
        if re.fullmatch(r"[^±]*?[\d.]( ?± ?[\d.]+)?", text) and not is_fraction:
            text = f"{text} {self._unit(column)}"
        _READERS[column.role](text)
        return re.sub(" ?± ?", " ± ", text)

    def _unit(self, column: Column) -> str:
        dimension = DIMENSIONS[column.role]
        option = getattr(self._options, f"{dimension.name}_unit", None)
        unit = column.unit
        if column.role == "tolerance" and unit.lower() == "dbm":
            return "dB"
        if unit and not (option and unit.lower() == "db"):
            return unit
        if option:
            return str(option)
        remedy = f"pass --{dimension.name}-unit, or " * hasattr(
            self._options, f"{dimension.name}_unit"
        )
        raise BadValue(
            f"the column names no unit. To say which, {remedy}add it to the heading in brackets."
        )

    def _with_decimal_point(self, text: str) -> str:
        if self._options.decimal == "comma":
            return re.sub(r"(?<=\d)\.(?=\d{3}(?!\d))", "", text).replace(",", ".")
        if self._options.decimal == "point":
            return re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "", text)
        if self._has_decimal_commas and _THREE_AFTER_A_POINT.search(text):
            raise BadValue(
                f"{quoted(text)} has a point in a table of decimal commas. Pass --decimal comma "
                "or point."
            )
        if re.search(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d.,])", text):
            raise BadValue(
                f"the comma in {quoted(text)} could mark decimals or thousands. Pass --decimal "
                "comma or point."
            )
        return re.sub(r"(?<![\d.,])(\d+),(\d{1,2})(?![\d.,])", r"\1.\2", text)


def _numbers(lines: list[int]) -> str:
    return ", ".join(map(str, lines[:20])) + (", ..." if len(lines) > 20 else "")
