"""Prints a Markdown table of times, each beside its target."""

import argparse
import itertools
import os
import platform
import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from mkdocs_rfexposure.declarations.loading import Sources
from mkdocs_rfexposure.project import project_from
from mkdocs_rfexposure.publishing.outputs import Job, make_outputs
from mkdocs_rfexposure.publishing.store import Store

from . import portals
from .measuring import build_seconds, build_with_memory, seconds


class Work(NamedTuple):
    label: str
    measure: Callable[[], float]
    against: "Work | None" = None
    target: float = 0


def _device_seconds(folder: Path, **size: int) -> float:
    """From the bytes of one declaration to its page, JSON and workbook."""
    path, store = folder / "device.toml", Store(folder / "store")
    job = Job("timed", Sources(path, {path: portals.declaration(0, **size).encode()}))
    project = project_from(folder, {}, {}, {})
    return min(timeit.repeat(lambda: make_outputs(project, store, job), number=1, repeat=20))


def _works(root: Path, count: int, peaks_mb: list[float], *, large: bool) -> list[Work]:
    portal, in_git = (portals.portal(root / name, count) for name in ("portal", "git"))
    portals.commit_history(in_git, count, count // 2)
    edits = itertools.count(1)

    def cold(folder: Path) -> Callable[[], float]:
        return partial(build_seconds, folder)

    def check(path: str) -> Callable[[], float]:
        return partial(seconds, portal, "rfexposure", "check", path)

    def after_edit() -> float:
        portals.edit(portal, 0, next(edits))
        return build_seconds(portal, cold=False)

    def watched(folder: Path) -> float:
        time_s, peak_mb = build_with_memory(folder)
        peaks_mb.append(peak_mb)
        return time_s

    baseline = Work("Baseline", cold(portals.baseline(root / "baseline", count)))
    ours = Work("Cold build", cold(portal), baseline, 0.5)
    empty = Work("Empty Material site", cold(portals.site(root / "empty")))
    one = Work("One device's outputs", partial(_device_seconds, root))
    works = [
        Work("Floor", cold(portals.floor(root / "floor", count)), baseline),
        Work("`check`, all devices", check("devices"), baseline, 0.1),
        baseline,
        ours,
        Work("Build after editing one device", after_edit, baseline, 0.25),
        Work(f"Cold build with history, {count // 2} commits", cold(in_git), ours, 1.5),
    ]
    if large:
        tenfold = partial(watched, portals.portal(root / "large", 10 * count))
        works.append(Work(f"Cold build, {10 * count:,} devices", tenfold, ours, 11))
        works.append(
            Work(
                "Cold build with PDFs", cold(portals.portal(root / "pdf", count, "pdf: true")), ours
            )
        )
    return [
        *works,
        empty,
        Work("`check`, one device", check(f"devices/{portals.name_of(0)}.toml"), empty, 1),
        one,
        Work("Ten times the modes", partial(_device_seconds, root, modes=10), one, 10),
        Work("Ten times the radios", partial(_device_seconds, root, radios=10), one, 10),
    ]


def _row(work: Work, rounds: list[dict[str, float]]) -> str:
    """A shared machine's speed drifts, so each ratio is taken within one round."""
    cells = [work.label, f"{median(times[work.label] for times in rounds):.3g} s", "", ""]
    if work.against:
        ratios = [times[work.label] / times[work.against.label] for times in rounds]
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        cells[2] = f"{median(ratios):.2f} × {work.against.label.lower()} ({spread})"
        if work.target:
            cells[3] = f"{work.target:g} ×, {'met' if median(ratios) <= work.target else 'missed'}"
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--devices", type=int, default=1000)
    parser.add_argument(
        "--repeat", type=int, default=3, help="rounds, of which the median is taken"
    )
    parser.add_argument("--quick", action="store_true", help="skip PDFs and the tenfold portal")
    options = parser.parse_args()
    peaks_mb: list[float] = []
    with tempfile.TemporaryDirectory() as root:
        works = _works(Path(root), options.devices, peaks_mb, large=not options.quick)
        rounds = [{work.label: work.measure() for work in works} for _ in range(options.repeat)]
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{options.devices:,} devices; {machine}, Python {platform.python_version()}\n")
    print("| Work | Wall time | Ratio (range) | Target |\n|---|---|---|---|")
    print("\n".join(_row(work, rounds) for work in works))
    if peaks_mb:
        print(f"\nPeak memory of the largest build, in all its processes: {max(peaks_mb):.0f} MB")


main()
