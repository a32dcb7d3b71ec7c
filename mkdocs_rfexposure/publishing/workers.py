"""Worker processes for long work. Whatever they fail to do, the caller does itself."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import suppress
from itertools import chain, cycle, zip_longest
from pathlib import Path
from typing import TypeVar

from .garbage import collecting_seldom

Job = TypeVar("Job")
Result = TypeVar("Result")

_MOST_WORKERS = 8
# Workers repay their start when this much work is waiting.
_WORTH_STARTING_MS = 1000
# A batch is long enough to be worth sending, and short enough to wait for after Ctrl-C.
_BATCH_MS = 100


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def worker_count() -> int:
    return min(_cores(), _MOST_WORKERS)


def _can_fork() -> bool:
    """Forking saves the imports, but is unsafe beside threads, such as those of `mkdocs serve`."""
    threads = Path("/proc/self/task")
    is_alone = threads.is_dir() and len(list(threads.iterdir())) == 1
    return is_alone and hasattr(ProcessPoolExecutor, "_launch_processes")


class Workers:
    """The processes start when there is first enough work for them, and last until `close`.

    Each has an executor to itself, so that a device returns to the process that has kept its
    assessment. One executor for all would give it to whichever process is free.
    """

    def __init__(self) -> None:
        self._executors: list[ProcessPoolExecutor] = []
        self._executor_of: dict[Path, ProcessPoolExecutor] = {}

    def map(
        self, work: Callable[[Job], Result], jobs: Mapping[Path, Job], ms_per_job: float
    ) -> Iterator[Result]:
        """Starts `work` on the job of each declaration, and yields the results in that order.

        A job that no worker has finished is run in this process when its result is asked for. So
        a dead worker loses nothing, and an error in `work` is raised here with its own traceback.
        """
        if not self._executors and len(jobs) * ms_per_job >= _WORTH_STARTING_MS and _cores() > 1:
            self._start()
        if not self._executors:
            return map(work, jobs.values())
        shares: dict[ProcessPoolExecutor, list[Job]] = {each: [] for each in self._executors}
        for (path, job), in_turn in zip(jobs.items(), cycle(self._executors)):
            shares[self._executor_of.setdefault(path, in_turn)].append(job)
        size = max(1, int(_BATCH_MS / ms_per_job))
        results = {each: _submit(each, work, share, size) for each, share in shares.items()}
        return (next(results[self._executor_of[path]]) for path in jobs)

    def _start(self) -> None:
        forks = _can_fork()
        context = multiprocessing.get_context("fork" if forks else "spawn")
        # Some systems allow no new process, or lack the semaphores that an executor needs.
        with suppress(OSError, NotImplementedError):
            for _ in range(worker_count()):
                executor = ProcessPoolExecutor(1, context, _prepare_worker)
                # Left to `submit`, each fork would come after the threads of the executor before.
                if forks:
                    executor._launch_processes()  # type: ignore[attr-defined]
                self._executors.append(executor)
        # An executor stops its process at `shutdown` only if it has been given a task.
        for executor in self._executors:
            _submit(executor, int, [0], 1)

    def close(self) -> None:
        """Drops the batches that are still waiting, and returns once the workers have ended."""
        # The last goes first, because a forked worker holds the pipes of those before it.
        while self._executors:
            self._executors.pop().shutdown(cancel_futures=True)
        self._executor_of.clear()


def _submit(
    executor: ProcessPoolExecutor, work: Callable[[Job], Result], jobs: list[Job], batch_size: int
) -> Iterator[Result]:
    batches = [jobs[start : start + batch_size] for start in range(0, len(jobs), batch_size)]
    futures: list[Future[list[Result]]] = []
    # The worker may have died, or the system may refuse to start it.
    with suppress(BrokenExecutor, OSError):
        for batch in batches:
            futures.append(executor.submit(_run_batch, work, batch))
    return chain.from_iterable(
        future.result() if future and not future.exception() else map(work, batch)
        for batch, future in zip_longest(batches, futures)
    )


def _run_batch(work: Callable[[Job], Result], batch: list[Job]) -> list[Result]:
    with collecting_seldom():
        return [work(job) for job in batch]


def _prepare_worker() -> None:
    # Ctrl-C reaches every process. The parent reports it, and closes the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, so each watches for that."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)
