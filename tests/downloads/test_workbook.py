"""The workbook against Python. Python itself is held against the rules in tests/rules."""

import io
import random
import re
import zipfile
from xml.etree import ElementTree

import pytest
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from mkdocs_rfexposure import assess, load_device
from mkdocs_rfexposure.declarations.loading import find_declarations
from mkdocs_rfexposure.downloads.workbook.device import device_workbook
from tests.crossing.devices import plain_device, random_device
from tests.crossing.modes import SEPARATIONS_CM, random_power_dbm, random_span_mhz
from tests.downloads.sheets import (
    Live,
    block,
    formula_cells,
    opened,
    recalculate_in_libreoffice,
    same,
)
from tests.scenarios import BOTH, COIL, DISH, EVERY_EVALUATION, FIELDS, NO_POWER
from tests.support import ALL_RULES, REPOSITORY, assessed, device, radio

LAB, FEED = "Caps and lab results", "Chains and conditions"


def live(declaration, folder):
    return Live(device_workbook(assessed(declaration)), folder)


def with_wrong_formula(data, path):
    """4π becomes 2π in the far-field formula."""
    book = opened(data)
    sheet = book["FCC workings"]
    cell = sheet.cell(*block(sheet, "Far-field evaluation")["Power density (mW/cm²)"][0])
    assert "4*PI()" in cell.value
    cell.value = cell.value.replace("4*PI()", "2*PI()")
    book.save(path)
    return path.read_bytes()


@pytest.mark.parametrize("seed", range(40))
def test_recalculation_gives_the_cached_values_and_pythons_results(seed, tmp_path):
    assessment = assessed(random_device(random.Random(seed)))
    data = device_workbook(assessment)
    sheet, cached = Live(data, tmp_path), opened(data, values=True)
    for tab, cell in formula_cells(sheet.book):
        got, stored = sheet.get(tab, cell.row, cell.column), cached[tab][cell.coordinate].value
        assert same(got, stored), (tab, cell.coordinate, cell.value)
    assert sheet.disagreements(assessment) == []


@pytest.mark.parametrize("seed", range(25))
def test_edits_give_what_the_edited_declaration_gives(seed, tmp_path):
    rng = random.Random(1000 + seed)
    declaration = plain_device(rng)
    modes = [mode for radio in declaration["radios"].values() for mode in radio["modes"]]
    if seed % 3 == 0:
        modes[0]["gain"] = "max"
    sheet = live(declaration, tmp_path)
    for _ in range(8):
        index, separation_cm = rng.randrange(len(modes)), rng.choice(SEPARATIONS_CM)
        (low_mhz, high_mhz), power_dbm = random_span_mhz(rng), random_power_dbm(rng)
        modes[index].update(frequency=f"{low_mhz}-{high_mhz} MHz", power=f"{power_dbm} dBm")
        declaration["separation"] = f"{separation_cm} cm"
        sheet.edit("Lowest frequency (MHz)", index, low_mhz)
        sheet.edit("Highest frequency (MHz)", index, high_mhz)
        sheet.edit("Power (dBm)", index, power_dbm)
        sheet.set(*sheet.cell_named("separation_cm"), separation_cm)
        if modes[index]["gain"] != "max":
            gain_dbi = rng.randint(-5, 15)
            modes[index]["gain"] = f"{gain_dbi} dBi"
            sheet.edit("Antenna gain (dBi)", index, gain_dbi)
        assert sheet.disagreements(assessed(declaration)) == []


def test_a_wrong_formula_is_caught(tmp_path):
    assessment = assessed(device())
    wrong = with_wrong_formula(device_workbook(assessment), tmp_path / "wrong.xlsx")
    assert "ratio" in [found[1] for found in Live(wrong, tmp_path).disagreements(assessment)]


