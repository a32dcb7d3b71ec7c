"""What the site and `diff` say of a filing, and what they keep back."""

import json
import shutil

import pytest
from mkdocs.exceptions import Abort

from tests.filing.recording import filed, record
from tests.sites import HOSTILE_NAMES, Repository, build, contents, files_holding, project, text_of
from tests.support import command, device, radio, write


def test_a_cached_build_sees_a_new_record_as_a_cold_one_does(tmp_path):
    path = project(tmp_path, {"d.toml": device()}) / "devices/d.toml"
    build(tmp_path)
    record(path, reference=HOSTILE_NAMES[0])
    cached = contents(build(tmp_path) / "devices")
    shutil.rmtree(tmp_path / ".cache")
    site = build(tmp_path) / "devices"
    assert cached == contents(site) == contents(build(tmp_path) / "devices")
    assert f"As filed ({HOSTILE_NAMES[0]}, 2025-03-04)" in text_of(site / "index.html")
    assert json.loads(cached["results.json"])["devices"][0]["assessments"]["fcc"]["filed"] == filed(
        path
    )


def test_growth_stops_a_strict_build_and_never_names_a_draft(tmp_path):
    part = device() | {"name": "Zebra module", "fcc_id": "ZEBRA-1", "draft": True}
    host = {"name": "Zebra host", "extends": "zebra.toml", "draft": True}
    old_radios = {"radios": {"zebra": radio()}}
    project(tmp_path, {"zebra.toml": part, "h.toml": host | old_radios})
    record(tmp_path / "devices/h.toml")
    record(tmp_path / "devices/zebra.toml", reference="Zebra filing")
    assert files_holding(build(tmp_path), "R-1,") == []
    edits = {
        "zebra.toml": part | {"radios": {"tx": radio(power="20 mW")}},
        "h.toml": host | {"name": "Host", "draft": False},
    }
    write(tmp_path / "devices", edits)
    with pytest.raises(Abort):
        build(tmp_path)
    site = build(tmp_path, strict=False)
    overview = text_of(site / "devices/index.html")
    assert "Grown since filing (R-1, 2025-03-04), through an unpublished part" in overview
    assert files_holding(site, "zebra") == []


def test_records_among_the_pages_are_not_published(tmp_path):
    project(tmp_path, {}, {"devices_dir": "docs/products"}, {"products/d.toml": device()})
    record(tmp_path / "docs/products/d.toml")
    assert (tmp_path / "docs/products/_filed/d").is_dir()
    assert files_holding(build(tmp_path), '"checksum"') == []


def test_diff_tells_how_each_recorded_device_stands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    repository = Repository(tmp_path)
    repository.commit("2025-01-01", {"devices/a.toml": device(), "devices/b.toml": device()})
    record("devices/a.toml", reference="R|1")
    record("devices/b.toml")
    write(tmp_path, {"devices/a.toml": device(power="20 mW")})
    text, markdown, data = (
        command("diff", "HEAD", "--format", form).stdout for form in ("text", "markdown", "json")
    )
    assert "R|1 of 2025-03-04: grown since filing, through its own declaration" in text
    assert "R-1 of 2025-03-04: as filed" in text
    assert "R&#124;1" in markdown
    (change,), standings = json.loads(data)["devices"], json.loads(data)["filed"]
    assert change["filed"] == standings["a"]
    assert [standings[i]["fcc"]["status"] for i in "ab"] == ["grown", "unchanged"]


def test_diff_prints_the_trade_s_words_and_keeps_its_json_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    two = device(radios={"a": radio(), "b": radio()})
    Repository(tmp_path).commit("2025-01-01", {"d.toml": two | {"simultaneous": []}})
    write(tmp_path, {"d.toml": two})
    assert "on together" not in command("diff", "HEAD").stdout
    assert '"name": "on together"' in command("diff", "HEAD", "--json").stdout
