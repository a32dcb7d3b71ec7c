import os
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import pytest

from mkdocs_rfexposure import assess
from mkdocs_rfexposure.declarations.loading import Sources
from mkdocs_rfexposure.publishing import kept, workers
from tests.support import device, toml

JOBS = {f"subject {number}": number for number in range(60)}


def with_process(number):
    return number, os.getpid()


def reciprocal(number):
    return 1 / (number - 33)


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setattr(workers, "_cores", lambda: 3)
    pool = workers.Workers()
    yield pool
    pool.close()


def test_a_subject_returns_to_its_worker_and_results_may_be_taken_in_any_order(pool):
    first = dict(zip(JOBS, pool.map(with_process, JOBS, expected_ms=1e6), strict=True))
    assert [number for number, _ in first.values()] == list(JOBS.values())
    elsewhere = [subject for subject, (_, process) in first.items() if process != os.getpid()]
    assert len({first[subject][1] for subject in elsewhere}) == 3
    waits = pool.submit(with_process, {subject: JOBS[subject] for subject in elsewhere[::-2]})
    assert {s: waits[s]() for s in sorted(waits)} == {s: first[s] for s in elsewhere[::-2]}


def wait_for_the_last(folder, number):
    """Job 0 ends only once job 57, which is later in the same share, is done."""
    deadline = time.monotonic() + 60
    while number == 0 and not (folder / "57").exists() and time.monotonic() < deadline:
        time.sleep(0.01)
    with suppress(FileExistsError), (folder / str(number)).open("x") as file:
        file.write(str(os.getpid()))
    return os.getpid()


def test_a_worker_that_is_done_helps_one_that_is_held_up(pool, tmp_path):
    pool.start_if_worthwhile(1e6)
    waits = pool.submit(partial(wait_for_the_last, tmp_path), JOBS, helping=True)
    processes = [wait() for wait in waits.values()]
    assert processes[0] == processes[57]
    assert (tmp_path / "57").read_text() != str(processes[57])


def test_a_worker_that_is_held_up_is_dealt_no_more(pool, tmp_path):
    """Job 0 opens the first batch that is dealt, and job 57 is in the last."""
    jobs = dict(enumerate([1, 2, 3, 4, 5, 0, *range(6, 58)]))
    processes = list(pool.map(partial(wait_for_the_last, tmp_path), jobs, expected_ms=1e6))
    assert processes.count(processes[5]) == 10


@pytest.mark.skipif(not Path("/proc/self/fd").is_dir(), reason="lists open files through /proc")
def test_closing_leaves_no_pipe_open_although_the_workers_are_still_referred_to(monkeypatch):
    monkeypatch.setattr(workers, "_cores", lambda: 2)

    def open_files_after_a_round():
        pool = workers.Workers()
        pool.start(2)
        waits = pool.submit(with_process, JOBS)
        pool.close()
        return waits, len(list(Path("/proc/self/fd").iterdir()))

    # The first round may start Python's resource tracker, which stays.
    (_, first), (_, second) = [open_files_after_a_round() for _ in range(2)]
    assert second <= first


def test_a_workers_error_is_met_again_by_the_caller(pool, capfd):
    with pytest.raises(ZeroDivisionError):
        list(pool.map(reciprocal, JOBS, expected_ms=1e6))
    assert capfd.readouterr().err == ""
    assert [n for n, _ in pool.map(with_process, {"a": 1, "b": 2}, expected_ms=0)] == [1, 2]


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
