"""A spoiled workbook shows no verdict. Its inputs are found from the file, not from its writer."""

import random
import re

import pytest
from openpyxl.utils import range_boundaries

from mkdocs_rfexposure.downloads.workbook.device import device_workbook
from mkdocs_rfexposure.formula.expression import NONE
from tests.downloads.sheets import Live, block, formula_cells, opened, recalculate_in_libreoffice
from tests.scenarios import BOTH, COIL, DISH, NO_POWER
from tests.support import ALL_RULES, assessed, device, radio

PASSES = ("exempt", "complies")
VERDICTS = (*PASSES, "needs-evaluation", "exceeds")
YELLOW = "FFFFF8D6"
REFERENCE = re.compile(r"(?:('[^']+'|\w+)!)?(\$?[A-Z]+\$?\d+(?::[A-Z]+\d+)?)(?![\w(])")
GAINS = {"2400-2500 MHz": "2 dBi", "5150-5850 MHz": "4 dBi"}


def pair(first, separation="20 cm", **second):
    return device(separation, radios={"a": radio(**first), "b": radio(**second)})


KINDS = {
    "every rule set": device(rules=ALL_RULES),
    "gain table": device(gain=GAINS, frequency=["2450 MHz", "5180-5240 MHz"]),
    "chains": pair({"chains": ["1 dBi", "4 dBi"], "gain": None}, chains=3, correlated=False),
    "largest gain": pair({"gain": "max", "eirp_limit": "33 dBm"}, erp_limit="3 W"),
    "least separation": device("min", power="40 dBm"),
    "own separation": device(
        radios={
            "a": radio(separation="30 cm", population="occupational"),
            "b": radio(),
            "c": radio(),
        }
    ),
    "spacing": pair({"power": "0.9 mW"}, "5 mm", power="0.9 mW") | {"antenna_spacing": "3 cm"},
    "radiated": pair(
        {"power": None, "field_strength": "97 dBuV/m at 3 m"},
        power=None,
        erp="12 dBm",
        gain=GAINS,
        cable_loss="1 dB",
    ),
    "lab results": pair({"measured_sar": "0.4 W/kg"}, "5 mm", power="0.5 mW", body="extremity"),
    "lab density": device(measured_density="0.1 mW/cm2", ground_reflection=True),
    "pinned": pair({"method": {"fcc": "mpe"}}),
    "dishes": pair(DISH, "100 m", **DISH, efficiency="60 %", feed_diameter="10 cm"),
    "readings": pair(COIL | NO_POWER, **COIL) | {"rules": ["ised"]},
    "SAR alone": device("5 mm", measured_sar="0.4 W/kg", **NO_POWER),
    "two separations": pair({"separation": "30 cm"}, BOTH, power="5 W", erp_limit="9 W"),
    "chain powers": device(power=["17 dBm", "14 dBm"]),
    "spectral": pair(
        {"power": None, "eirp": "-41 dBm/MHz", "frequency": "6240-6740 MHz"},
        power="-10 dBm/MHz",
        bandwidth="20 MHz",
    ),
}


def workbook(kind):
    return device_workbook(assessed(KINDS[kind]))


def address(cell):
    return f"{cell.parent.title}!{cell.coordinate}"


def place(cell):
    return cell.parent.title, cell.row, cell.column


def every_cell(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row]


def validation_of(cell):
    rules = cell.parent.data_validations.dataValidation
    return next((rule for rule in rules if cell.coordinate in rule.sqref), None)


def editable_cells(book):
    return [cell for cell in every_cell(book) if cell.fill.fgColor.rgb == YELLOW]


def constants_read(book):
    """Each cell without a formula that the calculation refers to, even an empty one."""
    ranges = {
        (other.strip("'") or tab, cells.replace("$", ""))
        for tab, cell in formula_cells(book)
        if tab != "Checks"
        for other, cells in REFERENCE.findall(re.sub('"[^"]*"', "", cell.value))
    }
    found = []
    for tab, cells in sorted(ranges):
        left, top, right, bottom = range_boundaries(cells)
        rows = book[tab].iter_rows(top, bottom, left, right)
        found += [cell for row in rows for cell in row if cell.data_type != "f"]
    return found


