"""The PDFs as files: their pages, templates, fonts and size."""

import io
import subprocess
import sys
from pathlib import Path

import pdfplumber
import pypdf
import pytest
from mkdocs.exceptions import Abort
from PIL import Image

from tests.downloads.sheets import opened
from tests.sites import HOSTILE_NAMES, build, contents, project, text_of
from tests.support import MODE, assessed, device, radio, toml, write

MODES = [MODE | {"name": f"Mode {n}"} for n in range(70)]
DECLARED = device(rules=["fcc", "eu"], radios={"tx": {"modes": MODES}}) | {
    "model": "EX-1",
    "fcc_id": "EXAMPLE-1",
    "signature": {"title": "Compliance engineer", "date": "2025-01-01"},
}
NOT_BUILT_IN = "ⴰⵣⵓⵍ"
PDF = {"pdf": True}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return build(project(tmp_path_factory.mktemp("pdf"), {"a.toml": DECLARED}, PDF)) / "devices/a"


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def test_every_page_has_identity_number_and_the_headings_of_its_table(folder):
    pages = pages_of(folder / "a-fcc.pdf")
    assert sum(" 2450 10.00 " in text for text in pages) > 1
    for number, text in enumerate(pages, 1):
        assert "FCC ID EXAMPLE-1" in text
        assert f"Page {number} of {len(pages)}" in text
        assert "Radio Mode" in text or " 2450 10.00 " not in text


def test_the_whole_file_is_the_reports_in_order_with_a_bookmark_for_each(folder):
    assert pages_of(folder / "a.pdf") == [
        *pages_of(folder / "a-fcc.pdf"),
        *pages_of(folder / "a-eu.pdf"),
    ]
    whole, fcc, eu = (pypdf.PdfReader(folder / f"a{end}.pdf") for end in ("", "-fcc", "-eu"))
    assert [mark.title for mark in whole.outline[::2]] == [
        "United States (FCC)",
        "European Union (EU)",
    ]
    for marks, part, start in zip(whole.outline[1::2], (fcc, eu), (0, len(fcc.pages)), strict=True):
        assert bookmarks(whole, marks) == bookmarks(part, part.outline, start) != []
    assert fcc.outline[0].title == "1 Product"
    assert (whole.root_object["/Lang"], whole.metadata.author) == ("en", "Test portal")


def bookmarks(reader, marks, start=0):
    return [(mark.title, start + reader.get_destination_page_number(mark)) for mark in marks]


def tags_of(path):
    """Page by page, as a reader finds them from the page's own key."""

    def flat(tags):
        for tag in tags:
            if tag.get("mcids"):
                yield tag["type"], tag["mcids"]
            yield from flat(tag.get("children", ()))

    with pdfplumber.open(path) as pdf:
        return [list(flat(page.structure_tree)) for page in pdf.pages]


def test_reports_are_tagged_and_the_whole_file_keeps_their_tags(folder):
    whole = tags_of(folder / "a.pdf")
    assert whole == [*tags_of(folder / "a-fcc.pdf"), *tags_of(folder / "a-eu.pdf")]
    assert all(whole)
    root = pypdf.PdfReader(folder / "a.pdf").root_object
    ids = root["/StructTreeRoot"]["/IDTree"]["/Names"]
    assert root["/MarkInfo"]["/Marked"].value
    assert ids[::2] == [tag.get_object()["/ID"] for tag in ids[1::2]] != []


def test_a_sites_own_template_may_hold_links_or_nothing(tmp_path):
    theme = {"name": "material", "font": False, "custom_dir": "own"}
    for template in ('= A <a>\n#link("https://a.example")[Us] #link(<a>)[Top]#footnote[Note]', ""):
        write(tmp_path, {"own/rfexposure/report.typ": template})
        devices = {"a.toml": device(rules=["fcc", "eu"])}
        folder = build(project(tmp_path, devices, PDF, theme=theme)) / "devices/a"
        whole = pypdf.PdfReader(folder / "a.pdf")
        links = [link.get_object() for page in whole.pages for link in page.annotations or ()]
        assert len({link["/StructParent"] for link in links}) == (8 if template else 0)
        assert len(whole.pages) == 2


def picture(kind):
    file = io.BytesIO()
    Image.radial_gradient("L").convert("RGB").save(file, kind)
    return file.getvalue()


def with_logo(folder, name, content):
    theme = {"name": "material", "font": False, "logo": name}
    return project(folder, {"a.toml": device()}, PDF, {name: content}, theme=theme)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("l.png", "PNG"), ("l.JPG", "JPEG"), ("l.gif", "GIF"), ("l.webp", "WEBP"), ("l.png", "JPEG")],
)
def test_a_logo_is_on_the_first_page(name, kind, tmp_path):
    site = build(with_logo(tmp_path, name, picture(kind)))
    (image,) = pypdf.PdfReader(site / "devices/a/a.pdf").pages[0].images
    assert image.image.size == (256, 256)


