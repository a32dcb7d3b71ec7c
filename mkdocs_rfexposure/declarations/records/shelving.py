"""Writes new records, each with the PDF that was filed, and overwrites nothing."""

import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ...writing import write_new_file
from .shelves import RecordName


class NewRecord(NamedTuple):
    rule_id: str
    date: str
    text: str
    pdf: bytes = b""


def pdf_beside(record: Path) -> Path:
    return record.with_suffix(".pdf")


def shelve(
    folder: Path, filings: Iterable[NewRecord], earlier: Sequence[RecordName] = ()
) -> list[Path]:
    """Writes all in a device's folder or none, even while another process does the same."""
    with ExitStack() as undoing:
        paths = [_shelve(folder, filing, earlier, undoing) for filing in filings]
        undoing.pop_all()
    return paths


def _shelve(
    folder: Path, filing: NewRecord, earlier: Sequence[RecordName], undoing: ExitStack
) -> Path:
    taken = (name.number for name in earlier if name[:2] == (filing.rule_id, filing.date))
    numbers = count(max(taken, default=0) + 1)
    while True:
        path = folder / f"{filing.rule_id}.{filing.date}.{next(numbers)}.json"
        pdf = pdf_beside(path)
        # A PDF whose record was moved out must not pass for the new record's.
        if os.path.lexists(pdf):
            continue
        with ExitStack() as attempt:
            # The record comes last, so a process that is killed leaves none without its PDF.
            if filing.pdf:
                if not write_new_file(pdf, filing.pdf):
                    continue
                attempt.callback(_remove, pdf)
            if write_new_file(path, filing.text.encode()):
                attempt.callback(_remove, path)
                undoing.push(attempt.pop_all())
                return path


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
