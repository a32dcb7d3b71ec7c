"""A record that has been moved about on its shelf counts, or is an error."""

import json

import pytest
from mkdocs.exceptions import Abort

from mkdocs_rfexposure import DeclarationError, load_device
from tests.filing.recording import filed, record
from tests.sites import Repository, build, contents, project
from tests.support import command, device, write

NAME = "fcc.2025-03-04.1.json"


@pytest.fixture
def move(tmp_path, monkeypatch):
    monkeypatch.chdir(project(tmp_path, {"d.toml": device(), "e.toml": device()}))
    Repository(tmp_path).commit("2025-01-01")
    record("devices/d.toml")

    def moved(folder):
        path = tmp_path / "devices/_filed/d" / NAME
        data = path.read_bytes()
        path.unlink()
        write(tmp_path / "devices" / folder, {NAME: data})

    return moved


@pytest.mark.parametrize("folder", ["_filed/d/2025/fcc", "_Filed/d", "_FILED/D/old"])
def test_it_counts(folder, move, tmp_path):
    move(folder)
    assert filed("devices/d.toml")["reference"] == "R-1"
    assert "R-1" in command("check", "devices").stdout
    assert "R-1" in command("diff", "HEAD").stdout
    results = json.loads((build(tmp_path) / "devices/results.json").read_text())
    assert results["devices"][0]["assessments"]["fcc"]["filed"]["reference"] == "R-1"
    assert "fcc.2025-03-04.2.json" in record("devices/d.toml", reference="R-2")
    assert filed("devices/d.toml")["reference"] == "R-2"


@pytest.mark.parametrize(
    "folder", ["_filed", "_Filed", "_filed/line/d", "_filed/e/d", "_filed/_filed/d"]
)
def test_it_is_refused(folder, move, tmp_path, caplog):
    move(folder)
    before = contents(tmp_path / "devices")
    recording = ("record", "devices/d.toml", "--rules", "fcc", "--reference", "R-2")
    for arguments in (("check", "devices"), ("diff", "HEAD"), recording):
        result = command(*arguments)
        assert (result.exit_code, f"{NAME}: this record" in result.stderr) == (2, True)
    with pytest.raises(DeclarationError, match="Move it"):
        load_device("devices/d.toml")
    with pytest.raises(Abort):
        build(tmp_path)
    assert f"{NAME}: this record" in caplog.text
    assert contents(tmp_path / "devices") == before


def test_what_is_set_aside_or_is_no_record_is_left_alone(move, tmp_path):
    move("_filed/d/_withdrawn")
    write(tmp_path / "devices/_filed", {"index.json": "{}", "d/lab/data.json": "{}"})
    (tmp_path / "devices/_filed/d/loop").symlink_to(tmp_path / "devices/_filed")
    assert filed("devices/d.toml") is None
    assert command("check", "devices").exit_code == 0
