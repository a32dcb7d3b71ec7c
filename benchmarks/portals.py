"""Writes the projects that are timed."""

import random
import subprocess
from pathlib import Path

from .devices import declaration, largest_failing, mixed_shape

DEVICES_PER_LINE = 50


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def site(folder: Path, plugin: str = "") -> Path:
    theme = "theme: {name: material, font: false}"
    _write(
        folder / "mkdocs.yml",
        f"site_name: Timed\n{theme}\nnav: [index.md]\nplugins: [search, {plugin}]\n",
    )
    _write(folder / "docs/index.md", "# Timed\n")
    return folder


def name_of(number: int) -> str:
    return f"line-{number // DEVICES_PER_LINE}/device-{number}"


def edit(folder: Path, number: int, seed: int) -> str:
    """Gives the device new figures and a new name, and returns the name."""
    name = f"Device {number} of edit {seed}"
    _write(folder / f"devices/{name_of(number)}.toml", declaration(name, mixed_shape(number)))
    return name


def failing(folder: Path) -> Path:
    _write(folder / "devices/largest.toml", largest_failing())
    return site(folder, "rfexposure")


def many_antennas(folder: Path) -> Path:
    """One radio whose 20 modes overlap, and may each use any of 200 antennas."""
    names = [f"a{number}" for number in range(200)]
    lines = ['name = "Antennas"', 'rules = ["fcc", "ised", "eu"]', 'separation = "20 cm"']
    for number, name in enumerate(names):
        lines.append(f'antennas.{name} = {{ type = "{name}", gain = "{number / 40:.3f} dBi" }}')
    lines.append(f"[radios.a]\nantenna = {names}")
    for number in range(20):
        lines.append(f'[[radios.a.modes]]\nname = "m{number}"\npower = "{number} dBm"')
        lines.append(f'frequency = "{2400 + number}-{2480 + number} MHz"')
    _write(folder / "devices/antennas.toml", "\n".join(lines))
    return site(folder, "rfexposure")


def portal(folder: Path, count: int, options: str = "") -> Path:
    for number in range(count):
        edit(folder, number, 0)
    return site(folder, f"{{rfexposure: {{{options}}}}}")


def baseline(folder: Path, count: int) -> Path:
    """The same devices as ready Markdown, with nothing to calculate.

    A page has a table of inputs and two for each market, with ten columns and a row for each mode.
    """
    rng = random.Random(0)

    def table(title: str, modes: int) -> str:
        rows = [["Heading"] * 10, ["---"] * 10]
        rows += [[f"{rng.uniform(0, 100):.3f}" for _ in range(10)] for _ in range(modes)]
        return f"\n## {title}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)

    for number in range(count):
        shape = mixed_shape(number)
        titles = ["Inputs", *["Results", "Gains"] * len(shape.markets)]
        tables = "".join(table(title, shape.mode_count) for title in titles)
        _write(folder / f"docs/{name_of(number)}.md", f"# Device {number}\n{tables}")
    return site(folder)


def floor(folder: Path, count: int) -> Path:
    """As many empty pages: the least that MkDocs can do."""
    for number in range(count):
        _write(folder / f"docs/{name_of(number)}.md", f"# Device {number}\n")
    return site(folder)


def portal_in_git(folder: Path, count: int, commits: int) -> Path:
    """One commit adds all devices, and each later one changes the figures of one."""
    portal(folder, count)
    git = ["git", "-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.invalid"]
    rng = random.Random(0)
    for arguments in (["init", "-q"], ["add", "devices"], ["commit", "-qm", "Add"]):
        subprocess.run([*git, *arguments], cwd=folder, check=True)
    for seed in range(1, commits):
        edit(folder, rng.randrange(count), seed)
        subprocess.run([*git, "commit", "-qam", "Edit"], cwd=folder, check=True)
    return folder
