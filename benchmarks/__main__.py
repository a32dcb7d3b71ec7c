"""Prints a Markdown table of times."""

import argparse
import compileall
import os
import platform
import tempfile
from pathlib import Path
from statistics import median

import mkdocs_rfexposure

from .works import Work, Works


def _chosen(works: list[Work], text: str) -> list[Work]:
    named = [work for work in works if text.casefold() in work.label.casefold()]
    compared = {work.against.label for work in named if work.against}
    return [work for work in works if work in named or work.label in compared]


def _row(work: Work, rounds: list[dict[str, float]]) -> str:
    """A shared machine's speed drifts, so each ratio is taken within one round."""
    cells = [work.label, f"{median(times[work.label] for times in rounds):.3g} s", ""]
    if work.against and work.against.label in rounds[0]:
        ratios = [times[work.label] / times[work.against.label] for times in rounds]
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        against = work.against.label[0].lower() + work.against.label[1:]
        cells[2] = f"{median(ratios):.2f} × {against} ({spread})"
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--devices", type=int, default=1000)
    parser.add_argument(
        "--repeat", type=int, default=3, help="rounds, of which the median is taken"
    )
    parser.add_argument(
        "--quick", action="store_true", help="skip PDFs, the tenfold portal and the largest device"
    )
    parser.add_argument(
        "--only",
        default="",
        metavar="TEXT",
        help="run only the rows whose label holds this text, and those they are compared against",
    )
    options = parser.parse_args()
    # As pip does for any other install, and has done for MkDocs.
    compileall.compile_dir(Path(mkdocs_rfexposure.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as root:
        bench = Works(Path(root), options.devices)
        listed = [work for work in bench.listed() if not (options.quick and work.is_slow)]
        works = _chosen(listed, options.only)
        if not works:
            labels = "".join(f"\n  {work.label}" for work in listed)
            parser.error(f"no row's label holds {options.only!r}. The rows are:{labels}")
        rounds = [{work.label: work.measure() for work in works} for _ in range(options.repeat)]
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{options.devices:,} devices; {machine}, Python {platform.python_version()}\n")
    print("| Work | Wall time | Ratio (range) |\n|---|---|---|")
    print("\n".join(_row(work, rounds) for work in works))
    if bench.peaks_mb:
        peak = f"{max(bench.peaks_mb):.0f} MB"
        print(f"\nPeak memory of the tenfold portal, in all its processes: {peak}")


main()
