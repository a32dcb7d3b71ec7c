"""What could hide exposure is read, refused or listed as unchecked, through the command."""

import json
import tomllib

import docx
import pypdf
import pytest
from docx.oxml import parse_xml
from mkdocs.exceptions import Abort
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from pypdf.annotations import FreeText

from tests.importing.documents import typeset, write_docx, write_pdf, write_xlsx
from tests.importing.tables import workbook
from tests.importing.test_reports import PICTURE, typst_table
from tests.sites import build, project
from tests.support import assessed, command, device, write

HEADER = ["Mode", "Frequency (MHz)", "Tune-up power (dBm)", "Gain (dBi)", "Distance (cm)"]
TABLE = [HEADER, ["A", "2412", "17", "3", "20"]]
CSV = "Mode,Frequency (MHz),Tune-up power (dBm),Gain (dBi),Distance (cm)"


def imported(path):
    done = command("import", path)
    assert done.exit_code == 0, done.stderr
    return done.stdout


def entries(path):
    """Each is printed too, raises the warning, and keeps `verify` from agreeing."""
    found = tomllib.loads(text := imported(path)).get("unchecked", [])
    assert ("import-unchecked" in [f.code for f in assessed(text).findings]) == bool(found)
    if found:
        verified = command("verify", path, "--json")
        assert verified.exit_code == 2
        assert set(found) <= set(json.loads(verified.stdout)["unchecked"])
    return found


def modes(path):
    return assessed(imported(path)).to_dict()["assessments"]["fcc"]["modes"]


def saved(folder, content):
    name = "t.xlsx" if isinstance(content, bytes) else "t.csv"
    return write(folder, {name: content}) / name


@pytest.mark.parametrize("writer", [write_xlsx, write_docx, write_pdf])
def test_a_plain_report_gets_no_entry(tmp_path, writer):
    lines = "Max output power: 16.2 dBm", "Power limit: 30 dBm", "Highest EIRP: 19.9 dBm"
    assert entries(writer(tmp_path / "r", *lines, TABLE)) == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{CSV},Permitted output (dBm)\nA,2412,17,3,20,19\n", "Permitted output"),
        (f"{CSV},Allowed output (mW)\nA,2412,17,3,20,80\n", "Allowed output"),
        (f"{CSV}\nA,2412,17,6,20\nB,5180,3,20\n", "line 3 has fewer cells"),
        (f"The modem sends with 23 dBm\n{CSV}\nA,2412,17,3,20\n", "line 1"),
    ],
)
def test_a_figure_that_is_not_accounted_for_is_listed(tmp_path, text, words):
    (entry,) = entries(saved(tmp_path, text))
    assert words in entry


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (f"#pagebreak()\n{PICTURE}", "scan could not be read on page 2"),
        ("#rotate(-90deg, reflow: true)[LTE 699 30]", "turned text"),
    ],
)
def test_what_a_pdf_shows_beside_its_table_is_listed(tmp_path, more, words):
    (entry,) = entries(typeset(tmp_path / "r.pdf", f"{typst_table(TABLE)}\n{more}"))
    assert words in entry


def test_a_figure_typed_over_a_pdf_is_listed(tmp_path):
    writer = pypdf.PdfWriter(clone_from=write_pdf(tmp_path / "plain.pdf", TABLE))
    writer.add_annotation(0, FreeText(text="12", rect=(50, 50, 90, 70)))
    writer.write(tmp_path / "r.pdf")
    (entry,) = entries(tmp_path / "r.pdf")
    assert "typed note was not read on page 1" in entry


def test_a_power_of_ten_in_an_equation_is_not_run_together(tmp_path):
    document = docx.Document(write_docx(tmp_path / "r.docx", TABLE))
    (paragraph,) = document.tables[0].cell(1, 2).paragraphs
    paragraph.clear()._p.append(
        parse_xml(
            '<oMath xmlns="http://schemas.openxmlformats.org/officeDocument/2006/math">'
            "<sSup><e><r><t>2</t></r></e><sup><r><t>5</t></r></sup></sSup></oMath>"
        )
    )
    document.save(tmp_path / "r.docx")
    done = command("import", tmp_path / "r.docx")
    assert (done.exit_code, "(equation)" in done.stderr) == (2, True)


