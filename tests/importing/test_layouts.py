"""Whole tables, in the forms in which they are saved, against declarations written for them."""

import csv
import io

import pytest

from mkdocs_rfexposure import assess
from mkdocs_rfexposure.importing.documents import limits
from tests.importing.tables import workbook
from tests.support import ALL_RULES, assessed, command, load, write

WRITTEN = """name = "Hub"
separation = "25 cm"
[radios.Zigbee]
modes = [{ name = "a", frequency = "2405-2480 MHz", power = "10 dBm", gain = "1.5 dBi" }]
[radios.low]
modes = [{ name = "b", frequency = "2412-2462 MHz", power = "20 dBm", gain = "-0.5 dBi" }]
[radios.high]
modes = [{ name = "c", frequency = "5180-5240 MHz", power = "17.5 dBm", gain = "4.15 dBi" }]
"""
TWO_ROW_HEADER = [
    ["Exposure results"],
    ["Model:", "Café hub"],
    [],
    ["Mode", "Frequency (MHz)", "Antenna Gain", "", "Tune up conducted power", "", "ERP", "",
     "Evaluation Distance (m)", "ERP Limit (W)"],
    ["", "", "(dBi)", "(dBd)", "(dBm)", "(W)", "(dBm)", "(W)", "", ""],
    ["Zigbee", "2405-2480", 1.5, -0.65, 10, 0.01, 9.35, 0.009, 0.25, 1.2],
    ["WLAN", "2412–2462", -0.5, -2.65, 20, 0.1, 17.35, 0.054, "", 1.2],
    [],
    ["", "5180~5240", 4.15, 2, 17.5, 0.06, 19.5, 0.089, "", 1.2],
    ["Note: the maker declared these figures."],
]  # fmt: skip
ONE_ROW_HEADER = """Type,Frequency (GHz),Antenna Gain (dBd),Output power (dBm),ERP (mW),Result
Zigbee,2.405-2.480,-0.65,10,8.6,PASS
WLAN 2.4G,2.412-2.462,-2.65,20,54.3,PASS
WLAN 5G,5.180-5.240,2,17.5,89.1,PASS
"""


def as_csv(delimiter=",", decimal=".", encoding="utf-8"):
    writer = csv.writer(text := io.StringIO(), delimiter=delimiter)
    for row in TWO_ROW_HEADER:
        writer.writerow(str(c).replace(".", decimal) if isinstance(c, float) else c for c in row)
    return text.getvalue().encode(encoding)


def merge(sheet):
    for cells in ("A1:J1", "A4:A5", "C4:D4", "E4:F4", "G4:H4", "I6:I7"):
        sheet.merge_cells(cells)


def results(text):
    rule_sets = assessed(f"rules = {ALL_RULES}\n{text}").rule_sets
    return {
        rule: ([(m.verdict, m.ratio) for m in result.modes], [s.sum for s in result.sets])
        for rule, result in rule_sets.items()
    }


@pytest.mark.parametrize(
    "saved",
    [
        as_csv,
        lambda: as_csv(encoding="utf-8-sig"),
        lambda: as_csv(";", ",", "cp1252"),
        lambda: as_csv(",", ","),
        lambda: as_csv("\t", encoding="utf-16"),
        lambda: b"sep=;\r\n" + as_csv(";"),
        lambda: workbook(TWO_ROW_HEADER),
        lambda: workbook(TWO_ROW_HEADER, merge),
    ],
)
def test_a_table_gives_the_results_of_its_written_declaration(importer, saved):
    assert results(importer.run(saved())[0]) == results(WRITTEN)


def test_options_supply_the_separation_and_the_radios(importer):
    text, _ = importer.run(
        ONE_ROW_HEADER, separation="25 cm", radios=("low=wlan 2", "high=wlan 5", "Zigbee")
    )
    assert results(text) == results(WRITTEN)


def test_what_was_ignored_filled_or_assumed_is_said(importer):
    remarks = importer.remarks(as_csv())
    for said in (
        'Power is from the column "Tune up conducted power (dBm)"',
        "(15 recalculated)",  # Gain in dBd, power in W, ERP twice and its limit, in three rows.
        "no figures: 10.",
        'Filled "Evaluation Distance (m)" from the row above in lines 7, 9.',
        "--separation was not used",
        'by name: "Zigbee" (1), "Wi-Fi 2.4 GHz" (1), "Wi-Fi 5 GHz" (1)',
    ):
        assert said in remarks


def test_the_command_writes_a_declaration_and_overwrites_nothing(tmp_path):
    write(tmp_path, {"hub.csv": as_csv()})
    arguments = ("import", tmp_path / "hub.csv", "-o", output := tmp_path / "hub.toml")
    assert command(*arguments, "--name", 'The "hub"').exit_code == 0
    assert command(*arguments).exit_code == 2
    device = load(output.read_bytes())
    assert (device.name, assess(device).verdict) == ('The "hub"', "complies")


def test_a_code_page_is_named_and_not_guessed(importer):
    table = "Mode,Power (dBm)\nセンサ,3\n".encode("cp932")
    assert "--encoding" in importer.refusal(table)
    assert importer.modes(table, encoding="cp932")[0].name == "センサ"


def test_a_workbooks_percentages_and_merged_cells(importer):
    def edit(sheet):
        sheet["C2"].number_format = "0%"
        sheet.merge_cells("B2:B3")

    rows = [["Mode", "Power (mW)", "Duty cycle"], ["a", 100, 0.25], ["b"]]
    modes = importer.modes(workbook(rows, edit))
    assert [(mode.level_db, mode.duty.percent) for mode in modes] == [(20, 25), (20, 100)]


def test_all_sheets_are_read_unless_one_is_chosen(importer):
    def add_sheet(sheet):
        other = sheet.parent.copy_worksheet(sheet)
        other.title, other["B2"] = "New", 9

    table = workbook([["Mode", "Power (dBm)"], ["a", 1]], add_sheet)
    assert [mode.level_db for mode in importer.modes(table)] == [1, 9]
    assert 'Did you mean "New"' in importer.refusal(table, sheet="new")
    assert importer.modes(table, sheet="New")[0].level_db == 9


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (lambda: b"", "no header row"),
        (lambda: b"PK\x03\x04 and no more", "not a readable XLSX"),
        (lambda: b"\xd0\xcf\x11\xe0", "Save it as XLSX"),
        (lambda: b"x" * (limits.TABLE_BYTES + 1), "over 5,000,000 bytes"),
        (lambda: "Mode,Power (dBm)\n" + "a,1\n" * 20_000, "over 5,000 rows"),
        (lambda: 'Mode,Power (dBm),Note\na,1,"stray\nb,30,\n', "quote in line 2"),
        (lambda: 'Mode,Power (dBm),Note\na,1,"\nb,30,"\nc,2,\n', "quote in line 2"),
        (lambda: workbook([["Mode", "Power (dBm)"], ["a", 1], ["b", "=B2"]]), "no saved result"),
        (lambda: workbook([], lambda s: s.merged_cells.add("A1:Z99999")), "cells are merged"),
    ],
)
def test_unreadable_files(importer, table, reason):
    assert reason in importer.refusal(table())
