"""Writes the ZIP file that a workbook is.

`zipfile` can only deflate with the slow zlib, and cannot reuse a part that many workbooks have in
common.
"""

import struct
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from ..fast_zlib import compressobj, crc32

_FASTEST, _DEFLATE, _WITHOUT_HEADER = 1, 8, -15
# PKWARE's APPNOTE 4.3.7, 4.3.12 and 4.3.16. A fixed date keeps the bytes the same.
_VERSION, _JANUARY_1980 = 20, 0x21
_DESCRIPTION = struct.Struct("<5H3L2H")
_DIRECTORY_TAIL = struct.Struct("<3H2L")
_END = struct.Struct("<4H2LH")


class Part(NamedTuple):
    deflated: bytes
    checksum: int
    size_bytes: int


def part_of(pieces: Iterable[bytes]) -> Part:
    compressor, deflated, checksum, size_bytes = (
        compressobj(_FASTEST, _DEFLATE, _WITHOUT_HEADER),
        [],
        0,
        0,
    )
    for piece in pieces:
        deflated.append(compressor.compress(piece))
        checksum, size_bytes = crc32(piece, checksum), size_bytes + len(piece)
    return Part(b"".join([*deflated, compressor.flush()]), checksum, size_bytes)


@lru_cache(maxsize=128)
def small_part(xml: str) -> Part:
    return part_of([xml.encode()])


def package(parts: Mapping[str, Part]) -> bytes:
    """The parts' names must be ASCII."""
    files: list[bytes] = []
    directory: list[bytes] = []
    offset = 0
    for path, (deflated, checksum, size_bytes) in parts.items():
        name = path.encode()
        description = _DESCRIPTION.pack(
            _VERSION,
            0,
            _DEFLATE,
            0,
            _JANUARY_1980,
            checksum,
            len(deflated),
            size_bytes,
            len(name),
            0,
        )
        header = b"PK\3\4" + description + name
        files += header, deflated
        directory += b"PK\1\2", _VERSION.to_bytes(2, "little"), description
        directory += _DIRECTORY_TAIL.pack(0, 0, 0, 0, offset), name
        offset += len(header) + len(deflated)
    listed = b"".join(directory)
    end = b"PK\5\6" + _END.pack(0, 0, len(parts), len(parts), len(listed), offset, 0)
    return b"".join([*files, listed, end])