def test_libreoffice_recalculates_to_the_cached_values(tmp_path):
    examples = [assess(load_device(path)) for path in find_declarations(REPOSITORY / "devices")]
    sample = [random_device(random.Random(seed)) for seed in range(100, 112)]
    # All rule sets at once make a large book, so one small device stands for those.
    sample = [each for each in sample if each["rules"] != ALL_RULES]
    others = map(assessed, [*sample, EVERY_EVALUATION])
    books = {f"{number}.xlsx": device_workbook(a) for number, a in enumerate([*examples, *others])}
    for name, data in books.items():
        (tmp_path / name).write_bytes(data)
    right = device_workbook(assessed(device()))
    with_wrong_formula(right, tmp_path / "wrong.xlsx")
    recalculate_in_libreoffice(tmp_path, [*books, "wrong.xlsx"])

    def differing(name, data):
        ours, theirs = (
            opened(data, values=True),
            opened((tmp_path / "out" / name).read_bytes(), values=True),
        )
        cells = [(tab, cell.coordinate) for tab, cell in formula_cells(opened(data))]
        return [(t, c) for t, c in cells if not same(theirs[t][c].value, ours[t][c].value)]

    assert {name: cells for name, data in books.items() if (cells := differing(name, data))} == {}
    assert differing("wrong.xlsx", right)


def test_gain_follows_a_frequency_into_another_band_of_the_antenna(tmp_path):
    gains = {"2400-2500 MHz": "2 dBi", "5150-5850 MHz": "25 dBi"}
    sheet = live(device(gain=gains, power="20 dBm"), tmp_path)
    sheet.edit("Lowest frequency (MHz)", 0, 5500)
    edited = assessed(device(gain=gains, power="20 dBm", frequency="5500 MHz"))
    assert (sheet.verdict, sheet.disagreements(edited)) == ("exceeds", [])
    sheet.edit("Lowest frequency (MHz)", 0, 900)
    assert sheet.verdict not in ("exempt", "complies")


@pytest.mark.parametrize(
    ("heading", "value", "verdict"),
    [
        ("Power (dBm)", 20.1, "needs-evaluation"),
        ("Antenna gain (dBi)", 0.1, "needs-evaluation"),
        ("Lowest frequency (MHz)", 2449, "needs-evaluation"),
        ("Tolerance (dB)", 1, "needs-evaluation"),
        ("Power (dBm)", 19, "complies"),
    ],
)
def test_a_measurement_holds_only_while_exposure_cannot_be_higher(
    heading, value, verdict, tmp_path
):
    sheet = live(device("5 mm", power="20 dBm", measured_sar="1.2 W/kg"), tmp_path)
    sheet.edit(heading, 0, value)
    assert sheet.verdict == verdict


@pytest.mark.parametrize(
    ("keys", "heading", "value", "verdict"),
    [
        ({}, "Power (dBm)", 10.1, "needs-evaluation"),
        ({}, "Antenna gain (dBi)", 0.1, "needs-evaluation"),
        ({}, "Power (dBm)", 9, "complies"),
        ({"duty_cycle": "50 %"}, "Duty cycle", "51%", "needs-evaluation"),
        (NO_POWER | {"duty_cycle": "50 %"}, "Duty cycle", "51%", "needs-evaluation"),
        (NO_POWER | {"cable_loss": "1 dB"}, "Cable loss (dB)", 0.9, "needs-evaluation"),
        (NO_POWER, "Own separation (cm)", 19.9, "needs-evaluation"),
        (NO_POWER, "Own separation (cm)", 30, "complies"),
        (NO_POWER, "Lowest frequency (MHz)", 0.139, "needs-evaluation"),
        ({"power": None}, "Antenna gain (dBi)", 0.1, "needs-evaluation"),
    ],
)
def test_a_reading_lapses_with_an_edit_that_it_did_not_measure(
    keys, heading, value, verdict, tmp_path
):
    radios = {"coil": radio(**COIL | keys), "other": radio(separation="30 cm"), "third": radio()}
    sheet = live(device(radios=radios), tmp_path)
    assert sheet.verdict == "complies"
    sheet.edit(heading, 0, value)
    assert sheet.verdict == verdict


