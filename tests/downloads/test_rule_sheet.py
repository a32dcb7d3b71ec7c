"""A rule set's sheet, as an engineer reads, edits and prints it."""

import io
import random
import re
import shutil
import subprocess
import zipfile
from dataclasses import replace

import pypdf
import pytest

from mkdocs_rfexposure import assess, load_device
from mkdocs_rfexposure.downloads.workbook.device import device_workbook
from mkdocs_rfexposure.formula.expression import Const, Step, sqrt
from mkdocs_rfexposure.graph.model import model_for
from mkdocs_rfexposure.rules import RULE_SETS
from mkdocs_rfexposure.rules.inputs import LOW_MHZ
from mkdocs_rfexposure.rules.power import EIRP_MW
from mkdocs_rfexposure.rules.rule_set import Method
from tests.crossing.devices import random_device
from tests.downloads.sheets import Live, block, formula_cells, opened
from tests.support import ALL_RULES, MODE, REPOSITORY, assessed, device, radio

FAR_FIELD = "Far-field evaluation"
PAIR = device(radios={"a": radio(), "b": radio(power="20 dBm")})


def live(declaration, folder):
    return Live(device_workbook(assessed(declaration)), folder)


def first_row(declaration, tab, title):
    sheet = opened(device_workbook(assessed(declaration)))[tab]
    return {heading: sheet.cell(*cells[0]).value for heading, cells in block(sheet, title).items()}


def is_struck(sheet, cell):
    """The tests of the conditional formats that strike the cell out."""
    return [
        rule.formula[0]
        for ranges in sheet.conditional_formatting
        for rule in ranges.rules
        if cell.coordinate in ranges.sqref and rule.dxf.font.strike
    ]


def test_the_sheets_stand_in_reading_order_and_none_is_hidden():
    book = opened(device_workbook(assessed(device(rules=["fcc", "eu"]))))
    assert book.sheetnames == [
        *("Summary", "Inputs", "FCC", "EU", "Limits"),
        *("Power workings", "FCC workings", "EU workings", "Checks"),
    ]
    assert {sheet.sheet_state for sheet in book} == {"visible"}
    assert [bool(block(book[tab], "Power")) for tab in book.sheetnames[5:8]] == [True, False, False]


def test_a_row_reads_as_equation_3_of_oet_bulletin_65():
    assert list(first_row(device(), "FCC", FAR_FIELD).items())[3:-2] == [
        ("Tune-up power (dBm)", "=Inputs!E5+Inputs!F5"),
        ("Time-averaged power (mW)", "=10^(D9/10)*Inputs!G5"),
        ("Antenna gain (dBi)", "=Inputs!H5"),
        ("Numeric gain", "=10^((F9-Inputs!I5)/10)"),
        ("EIRP (mW)", "=E9*G9"),
        ("Separation (cm)", "=separation_cm"),
        ("Power density (mW/cm²)", "=H9/(4*PI()*I9^2)"),
        (
            "Limit (mW/cm²)",
            "=IF(C9<=1.34,100,IF(C9<=30,180/C9^2,IF(C9<=300,0.2,IF(C9<=1500,C9/1500,1))))",
        ),
        ("Ratio", "=J9/K9"),
    ]


@pytest.mark.parametrize(
    ("mode", "heading"),
    [
        ({"duty_cycle": "25 %"}, "Duty cycle"),
        ({"duty_cycle": "40 s per 24 h"}, "On-time (s)"),
        ({"cable_loss": "2 dB"}, "Cable loss (dB)"),
        ({"chains": 2}, "Directional gain (dBi)"),
        ({"power": None, "field_strength": "97 dBuV/m at 3 m"}, "Field measured at (m)"),
        ({"gain": "max"}, "Gain used (dBi)"),
    ],
)
def test_a_figure_has_a_column_only_where_it_counts(mode, heading):
    assert heading in first_row(device(**mode), "FCC", FAR_FIELD)
    assert heading not in first_row(device(), "FCC", FAR_FIELD)


def test_a_solved_gain_beside_a_declared_one_has_one_column():
    mixed = device(radios={"a": radio(), "b": radio(gain="max")})
    assert [h for h in first_row(mixed, "FCC", FAR_FIELD) if "dBi" in h] == ["Gain used (dBi)"]


def test_a_new_method_gets_its_row_from_its_steps_alone(monkeypatch, request):
    eirp_w = Step("Without a symbol", EIRP_MW / 1000)
    method = Method(
        id="made-up",
        title="Made-up test",
        clause="Nowhere",
        conditions=(),
        frequency_mhz=LOW_MHZ,
        value=Step("Field at 1 m", sqrt(30 * eirp_w), "V/m", "E"),
        limit=Step("Level", Const(3), "V/m", "E_L"),
        unit="V/m",
    )
    methods = (RULE_SETS["eu"].method("measured"), method)
    made_up = replace(RULE_SETS["eu"], methods=methods)
    monkeypatch.setattr("mkdocs_rfexposure.rules.markets.eu.RULE_SET", made_up)
    model_for.cache_clear()
    request.addfinalizer(model_for.cache_clear)
    assert list(first_row(device(rules=["eu"]), "EU", "Made-up test").items())[-5:-2] == [
        ("Field at 1 m (V/m)", "=SQRT(30*(H9/1000))"),
        ("Level (V/m)", "=3"),
        ("Ratio", "=I9/J9"),
    ]


def test_an_eu_row_gives_the_field_strength_and_its_limit(tmp_path):
    (row,) = live(device(rules=["eu"], power="100 mW"), tmp_path).shown("EU")
    # √(30 × 0.1 W) / 0.2 m, against 61 V/m in 1999/519/EC.
    assert row["Field strength (V/m)"] == pytest.approx(8.66, abs=0.001)
    assert row["Field strength limit (V/m)"] == 61


