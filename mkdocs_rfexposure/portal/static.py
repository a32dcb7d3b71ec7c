"""The style sheet and scripts. A digest in each name keeps browsers from mixing two releases."""

import hashlib
from functools import cache
from pathlib import Path


def with_digest(name: str, content: bytes) -> str:
    stem, _, suffix = name.rpartition(".")
    return f"assets/{stem}.{hashlib.sha256(content).hexdigest()[:8]}.{suffix}"


@cache
def _contents() -> dict[str, bytes]:
    return {
        path.name: path.read_bytes()
        for path in sorted((Path(__file__).parent / "assets").iterdir())
    }


def static_names() -> dict[str, str]:
    return {name: with_digest(name, content) for name, content in _contents().items()}


def static_files() -> dict[str, bytes]:
    return {with_digest(name, content): content for name, content in _contents().items()}
