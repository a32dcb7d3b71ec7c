"""`rfexposure init`: a starter portal."""

from collections.abc import Iterator
from pathlib import Path

from ..declarations.values.keys import schema_text
from ..writing import write_new_file
from .package_files import PAGES, STARTER, as_wheel, files_in


def write_starter(target: Path) -> Iterator[tuple[str, bool]]:
    """Each file's name, and whether it was written. One that exists is left alone."""
    wheel_name, wheel = as_wheel()
    # Packaging tools skip or obey files with a leading dot, so the package spells it `dot-`.
    files = {name.replace("dot-", ".", 1): data for name, data in files_in(STARTER).items()}
    files |= files_in(PAGES, "docs/")
    files["rfexposure.schema.json"] = schema_text().encode()
    files["requirements.txt"] = f"./{wheel_name}[pdf]\n".encode()
    files[wheel_name] = wheel
    for name, data in sorted(files.items()):
        yield name, write_new_file(target / name, data)