@pytest.mark.parametrize("seed", range(20))
def test_no_row_holds_a_guard_or_a_tolerance(seed):
    assessment = assessed(random_device(random.Random(seed)))
    book = opened(device_workbook(assessment))
    names = [result.rule_set.name for result in assessment.rule_sets.values()]
    cells = [cell for tab, cell in formula_cells(book) if tab in names]
    figures = [cell.value for cell in cells if cell.row > 6 and cell.column > 2]
    guarded = re.compile(r"ISNUMBER|CHOOSE|Checks|\.\d*(00000|99999)|E-09")
    assert figures
    assert [f for f in figures if guarded.search(f)] == []


def test_a_band_moved_across_a_table_row_stays_right(tmp_path):
    sheet = live(device(), tmp_path)
    sheet.edit("Lowest frequency (MHz)", 0, 900)
    (row,) = sheet.shown("FCC")
    assert (row["Limit (mW/cm²)"], row["Row check"]) == (0.6, "ok")


def test_another_method_is_named_and_the_verdict_follows(tmp_path):
    sheet = live(device(power="100 mW"), tmp_path)
    sheet.set(*sheet.cell_named("separation_cm"), 3)
    (row,) = sheet.shown("FCC")
    assert row["Ratio"] < 1
    assert (row["Verdict"], row["Row check"]) == ("needs-evaluation", "stale: now sar-exemption")
    tab = sheet.book["FCC"]
    assert is_struck(tab, tab["L9"]) == ['$N9<>"ok"']
    assert sheet.get("FCC", 12, 1).startswith("Do not use")
    assert is_struck(tab, tab["A13"])


def test_a_range_that_becomes_the_worst_decides_the_row(tmp_path):
    sheet = live(device(frequency=["900 MHz", "2450 MHz"]), tmp_path)
    sheet.edit("Power (dBm)", 1, 50)
    (row,) = sheet.shown("FCC")
    assert (row["Verdict"], row["Row check"]) == ("exceeds", "stale: other antenna or range")


def test_another_branch_makes_the_row_stale(tmp_path):
    sheet = live(device(rules=["eu"]), tmp_path)
    sheet.edit("Duty cycle", 0, "0.01%")
    assert sheet.shown("EU")[0]["Row check"] == "stale: see the workings"


def test_nothing_typed_over_a_row_gives_a_pass(tmp_path):
    sheet = live(device(power="45 dBm"), tmp_path)
    for heading, (at,) in list(block(sheet.book["FCC"], FAR_FIELD).items())[2:-1]:
        sheet.set("FCC", *at, "complies" if heading == "Verdict" else 0.001)
        assert (sheet.verdict, sheet.get("FCC", 5, 2)) == ("exceeds", "exceeds")
        assert sheet.shown("FCC")[0]["Row check"] != "ok", heading
        sheet.set("FCC", *at, sheet.book["FCC"].cell(*at).value)


def test_a_sum_adds_the_shares_beside_it():
    assert first_row(PAIR, "FCC", "Simultaneous transmission")["Sum"] == "=C14+D14"


def test_many_sets_and_antennas_leave_the_sheet_short(tmp_path):
    names = [f"r{number}" for number in range(30)]
    radios = {name: radio(frequency=["900 MHz", "2450 MHz"]) for name in names}
    sets = [[a, b] for a in names for b in names if a < b][:200]
    sheet = live(device(radios=radios) | {"simultaneous": sets}, tmp_path)
    assert sheet.book["FCC"].max_row <= 30 + 50
    antennas = [cell for cell in sheet.book["FCC workings"]["B"] if cell.value == "900 MHz"]
    assert len(antennas) == 30
    sheet.edit("Power (dBm)", 58, 50)
    assert sheet.shown("FCC")[-1]["Verdict"] == "exceeds"


def test_the_chart_reads_the_summary_and_stores_its_values():
    assessment = assessed(device(rules=ALL_RULES, radios={"a": {"modes": [MODE]}}))
    data = device_workbook(assessment)
    chart = zipfile.ZipFile(io.BytesIO(data)).read("xl/charts/chart1.xml").decode()
    cells, stored = re.search("<c:val>.*<c:f>Summary!(.*?)</c:f>(.*)</c:val>", chart).groups()
    ratios = [result.modes[0].ratio for result in assessment.rule_sets.values()]
    assert [float(value) for value in re.findall("<c:v>(.*?)</c:v>", stored)] == ratios
    assert [cell.value for (cell,) in opened(data, values=True)["Summary"][cells]] == ratios
    assert {cell.data_type for (cell,) in opened(data)["Summary"][cells]} == {"f"}


def test_a_market_prints_on_two_pages_at_most_and_the_workings_on_none(tmp_path):
    office = shutil.which("soffice") or pytest.skip("LibreOffice is not installed")
    gateway = assess(load_device(REPOSITORY / "devices/gateways/gateway.toml"))
    (tmp_path / "a.xlsx").write_bytes(device_workbook(gateway))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = [office, profile, "--headless", "--convert-to", "pdf", "a.xlsx"]
    subprocess.run(convert, cwd=tmp_path, check=True)
    printed = pypdf.PdfReader(tmp_path / "a.pdf").pages
    pages = [page.extract_text(extraction_mode="layout") for page in printed]
    tabs = [re.split(r"\s{2,}", page.strip().splitlines()[0])[-1] for page in pages]
    markets = [result.rule_set.name for result in gateway.rule_sets.values()]
    assert set(tabs) == {"Summary", "Inputs", *markets, "Limits"}
    assert max(map(tabs.count, markets)) <= 2
