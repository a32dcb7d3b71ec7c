"""PDF and Word files come out as the tables that were written into them."""

import io
import subprocess
import sys

import docx
import pypdf
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from mkdocs_rfexposure.declarations.problems import BadValue
from mkdocs_rfexposure.importing.documents.isolation import read_here
from mkdocs_rfexposure.importing.reading import read_grids

from .documents import typeset, write_docx, write_pdf, write_xlsx

HEADING = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)"]
TABLE = [HEADING, ["BLE 1M", "2402-2480", "6.5", "-1.2"], ["802.11b", "2412", "20", "2"]]
RULES = ["all", "across", "none"]
PICTURE = '#image(bytes(range(16)), format: (encoding: "luma8", width: 4, height: 4), width: 100%)'


def read(path):
    return read_here(path.suffix[1:].upper(), path.read_bytes())[0]


def tables(grid):
    found = []
    for number, cells in grid.rows.items():
        if number not in grid.prose:
            if number - 1 not in grid.rows:
                found.append([])
            found[-1].append(cells)
    return found


def prose(grid):
    return [grid.rows[number][0] for number in sorted(grid.prose)]


def typst_table(rows, stroke="0.5pt", **more):
    cells = ", ".join(c if c.startswith(("[", "table.")) else f'"{c}"' for r in rows for c in r)
    settings = "".join(f"{key}: {value}, " for key, value in more.items())
    return f"#table(columns: {len(rows[-1])}, stroke: {stroke}, {settings}{cells})\n"


@pytest.mark.parametrize("rules", [*RULES, "word"])
def test_text_and_tables_keep_their_order(tmp_path, rules):
    other = [["Band", "EIRP (dBm)"], ["LTE Band 4", "23"]]
    blocks = "Antenna gain: 2 dBi", TABLE, "Cellular", other, "The end."
    if rules == "word":
        path = write_docx(tmp_path / "r.docx", *blocks)
    else:
        path = write_pdf(tmp_path / "r.pdf", *blocks, rules=rules)
    (grid,) = read_grids(path, None)
    assert tables(grid) == [TABLE, other]
    assert prose(grid) == ["Antenna gain: 2 dBi", "Cellular", "The end."]


@pytest.mark.parametrize("repeat", [True, False])
@pytest.mark.parametrize("rules", RULES)
def test_a_table_runs_on_past_headers_and_page_numbers(tmp_path, rules, repeat):
    table = [HEADING, *([f"Mode {n}", "2412", f"{n % 20}.5", "2"] for n in range(100))]
    path = write_pdf(
        tmp_path / "r.pdf", table, rules=rules, header="FCC ID: XYZ-1", repeat_heading=repeat
    )
    grid = read(path)
    assert tables(grid) == [table]
    assert prose(grid) == ["FCC ID: XYZ-1"]
    assert set(grid.pages.values()) == {1, 2, 3}


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("place", [1, 2, 3])
@pytest.mark.parametrize(
    "row", [["Wi-Fi", "TBD", "TBD", "TBD"], ["LoRa", "915", "", "1"], ["5 GHz", "", "", ""]]
)
def test_a_row_with_gaps_or_words_stays_a_row(tmp_path, rules, place, row):
    table = [*TABLE[:place], row, *TABLE[place:]]
    grid = read(write_pdf(tmp_path / "r.pdf", table, rules=rules))
    if any(row[1:]) or place < len(TABLE) or rules == "all":
        assert tables(grid) == [table]
    else:
        assert (tables(grid), prose(grid)) == ([TABLE], [row[0]])


