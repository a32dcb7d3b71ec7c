"""The style sheet and scripts. A digest in each name keeps browsers from mixing two releases."""

import base64
import hashlib
from functools import cache
from pathlib import Path


def with_digest(name: str, content: bytes) -> str:
    stem, _, suffix = name.rpartition(".")
    return f"assets/{stem}.{hashlib.sha256(content).hexdigest()[:8]}.{suffix}"


@cache
def _contents() -> dict[str, bytes]:
    """Serves `a.b.js` as a part of `a.js`, because a site's own templates name the scripts."""
    contents: dict[str, bytes] = {}
    for path in sorted((Path(__file__).parent / "assets").iterdir()):
        name = path.name.partition(".")[0] + path.suffix
        contents[name] = contents.get(name, b"") + path.read_bytes()
    return contents


@cache
def static_names() -> dict[str, str]:
    return {name: with_digest(name, content) for name, content in _contents().items()}


def static_address(name: str, root: str) -> str:
    """From a page with the way `root` to the devices folder. Without one, the content itself."""
    if root:
        return root + static_names()[name]
    kind = {".css": "css", ".js": "javascript"}[Path(name).suffix]
    return f"data:text/{kind};charset=utf-8;base64,{base64.b64encode(_contents()[name]).decode()}"


def static_files() -> dict[str, bytes]:
    return {static_names()[name]: content for name, content in _contents().items()}
