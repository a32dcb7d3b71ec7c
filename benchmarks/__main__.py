"""Prints a Markdown table of times, each beside its target."""

import argparse
import os
import platform
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path
from statistics import median

from mkdocs_rfexposure.declarations.loading import Sources
from mkdocs_rfexposure.project import project_from
from mkdocs_rfexposure.publishing.outputs import Job, make_outputs
from mkdocs_rfexposure.publishing.store import Store

from . import portals
from .measuring import build_seconds, build_with_memory, seconds


def _row(
    work: str, time_s: float, against: tuple[float, str] | None = None, target: float = 0
) -> float:
    ratio = time_s / against[0] if against else 0
    comparison = f"{ratio:.2f} × {against[1]}" if against else ""
    goal = f"{target:g} ×, {'met' if ratio <= target else 'missed'}" if target else ""
    print(f"| {work} | {time_s:.3g} s | {comparison} | {goal} |", flush=True)
    return time_s


def _device_seconds(folder: Path, **size: int) -> float:
    """From the bytes of one declaration to its page, JSON and workbook."""
    path, store = folder / "device.toml", Store(folder / "store")
    job = Job("timed", Sources(path, {path: portals.declaration(0, **size).encode()}))
    project = project_from(folder, {}, {}, {})
    return min(timeit.repeat(lambda: make_outputs(project, store, job), number=1, repeat=20))


def _measure(root: Path, count: int, repeat: int, *, large: bool) -> None:
    def typical(measure: Callable[[int], float]) -> float:
        return median(map(measure, range(1, repeat + 1)))

    def cold(folder: Path) -> float:
        return typical(lambda _: build_seconds(folder))

    def after_edit(seed: int) -> float:
        portals.edit(portal, 0, seed)
        return build_seconds(portal, cold=False)

    def check(path: str) -> float:
        return typical(lambda _: seconds(portal, "rfexposure", "check", path))

    portal = portals.portal(root / "portal", count)
    baseline = _row("Baseline", cold(portals.baseline(root / "baseline", count))), "baseline"
    _row("Floor", cold(portals.floor(root / "floor", count)), baseline)
    ours = _row(f"Cold build, {count:,} devices", cold(portal), baseline, 0.5), "cold build"
    _row("Build after editing one device", typical(after_edit), baseline, 0.25)
    _row(f"`check`, {count:,} devices", check("devices"), baseline, 0.1)
    empty = cold(portals.site(root / "empty")), "empty Material site"
    _row("`check`, one device", check(f"devices/{portals.name_of(0)}.toml"), empty, 1)
    one = _device_seconds(root), "one device"
    _row("One device, ten times the modes", _device_seconds(root, modes=10), one, 10)
    _row("One device, ten times the radios", _device_seconds(root, radios=10), one, 10)
    portals.commit_history(portal, count, count // 2)
    _row(f"Cold build with history, {count // 2} commits", cold(portal), ours, 1.5)
    if large:
        _row(
            "Cold build with PDFs",
            build_seconds(portals.portal(root / "pdf", count, "pdf: true")),
            ours,
        )
        time_s, peak_mb = build_with_memory(portals.portal(root / "large", 10 * count))
        _row(f"Cold build, {10 * count:,} devices, peak {peak_mb:.0f} MB", time_s, ours, 11)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--devices", type=int, default=1000)
    parser.add_argument("--repeat", type=int, default=3, help="runs of which the median is taken")
    parser.add_argument("--quick", action="store_true", help="skip PDFs and the tenfold portal")
    options = parser.parse_args()
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python "
        f"{platform.python_version()}\n"
    )
    print("| Work | Wall time | Against | Target |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as root:
        _measure(Path(root), options.devices, options.repeat, large=not options.quick)


main()
