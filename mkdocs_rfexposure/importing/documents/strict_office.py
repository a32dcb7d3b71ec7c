"""Lets the libraries open a file that was saved as Strict Open XML."""

import io
import re
import zipfile

_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"


def in_usual_namespaces(data: bytes) -> io.BytesIO:
    """For text and tables, the two kinds of file differ only in their namespaces."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "_rels/.rels" not in archive.namelist() or not _STRICT.search(
            archive.read("_rels/.rels")
        ):
            return io.BytesIO(data)
        with zipfile.ZipFile(usual := io.BytesIO(), "w") as copy:
            for name in archive.namelist():
                copy.writestr(name, _STRICT.sub(_USUAL, archive.read(name)))
    return usual