def input_cells(book):
    return list(dict.fromkeys([*editable_cells(book), *constants_read(book)]))


def ways_to_spoil(cell):
    """What to type. A formula stands for a pasted error, and an apostrophe keeps digits as text."""
    ways = ["9 dBi", "=1/0", "'1"]
    rule = validation_of(cell)
    if not rule:
        return [*ways, "", 7.5, *({NONE, "max"} - {cell.value})]
    low, high = map(float, re.search(r">=(.+),.+<=([^)]+)", rule.formula1).groups())
    ways += [low - 0.01, high + 0.01]
    repeats_a_dash = re.fullmatch(rf'=IF\(ISNUMBER\((\w+)\),\1,"{NONE}"\)', str(cell.value))
    ways += [] if cell.value == NONE or repeats_a_dash else ["", NONE]
    return ways + ([] if cell.value == "max" else ["max"])


class Watched:
    """The cells that must change when an input is spoiled, found by what they showed before."""

    def __init__(self, data):
        cached = opened(data, values=True)
        shown = {
            place(c): cached[tab][c.coordinate].value for tab, c in formula_cells(opened(data))
        }
        self.verdicts = [at for at, value in shown.items() if value in VERDICTS]
        summary = {at: value for at, value in shown.items() if at[0] == "Summary"}
        self.figures = [at for at, value in summary.items() if not isinstance(value, str)]
        (self.notice,) = (
            at for at, value in summary.items() if value == "All inputs are in order."
        )
        assert len(self.verdicts) >= 4
        assert self.figures

    def assert_stopped(self, get, named, why=None):
        assert {get(*at) for at in self.verdicts} == {"check inputs"}, (named, why)
        assert {get(*at) for at in self.figures} == {NONE}, (named, why)
        assert get(*self.notice).startswith(f"Check inputs: {named} ("), why


@pytest.mark.parametrize("kind", KINDS)
def test_every_input_spoiled_in_every_way_stops_every_verdict(kind, tmp_path):
    data = workbook(kind)
    sheet, watched = Live(data, tmp_path), Watched(data)
    cells = input_cells(sheet.book)
    assert len(cells) >= 7
    for cell in cells:
        assert sheet.verdict in PASSES
        for way in ways_to_spoil(cell):
            sheet.set(*place(cell), way)
            watched.assert_stopped(sheet.get, address(cell), way)
        sheet.set(*place(cell), cell.value)
    assert sheet.disagreements(assessed(KINDS[kind])) == []


def test_libreoffice_stops_as_well(tmp_path):
    rng, spoiled = random.Random(9), {}
    for number, kind in enumerate(KINDS):
        data = workbook(kind)
        book = opened(data)
        cell = rng.choice(input_cells(book))
        ways = ways_to_spoil(cell)
        way = ways[number % len(ways)]
        cell.value = {"": None, "'1": "1"}.get(way, way)
        book.save(tmp_path / f"{number}.xlsx")
        spoiled[f"{number}.xlsx"] = Watched(data), address(cell), way
    recalculate_in_libreoffice(tmp_path, spoiled)
    for name, (watched, named, way) in spoiled.items():
        book = opened((tmp_path / "out" / name).read_bytes(), values=True)
        watched.assert_stopped(lambda tab, *at, book=book: book[tab].cell(*at).value, named, way)


@pytest.mark.parametrize("kind", KINDS)
def test_yellow_cells_alone_are_validated_and_open_to_typing(kind):
    book = opened(workbook(kind))
    assert all(sheet.protection.sheet and not sheet.protection.password for sheet in book)
    cells = every_cell(book)
    assert [cell for cell in cells if not cell.protection.locked] == editable_cells(book)
    assert [cell for cell in cells if validation_of(cell)] == editable_cells(book)