@pytest.mark.parametrize("separation", ["30 m", BOTH])
@pytest.mark.parametrize(
    ("keys", "title", "heading", "value", "edited"),
    [
        (DISH, "Dishes", "Diameter (m)", 2.4, {"diameter": "2.4 m"}),
        (DISH, "Declared modes", "Antenna gain (dBi)", 40, {"gain": "40 dBi"}),
        (DISH | {"efficiency": "50 %"}, "Dishes", "Efficiency", "70%", {"efficiency": "70 %"}),
        (COIL | NO_POWER, LAB, "Measured H (A/m)", 9, {"measured_field": FIELDS | {"h": "9 A/m"}}),
        (
            COIL | NO_POWER,
            LAB,
            "Measured E (V/m)",
            90,
            {"measured_field": FIELDS | {"e": "90 V/m"}},
        ),
        (
            NO_POWER | {"measured_sar": "1 W/kg"},
            LAB,
            "Measured SAR, fcc (W/kg)",
            9,
            {"measured_sar": {"fcc": "9 W/kg", "ised": "1 W/kg"}},
        ),
        (
            {"power": ["1 W", "2 W"]},
            FEED,
            "Power of chain 2 (dBm)",
            60,
            {"power": ["1 W", "60 dBm"]},
        ),
        (
            {"power": "0 dBm/MHz", "bandwidth": "20 MHz"},
            "Declared modes",
            "Spectral density (dBm/MHz)",
            45,
            {"power": "45 dBm/MHz"},
        ),
        ({}, "Declared modes", "Power (dBm)", 55, {"power": "55 dBm"}),
        ({}, "Declared modes", "Duty cycle", "5%", {"duty_cycle": "5 %"}),
        ({}, "Declared modes", "Lowest frequency (MHz)", 146, {"frequency": "146 MHz"}),
    ],
)
def test_one_edit_gives_pythons_results_for_the_public_and_for_workers(
    separation, keys, title, heading, value, edited, tmp_path
):
    def declared(mode):
        radios = {"a": radio(separation="40 cm" if title == LAB else None, **mode), "b": radio()}
        return device(separation, ["fcc", "ised"], radios)

    sheet = live(declared(keys), tmp_path)
    sheet.edit(heading, 0, value, title)
    assert sheet.disagreements(assessed(declared(keys | edited))) == []


def test_a_mode_with_one_separation_keeps_it_for_workers(tmp_path):
    def declared(everyone="50 cm", **keys):
        radios = {"a": radio(**keys), "b": radio(separation=BOTH, eirp_limit="1 W"), "c": radio()}
        return device(everyone, radios=radios)

    sheet = live(declared(gain="max"), tmp_path)
    sheet.set(*sheet.cell_named("separation_cm"), 25)
    assert sheet.disagreements(assessed(declared("25 cm", gain="max"))) == []
    sheet.edit("Own separation (cm)", 0, 70)
    sheet.edit("EIRP cap, fcc (dBm)", 0, 15, LAB)
    edited = declared("25 cm", gain="max", separation="70 cm", eirp_limit="15 dBm")
    assert sheet.disagreements(assessed(edited)) == []


def test_a_solved_separation_follows_the_power(tmp_path):
    sheet = live(device("min", power="40 dBm"), tmp_path)
    sheet.edit("Power (dBm)", 0, 50)
    # sqrt(100 000 mW / (4π × 1 mW/cm²)) = 89.206 cm, rounded up.
    assert (sheet.get(*sheet.cell_named("separation_cm")), sheet.verdict) == (89.3, "complies")


