"""Python's own ZIP reader judges the writer."""

import io
import random
import runpy
import sys
import zipfile

import pytest

from mkdocs_rfexposure.downloads import fast_zlib
from mkdocs_rfexposure.downloads.workbook import package


@pytest.mark.parametrize("has_isal", [True, False])
def test_every_part_is_read_back(has_isal, monkeypatch):
    if not has_isal:
        monkeypatch.setitem(sys.modules, "isal.isal_zlib", None)
    for name, function in runpy.run_path(fast_zlib.__file__).items():
        if name in fast_zlib.__all__:
            monkeypatch.setattr(package, name, function)
    noise = random.Random(1).randbytes(200_000)
    pieces = {"empty": [], "[a].xml": [b"<a>", b"", b"x" * 10**6], "xl/noise": [noise, noise]}
    data = package.package({name: package.part_of(each) for name, each in pieces.items()})
    with zipfile.ZipFile(io.BytesIO(data)) as read:
        assert {name: read.read(name) for name in read.namelist()} == {
            name: b"".join(each) for name, each in pieces.items()
        }
        assert {info.date_time for info in read.infolist()} == {(1980, 1, 1, 0, 0, 0)}
