"""`rfexposure report`: one device's files, as a site would have them."""

import shutil
import sys

import pytest

from tests.filing.recording import record
from tests.sites import Repository, build, contents, project, text_of
from tests.support import REPOSITORY, command, device, write

TWO_MARKETS = device(rules=["fcc", "eu"])


def report(path, *options):
    result = command("report", path, *options, "-o", path.parent / "out")
    return result, sorted(contents(path.parent / "out"))


@pytest.mark.parametrize("host", [{}, {"draft": True}, {"variant_of": "module.toml"}])
def test_the_files_are_the_sites_own(host, tmp_path):
    module = TWO_MARKETS | {"name": "Module", "fcc_id": "EXAMPLE-M1"}
    devices = {"module.toml": module, "host.toml": {"name": "H", "extends": ["module.toml"]} | host}
    options = {"pdf": True, "languages": {"eu": ["de"]}}
    theme = {"name": "material", "font": False, "logo": "logo.png", "palette": {"primary": "teal"}}
    project(tmp_path, devices, options, theme=theme, site_author="Example Works")
    shutil.copy(REPOSITORY / "devices/_files/gateway.png", tmp_path / "docs/logo.png")
    repository = Repository(tmp_path)
    repository.commit("2025-01-01")
    repository.commit("2025-02-01", {"devices/module.toml": module | {"separation": "25 cm"}})
    record(tmp_path / "devices/module.toml")
    result = command("report", tmp_path / "devices/module.toml", "-o", tmp_path / "out")
    assert (result.exit_code, result.stdout.count("wrote "), result.stderr) == (0, 4, "")
    published = contents(build(tmp_path) / "devices/module")
    del published["index.html"]
    assert contents(tmp_path / "out") == published


def test_a_draft_with_no_site_and_one_market(tmp_path):
    path = write(tmp_path, {"d.toml": TWO_MARKETS | {"draft": True}}) / "d.toml"
    result, names = report(path, "--rules", "eu")
    assert (result.exit_code, names) == (0, ["d-eu.pdf", "d.xlsx"])
    assert all(word in text_of(tmp_path / "out/d-eu.pdf") for word in ("DRAFT", "European Union"))


def test_another_devices_mistake_does_not_matter(tmp_path):
    project(tmp_path, {"d.toml": device(), "bad.toml": "not = [toml"})
    assert report(tmp_path / "devices/d.toml")[0].exit_code == 0


def test_a_device_that_does_not_pass_is_written_and_says_so(tmp_path):
    result, _ = report(write(tmp_path, {"d.toml": device(power="50 W")}) / "d.toml")
    assert (result.exit_code, "does not pass under FCC" in result.stderr) == (1, True)
    assert "DOES NOT PASS" in text_of(tmp_path / "out/d.pdf")


def test_the_records_count(tmp_path):
    path = write(tmp_path, {"d.toml": device()}) / "d.toml"
    record(path)
    write(tmp_path, {"d.toml": device(power="20 mW")})
    assert "grown" in report(path)[0].stderr
    assert "count for nothing" in report(path.rename(tmp_path / "e.toml"))[0].stderr


def test_without_the_extra_it_writes_the_workbook_and_names_old_pdfs(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    result, names = report(write(tmp_path, {"d.toml": device(), "out/d.pdf": b"old"}) / "d.toml")
    assert (result.exit_code, names) == (0, ["d.pdf", "d.xlsx"])
    assert "mkdocs-rfexposure[pdf]" in result.stderr
    assert "d.pdf is from an earlier run" in result.stderr


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("d.toml", ["--rules", "fc"], 'Did you mean "fcc"'),
        ("d.toml", ["--rules", "eu"], "not assessed under"),
        ("bad.toml", [], "bad.toml:3"),
        ("_part.toml", [], "is a part"),
        ("missing.toml", [], "cannot be read"),
        ("site", [], "it is not a file"),
        ("site/d.toml", [], "pdf_fonts"),
    ],
)
def test_bad_input_writes_nothing(name, options, message, tmp_path):
    write(tmp_path, dict.fromkeys(["d.toml", "_part.toml", "site/d.toml"], device()))
    write(
        project(tmp_path / "site", {}, {"pdf_fonts": ["none"]}), {"../bad.toml": device(power="5")}
    )
    result, names = report(tmp_path / name, *options)
    assert (result.exit_code, names) == (2, [])
    assert message in result.stderr