def test_inputs_are_marked_and_validated_and_the_rest_is_formulas():
    book = opened(device_workbook(assessed(device(radios={"a": radio(), "b": radio()}))))
    inputs = book["Inputs"]
    for heading, cells in list(block(inputs, "Declared modes").items())[2:]:
        for cell in (inputs.cell(*place) for place in cells):
            assert cell.fill.fgColor.rgb == "FFFFF8D6", heading
            assert any(
                cell.coordinate in rule.sqref for rule in inputs.data_validations.dataValidation
            )
    for tab in ("FCC", "FCC workings"):
        figures = [c for row in book[tab].iter_rows(min_col=3) for c in row if c.data_type == "n"]
        assert [cell.coordinate for cell in figures if cell.value is not None] == []
    assert len(book["FCC workings"].conditional_formatting) == 1
    for sheet in book:
        assert sheet.freeze_panes
        assert (sheet.page_setup.orientation, sheet.sheet_properties.pageSetUpPr.fitToPage) == (
            "landscape",
            True,
        )


def test_formulas_are_short_and_need_no_newer_excel():
    book = opened(
        device_workbook(assessed(device(rules=ALL_RULES, radios={"a": radio(), "b": radio()})))
    )
    formulas = [cell.value for _, cell in formula_cells(book)]
    assert max(map(len, formulas)) < 300
    functions = {
        name for formula in formulas for name in re.findall(r"([A-Z][A-Z0-9.]+)\(", formula)
    }
    assert functions <= {
        *("AND", "OR", "NOT", "IF", "CHOOSE", "ISNUMBER", "COUNT", "SUM", "MIN", "MAX"),
        *("SQRT", "LOG10", "INT", "ROUND", "PI", "ABS"),
        *("IFERROR", "ISBLANK", "COUNTA", "COUNTIF", "INDEX", "MATCH", "ROW"),
    }


@pytest.mark.parametrize(
    "name", ["=1+1", "{=A1}", "<r><t>x</t></r>", "http://a.example", "&P _x0041_"]
)
def test_names_stay_text(name):
    declaration = device(radios={name: radio(name=name)}) | {"name": name}
    book = opened(device_workbook(assessed(declaration)))
    (place,) = block(book["Inputs"], "Declared modes")["Mode"]
    for cell in (book["Summary"]["A1"], book["Inputs"].cell(*place)):
        assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)


@pytest.mark.parametrize("seed", range(10))
def test_cells_stand_once_and_in_the_order_that_excel_insists_on(seed):
    data = device_workbook(assessed(random_device(random.Random(seed))))
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = {name: ElementTree.fromstring(package.read(name)) for name in package.namelist()}
    sheets = [root for name, root in parts.items() if name.startswith("xl/worksheets/sheet")]
    assert len(sheets) >= 4
    for root in sheets:
        places = [coordinate_to_tuple(cell.get("r")) for cell in root.iterfind(".//{*}c")]
        assert places == sorted(set(places))
        _, _, columns, rows = range_boundaries(root.find("{*}dimension").get("ref"))
        assert all(row <= rows and column <= columns for row, column in places)


def test_a_duty_cycle_typed_with_its_percent_sign_means_that_percentage(tmp_path):
    sheet = live(device(power="45 dBm", duty_cycle="1 %"), tmp_path)
    sheet.edit("Duty cycle", 0, "50%")
    assert sheet.disagreements(assessed(device(power="45 dBm", duty_cycle="50 %"))) == []


def test_a_power_typed_once_reaches_each_of_the_modes_antennas(tmp_path):
    antennas = {"antennas": {"chip": {"gain": "0 dBi"}, "panel": {"gain": "12 dBi"}}}
    sheet = live(device(gain=None, antenna=["chip", "panel"]) | antennas, tmp_path)
    sheet.edit("Power (dBm)", 0, 30)
    # 1 W at 12 dBi is 3.15 mW/cm² at 20 cm.
    assert sheet.verdict == "exceeds"


def test_one_gain_reaches_every_range_of_its_mode(tmp_path):
    ranges = {"frequency": ["2412-2462 MHz", "5745-5825 MHz"]}
    sheet = Live(device_workbook(assessed(device(**ranges))), tmp_path)
    sheet.edit("Antenna gain (dBi)", 0, 30)
    assert sheet.disagreements(assessed(device(**ranges, gain="30 dBi"))) == []
