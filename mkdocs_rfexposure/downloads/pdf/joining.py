"""Joins reports. Copying finished pages is quicker than setting them, and keeps their numbers."""

import io
from collections.abc import Sequence

from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject

from .joined_tags import has_tags, join_tags


def joined(title: str, reports: Sequence[tuple[str, bytes]]) -> bytes:
    """Each report comes with the name of the bookmark under which its own bookmarks go."""
    writer, readers = PdfWriter(), [PdfReader(io.BytesIO(pdf)) for _, pdf in reports]
    for (name, _), reader in zip(reports, readers, strict=True):
        writer.append(reader, outline_item=name)
    first = readers[0]
    for key in ("/Lang", "/ViewerPreferences"):
        if key in first.root_object:
            writer.root_object[NameObject(key)] = first.root_object[key].clone(writer)
    # A screen reader would pass over an untagged report in a file that claims to have tags.
    if all(map(has_tags, readers)):
        join_tags(writer, readers, (pdf for _, pdf in reports))
    writer.pdf_header = "%PDF-1.7"
    author = first.metadata and first.metadata.author
    writer.add_metadata({"/Title": title} | ({"/Author": author} if author else {}))
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()
