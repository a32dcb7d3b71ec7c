import multiprocessing
import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from mkdocs_rfexposure import assess
from mkdocs_rfexposure.declarations.loading import Sources
from mkdocs_rfexposure.publishing import kept, workers
from tests.support import device, toml

JOBS = {Path(f"{number}.toml"): number for number in range(60)}
LONG_MS = 20

on_linux = pytest.mark.skipif(not Path("/proc/self").is_dir(), reason="needs /proc")


def process_id(_):
    return os.getpid()


def reciprocal(number):
    return 1 / (number - 33)


def fatal_to_a_worker(number):
    if number == 33 and multiprocessing.parent_process():
        os._exit(1)
    return number


def slow_note(folder, number):
    time.sleep(0.2)
    (folder / str(number)).touch()


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setattr(workers, "_cores", lambda: 2)
    pool = workers.Workers()
    yield pool
    pool.close()
    assert multiprocessing.active_children() == []


@pytest.mark.parametrize("ms_per_job", [0.001, LONG_MS, 1000])
def test_results_come_in_the_order_of_the_jobs(pool, ms_per_job):
    assert list(pool.map(str, JOBS, ms_per_job)) == [str(number) for number in range(60)]


def test_short_work_is_done_by_the_caller(pool):
    assert set(pool.map(process_id, JOBS, 0.001)) == {os.getpid()}


def test_a_device_returns_to_its_worker(pool, monkeypatch):
    monkeypatch.setattr(workers, "_can_fork", lambda: False)
    first = dict(zip(JOBS, pool.map(process_id, JOBS, LONG_MS), strict=True))
    assert len(set(first.values()) - {os.getpid()}) == 2
    some = dict(list(JOBS.items())[::-3])
    assert list(pool.map(process_id, some, LONG_MS)) == [first[path] for path in some]


def test_a_workers_error_is_raised_by_the_caller_at_its_job(pool, capfd):
    results = pool.map(reciprocal, JOBS, LONG_MS)
    assert [next(results) for _ in range(33)] == [reciprocal(number) for number in range(33)]
    with pytest.raises(ZeroDivisionError):
        next(results)
    assert capfd.readouterr().err == ""


def test_a_dead_worker_loses_neither_its_jobs_nor_later_ones(pool):
    for _ in range(2):
        assert list(pool.map(fatal_to_a_worker, JOBS, LONG_MS)) == list(JOBS.values())


@pytest.mark.parametrize("forks", [True, False])
def test_the_caller_does_the_work_if_no_process_can_start(pool, monkeypatch, forks):
    def refuse(_):
        raise BlockingIOError

    forks = forks and workers._can_fork()
    monkeypatch.setattr(workers, "_can_fork", lambda: forks)
    monkeypatch.setattr(multiprocessing.process.BaseProcess, "start", refuse)
    assert set(pool.map(process_id, JOBS, LONG_MS)) == {os.getpid()}


def test_closing_drops_the_jobs_that_are_waiting(pool, tmp_path):
    next(pool.map(partial(slow_note, tmp_path), JOBS, 200))
    pool.close()
    assert len(list(tmp_path.iterdir())) < len(JOBS)


FORKING = """
import os, threading
from pathlib import Path
from mkdocs_rfexposure.publishing import workers

os.register_at_fork(before=lambda: print(threading.active_count(), flush=True))
workers._cores = lambda: 3
pool = workers.Workers()
print(*pool.map(str, {Path("a.toml"): "done"}, 1e6))
pool.close()
"""


@on_linux
def test_no_worker_is_forked_beside_a_thread_and_idle_ones_end_too():
    printed = subprocess.check_output([sys.executable, "-c", FORKING], text=True, timeout=60)
    assert printed.split() == ["1", "1", "1", "done"]


@on_linux
def test_closing_leaves_no_pipe_open_although_the_results_are_still_referred_to(pool):
    def open_files_after_a_round():
        results = pool.map(str, JOBS, LONG_MS)
        pool.close()
        return results, len(list(Path("/proc/self/fd").iterdir()))

    # The first round may start Python's resource tracker, which stays.
    (_, first), (_, second) = [open_files_after_a_round() for _ in range(2)]
    assert second <= first


def sources(power, part=""):
    path = Path("a.toml").absolute()
    files = {path: toml(device(power=power)).encode(), path.with_name("_b.toml"): part.encode()}
    return Sources(path, files)


@pytest.mark.parametrize("later", [sources("100 W"), sources("1 mW", "# another")])
def test_a_kept_assessment_is_never_given_for_other_bytes(later):
    held, passing = kept._Kept(), assess(sources("1 mW").device())
    held.add(sources("1 mW"), passing)
    assert held.take(later) is not passing
    held.add(sources("1 mW"), passing)
    assert held.take(sources("1 mW")) is passing


def test_assessments_past_the_memory_limit_are_made_again(monkeypatch):
    monkeypatch.setattr(kept, "_MOST_CELLS", 10)
    held, assessment = kept._Kept(), assess(sources("1 mW").device())
    held.add(sources("1 mW"), assessment)
    again = held.take(sources("1 mW"))
    assert again is not assessment
    assert again.to_dict() == assessment.to_dict()
