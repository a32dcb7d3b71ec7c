"""What a signer puts a name to: unconfirmed figures, citations, sources and the declaration."""

import re

import openpyxl
import pytest

from mkdocs_rfexposure import assess, load_device
from mkdocs_rfexposure.declarations.problems import DeclarationError
from mkdocs_rfexposure.exhibit.exhibit import exhibit_of
from mkdocs_rfexposure.exhibit.report.report import report_of
from tests.sites import Repository, build, project, text_of
from tests.support import ALL_RULES, assessed, command, device, load, radio, toml, write

UNCHECKED = "not been checked against"
CHECKED = {"by": "Head of compliance", "date": "2026-12-01"}
CANADIAN = device(rules=["ised"], power="100 mW") | {"ic_id": "12345-AB1", "model": "AB1"}
CAPPED = device(rules=["eu"], gain="max") | {"equipment_class": "client"}
HOSTILE = "=1+1 <b>#panic()</b> *x*"
DEVICES = {
    "open.toml": CANADIAN,
    "_company.toml": {"confirmed": {"ised": CHECKED}},
    "checked.toml": CANADIAN | {"extends": "_company.toml"},
    "exempt.toml": device("10 mm", ["ised"], power="5 mW")
    | {"report": {"signers": [{"title": "Author"}, {"title": "Approver"}]}},
    "over.toml": device(rules=["ised"], power="10 W"),
    "all.toml": device("1 m", ALL_RULES, {"a": radio(duty_cycle="50 %"), "b": radio()}),
    "near.toml": device("5 mm", ALL_RULES, power="0.5 mW", body="extremity"),
    "capped.toml": CAPPED,
    "cited.toml": device(rules=["fcc", "eu"], source=HOSTILE)
    | {"report": {"purpose": {"fcc": "Class II change"}, "standards": {"eu": ["EN 50385:2017"]}}},
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    options = {"pdf": True, "allow_failing": True}
    return build(project(tmp_path_factory.mktemp("s"), DEVICES, options), strict=False) / "devices"


def pdf(site, name, rule_id="ised"):
    return text_of(site / name / f"{name}-{rule_id}.pdf")


def page(site, name):
    return (site / name / "index.html").read_text("utf-8").replace("&#39;", "'")


def outputs(site, name, rule_id="ised"):
    summary = openpyxl.load_workbook(site / name / f"{name}.xlsx").worksheets[0]
    cells = " ".join(str(cell) for row in summary.values for cell in row)
    return page(site, name), cells, pdf(site, name, rule_id)


def messages(declaration):
    return [f.message for f in assessed(declaration).findings if f.code == "unconfirmed-figure"]


def test_every_output_names_just_the_figures_in_use_once(site):
    for text in outputs(site, "open"):
        assert text.count(UNCHECKED) == 1
        assert f"{UNCHECKED} the standard's text: the reference levels (RSS-102 Issue 6)." in text


def test_a_company_confirms_once_for_every_output(site):
    assert [text for text in outputs(site, "checked") if UNCHECKED in text] == []


@pytest.mark.parametrize("rule_id", ALL_RULES)
def test_no_report_holds_research_notes_or_wording(site, rule_id):
    unwanted = "(?i)not read|was read|were read|secondary|unconfirmed|pictures|suggested|harmonised"
    for name in ("all", "near"):
        assert re.findall(unwanted, pdf(site, name, rule_id)) == []
    assert re.findall(r"(?i)\bsum(?:s|ming)?\b", pdf(site, "near", rule_id)) == []


@pytest.mark.parametrize("rule_id", ALL_RULES)
def test_the_line_that_the_command_prints_confirms(rule_id):
    declared = toml(
        device(
            "10 mm",
            [rule_id],
            {"a": radio(), "b": radio()},
        )
        | {"body": "extremity"}
    )
    printed = command("rules", rule_id).stdout
    pasted = declared + printed[printed.index("[confirmed]") :]
    assert "Check in: " in printed
    assert messages(declared) != []
    assert messages(pasted) == []
    assert messages(re.sub(r'figures = "\w+"', 'figures = "0"', pasted)) != []


def test_a_confirmation_is_for_one_rule_set():
    declared = device("10 mm", ["ised-5"], frequency="2000 MHz")
    assert messages(declared | {"confirmed": {"ised": CHECKED}}) != []


@pytest.mark.parametrize(
    ("rule_id", "words"),
    [("ised", "0.02619 × f^0.6834"), ("ised", "RSS-247"), ("fcc", "Check in: KDB 447498 D04")],
)
def test_the_command_gives_values_and_documents(rule_id, words):
    assert words in command("rules", rule_id).stdout


def test_bad_input_is_refused():
    done = command("rules", "isde")
    assert (done.exit_code, "ised" in done.stderr) == (2, True)
    with pytest.raises(DeclarationError, match='"by" is missing'):
        load(device() | {"confirmed": {"fcc": {"date": "2026-12-01"}}})


def test_a_cap_is_named_only_if_it_is_unconfirmed_and_limits_a_gain(site):
    for text in outputs(site, "capped", "eu"):
        assert "2400–2483.5 MHz (EN 300 328)." in text
    assert pdf(site, "capped", "eu").count("are upper bounds") == 1
    assert messages(device(rules=["eu"]) | {"equipment_class": "client"}) == []
    assert messages(CAPPED | {"rules": ["fcc"]}) == []


@pytest.mark.parametrize(
    ("name", "rule_id", "named", "unnamed"),
    [
        ("all", "eu", "Article 3(1)(a) of Directive 2014/53/EU", "Purpose"),
        ("all", "eu", "EN IEC 62311:2020; EN 50665:2017", "EN 50663"),
        ("near", "eu", "EN 62479:2010; EN 50663:2017", "EN 50665"),
        ("all", "uk", "Regulation 6(1)(a) of SI 2017/1206", "2014/53/EU"),
        ("cited", "eu", "EN 50385:2017", "Class II"),
        ("cited", "fcc", "Class II change", "EN 50385"),
    ],
)
def test_the_law_the_standards_and_the_purpose(site, name, rule_id, named, unnamed):
    assert named in page(site, name)
    assert named in pdf(site, name, rule_id)
    assert unnamed not in pdf(site, name, rule_id)


def test_a_source_stays_text(site):
    assert f"Source of the powers: {HOSTILE}." in pdf(site, "cited", "fcc")
    assert "Source of the gains: =1+1 &lt;b&gt;#panic()" in page(site, "cited")


@pytest.mark.parametrize(
    ("change", "cited"),
    [
        ({}, ["Lab", "Sheet"]),
        ({"radios": {"tx": {"modes": [{"name": "main", "power": "20 mW"}]}}}, ["Sheet"]),
        ({"antennas": {"whip": {"gain": "3 dBi"}}}, ["Lab"]),
    ],
)
def test_a_source_is_not_cited_for_a_figure_that_a_host_changes(tmp_path, change, cited):
    module = device(gain=None, antenna="whip", source="Lab")
    module["antennas"] = {"whip": {"gain": "2 dBi", "source": "Sheet"}}
    write(tmp_path, {"m.toml": module, "h.toml": {"extends": "m.toml", "name": "H"} | change})
    assessment = assess(load_device(tmp_path / "h.toml"))
    for output in (exhibit_of(assessment).chapters, report_of(assessment, "fcc").sections):
        assert re.findall(r"Source of the \w+: (\w+)", str(output)) == cited


def test_the_new_keys_leave_fingerprint_and_filing_alone(tmp_path):
    def files(**mode):
        declared = device(gain=None, antenna="whip", **mode)
        return declared | {"antennas": {"whip": {"gain": "2 dBi"} | mode}} | mode

    path = write(tmp_path, {"a.toml": files()}) / "a.toml"
    before = assess(load_device(path)).fingerprint
    assert command("record", path, "--rules", "fcc", "--reference", "R").exit_code == 0
    more = {"confirmed": {"fcc": CHECKED}, "report": {"purpose": "New", "standards": ["S"]}}
    write(tmp_path, {"a.toml": files(source="Lab") | more})
    after = assess(load_device(path))
    assert (after.fingerprint, after.filed["fcc"].status) == (before, "unchanged")


def test_a_canadian_report_ends_with_cover_sheet_and_declaration(site):
    annex = pdf(site, "open").partition("Annex")[2]
    # 0.1 W over 4π × 0.04 m² is 0.1989 W/m², and the limit at 2450 MHz is 5.424 W/m².
    for words in (
        *("ISED's own form governs", "Company number 12345", "Multiple transmitters No"),
        *("General public Calculated 100 20 0.1989 W/m² 0.0367", "RF exposure compliance"),
    ):
        assert words in annex
    declaration = pdf(site, "exempt").partition("Declaration of exemption")[2]
    assert ("Approver" in declaration, "Author" in declaration) == (True, False)
    assert "I declare" not in pdf(site, "over") + pdf(site, "all", "fcc")


def test_versions_are_numbered_and_none_is_dated_after_the_report(tmp_path):
    repository = Repository(tmp_path)
    project(tmp_path, {"a.toml": device() | {"report": {"date": "2025-01-01"}}}, {"pdf": True})
    repository.commit("2025-02-01")
    text = pdf(build(tmp_path) / "devices", "a", "fcc")
    assert "Version Change 1 First issue." in text
    assert "2025-02-01" not in text
