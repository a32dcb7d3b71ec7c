"""Reads, edits and recalculates workbooks as a user would: by their headings."""

import io
import math
import shutil
import subprocess

import ironcalc
import openpyxl
import pytest

from mkdocs_rfexposure.formula.expression import NONE

RESULT_HEADINGS = {
    "Method": "method",
    "Worst frequency (MHz)": "frequency_mhz",
    "Value": "value",
    "Limit": "limit",
    "Ratio": "ratio",
    "Verdict": "verdict",
    "Least distance (cm)": "keep_cm",
    "Largest gain (dBi)": "shown_gain_dbi",
}
FORCE_RECALCULATION = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item></oor:items>"""


def recalculate_in_libreoffice(folder, names):
    """Writes each file anew into `folder / "out"`."""
    office = shutil.which("soffice") or pytest.skip("LibreOffice is not installed")
    profile = folder / "profile"
    (profile / "user").mkdir(parents=True)
    (profile / "user/registrymodifications.xcu").write_text(FORCE_RECALCULATION)
    start = [office, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    subprocess.run(
        [*start, "--convert-to", "xlsx", "--outdir", "out", *names], cwd=folder, check=True
    )


def opened(data, *, values=False):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=values)


def _title(cell):
    """Without the clause that may follow it."""
    return str(cell.value).split(": ")[0]


def block(sheet, title):
    """For each heading of a block, its cells as (row, column)."""
    top = next((cell.row for cell in sheet["A"] if _title(cell) == title), None)
    if top is None:
        return {}
    end = top + 2
    while sheet.cell(end, 1).value:
        end += 1
    return {
        h.value: [(row, h.column) for row in range(top + 2, end)] for h in sheet[top + 1] if h.value
    }


def formula_cells(book):
    for sheet in book:
        for row in sheet.iter_rows():
            yield from ((sheet.title, cell) for cell in row if cell.data_type == "f")


def same(got, expected):
    if isinstance(expected, str | bool) or isinstance(got, str | bool) or None in (got, expected):
        return got == expected
    return math.isclose(got, expected, rel_tol=1e-9, abs_tol=1e-12)


class Live:
    """A workbook in a spreadsheet engine."""

    def __init__(self, data, folder):
        path = folder / "live.xlsx"
        path.write_bytes(data)
        self.book = opened(data)
        self._tabs = {name: number for number, name in enumerate(self.book.sheetnames)}
        self._model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self._model.evaluate()

    def get(self, tab, row, column):
        return self._model.get_cell_value(self._tabs[tab], row, column)

    def set(self, tab, row, column, text):
        self._model.set_user_input(self._tabs[tab], row, column, str(text))
        self._model.evaluate()

    def change_rows(self, how, tab, row):
        """`how` is "insert" or "delete"."""
        getattr(self._model, f"{how}_rows")(self._tabs[tab], row, 1)
        self._model.evaluate()

    def cell_named(self, name):
        ((tab, address),) = self.book.defined_names[name].destinations
        cell = self.book[tab][address]
        return tab, cell.row, cell.column

    def edit(self, heading, index, value, title="Declared modes"):
        self.set("Inputs", *block(self.book["Inputs"], title)[heading][index], value)

    @property
    def verdict(self):
        return self.get(*self.cell_named("verdict"))

    def disagreements(self, assessment):
        """Where the workbook's results are not those that Python gives."""
        found = [] if self.verdict == assessment.verdict else [("verdict", self.verdict)]
        for result in assessment.rule_sets.values():
            tab = f"{result.rule_set.name} workings"
            results, sums = (block(self.book[tab], title) for title in ("Results", "Sums, by set"))
            columns = [(results.get(heading), name) for heading, name in RESULT_HEADINGS.items()]
            columns += [(sums.get("Sum"), "set_sum"), (sums.get("Verdict"), "set_verdict")]
            for cells, name in columns:
                # The workings have the rows of every market.
                expected = assessment.sheet[getattr(result.steps, name)]
                got = [self.get(tab, *cell) for cell in cells] if cells else [NONE] * len(expected)
                if not all(same(*pair) for pair in zip(got, expected, strict=True)):
                    found.append((tab, name, got, expected))
            found += self._shown_disagreements(result, assessment.device)
        return found

    def shown(self, tab):
        """Each row of a rule set's tables, as its values by heading."""
        sheet = self.book[tab]
        tops = [row[0].row for row in sheet.iter_rows() if "Row check" in (c.value for c in row)]
        tables = [block(sheet, _title(sheet.cell(top - 1, 1))) for top in tops]
        return [
            {heading: self.get(tab, *cell) for heading, cell in zip(table, cells, strict=True)}
            for table in tables
            for cells in zip(*table.values(), strict=True)
        ]

    def _shown_disagreements(self, result, device):
        """A row always has Python's verdict, and has its ratio unless it says that it is stale."""
        rows = [row for row in self.shown(result.rule_set.name) if "Mode" in row]
        assert len(rows) == len(result.modes)
        for mode in result.modes:
            people = {None: "", "general": " (public)", "occupational": " (workers)"}
            label = device.name_of(mode.radio) + people[mode.population]
            (row,) = (
                row
                for row in rows
                if (row["Radio"], row["Mode"].split(", ")[0]) == (label, mode.mode)
            )
            ratio = NONE if mode.ratio is None else mode.ratio
            is_right = same(row.get("Ratio", NONE), ratio) or row["Row check"].startswith("stale")
            if row["Verdict"] != mode.verdict or not is_right:
                yield result.rule_set.name, row, mode
