"""The keys that a filing needs: what is inherited, and that no figure depends on them."""

import re

import pytest

from mkdocs_rfexposure import DeclarationError, assess, load_device
from mkdocs_rfexposure.declarations.values.paperwork_keys import OF_A_RADIO, OWN_TEXTS, PAPERWORK
from tests.support import REPOSITORY, assessed, device, load, radio, write

REPORT = {
    "number": "R-1",
    "date": "2026-01-01",
    "applicant": "Filer",
    "applicant_address": "1 Filer Road",
    "notes": ["A note."],
    "revisions": [{"version": "1"}],
    "signers": [{"role": "Approved by", "title": "Manager", "date": "2026-01-02"}],
    "paper": "a4",
    "purpose": "Original grant",
    "standards": ["Standard 1:2020"],
}
EVERY_KEY = dict.fromkeys(OWN_TEXTS, "fixed") | {
    "brand": "Brand",
    "manufacturer_address": "1 Maker Road",
    "models": ["B"],
    "report": REPORT,
    "confirmed": {"ised": {"by": "Manager", "date": "2026-01-02"}},
    "integration": {"rule_parts": "47 CFR 15.247", "limited_module": False},
}
COMPANY = EVERY_KEY | {"manufacturer": "Maker"}


def loaded(folder, **files):
    """The last of some files."""
    write(folder, {f"{name}.toml": content for name, content in files.items()})
    return load_device(folder / f"{list(files)[-1]}.toml")


def extending(*names, **keys):
    return {"name": "Other", "extends": [f"{name}.toml" for name in names], **keys}


def test_company_wide_values_are_inherited_and_a_reports_own_are_not(tmp_path):
    paperwork = loaded(tmp_path, company=COMPANY, a=extending("company", **device())).paperwork
    report = paperwork.report
    assert (paperwork.brand, paperwork.manufacturer_address) == ("Brand", "1 Maker Road")
    assert (report.applicant, report.applicant_address) == ("Filer", "1 Filer Road")
    assert (report.paper, report.notes) == ("a4", ("A note.",))
    assert [(signer.title, signer.date) for signer in report.signers] == [("Manager", "")]
    assert (report.numbers, report.date, report.revisions, paperwork.models) == ({}, "", (), ())
    assert {getattr(paperwork, key) for key in OWN_TEXTS} == {""}
    assert paperwork.integration is None
    assert (report.purposes, report.standards) == ({}, {"fcc": ("Standard 1:2020",)})


def test_a_products_notes_stay_with_it(tmp_path):
    assert loaded(tmp_path, a=device() | COMPANY, b=extending("a")).paperwork.report.notes == ()


@pytest.mark.parametrize(
    ("maker", "filer", "addresses"),
    [("Maker", "Other", ("1 Maker Road", "")), ("Other", "Filer", ("", "1 Filer Road"))],
)
def test_an_address_stays_with_its_company(maker, filer, addresses, tmp_path):
    own = extending("a", manufacturer=maker, report={"applicant": filer})
    paperwork = loaded(tmp_path, a=device() | COMPANY, b=own).paperwork
    assert (paperwork.manufacturer_address, paperwork.report.applicant_address) == addresses


def test_the_most_specific_number_holds():
    numbers = {"default": "D", "fcc": "US", "ised": "CA", "ised-5": "CA-5"}
    declared = device(rules=["fcc-d01", "ised-5", "eu"]) | {"report": {"number": numbers}}
    assert load(declared).paperwork.report.numbers == {"fcc-d01": "US", "ised-5": "CA-5", "eu": "D"}


def test_no_key_changes_a_fingerprint_or_a_result(tmp_path):
    assert {*EVERY_KEY, "variant_of"} == set(PAPERWORK)
    sibling, radios = device() | {"fcc_id": "A"}, {"tx": dict.fromkeys(OF_A_RADIO, "Text")}
    plain = assess(loaded(tmp_path, a=sibling, b=extending("a"))).to_dict()
    full = extending("a", variant_of="a.toml", radios=radios, **EVERY_KEY)
    assert assess(loaded(tmp_path, b=full)).to_dict() == plain


def test_a_variant_contains_its_siblings_module_but_not_its_sibling(tmp_path):
    variant = loaded(
        tmp_path,
        module=device() | {"fcc_id": "MODULE"},
        first=extending("module", fcc_id="FIRST"),
        second=extending("first", fcc_id="SECOND", variant_of="first.toml"),
    )
    assert variant.contained_ids("fcc_id") == ["MODULE"]
    third = loaded(tmp_path, third=extending("second", variant_of="second.toml"))
    assert third.contained_ids("fcc_id") == ["MODULE"]
    host = loaded(tmp_path, host=extending("second"))
    assert host.contained_ids("fcc_id") == ["MODULE", "SECOND"]
    both = loaded(tmp_path, both=extending("first", "second"))
    assert both.contained_ids("fcc_id") == ["MODULE", "FIRST", "SECOND"]


def test_a_variant_must_extend_its_sibling():
    with pytest.raises(DeclarationError, match=r"variant_of.*Add it to extends"):
        load(device() | {"variant_of": "other.toml"})


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"report": {"paper": "a3"}}, "letter"),
        ({"report": {"number": {"fc": "R"}}}, "fcc"),
        ({"report": {"revisions": [{"change": "New"}]}}, "version"),
        ({"category": "worn"}, "portable"),
    ],
)
def test_a_wrong_value_is_told_what_to_write(keys, named):
    with pytest.raises(DeclarationError, match=named):
        load(device() | keys)


def test_two_radios_never_share_a_label():
    radios = {"a": radio() | {"label": "b"}, "b": radio(), "c": radio() | {"label": "Wi-Fi"}}
    assert list(map(load(device(radios=radios)).name_of, radios)) == ["b (a)", "b", "Wi-Fi"]


def test_the_manuals_example_passes():
    manual = (REPOSITORY / "docs/exhibits.md").read_text("utf-8")
    assessment = assessed(re.search("(?s)```toml\n(.*?)```", manual)[1])
    assert assessment.verdict == "complies"
    assert assessment.device.paperwork.report.date == "2026-12-01"
