"""Worker processes for large jobs. If they fail, the caller does the work itself."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")

_MOST_WORKERS = 8
_BATCH = 10
# Starting a worker takes about as long as this much work.
_WORTH_STARTING_MS = 1000


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_method() -> str:
    """A fork starts with the rules loaded, but is unsafe beside threads, as of `mkdocs serve`."""
    threads = Path("/proc/self/task")
    return "fork" if threads.is_dir() and len(list(threads.iterdir())) == 1 else "spawn"


def _collect_seldom() -> tuple[int, ...]:
    """A build makes many small objects and few cycles. It returns the thresholds to restore."""
    before = gc.get_threshold()
    gc.set_threshold(50_000)
    return before


def _start_worker() -> None:
    """A parent that is killed cannot stop its workers, so each watches for that."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _collect_seldom()

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _run_batch(work: Callable[[Job], Result], jobs: Sequence[Job]) -> list[Result]:
    return [work(job) for job in jobs]


class Workers:
    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None
        self._thresholds = _collect_seldom()

    def start_if_worthwhile(self, expected_ms: float) -> None:
        if self._pool is None and expected_ms >= _WORTH_STARTING_MS and _cores() > 1:
            try:
                context = multiprocessing.get_context(_start_method())
                self._pool = ProcessPoolExecutor(
                    min(_cores(), _MOST_WORKERS), context, _start_worker
                )
            except (OSError, NotImplementedError):
                self._pool = None

    def submit(
        self, work: Callable[[Job], Result], jobs: Sequence[Job]
    ) -> list[Callable[[], Result | None]]:
        """Starts the jobs. Each function waits for one, and gives None if no worker has done it."""
        waits: list[Callable[[], Result | None]] = []
        for start in range(0, len(jobs), _BATCH):
            batch = jobs[start : start + _BATCH]
            try:
                future = self._pool.submit(_run_batch, work, batch) if self._pool else None
            except (BrokenExecutor, OSError):
                future = None
            waits += [partial(_result, future, index) for index in range(len(batch))]
        return waits

    def map(self, work: Callable[[Job], Result], jobs: Sequence[Job]) -> Iterator[Result]:
        for job, wait in zip(jobs, self.submit(work, jobs), strict=True):
            result = wait()
            yield work(job) if result is None else result

    def close(self) -> None:
        gc.set_threshold(*self._thresholds)
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None


def _result(future: Future[list[Result]] | None, index: int) -> Result | None:
    return future.result()[index] if future and not future.exception() else None
