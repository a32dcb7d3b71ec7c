"""Labels, the languages that a site shows, and its own language files."""

import re

import pytest
from mkdocs.exceptions import Abort

from tests.sites import Repository, build, project, text_of
from tests.support import REPOSITORY, device, radio, write

ENGLISH = (REPOSITORY / "mkdocs_rfexposure/exhibit/wording/languages/en.toml").read_text("utf-8")
MODULE = device("20.5 cm", ["fcc", "ised", "eu"]) | {"fcc_id": "EX-M", "ic_id": "0-M"}
DEVICES = {
    "module.toml": MODULE,
    "host.toml": {"name": "Host", "extends": ["module.toml"], "fcc_id": "EX-<b>H"},
}


def site_with(folder, directive="host verdict", files=None, **options):
    if files:
        write(folder / "languages", files)
        options["languages_dir"] = "languages"
    return build(project(folder, DEVICES, options, {"use.md": f"!rfexposure {directive}\n"}))


def languages_in(page):
    return re.findall(r'<p lang="(.*?)"', page.read_text("utf-8"))


def test_the_label_gives_each_id_once(tmp_path):
    site = site_with(tmp_path, "host label fcc")
    label = "FCC ID: EX-<b>H Contains FCC ID: EX-M"
    for name in ("use/index.html", "devices/host/index.html"):
        assert label in text_of(site / name)
        assert text_of(site / name).count("Contains FCC ID: EX-M") == 1
    assert "Contains IC: 0-M" in text_of(site / "devices/host/index.html")
    assert "IC:" not in text_of(site / "use/index.html")


def test_a_device_with_a_host_answers_the_nine_items(tmp_path):
    site = site_with(tmp_path, "module integration fcc")
    for name in ("use", "devices/module"):
        assert "9. Further testing" in text_of(site / name / "index.html")
    assert "Missing" not in text_of(site / "devices/host/index.html")


@pytest.mark.parametrize(
    ("words", "options", "languages"),
    [
        ("", {}, ["en", "en", "fr", "en"]),
        ("fr", {}, ["fr"]),
        ("de", {}, ["de"]),
        ("eu fi cs", {}, ["fi", "cs"]),
        ("eu", {"languages": {"eu": ["pl", "de"]}}, ["pl", "de"]),
    ],
)
def test_the_languages_that_are_embedded(words, options, languages, tmp_path):
    site = site_with(tmp_path, f"host statement {words}", **options)
    assert languages_in(site / "use/index.html") == languages


def test_a_site_adds_and_corrects_languages_and_the_cache_follows(tmp_path):
    options = {"languages": {"eu": ["de", "pt-BR"]}}
    for word in ("Abstand", "Distanz"):
        files = {
            "de.toml": f'[sentences]\nkeep = "{word}: {{distance}} <i>."',
            "pt-BR.toml": ENGLISH.replace("Keep at least", "Mantenha"),
        }
        site = site_with(tmp_path, files=files, **options)
        text = text_of(site / "devices/host/index.html")
        assert f"{word}: 20,5 cm <i>. Der Gewinn" in text
        assert "Mantenha 20,5 cm" in text


def keep(sentence):
    return {"de.toml": f"[sentences]\nkeep = {sentence}"}


@pytest.mark.parametrize(
    ("files", "languages", "message"),
    [
        (keep('"{distance.__class__}"'), {}, r"de.toml:2: sentences.keep: .*Use only {distance}"),
        (keep('"{distance} {"'), {}, "not a placeholder"),
        (keep('"Abstand halten."'), {}, r"de.toml:2: sentences.keep: the text lacks {distance}"),
        (keep("3"), {}, "must be text"),
        (keep('"open'), {}, "de.toml:2: keep: this is not valid TOML"),
        ({"de.toml": '[sentences]\napart = ""'}, {}, "the text is empty"),
        ({"de.toml": '[sentences]\nkep = "x"'}, {}, 'de.toml:2: sentences.kep: .*mean "keep"'),
        ({"de.toml": "sentences = 1"}, {}, "must be a table"),
        ({"de.toml": ""}, {}, r"Write a \[sentences\] table"),
        ({"de.toml": '[markets.uk]\nwhere = "dort"'}, {}, "markets.uk.general: this is missing"),
        ({"ro.toml": ENGLISH.replace("\nduty", "\n#")}, {}, r"ro.toml:\d+: sentences.duty: .*miss"),
        ({"german.toml": ENGLISH}, {}, "not a language's code"),
        ({"xx.toml": ENGLISH}, {}, "not a language's code"),
        ({"uk.toml": ENGLISH}, {}, "uk-UA.toml"),
        ({}, {"fcc": ["de"]}, 'mkdocs.yml: languages.fcc: .* no wording in "de". Use one of: en'),
        ({}, {"eu": "de"}, "must be a list"),
        ({}, {"eu": [False]}, "in quotes"),
        ({}, {"europe": ["de"]}, "not a rule set"),
    ],
)
def test_a_fault_stops_the_build_and_says_what_to_write(
    files, languages, message, tmp_path, caplog
):
    with pytest.raises(Abort):
        site_with(tmp_path, files=files, languages=languages)
    assert re.search(message, caplog.text)


def test_a_market_without_ids_has_no_label(tmp_path, caplog):
    with pytest.raises(Abort):
        site_with(tmp_path, "host label eu")
    assert "no id for a label" in caplog.text


def test_a_european_exhibit_never_speaks_of_a_grant(tmp_path):
    terms = {"separation": "20 cm", "antennas": [{"gain": "2 dBi"}]}
    host = {"name": "Host", "extends": ["_module.toml"], "rules": ["eu"]}
    devices = {
        "_module.toml": MODULE
        | {"grant": terms, "radios": {"tx": radio(gain=None) | {"gain": "0 dBi"}}},
        "within.toml": host,
        "outside.toml": host
        | {"radios": {"tx": {"gain": "5 dBi"}}, "accept": {"outside-grant": "Tested again."}},
    }
    site = build(project(tmp_path, devices, {"pdf": True})) / "devices"
    for name in ("within", "outside"):
        for path in (site / name / "index.html", site / name / f"{name}.pdf"):
            assert "grant" not in text_of(path).lower()
    assert "5 dBi at 2450 MHz is above the specified 2 dBi" in text_of(site / "outside/index.html")


def test_a_european_revision_record_never_speaks_of_a_grant(tmp_path):
    repository = Repository(project(tmp_path, {}, {"pdf": True}))
    for date, separation in (("2025-01-01", "20 cm"), ("2025-02-01", "10 cm")):
        declared = device(rules=["eu"]) | {"grant": {"separation": separation}}
        repository.commit(date, {"devices/a.toml": declared})
    text = text_of(build(tmp_path) / "devices/a/a.pdf")
    assert "Changed: specification." in text
    assert "grant" not in text.lower()
