"""Files that are too large, damaged or of another kind are refused with their cause."""

import io
import random
import sys
import zipfile
from contextlib import suppress

import pypdf
import pytest

from mkdocs_rfexposure.declarations.problems import BadValue
from mkdocs_rfexposure.importing import reading
from mkdocs_rfexposure.importing.document import Exact
from mkdocs_rfexposure.importing.documents import isolation, limits

from .documents import write_docx, write_pdf, write_xlsx

TABLE = [["Mode", "Frequency (MHz)", "Power (dBm)"], ["BLE", 2402, 6.5]]


def write_csv(path, table):
    path.write_text("\n".join(",".join(map(str, row)) for row in table))
    return path


WRITERS = {"csv": write_csv, "xlsx": write_xlsx, "docx": write_docx, "pdf": write_pdf}


def refusal(path):
    with pytest.raises(BadValue) as caught:
        reading.read_grids(path, None)
    return str(caught.value)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xd0\xcf\x11\xe0 old", "Save it as XLSX, CSV or DOCX"),
        (b"{\\rtf1 text}", "an RTF document"),
        (b"\x89PNG\r\n", "a picture"),
        (b"%PDF-1.7 cut short", "not a readable PDF file"),
        (b"PK\x03\x04 cut short", "not a readable XLSX file or DOCX file"),
    ],
)
def test_another_kind_of_file_is_named(tmp_path, data, cause):
    (tmp_path / "file").write_bytes(data)
    assert cause in refusal(tmp_path / "file")


@pytest.mark.parametrize("kind", ["csv", "xlsx", "docx"])
def test_a_cell_past_the_last_column_is_not_dropped(tmp_path, kind):
    row = ["BLE", *[None if kind == "xlsx" else ""] * limits.COLUMNS, "30"]
    assert "over 200 columns" in refusal(WRITERS[kind](tmp_path / f"t.{kind}", [row]))


def test_pages_are_limited(tmp_path):
    writer = pypdf.PdfWriter()
    for _ in range(limits.PAGES + 1):
        writer.add_blank_page(100, 100)
    writer.write(tmp_path / "t.pdf")
    assert "over 200 pages" in refusal(tmp_path / "t.pdf")


def test_a_word_file_may_not_unpack_without_end(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_REPORT_BYTES", 1000)
    assert "unpacks to over 1,000 bytes" in refusal(write_docx(tmp_path / "t.docx", TABLE))


def test_a_reader_is_stopped_when_its_time_is_up(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SECONDS", 0)
    assert "takes over 0 seconds" in refusal(write_pdf(tmp_path / "t.pdf", TABLE))


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux is sure to keep the cap.")
def test_a_pdf_that_swells_meets_the_cap_on_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MEMORY_BYTES", 200_000_000)
    writer = pypdf.PdfWriter()
    stream = pypdf.generic.StreamObject()
    stream.set_data(b" " * 150_000_000)
    writer.add_blank_page(100, 100).replace_contents(stream.flate_encode(1))
    writer.write(tmp_path / "t.pdf")
    assert "bytes of memory" in refusal(tmp_path / "t.pdf")


@pytest.mark.parametrize("kind", ["docx", "pdf"])
def test_the_missing_extra_is_named(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(reading, "find_spec", lambda _: None)
    assert "mkdocs-rfexposure[reports]" in refusal(WRITERS[kind](tmp_path / f"t.{kind}", TABLE))


def test_a_workbooks_number_is_still_exact_after_the_child_process(tmp_path):
    (grid,) = reading.read_grids(write_xlsx(tmp_path / "t.xlsx", TABLE), None)
    assert [isinstance(cell, Exact) for cell in grid.rows[2]] == [False, True, True]


def mutated(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.8:
        packed = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w") as new:
            for name in old.namelist():
                is_body = name.endswith(("document.xml", "sheet1.xml"))
                new.writestr(name, mutated(old.read(name), chance) if is_body else old.read(name))
        return packed.getvalue()
    at = chance.randrange(len(data))
    piece = chance.choice([b"", b'"', b"\0", b"\r", b"99999999", b"-", chance.randbytes(2)])
    return data[:at] + piece + data[at + chance.randrange(3) :]


@pytest.mark.parametrize("kind", WRITERS)
def test_a_damaged_file_is_read_or_refused(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(reading, "read_isolated", isolation.read_here)
    path = WRITERS[kind](tmp_path / f"t.{kind}", TABLE)
    data, chance = path.read_bytes(), random.Random(1)
    for _ in range(25):
        path.write_bytes(mutated(data, chance))
        with suppress(BadValue):
            for grid in reading.read_grids(path, None):
                assert all(any(cells) for cells in grid.rows.values())