@pytest.mark.parametrize(
    ("kind", "title", "heading", "index", "value"),
    [
        ("chains", "Chains and conditions", "Gain of chain 2 (dBi)", 1, 30),
        ("radiated", "Declared modes", "Power (dBm)", 0, 60),
        ("radiated", "Declared modes", "Field strength (dBµV/m)", 1, 200),
        ("radiated", "Declared modes", "Antenna gain (dBi)", 0, 0.1),
        ("radiated", "Declared modes", "Cable loss (dB)", 1, 0.9),
        ("radiated", "Antenna gain by band", "Gain (dBi)", 0, 2.1),
        ("lab results", "Caps and lab results", "Measured SAR, fcc (W/kg)", 1, 0),
        ("gain table", "Declared modes", "Lowest frequency (MHz)", 1, 5300),
        ("chains", "Declared modes", "Radio", 0, "b"),
        ("dishes", "Dishes", "Diameter (m)", 0, 12),
        ("dishes", "Dishes", "Diameter (m)", 0, 0.6),
        ("dishes", "Dishes", "Diameter (m)", 1, 120),
        ("dishes", "Dishes", "Efficiency", 0, 0.1),
        ("readings", "Declared modes", "Power (dBm)", 0, 30),
        ("readings", "Declared modes", "Tolerance (dB)", 0, 3),
        ("readings", "Declared modes", "Antenna gain (dBi)", 0, -3),
        ("readings", "The modes as measured", "Separation (cm)", 0, 1),
    ],
)
def test_a_likely_value_that_would_be_misread_is_named(
    kind, title, heading, index, value, tmp_path
):
    data = workbook(kind)
    sheet = Live(data, tmp_path)
    cell = sheet.book["Inputs"].cell(*block(sheet.book["Inputs"], title)[heading][index])
    sheet.set(*place(cell), value)
    Watched(data).assert_stopped(sheet.get, address(cell))


def test_some_mode_must_follow_the_separation_on_the_summary(tmp_path):
    data = workbook("own separation")
    sheet = Live(data, tmp_path)
    for index in (1, 2):
        sheet.edit("Own separation (cm)", index, 100)
    inputs = sheet.book["Inputs"]
    top, _, bottom = (
        inputs.cell(*at) for at in block(inputs, "Declared modes")["Own separation (cm)"]
    )
    Watched(data).assert_stopped(sheet.get, f"{address(top)}:{bottom.coordinate}")


@pytest.mark.parametrize(
    ("kind", "heading", "index", "value", "edited"),
    [
        ("own separation", "Own separation (cm)", 1, "", {}),
        ("own separation", "Own separation (cm)", 1, 0.5, {"separation": "0.5 cm"}),
        ("largest gain", "Antenna gain (dBi)", 0, 3, {"gain": "3 dBi"}),
        ("radiated", "Antenna gain (dBi)", 0, -3, {"gain": "-3 dBi"}),
    ],
)
def test_an_allowed_edit_is_calculated(kind, heading, index, value, edited, tmp_path):
    sheet = Live(workbook(kind), tmp_path)
    sheet.edit(heading, index, value)
    radios, name = KINDS[kind]["radios"], "ab"[index]
    changed = radios | {name: radio(**radios[name]["modes"][0] | edited)}
    assert sheet.disagreements(assessed(KINDS[kind] | {"radios": changed})) == []


def test_a_spectral_density_needs_a_range_or_a_bandwidth(tmp_path):
    sheet = Live(workbook("spectral"), tmp_path)
    sheet.edit("Highest frequency (MHz)", 0, 6240)
    assert sheet.verdict == "check inputs"


@pytest.mark.parametrize("title", ["Antenna gain by band", "Declared modes"])
@pytest.mark.parametrize("how", ["insert", "delete", "type under"])
def test_a_row_added_or_deleted_stops_every_verdict(title, how, tmp_path):
    data = workbook("gain table")
    sheet = Live(data, tmp_path)
    last_row, _ = next(iter(block(sheet.book["Inputs"], title).values()))[-1]
    if how == "type under":
        sheet.set("Inputs", last_row + 1, 3, 50)
    else:
        sheet.change_rows(how, "Inputs", last_row)
    Watched(data).assert_stopped(sheet.get, f"Inputs!A{last_row + 1}")