@pytest.mark.parametrize(
    "stroke",
    [
        "0.5pt",
        "none",
        "(x: none, y: 0.5pt)",
        "(x: 0.5pt, y: none)",
        "(x, y) => (y: 0.5pt, right: none, left: if x > 0 { 0.5pt })",
    ],
)
@pytest.mark.parametrize("mark", ["super[1]", "super(typographic: false)[1]"])
def test_headings_are_joined_and_marks_stay_out_of_numbers(tmp_path, stroke, mark):
    rows = [
        [
            "Mode",
            r"[Tune-up \ power \ (dBm)]",
            r"[Density \ (mW/cm#super(typographic: false)[2])]",
            "Gain",
        ],
        ["BLE", f"[20.5#{mark}]", "0.01", "2"],
        ["Zigbee", "11", "0.02", "3"],
    ]
    assert tables(read(typeset(tmp_path / "r.pdf", typst_table(rows, stroke)))) == [
        [
            ["Mode", "Tune-up power (dBm)", "Density (mW/cm²)", "Gain"],
            ["BLE", "20.5 [1]", "0.01", "2"],
            ["Zigbee", "11", "0.02", "3"],
        ]
    ]


@pytest.mark.parametrize("stroke", ["0.5pt", "(x: none, y: 0.5pt)"])
def test_a_cell_merged_down_is_in_each_of_its_rows(tmp_path, stroke):
    rows = [
        ["Mode", "MHz", "dBm"],
        ["table.cell(rowspan: 2)[BLE]", "2402", "5"],
        ["2480", "6"],
        ["LoRa", "915", "14"],
    ]
    grid = read(typeset(tmp_path / "r.pdf", typst_table(rows, stroke, align="horizon")))
    assert tables(grid)[0][1:] == [["BLE", "2402", "5"], ["BLE", "2480", "6"], rows[-1]]


def test_a_turned_table_is_read(tmp_path):
    source = f"#rotate(-90deg, reflow: true)[{typst_table(TABLE)}]"
    assert tables(read(typeset(tmp_path / "r.pdf", source))) == [TABLE]


def test_a_watermark_stays_out_of_the_cells(tmp_path):
    source = "#place(dx: 3cm, rotate(-30deg, text(30pt)[DRAFT 2]))\n" + typst_table(TABLE)
    grid = read(typeset(tmp_path / "r.pdf", source))
    assert tables(grid) == [TABLE]
    assert "slanted" in grid.unread[0]


def test_a_scan_is_refused_and_a_scanned_page_is_named(tmp_path):
    with pytest.raises(BadValue, match="is a scan"):
        read(typeset(tmp_path / "r.pdf", f"Received\n{PICTURE}"))
    grid = read(typeset(tmp_path / "r.pdf", f"{typst_table(TABLE)}#pagebreak()\n{PICTURE}"))
    assert tables(grid) == [TABLE]
    assert "could not be read on page 2." in grid.unread[0]


def test_only_a_password_keeps_an_encrypted_file_shut(tmp_path):
    def encrypted(password):
        writer = pypdf.PdfWriter(io.BytesIO(write_pdf(tmp_path / "r.pdf", TABLE).read_bytes()))
        writer.encrypt(password, "owner", algorithm="AES-128")
        writer.write(tmp_path / "r.pdf")
        return tmp_path / "r.pdf"

    assert tables(read(encrypted(""))) == [TABLE]
    with pytest.raises(BadValue, match="needs a password"):
        read(encrypted("secret"))


def run(text, settings=""):
    return f"<w:r><w:rPr>{settings}</w:rPr><w:t>{text}</w:t></w:r>"


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        (f"<w:del>{run('1')}</w:del><w:ins>{run('2')}</w:ins>{run('0')}", "20"),
        (run("20") + run("5", "<w:vanish/>"), "20"),
        (run("2", '<w:vanish w:val="0"/>') + run("0"), "20"),
        (run("18", "<w:strike/>") + run("20"), "20"),
        (run("20") + run("1", '<w:vertAlign w:val="superscript"/>'), "20 [1]"),
        (run("20") + run("1", '<w:position w:val="6"/>'), "20 [1]"),
        (run("2×10") + run("-3", '<w:vertAlign w:val="superscript"/>'), "2×10⁻³"),
        ('<w:r><w:sym w:font="Symbol" w:char="F0B1"/></w:r>' + run("1"), "±1"),
        ("<w:r><w:noBreakHyphen/></w:r>" + run("3"), "-3"),
        (f"<w:sdt><w:sdtContent>{run('20')}</w:sdtContent></w:sdt>", "20"),
        (
            f"<w:r><w:pict><w:txbxContent><w:p>{run('20')}</w:p></w:txbxContent></w:pict></w:r>",
            "20",
        ),
    ],
)
def test_a_word_cell_reads_as_it_shows(tmp_path, content, shown):
    path = write_docx(tmp_path / "r.docx", [["Mode", "Power"], ["BLE", ""]])
    document = docx.Document(path)
    document.tables[0].cell(1, 1)._tc.append(parse_xml(f"<w:p {nsdecls('w')}>{content}</w:p>"))
    document.save(path)
    assert tables(read(path))[0][1] == ["BLE", shown]


