"""Worker processes for large jobs. If they fail, the caller does the work itself.

`map` deals jobs to whichever process is free, as a standard pool does. `submit` then sends each
later job to the process that had its subject, so that it can use what it has worked out before.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import islice
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, TypeVar

from .garbage import collecting_seldom

Subject = TypeVar("Subject", bound=Hashable)
Job = TypeVar("Job")
Result = TypeVar("Result")

_MOST_WORKERS = 8
_FIRST_JOBS = 5
# Results are sent this many at a time, so that a pipe that is not being read is slow to fill.
_BATCH = 10
# Starting a worker takes about as long as this much work.
_WORTH_STARTING_MS = 1000


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def worker_count() -> int:
    return min(_cores(), _MOST_WORKERS)


def can_fork() -> bool:
    """A fork starts with the rules loaded, but is unsafe beside threads, as of `mkdocs serve`."""
    threads = Path("/proc/self/task")
    return threads.is_dir() and len(list(threads.iterdir())) == 1


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, so each watches for that."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # An error ends the worker. The caller meets it again when it takes over, and reports it.
    with collecting_seldom(), suppress(Exception):
        while True:
            work, jobs = connection.recv()
            for start in range(0, len(jobs), _BATCH):
                batch = jobs[start : start + _BATCH]
                connection.send({subject: work(job) for subject, job in batch})


class _Worker:
    def __init__(self, context: Any) -> None:
        self.connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with theirs:
            self._process.start()
        self._results: dict[Hashable, Any] = {}

    def send(self, work: Callable[[Job], Result], jobs: list[tuple[Subject, Job]]) -> None:
        with suppress(OSError):
            self.connection.send((work, jobs))

    def next_batch(self) -> dict[Hashable, Any]:
        """Results by subject. It is empty if the worker has ended."""
        with suppress(EOFError, OSError):
            return dict(self.connection.recv())
        return {}

    def result(self, subject: Hashable) -> Any:
        while subject not in self._results and (batch := self.next_batch()):
            self._results |= batch
        return self._results.pop(subject, None)

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self._process.close()
        self.connection.close()


class Workers:
    def __init__(self) -> None:
        self._all: list[_Worker] = []
        self._in_charge: dict[Hashable, _Worker] = {}

    def start(self, count: int) -> None:
        if not self._all and _cores() > 1:
            context = multiprocessing.get_context("fork" if can_fork() else "spawn")
            with suppress(OSError, NotImplementedError):
                for _ in range(count):
                    self._all.append(_Worker(context))

    def start_if_worthwhile(self, expected_ms: float) -> None:
        if expected_ms >= _WORTH_STARTING_MS:
            self.start(worker_count())

    def submit(
        self, work: Callable[[Job], Result], jobs: Mapping[Subject, Job], *, helping: bool = False
    ) -> dict[Subject, Callable[[], Result | None]]:
        """Starts the jobs. Take all the results of earlier ones first.

        Each function waits for one, once, and gives None if no worker has done it. With `helping`,
        a worker that is done goes on with another's share, from its end. `work` must then skip a
        job that is done, and no jobs may follow.
        """
        if not self._all:
            return dict.fromkeys(jobs, lambda: None)
        shares: dict[_Worker, list[tuple[Subject, Job]]] = {worker: [] for worker in self._all}
        for subject, job in jobs.items():
            least_busy = min(shares, key=lambda worker: len(shares[worker]))
            shares[self._in_charge.setdefault(subject, least_busy)].append((subject, job))
        for worker, other in zip(self._all, [*self._all[1:], self._all[0]], strict=True):
            worker.send(work, shares[worker] + (shares[other][::-1] if helping else []))
        return {subject: partial(self._in_charge[subject].result, subject) for subject in jobs}

    def map(
        self, work: Callable[[Job], Result], jobs: Mapping[Subject, Job], expected_ms: float
    ) -> Iterator[Result]:
        """The first jobs are done here, so that forked workers start with the rules loaded."""
        yield from (work(job) for job in islice(jobs.values(), _FIRST_JOBS))
        self.start_if_worthwhile(expected_ms)
        others = list(jobs.items())[_FIRST_JOBS:]
        batches, done = self._dealt(work, iter(others)), dict[Hashable, Result]()
        for subject, job in others:
            while subject not in done and (batch := next(batches, None)):
                done |= batch
            yield done.pop(subject) if subject in done else work(job)

    def _dealt(
        self, work: Callable[[Job], Result], jobs: Iterator[tuple[Subject, Job]]
    ) -> Iterator[dict[Hashable, Result]]:
        """Each batch goes to a worker that is free, because cores and jobs are not all alike."""
        free, busy = list(self._all), dict[Any, _Worker]()
        while True:
            # One batch gets one reply, so a worker that has replied is free.
            while free and (batch := list(islice(jobs, _BATCH))):
                worker = free.pop()
                worker.send(work, batch)
                busy[worker.connection] = worker
            if not busy:
                return
            worker = busy.pop(wait(busy)[0])
            if results := worker.next_batch():
                free.append(worker)
                self._in_charge |= dict.fromkeys(results, worker)
                yield results

    def close(self) -> None:
        while self._all:
            self._all.pop().stop()
