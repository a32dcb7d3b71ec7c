"""What each rule set's report says, read back from the built PDFs."""

import json
import re

import pypdf
import pytest

from mkdocs_rfexposure.exhibit.words import decibels, declared, figure, greatest_dbi, ratio_text
from tests.sites import Repository, build, project, text_of
from tests.support import ALL_RULES, REPOSITORY, device, radio

EXAMPLES = {
    path.relative_to(REPOSITORY / "devices").as_posix(): path.read_bytes()
    for path in (REPOSITORY / "devices").rglob("*")
    if path.is_file()
}
TWO_RADIOS = {"a": radio(power="1 W"), "b": radio()}
OWN = {
    "simple.toml": device(rules=["fcc", "eu"], power="19 ± 1 dBm", gain="3 dBi"),
    "apart.toml": device(radios=TWO_RADIOS) | {"simultaneous": [], "category": "fixed"},
    "near.toml": device("5 mm", ALL_RULES, power="0.5 mW") | {"category": "mobile"},
    "over.toml": device(rules=["fcc"], radios={"a": radio(power="10 W"), "b": radio()}),
    "split.toml": device(rules=["fcc", "ised"], power="4 W"),
    "no-method.toml": device("5 mm", method={"fcc": "mpe"}),
    "lab.toml": device("5 mm", power="100 mW", measured_sar="1.2 W/kg"),
    "field.toml": device(power=None, gain=None, field_strength="96.7 dBuV/m at 3 m"),
    "workers.toml": device(population="occupational"),
}


@pytest.fixture(scope="module")
def devices(tmp_path_factory):
    options = {"pdf": True, "allow_failing": True}
    folder = project(tmp_path_factory.mktemp("reports"), EXAMPLES | OWN, options)
    return build(folder, strict=False) / "devices"


def report(devices, device_id, rule_id="fcc"):
    return text_of(devices / device_id / f"{device_id}-{rule_id}.pdf")


def between(text, start, end):
    return text[text.index(start) : text.index(end)]


def in_order(words, text):
    pattern = ".*?".join(rf"(?<!\S){re.escape(' '.join(word.split()))}(?!\S)" for word in words)
    return re.search(pattern, text) is not None


def test_the_parts_come_in_the_order_of_a_lab_report(devices):
    parts = [
        *("Report number EX-2026-014-US", "Version 2", "Date 2026-11-16", "FCC ID EXAMPLE-GW200"),
        *("Contains FCC ID EXAMPLE-WM2", "Brand Example", "Model EX-GW200", "EX-GW200P"),
        *("Applicant Example Radio Works 1 Example Street,", "Manufacturer", "Standard 47 CFR"),
        *("Revision record", "1 2026-09-07 First issue.", "Prepared by", "Reviewed by"),
        *("Approved by", "Hardware version C", "Software version 2.1.0", "Device category Mobile"),
        *("Assessed at 20 cm", "Sub-GHz 902–928 2-GFSK whip (Whip) 5.80"),
        *("0.3–1.34 614 1.63 100 30", "1,500–100,000", "Far-field evaluation, worked for"),
        *("3 Results", "Notes", "Antenna gains are the peak", "Simultaneous transmission"),
        *("Conditions of use", "Conclusion"),
        "not an approval",
    ]
    assert in_order(parts, report(devices, "gateway"))


@pytest.mark.parametrize("rule_id", ["fcc", "ised", "eu"])
def test_a_report_names_only_its_own_market(devices, rule_id):
    marks = {
        "fcc": ["FCC", "47 CFR", "EXAMPLE-GW200", "EXAMPLE-WM2", "014-US", "United States"],
        "ised": ["RSS-102", "00000-EXGW200", "00000-EXWM2", "014-CA", "HVIN", "PMN", "FVIN"],
        "eu": ["1999/519/EC", "014-EU", "European Union"],
    }
    text = report(devices, "gateway", rule_id)
    assert [m for each in marks.values() for m in each if m in text] == marks[rule_id]


def test_a_row_reads_from_power_to_ratio(devices):
    # 100 mW × 1.9953 / (4π × 400 cm²) is 0.039694 mW/cm², and √(377 × 0.39694 W/m²) is 12.233 V/m.
    start = "tx main 2450 20.00 100 3.00 1.995 199.5 20"
    assert f"{start} 0.03969 1 0.0397" in report(devices, "simple")
    assert f"{start} 12.23 61 0.3969 10 0.0397" in report(devices, "simple", "eu")
    assert len(pypdf.PdfReader(devices / "simple/simple-fcc.pdf").pages) <= 3


