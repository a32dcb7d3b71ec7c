"""A counter for long work, shown only on a terminal."""

import sys
import time

_QUIET_S, _REFRESH_S = 1.0, 0.1


class Progress:
    def __init__(self, label: str, total: int) -> None:
        self._label, self._total, self._done = label, total, 0
        self._next_s = time.monotonic() + _QUIET_S if sys.stderr.isatty() else float("inf")
        self._width = 0

    def advance(self) -> None:
        self._done += 1
        if self._done == self._total and self._width:
            sys.stderr.write(f"{' ' * self._width}\r")
        elif self._done < self._total and time.monotonic() >= self._next_s:
            line = f"{self._label}: {self._done:,} of {self._total:,}"
            self._width, self._next_s = len(line), time.monotonic() + _REFRESH_S
            sys.stderr.write(f"{line}\r")
            sys.stderr.flush()
