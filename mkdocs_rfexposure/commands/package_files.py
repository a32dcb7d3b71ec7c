"""This installation's own files."""

import base64
import hashlib
import io
import zipfile
from importlib import metadata
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
STARTER = _PACKAGE / "starter"
# A wheel holds the pages inside the package. A checkout has them at its top.
PAGES = STARTER / "docs" if (STARTER / "docs").is_dir() else _PACKAGE.parent / "site_template"


def files_in(folder: Path, prefix: str = "") -> dict[str, bytes]:
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file() and path.suffix != ".pyc")
    return {prefix + path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def as_wheel() -> tuple[str, bytes]:
    """This installation, packed again. No package index has it, and the portal's CI needs it."""
    distribution = metadata.distribution("mkdocs-rfexposure")
    stem = f"{_PACKAGE.name}-{distribution.version}"
    files = files_in(_PACKAGE, f"{_PACKAGE.name}/") | files_in(
        PAGES, f"{_PACKAGE.name}/starter/docs/"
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
