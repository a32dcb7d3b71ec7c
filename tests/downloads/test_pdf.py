import sys
from pathlib import Path

import pypdf
import pytest
from mkdocs.exceptions import Abort

from tests.downloads.sheets import opened
from tests.sites import build, project, text_of
from tests.support import MODE, assessed, device

DECLARED = device(radios={"tx": {"modes": [MODE | {"name": f"Mode {n}"} for n in range(70)]}}) | {
    "model": "EX-1",
    "fcc_id": "EXAMPLE-1",
    "signature": {"title": "Compliance engineer", "date": "2025-01-01"},
}
NOT_BUILT_IN = "ⴰⵣⵓⵍ"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return (
        build(project(tmp_path_factory.mktemp("pdf"), {"a.toml": DECLARED}, {"pdf": True}))
        / "devices/a"
    )


def test_every_page_has_identity_number_and_the_headings_of_its_table(folder):
    pages = [
        " ".join(page.extract_text().split()) for page in pypdf.PdfReader(folder / "a.pdf").pages
    ]
    assert len(pages) > 3
    for number, text in enumerate(pages, 1):
        assert "FCC ID EXAMPLE-1" in text
        assert f"Page {number} of {len(pages)}" in text
        assert "Radio Mode" in text or "tx Mode" not in text


def test_page_workbook_and_pdf_agree(folder):
    assessment = assessed(DECLARED)
    pdf, page = text_of(folder / "a.pdf"), text_of(folder / "index.html")
    # 10 mW over 4π × 400 cm² is 0.0019894 mW/cm², which is 27.01 dB under 1.
    for words in (
        assessment.fingerprint,
        "0.001989",
        "27.01 dB",
        "47 CFR 1.1310(e)(1)",
        "Complies",
    ):
        assert words in pdf
        assert words in page
    summary = opened((folder / "a.xlsx").read_bytes(), values=True)["Summary"]
    assert {assessment.fingerprint, 27.01, "complies"} <= {c for row in summary.values for c in row}
    assert "Compliance engineer" in pdf


def test_without_typst_the_error_says_what_to_install(tmp_path, monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "typst", None)
    with pytest.raises(Abort):
        build(project(tmp_path, {"a.toml": device()}, {"pdf": True}))
    assert "mkdocs-rfexposure[pdf]" in caplog.text


def test_a_missing_character_is_reported_on_every_build_until_a_font_is_added(tmp_path, caplog):
    devices = {"a.toml": device() | {"name": f"Café {NOT_BUILT_IN}"}}
    for _ in ("cold", "cached"):
        caplog.clear()
        with pytest.raises(Abort):
            build(project(tmp_path, devices, {"pdf": True}))
        assert "U+2D30" in caplog.text
        assert "é" not in caplog.text
    font = next(Path("/usr/share/fonts").rglob("DejaVuSans.ttf"), None) or pytest.skip(
        "DejaVu Sans is not installed"
    )
    site = build(project(tmp_path, devices, {"pdf": True, "pdf_fonts": [str(font.parent)]}))
    assert NOT_BUILT_IN in text_of(site / "devices/a/a.pdf")
