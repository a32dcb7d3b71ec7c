"""The revision table, on real repositories."""

import os
import re
import subprocess

import pytest

from tests.sites import Repository, build, files_holding, project, text_of
from tests.support import device, toml, write

HOST = {"name": "Host", "extends": ["_parts/module.toml"]}


def module(power):
    return {"devices/_parts/module.toml": device(power=power)}


def table(folder, device_id="host"):
    """The text of each row, without its fingerprint."""
    text = text_of(build(folder) / "devices" / device_id / "index.html")
    found = re.search(r"Date Inputs Results Fingerprint (.*?) Earlier results", text)
    return [row.strip() for row in re.split(r"\b[0-9a-f]{12}\b", found[1])[:-1]] if found else []


@pytest.fixture
def repository(tmp_path):
    repository = Repository(project(tmp_path / "portal", {"host.toml": HOST}))
    repository.commit("2025-01-01", module("20 dBm") | {".gitignore": "site\n"})
    return repository


def test_a_change_in_a_shared_part_shows_with_its_date_and_results(repository):
    repository.commit("2025-02-02", module("23 dBm"))
    # 100 mW and 199.5 mW over 4π × 400 cm², against 1 mW/cm².
    assert table(repository.folder) == [
        "2025-02-02 Power (tx main): 20 dBm → 23 dBm FCC highest ratio or sum: 0.0199 → 0.0397",
        "2025-01-01 First published",
    ]
    assert files_holding(repository.folder / "site/devices", "secret") == []


def test_respelling_moving_and_renaming_are_followed_and_add_no_row(repository):
    repository.commit("2025-02-02", module("100 mW"))
    long_host = toml(HOST) + "# A remark, so that git sees the file as the same one.\n" * 5
    repository.commit("2025-03-03", {"devices/host.toml": long_host})
    repository.git("mv", "devices/host.toml", "devices/hub.toml")
    repository.commit("2025-04-04")
    (repository.folder / "devices/hub.toml").unlink()
    repository.commit(
        "2025-05-05", {"devices/line/hub.toml": HOST | {"extends": ["../_parts/module.toml"]}}
    )
    assert table(repository.folder, "hub") == ["2025-01-01 First published"]


def test_nothing_shows_from_while_the_device_was_a_draft(repository):
    repository.commit(
        "2025-02-02",
        {"devices/new.toml": device(power="29 dBm") | {"name": "Codename", "draft": True}},
    )
    repository.commit(
        "2025-03-03",
        {"devices/new.toml": device(power="28 dBm") | {"name": "Codename", "draft": True}},
    )
    repository.commit("2025-04-04", {"devices/new.toml": device()})
    assert table(repository.folder, "new") == ["2025-04-04 First published"]
    assert files_holding(repository.folder / "site", "codename") == []


def test_an_uncommitted_change_has_no_date(repository):
    write(repository.folder, module("21 dBm"))
    newest, oldest = table(repository.folder)
    assert newest.startswith("Not yet committed Power (tx main): 20 dBm → 21 dBm")
    assert oldest == "2025-01-01 First published"


def test_a_revision_that_does_not_parse_is_passed_over(repository):
    repository.commit("2025-02-02", {"devices/_parts/module.toml": "name = "})
    repository.commit("2025-03-03", module("21 dBm"))
    assert [row[:10] for row in table(repository.folder)] == ["2025-03-03", "2025-01-01"]


def test_a_device_that_began_unreadable_is_not_called_first_published(repository):
    repository.commit("2025-02-02", {"devices/late.toml": "name = "})
    repository.commit("2025-03-03", {"devices/late.toml": device()})
    assert table(repository.folder, "late") == ["2025-03-03 Earliest revision shown"]


def test_a_merged_change_takes_the_date_of_its_merge(repository):
    repository.git("switch", "--create", "work")
    repository.commit("2025-02-02", module("21 dBm"))
    repository.git("switch", "main")
    repository.git("merge", "--no-ff", "--no-edit", "work", date="2025-03-03")
    assert [row[:10] for row in table(repository.folder)] == ["2025-03-03", "2025-01-01"]


