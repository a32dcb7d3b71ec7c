"""Writes the projects that are timed. The figures are seeded, and no two devices are alike."""

import random
import subprocess
from pathlib import Path

BANDS_MHZ = (
    ("2402-2480",) * 3,
    ("2412-2462",) * 4 + ("5180-5240", "5260-5320", "5500-5700", "5745-5825") * 2,
    ("699-716", "777-787", "824-849", "1710-1755", "1850-1910"),
)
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


def declaration(number: int, seed: int = 0, radios: int = 1, modes: int = 1) -> str:
    """Three radios with twenty modes between them, or `radios` and `modes` times as many."""
    rng = random.Random(f"{number} {seed}")
    lines = [f'name = "Device {number}"', f'separation = "{20 * radios} cm"', 'tolerance = "1 dB"']
    for radio, bands in enumerate(BANDS_MHZ * radios):
        lines += [f"[radios.r{radio}]", f'gain = "{rng.uniform(0, 4):.2f} dBi"', "modes = ["]
        lines += [
            f'{{ name = "Mode {mode}", frequency = "{band} MHz", '
            f'power = "{rng.uniform(5, 22):.1f} dBm" }},'
            for mode, band in enumerate(bands * modes)
        ]
        lines.append("]")
    return "\n".join(lines) + "\n"


def name_of(number: int) -> str:
    return f"line-{number // DEVICES_PER_LINE}/device-{number}"


def edit(folder: Path, number: int, seed: int) -> None:
    _write(folder / f"devices/{name_of(number)}.toml", declaration(number, seed))


def portal(folder: Path, count: int, options: str = "") -> Path:
    for number in range(count):
        edit(folder, number, 0)
    return site(folder, f"{{rfexposure: {{{options}}}}}")


def baseline(folder: Path, count: int) -> Path:
    """The same devices as ready Markdown: three tables of 20 by 10, and nothing to calculate."""
    rng = random.Random(0)

    def table(title: str) -> str:
        rows = [["Heading"] * 10, ["---"] * 10]
        rows += [[f"{rng.uniform(0, 100):.3f}" for _ in range(10)] for _ in range(20)]
        return f"\n## {title}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)

    for number in range(count):
        tables = "".join(map(table, ("Inputs", "Results", "Gains")))
        _write(folder / f"docs/{name_of(number)}.md", f"# Device {number}\n{tables}")
    return site(folder)


def floor(folder: Path, count: int) -> Path:
    """As many empty pages: the least that MkDocs can do."""
    for number in range(count):
        _write(folder / f"docs/{name_of(number)}.md", f"# Device {number}\n")
    return site(folder)


def commit_history(folder: Path, count: int, commits: int) -> None:
    """One commit adds all devices, and each later one changes the figures of one."""
    git = ["git", "-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.invalid"]
    rng = random.Random(0)
    for arguments in (["init", "-q"], ["add", "devices"], ["commit", "-qm", "Add"]):
        subprocess.run([*git, *arguments], cwd=folder, check=True)
    for seed in range(1, commits):
        edit(folder, rng.randrange(count), seed)
        subprocess.run([*git, "commit", "-qam", "Edit"], cwd=folder, check=True)
