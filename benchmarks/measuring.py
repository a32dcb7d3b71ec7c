"""Wall time and memory of a command, with all of its processes."""

import os
import shutil
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

_SAMPLE_S = 0.5
ENVIRONMENT = os.environ | {"NO_MKDOCS_2_WARNING": "1"}


def installed(tool: str) -> str:
    return shutil.which(tool, path=Path(sys.executable).parent) or tool


def seconds(folder: Path, tool: str, *arguments: str, status: int = 0) -> float:
    """A command that ends with another status has not done the work, so it stops the run."""
    command = [installed(tool), *arguments]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, check=False)
    elapsed_s = time.perf_counter() - start
    if done.returncode != status:
        said = (done.stdout + done.stderr).decode(errors="replace")
        sys.exit(f"{said}{' '.join(command)} ended with status {done.returncode}, not {status}.")
    return elapsed_s


def build_seconds(folder: Path, *, cold: bool = True) -> float:
    for leftover in ("site", ".cache") if cold else ():
        shutil.rmtree(folder / leftover, ignore_errors=True)
    return seconds(folder, "mkdocs", "build", "--quiet")


def _resident_mb(pid: int) -> float:
    """Of a process's descendants. Linux only: elsewhere it is 0."""
    total_mb = 0.0
    with suppress(OSError):
        for listing in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in listing.read_text().split():
                pages = int(Path(f"/proc/{child}/statm").read_text().split()[1])
                total_mb += pages * os.sysconf("SC_PAGE_SIZE") / 1e6 + _resident_mb(int(child))
    return total_mb


def build_with_memory(folder: Path) -> tuple[float, float]:
    """Seconds, and the peak in MB."""
    samples_mb, done = [0.0], threading.Event()

    def sample() -> None:
        while not done.wait(_SAMPLE_S):
            samples_mb.append(_resident_mb(os.getpid()))

    threading.Thread(target=sample, daemon=True).start()
    elapsed_s = build_seconds(folder)
    done.set()
    return elapsed_s, max(samples_mb)
