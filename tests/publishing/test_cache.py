"""A build that uses the cache, whatever state that is in, equals a cold one byte for byte."""

import json
import os
import random
import shutil
import signal
import subprocess
import sysconfig
import time
from pathlib import Path

import pytest

from mkdocs_rfexposure.publishing import outputs, workers
from tests.sites import Repository, build, contents, project, run
from tests.support import command, device, write

DEVICES = {
    "_part.toml": device(),
    "a.toml": {"name": "A", "extends": ["_part.toml"], "attachments": ["note.txt"]},
    "b.toml": device(rules=["eu", "ised"]),
    "note.txt": "first",
}
MANY = {f"d{number}.toml": device(power=f"{number + 1} mW") for number in range(150)}


def site(folder, name="site"):
    return contents(build(folder, site_dir=str(folder / name)))


def cold(folder):
    cache = folder / ".cache"
    if cache.is_dir():
        cache.rename(folder / f".old-{len(list(folder.iterdir()))}")
    return site(folder, "cold")


@pytest.mark.parametrize(
    "edit",
    [
        {},
        {"devices/b.toml": device(power="11 mW")},
        {"devices/_part.toml": device(power="11 mW")},
        {"devices/note.txt": "second"},
        {"devices/c.toml": {"name": "C", "extends": ["b.toml"]}},
        {"own/rfexposure/answer.html": "Changed"},
        {"docs/logo.svg": '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"/>'},
    ],
    ids=lambda edit: next(iter(edit), "nothing"),
)
def test_after_an_edit(edit, tmp_path):
    theme = {"name": "material", "custom_dir": "own", "logo": "logo.svg"}
    write(tmp_path, {"own/rfexposure/answer.html": "First"})
    pages = {"logo.svg": '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>'}
    before = site(project(tmp_path, DEVICES, {"pdf": True}, pages, theme=theme))
    cached = site(write(tmp_path, edit))
    assert cached == cold(tmp_path)
    assert (cached != before) == bool(edit)


def test_after_a_commit_and_after_a_change_of_settings(tmp_path):
    site(project(tmp_path, DEVICES))
    Repository(tmp_path).commit("2025-01-01")
    assert site(tmp_path) == cold(tmp_path)
    project(tmp_path, DEVICES, site_author="Maker", use_directory_urls=False)
    assert site(tmp_path) == cold(tmp_path)


@pytest.mark.parametrize("written", ["_modul\u00e9", "_module\u0301"])
def test_a_decomposed_part_is_found_until_a_composed_one_appears(written, tmp_path):
    on_disk = "_module\u0301"
    host = {"name": "A", "extends": [f"{written}.toml"], "attachments": [f"{written}.txt"]}
    files = {"a.toml": host, f"{on_disk}.toml": device(power="17 mW"), f"{on_disk}.txt": "note"}

    def power_mw(built):
        (result,) = json.loads(built["devices/results.json"])["devices"]
        return result["assessments"]["fcc"]["modes"][0]["power_mw"]

    built = site(project(tmp_path, files))
    assert power_mw(built) == pytest.approx(17)
    assert [data for name, data in built.items() if name.endswith(".txt")] == [b"note"]
    built = site(write(tmp_path, {"devices/_modul\u00e9.toml": device(power="23 mW")}))
    assert power_mw(built) == pytest.approx(23)


def test_only_the_edited_device_is_made_again(tmp_path, monkeypatch):
    site(project(tmp_path, DEVICES))
    made, workbook = [], outputs.device_workbook
    monkeypatch.setattr(
        outputs, "device_workbook", lambda a, c: made.append(a.device.id) or workbook(a, c)
    )
    site(write(tmp_path, {"devices/b.toml": device()}))
    assert made == ["b"]


