import hashlib
import json
import shutil
from pathlib import Path

import pytest

from tests.sites import Repository, contents, project
from tests.support import command, device, write


@pytest.fixture
def out(tmp_path, monkeypatch):
    monkeypatch.chdir(project(tmp_path / "portal", {"a.toml": device(), "b.toml": device()}))
    assert command("export", tmp_path / "out").exit_code == 0
    return tmp_path / "out"


def test_exporting_again_removes_its_stale_files_and_never_a_users(out, tmp_path):
    mine = {
        "notes.md": "mine",
        "devices/b/mine.txt": "mine",
        "devices/b/index.md": "edited",
        "index.md": "edited",
    }
    write(out, mine)
    (tmp_path / "portal/devices/b.toml").unlink()
    assert command("export", out).exit_code == 0
    after = contents(out)
    assert "devices/b/b.xlsx" not in after
    assert "devices/a/a.xlsx" in after
    assert {name: after[name].decode() for name in mine} == mine


def test_an_export_that_git_gave_windows_line_endings_can_be_exported_again(out, tmp_path):
    repository = Repository(out)
    repository.commit("2025-01-01")
    shutil.rmtree(out / "devices")
    repository.git("-c", "core.autocrlf=true", "checkout", ".")
    assert b"\r\n" in (out / "devices/a/index.md").read_bytes()
    write(tmp_path / "portal/devices", {"a.toml": device() | {"name": "New name"}})
    (tmp_path / "portal/devices/b.toml").unlink()
    assert command("export", out).exit_code == 0
    assert "New name" in (out / "devices/a/index.md").read_text()
    assert not (out / "devices/b").exists()


def test_a_manifest_of_exact_digests_is_still_understood(out):
    write(out, {"devices/a/index.md": b"old\r\n"})
    manifest = json.loads((out / ".rfexposure-export.json").read_text())
    manifest["files"]["devices/a/index.md"] = [hashlib.sha256(b"old\r\n").hexdigest()]
    write(out, {".rfexposure-export.json": json.dumps(manifest)})
    assert command("export", out).exit_code == 0


def test_files_are_staged_with_the_permissions_of_their_folder(out, monkeypatch):
    """On Windows a file keeps the permissions of the folder in which it was made."""
    modes, replace = set(), Path.replace

    def watched(path, target):
        modes.update(p.stat().st_mode for p in path.parents if p.is_relative_to(out))
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", watched)
    assert command("export", out).exit_code == 0
    assert modes == {out.stat().st_mode}


def test_a_removed_device_leaves_no_folder(out, tmp_path):
    (tmp_path / "portal/devices/b.toml").unlink()
    command("export", out)
    assert not (out / "devices/b").exists()


@pytest.mark.parametrize(
    ("files", "code"),
    [
        ({"out/devices/a/index.md": "edited"}, 2),
        ({"portal/devices/a.toml": "name = "}, 2),
        ({"portal/devices/a.toml": device(power="40 dBm")}, 1),
    ],
)
def test_a_refused_export_changes_nothing(files, code, out, tmp_path):
    before = contents(write(tmp_path, files) / "out")
    assert command("export", out).exit_code == code
    assert contents(out) == before


def test_a_manifest_cannot_reach_outside_the_export(out, tmp_path):
    manifest = json.loads((out / ".rfexposure-export.json").read_text())
    write(tmp_path, {"victim.md": (out / "index.md").read_bytes()})
    manifest["files"]["../victim.md"] = manifest["files"]["index.md"]
    write(out, {".rfexposure-export.json": json.dumps(manifest)})
    assert command("export", out).exit_code == 0
    assert (tmp_path / "victim.md").exists()


def test_an_export_into_the_docs_folder_adds_only_the_portal(out, tmp_path):
    assert [command("export", "docs").exit_code for _ in range(2)] == [0, 0]
    assert (tmp_path / "portal/docs/index.md").read_text() == "# Home\n"
    assert (tmp_path / "portal/docs/devices/a/index.md").read_bytes() == (
        out / "devices/a/index.md"
    ).read_bytes()


def test_it_never_writes_among_the_declarations(out):
    assert command("export", ".").exit_code == 2


def test_an_edited_page_with_an_embedded_result_is_never_left_stale(out, tmp_path):
    write(tmp_path, {"portal/docs/use.md": "!rfexposure a verdict\n"})
    command("export", out)
    write(out, {"use.md": (out / "use.md").read_text() + "Edited"})
    result = command("export", out)
    assert (result.exit_code, "use.md" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("plugins: [{rfexposure: true}]", 0),
        ("plugins: [{rfexposure: {enabled: true, cache_dir: }}]", 0),
        ("docs_dir: !ENV [NOT_SET]", 0),
        ("x: !!python/name:os.system", 0),
        ("exclude_docs: [a]", 2),
        ("plugins: [{rfexposure: {pdf: 3}}]", 2),
        ("plugins: [", 2),
    ],
)
def test_odd_configuration_is_read_or_refused_clearly(line, code, out, tmp_path):
    write(tmp_path, {"portal/mkdocs.yml": f"site_name: A\n{line}\n"})
    assert command("export", out).exit_code == code