def test_a_logo_that_no_pdf_can_hold_is_left_out(tmp_path):
    site = build(with_logo(tmp_path, "l.ico", picture("ICO")))
    assert not pypdf.PdfReader(site / "devices/a/a.pdf").pages[0].images


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("l.png", b""),
        ("l.png", picture("PNG")[:400]),
        ("l.jpg", picture("JPEG")[:40]),
        ("l.gif", picture("GIF")[:900]),
        ("l.webp", picture("WEBP")[:60]),
        ("l.svg", b"<svg \xff"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_logo_is_named_before_the_site_is_touched(name, content, tmp_path, caplog):
    with pytest.raises(Abort):
        build(with_logo(tmp_path, name, content))
    assert f"docs/{name} cannot be put in a PDF" in caplog.text
    assert not (tmp_path / "site").exists()


def test_an_old_typst_is_refused(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr("typst.__version__", "0.15.0")
    with pytest.raises(Abort):
        build(project(tmp_path, {"a.toml": device()}, PDF))
    assert "needs typst 0.15.2 or later" in caplog.text


def test_page_workbook_and_pdf_agree(folder):
    assessment = assessed(DECLARED)
    pdf, page = text_of(folder / "a-fcc.pdf"), text_of(folder / "index.html")
    # 10 mW over 4π × 400 cm² is 0.0019894 mW/cm², which is 27.01 dB under 1.
    for words in (assessment.fingerprint, "0.001989", "27.01 dB", "47 CFR 1.1310(e)(1)"):
        assert words in pdf
        assert words in page
    summary = opened((folder / "a.xlsx").read_bytes(), values=True)["Summary"]
    assert {assessment.fingerprint, 27.01, "complies"} <= {c for row in summary.values for c in row}
    assert "Compliance engineer Date: 2025-01-01" in pdf


def test_the_same_input_gives_the_same_bytes(folder, tmp_path):
    again = build(project(tmp_path, {"a.toml": DECLARED}, PDF)) / "devices/a"
    first, second = (
        {name: data for name, data in contents(each).items() if name.endswith(".pdf")}
        for each in (folder, again)
    )
    assert sorted(first) == ["a-eu.pdf", "a-fcc.pdf", "a.pdf"]
    assert first == second


def test_the_paper_is_the_markets_own_unless_one_is_declared(folder, tmp_path):
    site = build(project(tmp_path, {"a.toml": device() | {"report": {"paper": "a4"}}}, PDF))
    paths = folder / "a-fcc.pdf", folder / "a-eu.pdf", site / "devices/a/a-fcc.pdf"
    # Letter is 8.5 in wide and A4 210 mm, at 72 points to the inch.
    assert [round(pypdf.PdfReader(p).pages[0].mediabox.width) for p in paths] == [612, 595, 595]
    assert paths[2].read_bytes() == (site / "devices/a/a.pdf").read_bytes()


def test_a_sites_own_templates_make_the_whole_file_and_the_reports(tmp_path):
    exhibit = """#let data = json(bytes(sys.inputs.exhibit))
    #data.company, #data.name, #data.verdict_labels.at(data.verdict), #data.signature.title,
    #data.markets.len() markets,
    #data.chapters.find(c => c.anchor == "declared").blocks.last().rows.len() rows"""
    theme = {"name": "material", "font": False, "custom_dir": "own"}
    write(tmp_path, {"own/rfexposure/exhibit.typ": exhibit})
    folder = build(project(tmp_path, {"a.toml": DECLARED}, PDF, theme=theme)) / "devices/a"
    whole = "Test portal, Test device, Complies, Compliance engineer, 2 markets, 70 rows"
    assert text_of(folder / "a.pdf") == whole
    assert "RF exposure report" in text_of(folder / "a-eu.pdf")
    write(tmp_path, {"own/rfexposure/report.typ": "#json(bytes(sys.inputs.report)).market"})
    build(tmp_path)
    assert text_of(folder / "a-eu.pdf") == "European Union (EU)"
    assert text_of(folder / "a.pdf") == whole


@pytest.mark.parametrize("text", HOSTILE_NAMES)
def test_users_text_stays_text(text, tmp_path):
    def marked(key):
        return f"{key} {text}"

    keys = ["brand", "model_differences", "hardware_version", "manufacturer_address"]
    declared = device(radios={"tx": radio() | {k: marked(k) for k in ("label", "modulation")}})
    declared |= {key: marked(key) for key in keys}
    declared["report"] = {
        **{key: marked(key) for key in ("number", "applicant", "notes")},
        "signers": [{"role": marked("role")}],
        "revisions": [{"version": "1", "change": marked("change")}],
    }
    site = build(project(tmp_path, {"a.toml": declared}, PDF))
    printed = text_of(site / "devices/a/a-fcc.pdf").replace(" ", "")
    keys += ["label", "modulation", "number", "applicant", "notes", "role", "change"]
    assert [key for key in keys if marked(key).replace(" ", "") not in printed] == []


MEASURE = """
import sys
from pathlib import Path
from mkdocs_rfexposure import assess, load_device
from mkdocs_rfexposure.downloads.pdf.device import device_pdfs
from mkdocs_rfexposure.exhibit.exhibit import exhibit_of
from mkdocs_rfexposure.project import project_from
folder = Path(sys.argv[1])
assessment = assess(load_device(folder / "a.toml"))
project = project_from(folder, {}, {}, {"pdf": True})
pdfs = device_pdfs(project, assessment, exhibit_of(assessment), [])
(folder / "a.pdf").write_bytes(pdfs.whole)
print(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_the_largest_device_is_printed_whole_in_under_a_gigabyte(tmp_path):
    radios = {f"r{n}": {"modes": [m | {"power": "1 mW"} for m in MODES[:20]]} for n in range(100)}
    sets = [[r for r in radios if r not in (f"r{n % 98}", f"r{98 + n // 98}")] for n in range(200)]
    write(tmp_path, {"a.toml": toml(device(radios=radios) | {"simultaneous": sets})})
    peak_kb = subprocess.check_output([sys.executable, "-c", MEASURE, tmp_path], text=True)
    assert int(peak_kb) < 1_000_000
    # 1 mW over 4π × 400 cm².
    assert text_of(tmp_path / "a.pdf").count(" 20 0.0001989 1 0.0002") == 2000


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
