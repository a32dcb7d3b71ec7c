"""`rfexposure init`: a starter portal."""

import base64
import hashlib
import io
import json
import zipfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from ..declarations.keys import json_schema

_PACKAGE = Path(__file__).parents[1]
_STARTER = _PACKAGE / "starter"
# A wheel holds the pages inside the package. A checkout has them at its top.
_PAGES = _STARTER / "docs" if (_STARTER / "docs").is_dir() else _PACKAGE.parent / "site_template"


def schema_text() -> str:
    return json.dumps(json_schema(), indent=2) + "\n"


def _files_in(folder: Path, prefix: str = "") -> dict[str, bytes]:
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file() and path.suffix != ".pyc")
    return {prefix + path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _wheel() -> tuple[str, bytes]:
    """This installation, packed again. No package index has it, and the portal's CI needs it."""
    distribution = metadata.distribution("mkdocs-rfexposure")
    stem = f"{_PACKAGE.name}-{distribution.version}"
    files = _files_in(_PACKAGE, f"{_PACKAGE.name}/") | _files_in(
        _PAGES, f"{_PACKAGE.name}/starter/docs/"
    )
    for name in ("METADATA", "WHEEL", "entry_points.txt"):
        files[f"{stem}.dist-info/{name}"] = (distribution.read_text(name) or "").encode()
    record = [
        f"{name},sha256={base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip('=')},{len(data)}"
        for name, data in files.items()
    ]
    files[f"{stem}.dist-info/RECORD"] = "\n".join(
        [*record, f"{stem}.dist-info/RECORD,,\n"]
    ).encode()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return f"vendor/{stem}-py3-none-any.whl", buffer.getvalue()


def write_starter(target: Path) -> Iterator[tuple[str, bool]]:
    """Each file's name, and whether it was written. One that exists is left alone."""
    wheel_name, wheel = _wheel()
    # Packaging tools skip or obey files with a leading dot, so the package spells it `dot-`.
    files = {name.replace("dot-", ".", 1): data for name, data in _files_in(_STARTER).items()}
    files |= _files_in(_PAGES, "docs/")
    files["rfexposure.schema.json"] = schema_text().encode()
    files["requirements.txt"] = f"./{wheel_name}[pdf]\n".encode()
    files[wheel_name] = wheel
    for name, data in sorted(files.items()):
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        try:
            with (target / name).open("xb") as file:
                file.write(data)
        except FileExistsError:
            yield name, False
        else:
            yield name, True