def test_word_tables_may_be_merged_and_nested(tmp_path):
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = "FCC ID: XYZ-1"
    inner = document.add_table(1, 1).cell(0, 0).add_table(3, 3)
    inner.cell(0, 1).merge(inner.cell(0, 2)).text = "Power"
    inner.cell(1, 0).merge(inner.cell(2, 0)).text = "BLE"
    for row, column in (1, 1), (1, 2), (2, 1), (2, 2):
        inner.cell(row, column).text = f"{row}{column}"
    document.save(tmp_path / "r.docx")
    grid = read(tmp_path / "r.docx")
    assert tables(grid) == [[["", "Power", ""], ["BLE", "11", "12"], ["BLE", "21", "22"]]]
    assert prose(grid) == ["FCC ID: XYZ-1"]


def test_a_mark_in_a_workbook_stays_out_of_its_number(tmp_path):
    marked = CellRichText("20", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    assert read(write_xlsx(tmp_path / "r.xlsx", [["BLE", marked]])).rows == {1: ["BLE", "20 [1]"]}


def test_a_heading_of_several_lines_is_no_running_header(tmp_path):
    heading = r"table.header([Mode], [Freq. \ (MHz)], [Power \ (dBm)])"
    rows = [[f"Mode {n}", "2412", "10.5"] for n in range(120)]
    source = typst_table([[heading], *rows], "(x: none, y: 0.5pt)")
    assert tables(read(typeset(tmp_path / "r.pdf", source))) == [
        [["Mode", "Freq. (MHz)", "Power (dBm)"], *rows]
    ]


@pytest.mark.parametrize("count", [5, 170])
def test_our_own_report_gives_its_table_of_results(tmp_path, count):
    """A long table is set as lines of text, and a short one as cells."""
    names = [
        f"Mode {n}" + " with a name that wraps over 20 MHz" * (n % 7 == 0) for n in range(count)
    ]
    modes = "".join(
        f'[[radios.wifi.modes]]\nname = "{name}"\nfrequency = "2412 MHz"\npower = "{n % 9} dBm"\n'
        for n, name in enumerate(names)
    )
    files = {
        "docs/index.md": "Home",
        "mkdocs.yml": "site_name: Example\ntheme: material\nplugins:\n- rfexposure: {pdf: true}",
        "devices/d.toml": 'name = "Example"\nrules = ["fcc"]\nseparation = "20 cm"\n'
        f'[radios.wifi]\ngain = "2 dBi"\n{modes}',
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    subprocess.run([sys.executable, "-m", "mkdocs", "build", "-q"], cwd=tmp_path, check=True)
    grid = read(tmp_path / "site/devices/d/d-fcc.pdf")
    ((heading, *rows),) = (table for table in tables(grid) if "Tune-up (dBm)" in table[0])
    power = heading.index("Tune-up (dBm)")
    assert [(row[1], row[power]) for row in rows] == [
        (name, f"{n % 9}.00") for n, name in enumerate(names)
    ]


def test_a_heading_at_the_left_stands_over_figures_at_the_right(tmp_path):
    heading = ["Mode", r"[Frequency \ (MHz)]", r"[Power \ (dBm)]", r"[Gain \ (dBi)]"]
    align = "(_, y) => horizon + if y == 0 { left } else { right }"
    source = typst_table([heading, *TABLE[1:]], "none", align=align)
    source = source.replace("columns: 4", "columns: (1fr,) * 4")
    assert tables(read(typeset(tmp_path / "r.pdf", source))) == [TABLE]
