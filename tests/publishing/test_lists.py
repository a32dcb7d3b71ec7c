"""The lists of a large portal are made by a worker, which must not show in the site."""

import multiprocessing

import pytest
from mkdocs.exceptions import Abort

from mkdocs_rfexposure.publishing import lists, workers
from tests.sites import build, contents, project
from tests.support import device, write

DEVICES = {"a.toml": device(), "line/b.toml": device(name="Ç <b>", rules=["eu", "ised"])}


def use_a_worker(monkeypatch, *, can_fork=True):
    monkeypatch.setattr(lists, "can_fork", lambda: can_fork)
    monkeypatch.setattr(lists, "_DEVICES_WORTH_A_WORKER", 1)
    monkeypatch.setattr(workers, "_cores", lambda: 2)


@pytest.mark.parametrize("invalid", [{}, {"c.toml": device(power="loud")}], ids=["built", "served"])
def test_a_worker_makes_the_same_lists(invalid, tmp_path, monkeypatch):
    project(tmp_path, DEVICES | invalid)
    right = contents(build(tmp_path, serving=bool(invalid)))
    use_a_worker(monkeypatch)
    made_here, make = [], lists.summary_workbook
    monkeypatch.setattr(lists, "summary_workbook", lambda *a: made_here.append(a) or make(*a))
    assert contents(build(tmp_path, serving=bool(invalid))) == right
    assert made_here == []
    assert multiprocessing.active_children() == []


def test_no_worker_is_started_where_it_cannot_be_forked(tmp_path, monkeypatch):
    use_a_worker(monkeypatch, can_fork=False)
    started = []
    monkeypatch.setattr(workers.Workers, "start", lambda _, count: started.append(count))
    assert (build(project(tmp_path, DEVICES)) / "devices/summary.xlsx").is_file()
    assert started == []


def test_a_broken_template_is_reported_by_the_build(tmp_path, monkeypatch, caplog):
    use_a_worker(monkeypatch)
    write(tmp_path, {"own/rfexposure/rules.html": "{{ nothing }}"})
    with pytest.raises(Abort):
        build(project(tmp_path, DEVICES, theme={"name": "material", "custom_dir": "own"}))
    assert "'nothing' is undefined" in caplog.text
    assert "Error building page 'devices/rules/index.md'" in caplog.text
    assert multiprocessing.active_children() == []
