"""A cache of finished work. Whatever is missing or damaged in it is simply made again."""

import hashlib
import os
import shutil
import tempfile
import time
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from zlib import crc32

from ..writing import WriteError, write_file, writing

_SUFFIX = ".rfx"
_SIZE_BYTES = 8
_CHECKSUM_BYTES = 4
# Long enough for another build that shares the folder to finish with what it has stored.
_KEEP_UNUSED_S = 3600


def _with_size(part: bytes) -> bytes:
    return len(part).to_bytes(_SIZE_BYTES) + part


def _checksum(key: str, index: int, part: bytes) -> bytes:
    """A CRC finds damage. A digest would be no safer, since anyone could work that out."""
    return crc32(part, crc32(f"{key} {index}".encode())).to_bytes(_CHECKSUM_BYTES)


def key_of(*parts: str | bytes) -> str:
    encoded = (os.fsencode(part) if isinstance(part, str) else part for part in parts)
    return hashlib.sha256(b"".join(map(_with_size, encoded))).hexdigest()[:40]


class Store:
    """Keeps entries in a folder, or in a temporary one if none is given or it is not writable."""

    def __init__(self, folder: Path | None) -> None:
        self._is_temporary = folder is None or not _prepare(folder)
        with writing("the temporary folder"):
            self.folder = Path(
                tempfile.mkdtemp(prefix="rfexposure-") if self._is_temporary else folder or ""
            )

    def _path(self, key: str) -> Path:
        return self.folder / f"{key}{_SUFFIX}"

    def has(self, key: str) -> bool:
        return self._path(key).is_file()

    def get(self, key: str, index: int) -> bytes | None:
        """Reads one part of an entry, or returns None if that part is missing or damaged."""
        try:
            with self._path(key).open("rb") as file:
                length = os.fstat(file.fileno()).st_size
                for _ in range(index):
                    file.seek(min(int.from_bytes(file.read(_SIZE_BYTES)), length), os.SEEK_CUR)
                data = file.read(min(int.from_bytes(file.read(_SIZE_BYTES)), length))
        except OSError:
            return None
        part = data[_CHECKSUM_BYTES:]
        return part if data[:_CHECKSUM_BYTES] == _checksum(key, index, part) else None

    def put(self, key: str, parts: Iterable[bytes]) -> None:
        """An entry appears whole or not at all."""
        unfinished = self._path(f"{key}.{uuid.uuid4().hex}")
        with suppress(OSError):
            with unfinished.open("wb") as file:
                for index, part in enumerate(parts):
                    size = (_CHECKSUM_BYTES + len(part)).to_bytes(_SIZE_BYTES)
                    file.writelines([size, _checksum(key, index, part), part])
            unfinished.replace(self._path(key))

    def close(self, used: Iterable[str] | None = None) -> None:
        """Given the keys of a whole build, drops the entries that have long been out of use."""
        if self._is_temporary:
            shutil.rmtree(self.folder, ignore_errors=True)
        elif used is not None:
            kept, cutoff = {f"{key}{_SUFFIX}" for key in used}, time.time() - _KEEP_UNUSED_S
            with suppress(OSError):
                for path in self.folder.glob(f"*{_SUFFIX}"):
                    if path.name not in kept and path.stat().st_mtime < cutoff:
                        path.unlink(missing_ok=True)


def _prepare(folder: Path) -> bool:
    try:
        if not folder.is_dir():
            folder.mkdir(parents=True, exist_ok=True)
            write_file(folder / ".gitignore", [b"*\n"])
        # Not `tempfile`: on Windows it takes a denial for a name in use, and tries on and on.
        probe = folder / f"{uuid.uuid4().hex}{_SUFFIX}"
        probe.touch(exist_ok=False)
        probe.unlink()
    except (OSError, WriteError):
        return False
    return True