def test_every_figure_of_the_json_is_in_its_report(devices):
    results = json.loads((devices / "results.json").read_bytes())["devices"]
    assert len(results) > len(OWN)
    for entry in results:
        for rule_id, result in entry["assessments"].items():
            text, where = report(devices, entry["id"], rule_id), (entry["id"], rule_id)
            table = between(text, "3 Results", "Notes 1.")
            for mode in result["modes"]:
                cells = [
                    figure(mode["frequency_mhz"], 7),
                    figure(mode["power_mw"]),
                    decibels(mode["gain_dbi"]) if "(dBi)" in table else "–",
                    declared(mode["separation_cm"]),
                    *(figure(mode[key]) for key in ("e_v_m", "e_limit_v_m", "unrounded_value")),
                    *(figure(mode[key]) for key in ("value", "limit")),
                    ratio_text(mode["ratio"]),
                ]
                assert in_order([mode["mode"], *(c for c in cells if c != "–")], table), where
            sums = [ratio_text(together["sum"]) for together in result["sets"]]
            assert in_order(sums, between(text, "4 Simultaneous", "5 Conditions")), where
            antennas = result["conditions"]["antennas"] if result["conditions"] else []
            gains = [greatest_dbi(antenna["max_gain_dbi"]) for antenna in antennas]
            assert in_order(gains, between(text, "5 Conditions", "6 Conclusion")), where


def test_the_verdict_comes_once_and_no_shorter_distance_is_offered(devices):
    text = report(devices, "gateway")
    assert text.count("within the RF exposure limits") == 1
    assert "Complies" not in text
    assert "DOES NOT PASS" not in text
    assert set(re.findall(r"([\d.]+) cm\b", text)) == {"20"}


def test_a_report_that_does_not_pass_says_so_on_every_page_and_permits_nothing(devices):
    pages = pypdf.PdfReader(devices / "over/over-fcc.pdf").pages
    assert all("DOES NOT PASS" in page.extract_text() for page in pages)
    text = report(devices, "over")
    # 10 W over 4π × 400 cm² is 1.9894 mW/cm².
    assert "1.9894 28.3 Exceeds" in text
    assert "exceeds the RF exposure limits" in text
    assert set(re.findall(r"([\d.]+) cm\b", text)) == {"20"}


def test_each_report_has_the_verdict_of_its_own_rule_set(devices):
    # 7.96 W/m² is under the FCC's 10 W/m², and over Canada's 5.42 W/m² at 2450 MHz.
    assert "DOES NOT PASS" not in report(devices, "split")
    assert "DOES NOT PASS" in report(devices, "split", "ised")


@pytest.mark.parametrize(
    ("device_id", "words"),
    [
        ("apart", "The radios never transmit at the same time"),
        ("apart", "Device category Fixed"),
        ("simple", "The device has one radio"),
        ("simple", "Revision record: no earlier version is recorded."),
        ("near", "Portable: it is declared as mobile"),
        ("no-method", "No method applies to tx main."),
        ("lab", "SAR limits, general"),
        ("field", "a field strength of 96.70 dBµV/m at 3 m"),
        ("workers", "Occupational (controlled)"),
        ("workers", "300–1,500 – – f/300 6"),
        ("cellular-module", "The conditions of use alone say which antennas may be used."),
    ],
)
def test_what_a_report_says(devices, device_id, words):
    assert words in report(devices, device_id)


def test_a_draft_is_marked_on_every_page(tmp_path):
    folder = project(tmp_path, {"a.toml": device() | {"draft": True}}, {"pdf": True})
    pages = pypdf.PdfReader(build(folder, serving=True) / "devices/a/a-fcc.pdf").pages
    assert all("DRAFT" in page.extract_text() for page in pages)


def test_the_record_from_git_names_what_changed_in_this_market_only(tmp_path):
    repository, rules = Repository(tmp_path), ["fcc", "eu"]
    project(tmp_path, {"a.toml": device("25 cm", rules)}, {"pdf": True})
    repository.commit("2025-01-01")
    second = device("20 cm", rules, power="11 mW") | {"fcc_id": "EXAMPLE-1"}
    repository.commit("2025-02-01", {"devices/a.toml": second})
    third = second | {"eirp_limit": {"eu": "20 dBm"}}
    repository.commit("2025-03-01", {"devices/a.toml": third})
    devices = build(tmp_path) / "devices"
    us, eu = (between(report(devices, "a", r), "Revision record", "1 Product") for r in rules)
    earlier = ["2025-01-01 First published.", "2025-02-01 Changed: identifiers,", "separation."]
    assert in_order([*earlier, "2025-03-01 No change under this standard."], us)
    assert in_order([*earlier, "2025-03-01 Changed: EIRP cap."], eu)
    assert not re.search("FCC|EU|25 cm", us + eu)


def test_a_dish_has_its_regions_and_its_chart(devices):
    text = report(devices, "dish-terminal")
    assert in_order(["Density in the near field", "Distance on the axis (m)", "Notes"], text)


def test_each_separation_names_its_population(devices):
    text = report(devices, "two-way-radio")
    assert "Assessed at 65 cm (occupational), 170 cm (general)" in text
    assert in_order(["UHF Voice general", "170", "UHF Voice occupational", "65"], text)