@pytest.mark.parametrize("damage", ["empty", "cut", "flipped", "swapped", "folder"])
def test_a_damaged_cache(damage, tmp_path):
    right = site(project(tmp_path, DEVICES))
    entries = {path: path.read_bytes() for path in sorted((tmp_path / ".cache").rglob("*.rfx"))}
    assert len(entries) == 4
    for index, (path, data) in enumerate(entries.items()):
        at = random.Random(index).randrange(len(data))
        flipped = data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]
        path.unlink()
        if damage == "folder":
            path.mkdir()
        else:
            swapped = list(entries.values())[index - 1]
            path.write_bytes(
                {"empty": b"", "cut": data[:at], "flipped": flipped, "swapped": swapped}[damage]
            )
    assert site(tmp_path) == right


@pytest.mark.parametrize("cache_dir", ["a-file/cache", "/proc", ""])
def test_a_cache_folder_that_cannot_be_written(cache_dir, tmp_path):
    right = site(project(tmp_path, DEVICES))
    assert (
        site(project(write(tmp_path, {"a-file": ""}), DEVICES, {"cache_dir": cache_dir})) == right
    )


def test_a_small_portal_starts_no_worker(tmp_path, monkeypatch):
    monkeypatch.delattr(workers, "ProcessPoolExecutor")
    assert "devices/a/a.xlsx" in site(project(tmp_path, DEVICES))


@pytest.fixture(scope="module")
def right_site(tmp_path_factory):
    """Made in this process alone."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(workers, "_cores", lambda: 1)
        return site(project(tmp_path_factory.mktemp("many"), MANY))


def start_build(folder, site_dir="site", **options):
    # Under `python -m`, a Ctrl-C that passes through `exec` ends in SIGINT even when it is handled.
    mkdocs = shutil.which("mkdocs", path=sysconfig.get_path("scripts"))
    arguments = [mkdocs, "build", "--quiet", "--site-dir", site_dir]
    return subprocess.Popen(arguments, cwd=folder, start_new_session=True, **options)


def test_two_builds_at_once_with_workers(right_site, tmp_path):
    project(tmp_path, MANY)
    assert [b.wait() for b in [start_build(tmp_path, "one"), start_build(tmp_path, "two")]] == [
        0,
        0,
    ]
    assert contents(tmp_path / "one") == contents(tmp_path / "two") == right_site


def running_in(session):
    if not Path("/proc/self/stat").exists():
        pytest.skip("processes are listed through /proc")
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, _, its_session = stat.read_text().rpartition(")")[2].split()[:4]
            if int(its_session) == session and state != "Z":
                found.append(int(stat.parent.name))
        except OSError:
            continue
    return found


def eventually(condition):
    return any(condition() or time.sleep(0.02) for _ in range(1500))


@pytest.mark.parametrize("victim", ["build", "worker"])
def test_a_kill_midway(victim, right_site, tmp_path):
    if workers._cores() < 2:
        pytest.skip("one core starts no workers")
    with start_build(project(tmp_path, MANY)) as building:
        assert eventually(lambda: len(list(tmp_path.glob(".cache/*/*.rfx"))) > len(MANY))
        worker = max(running_in(building.pid))
        os.kill(building.pid if victim == "build" else worker, signal.SIGKILL)
    assert eventually(lambda: not running_in(building.pid))
    if victim == "build":
        run(tmp_path, "mkdocs", "build", "--strict")
    assert contents(tmp_path / "site") == right_site


def test_ctrl_c_ends_the_build_and_its_workers(tmp_path):
    with start_build(project(tmp_path, MANY), stderr=subprocess.PIPE) as building:
        assert eventually(lambda: len(list(tmp_path.glob(".cache/*/*.rfx"))) > len(MANY))
        os.killpg(building.pid, signal.SIGINT)
        _, said = building.communicate(timeout=60)
    assert (building.returncode, said.split()[-1]) == (1, b"Aborted!")
    assert b"Traceback" not in said
    assert eventually(lambda: not running_in(building.pid))


def test_check_gives_the_same_with_workers(right_site, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "_WORTH_STARTING_MS", 0)
    printed = command("check", "--json", write(tmp_path, MANY)).stdout_bytes
    assert printed == right_site["devices/results.json"]
