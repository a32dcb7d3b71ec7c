"""A workbook's ZIP file is compressed, and says nothing of when or where it was made."""

import io
import sys
import zipfile

from mkdocs_rfexposure.downloads.workbook.portal_summary import summary_workbook


def test_every_part_is_intact_compressed_and_undated():
    with zipfile.ZipFile(io.BytesIO(summary_workbook([], "Maker"))) as archive:
        assert archive.testzip() is None
        assert {(info.date_time, info.compress_type) for info in archive.infolist()} == {
            ((1980, 1, 1, 0, 0, 0), zipfile.ZIP_DEFLATED)
        }


def test_windows_writes_the_same_bytes(monkeypatch):
    here = summary_workbook([], "Maker")
    monkeypatch.setattr(sys, "platform", "linux" if sys.platform == "win32" else "win32")
    assert summary_workbook([], "Maker") == here