@pytest.mark.parametrize(("depth", "dates"), [(1, []), (2, []), (3, ["2025-02-02"])])
def test_a_shallow_clone_shows_no_false_date(depth, dates, repository, tmp_path):
    repository.commit("2025-02-02", module("21 dBm"))
    repository.commit("2025-03-03", {"devices/other.toml": device()})
    repository.git("clone", f"--depth={depth}", repository.folder.as_uri(), tmp_path / "clone")
    shown = [row[:10] for row in table(tmp_path / "clone")]
    assert [date for date in shown if date != "2025-01-01"] == dates


def test_no_repository_no_git_and_history_off_all_build_without_a_table(
    repository, tmp_path, monkeypatch
):
    assert table(project(tmp_path / "plain", {"host.toml": device()})) == []
    with monkeypatch.context() as patch:
        patch.setenv("PATH", "")
        assert table(repository.folder) == []
    assert table(project(repository.folder, {}, {"history": False})) == []


def test_git_processes_do_not_grow_with_the_devices(repository, monkeypatch):
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(a) or popen(*a, **k))

    def processes():
        started.clear()
        build(repository.folder)
        return len(started)

    for_one = processes()
    for number in range(10):
        repository.commit("2025-02-02", {f"devices/d{number}.toml": HOST})
    assert 0 < processes() == for_one


def test_a_similar_file_of_another_product_is_not_a_rename(repository):
    repository.commit("2025-02-02", {"devices/old.toml": device() | {"name": "Old"}})
    (repository.folder / "devices/old.toml").unlink()
    repository.commit("2025-03-03", {"devices/new.toml": device() | {"name": "New"}})
    assert "R" in repository.git("show", "--name-status", "--format=")
    assert table(repository.folder, "new") == ["2025-03-03 Earliest revision shown"]


def test_a_rebased_change_has_the_date_on_which_it_landed(repository):
    write(repository.folder, module("21 dBm"))
    repository.git(
        "commit", "--all", "--message=Old work", "--date=2020-01-01T12:00", date="2025-02-02"
    )
    repository.git("config", "i18n.logOutputEncoding", "UTF-16")
    assert [row[:10] for row in table(repository.folder)] == ["2025-02-02", "2025-01-01"]


def test_a_part_that_has_become_a_draft_leaves_no_id_in_its_hosts_history(repository):
    part = device() | {"fcc_id": "HIDDEN-1"}
    repository.commit("2025-02-02", {"devices/_parts/module.toml": part})
    repository.commit("2025-03-03", {"devices/_parts/module.toml": part | {"draft": True}})
    assert len(table(repository.folder)) == 2
    assert files_holding(repository.folder / "site/devices", "HIDDEN-1") == []


@pytest.mark.parametrize(
    ("old", "new", "rows"),
    [
        (device(), device(power="1 dBm"), 1),
        (device() | {"model": "A"}, device() | {"model": "B"}, 1),
        (device(), device(), 2),
        (device() | {"model": "A"}, device(power="1 dBm") | {"model": "A"}, 2),
    ],
)
def test_only_the_same_product_keeps_the_history_of_a_file_name(old, new, rows, repository):
    repository.commit("2025-02-02", {"devices/a.toml": old | {"name": "Old"}})
    repository.commit("2025-03-03", {"devices/a.toml": new | {"name": "New"}})
    assert [row[:10] for row in table(repository.folder, "a")] == ["2025-03-03", "2025-02-02"][
        :rows
    ]


def test_a_decomposed_file_name_has_the_composed_address_and_its_history(repository):
    repository.commit("2025-02-02", {"devices/caf\u00e9.toml": device()})
    (repository.folder / "devices/caf\u00e9.toml").rename(
        repository.folder / "devices/cafe\u0301.toml"
    )
    assert table(repository.folder, "caf\u00e9") == ["2025-02-02 First published"]
    repository.commit("2025-03-03")
    assert table(repository.folder, "caf\u00e9") == ["2025-02-02 First published"]


def test_a_repository_that_git_distrusts_is_reported(repository, monkeypatch, caplog):
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    with caplog.at_level("INFO", "mkdocs"):
        assert table(repository.folder) == []
    assert re.search("No page has a revision table.*safe.directory", caplog.text)
