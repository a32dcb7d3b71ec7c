"""A test report holds more than exposure: other pages, a module's id, and the lab's own papers."""

import tomllib
import zipfile

import pytest

from tests.importing.documents import typeset, write_docx, write_xlsx
from tests.importing.test_reports import typst_table
from tests.importing.test_unchecked import TABLE, imported
from tests.support import command


def test_only_the_named_pages_are_read(tmp_path):
    other = [TABLE[0], ["B", "5180", "20", "3", "20"]]
    source = f"{typst_table(TABLE)}" + "#pagebreak()\nPlot\n" * 200 + typst_table(other)
    path = typeset(tmp_path / "r.pdf", source)
    assert "--pages 1-4,9" in command("import", path).stderr
    text = command("import", path, "--pages", "2, 200-201").stdout
    assert ("page 201." in text, "5180" in text, "2412" in text) == (True, True, False)


@pytest.mark.parametrize(
    ("pages", "words"), [("2", "last page, which is 1"), ("3-1", "1-4,9"), ("0", "1-4,9")]
)
def test_pages_that_are_not_there_are_refused(tmp_path, pages, words):
    done = command("import", typeset(tmp_path / "r.pdf", typst_table(TABLE)), "--pages", pages)
    assert (done.exit_code, words in done.stderr) == (2, True)


def test_pages_of_another_kind_of_file_are_refused(tmp_path):
    done = command("verify", write_docx(tmp_path / "r.docx", TABLE), "--pages", "1")
    assert (done.exit_code, "no effect" in done.stderr) == (2, True)


def test_neither_the_labs_papers_nor_a_modules_id_describe_the_product(tmp_path):
    lines = (
        "Evaluated to EN 62311",
        "The site is accredited for the FCC under 47 CFR 2.948",
        "The powers are those of the approved radio, FCC ID: EXAMPLE-M1",
    )
    found = tomllib.loads(imported(write_docx(tmp_path / "r.docx", *lines, TABLE)))
    assert (found["rules"], found.get("fcc_id")) == (["eu"], None)


@pytest.mark.parametrize("writer", [write_docx, write_xlsx])
def test_strict_open_xml_is_read_as_any_other(tmp_path, writer):
    """ISO/IEC 29500-1 names these namespaces."""
    (tmp_path / "strict").mkdir()
    usual, strict = writer(tmp_path / "r", TABLE), tmp_path / "strict/r"
    with zipfile.ZipFile(usual) as source, zipfile.ZipFile(strict, "w") as copy:
        for name in source.namelist():
            data = source.read(name)
            for part in (b"officeDocument", b"wordprocessingml", b"spreadsheetml"):
                old = b"http://schemas.openxmlformats.org/%s/2006/" % part
                data = data.replace(old, b"http://purl.oclc.org/ooxml/%s/" % part)
            copy.writestr(name, data)
    assert imported(strict) == imported(usual)
