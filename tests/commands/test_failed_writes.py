"""A file appears whole or not at all, and the error says which file and what to do."""

import errno
import os
import subprocess
import sys

import pytest
from mkdocs.exceptions import Abort

from tests.sites import build, contents, project
from tests.support import command, device, write

resource = pytest.importorskip("resource")

TABLE = "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\nmain,2450,10,0,20\n"
RECORD = ("record", "devices/d.toml", "--rules", "fcc", "--reference", "R-1")
WRITERS = [
    (RECORD, "devices/_filed"),
    (("import", "tables/t.csv", "-o", "out/t.toml"), "out"),
    (("import", "tables", "-o", "out"), "out"),
    (("report", "devices/d.toml", "-o", "out"), "out"),
    (("init", "out"), "out"),
    (("export", "out"), "out"),
]


@pytest.fixture(autouse=True)
def portal(tmp_path, monkeypatch):
    monkeypatch.chdir(project(tmp_path, {"d.toml": device()}, {"cache_dir": ""}))
    write(tmp_path, {"tables/t.csv": TABLE})


def on_a_full_disk(*arguments, stdout=subprocess.PIPE):
    limit = f"import resource; resource.setrlimit({resource.RLIMIT_FSIZE}, (16, 16))"
    program = f"{limit}; from mkdocs_rfexposure.cli import main; main()"
    return subprocess.run(
        [sys.executable, "-B", "-c", program, *arguments],
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
    )


@pytest.mark.parametrize(("arguments", "folder"), WRITERS)
def test_a_failed_write_leaves_no_file(arguments, folder, tmp_path):
    before, done = contents(tmp_path), on_a_full_disk(*arguments)
    said = done.stdout + done.stderr
    assert (done.returncode, contents(tmp_path)) == (2, before)
    assert "cannot be written (File too large). Check" in said
    assert f"{folder}/" in said
    assert ".rfexposure-" not in said
    assert command("check", "devices").exit_code == command(*arguments).exit_code == 0


@pytest.mark.parametrize(("arguments", "folder"), WRITERS)
def test_a_file_in_place_of_the_folder(arguments, folder, tmp_path):
    write(tmp_path, {folder: "mine"})
    result = command(*arguments)
    assert (result.exit_code, (tmp_path / folder).read_text()) == (2, "mine")
    assert f"{folder} is not a folder. Move it" in result.output


@pytest.mark.parametrize("arguments", [["schema"], ["check", "devices", "--json"]])
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_standard_output_that_cannot_be_written(arguments, unbuffered, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    with (tmp_path / "printed").open("w") as file:
        done = on_a_full_disk(*arguments, stdout=file)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, line.startswith("standard output: it cannot")) == (2, True)


def failing(code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    return fail


def test_a_file_system_without_hard_links(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "link", failing(errno.EPERM))
    assert command(*RECORD).exit_code == command(*RECORD).exit_code == 0
    assert len(contents(tmp_path / "devices/_filed")) == 4
    assert command("check", "devices").exit_code == 0


def test_a_build_that_cannot_write(tmp_path, monkeypatch, caplog):
    write(tmp_path, {"taken": "mine"})
    with pytest.raises(Abort):
        build(tmp_path, site_dir=str(tmp_path / "taken/site"))
    assert "taken is not a folder" in caplog.text
    monkeypatch.setattr(os, "replace", failing(errno.ENOSPC))
    with pytest.raises(Abort):
        build(tmp_path)
    assert "d.xlsx: it cannot be written (No space left on device)" in caplog.text
    assert [name for name in contents(tmp_path / "site") if name.endswith((".xlsx", ".tmp"))] == []