# 17 dBm on 3 dBi is 100 mW.
@pytest.mark.parametrize(
    ("text", "key", "expected"),
    [
        (f"{CSV},Free space loss (dB)\nA,2412,17,3,20,15\n", "eirp_mw", 100),
        (f"{CSV},Feeder loss (dB)\nA,2412,17,3,20,10\n", "eirp_mw", 10),
        (f"Tolerance: 25 %\n{CSV.replace('Tune-up p', 'P')}\nA,2412,17,3,20\n", "eirp_mw", 125),
        (
            "Distance to the body: 0,7 cm\nDistance: 20 cm\n"
            "Mode;Frequency (MHz);Power (dBm);Gain (dBi)\nA;2412;17;3\n",
            "separation_cm",
            0.7,
        ),
    ],
)
def test_a_table_is_read_no_lower_than_it_is_meant(tmp_path, text, key, expected):
    (mode,) = modes(saved(tmp_path, text))
    assert mode[key] == pytest.approx(expected)


def test_struck_out_digits_are_no_part_of_a_figure(tmp_path):
    def corrected(sheet):
        sheet["E2"] = CellRichText(TextBlock(InlineFont(strike=True), "30"), "8")

    def struck(sheet):
        sheet["E2"].font = Font(strike=True)

    assert modes(saved(tmp_path, workbook(TABLE, corrected)))[0]["separation_cm"] == 8
    assert "E2 is struck out" in entries(saved(tmp_path, workbook(TABLE, struck)))[0]


@pytest.mark.parametrize("shown", ['General\\ "W"', "0.0\\ \\W", '0.00" W"_)', '[Red]0 "W";-0 "W"'])
def test_a_unit_in_a_cells_format_counts(tmp_path, shown):
    def in_watts(sheet):
        sheet["C2"], sheet["C2"].number_format = 2, shown

    assert modes(saved(tmp_path, workbook(TABLE, in_watts)))[0]["power_mw"] == pytest.approx(2000)


def test_a_figure_merged_across_columns_is_read_for_each_power_or_listed(tmp_path):
    header = ["Mode", "Gain (dBi)", "Band 2 power (dBm)", "Band 13 power (dBm)", "Distance (cm)"]
    both = workbook([header, ["LTE", 0, 20, None, 20]], lambda sheet: sheet.merge_cells("C2:D2"))
    assert [mode["power_mw"] for mode in modes(saved(tmp_path, both))] == pytest.approx([100, 100])
    rows = [[*HEADER[:4], "Cable loss (dB)", HEADER[4]], ["A", 2412, 17, 3, None, 20]]
    path = saved(tmp_path, workbook(rows, lambda sheet: sheet.merge_cells("D2:E2")))
    assert "merged across columns" in entries(path)[0]


# 100 mW gives 0.0199 mW/cm² at 20 cm (OET Bulletin 65, equation 4).
@pytest.mark.parametrize(
    ("printed", "code"),
    [("0.0199¹", 0), ("0.0100¹", 1), ("1.99×10⁻²", 0), ("1.99×10⁻³", 1), ("<0.02", 2)],
)
def test_verify_reads_a_marked_result_or_says_that_it_did_not(tmp_path, printed, code):
    text = f"{CSV},Power density (mW/cm2)\nA,2412,17,3,20,0.0199\nB,2462,17,3,20,{printed}\n"
    assert command("verify", saved(tmp_path, text)).exit_code == code


def test_an_entry_in_a_part_stops_a_strict_build_until_it_is_removed(tmp_path):
    host = {"name": "Host", "extends": ["_parts/m.toml"]}
    part = device() | {"unchecked": ["Page 2 is a scan."]}
    project(tmp_path, {"_parts/m.toml": part, "host.toml": host})
    with pytest.raises(Abort):
        build(tmp_path)
    write(tmp_path, {"devices/_parts/m.toml": part | {"unchecked": []}})
    assert (build(tmp_path) / "devices/host/index.html").is_file()
