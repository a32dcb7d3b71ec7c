"""Gives a joined file its reports' tags for screen readers, which pypdf drops.

A report has hundreds of tags. Parsing them would take longer than typst takes to set the report,
so they are copied as bytes, with only their references and ids rewritten.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    BooleanObject,
    DictionaryObject,
    IndirectObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

_ROOT = "/StructTreeRoot"
_OBJECT = re.compile(rb"\d+ 0 obj\s(.*?)\sendobj", re.DOTALL)
_TEXT_OR_REFERENCE = re.compile(rb"\(((?:\\.|[^\\)])*)\)|(\d+) 0 R")


class _Verbatim(PdfObject):
    content = b""

    def write_to_stream(self, stream: Any, encryption_key: Any = None) -> None:
        stream.write(self.content)


def _dictionary(**entries: Any) -> Any:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def _pairs(tree: Any, name: str, key: str) -> list[tuple[Any, Any]]:
    flat = tree[name][key] if name in tree else []
    return list(zip(flat[::2], flat[1::2], strict=True))


class _ReportTags:
    """Copies one report's tags. Its ids get a `prefix`, because they start anew in each file."""

    def __init__(self, writer: PdfWriter, reader: PdfReader, pdf: bytes, prefix: str) -> None:
        self._writer, self._reader, self._pdf, self._prefix = writer, reader, pdf, prefix
        self.tree: Any = reader.root_object[_ROOT]
        self._ids = dict(_pairs(self.tree, "/IDTree", "/Names"))
        self.copies: dict[int, Any] = {}
        """By an object's number in the report, its reference in the joined file."""

    def copy(self, number: int) -> IndirectObject:
        """Copies an object with all that it refers to."""
        if number not in self.copies:
            self.copies[number] = self._writer._add_object(copy := _Verbatim())
            found = _OBJECT.match(self._pdf, self._reader.xref[0][number])
            assert found
            # A file is one document, so each report becomes a part of it.
            content = found[1].replace(b"/S/Document/", b"/S/Part/")
            copy.content = _TEXT_OR_REFERENCE.sub(self._rewritten, content)
        reference: IndirectObject = self.copies[number]
        return reference

    def _rewritten(self, found: re.Match[bytes]) -> bytes:
        if found[2]:
            return b"%d 0 R" % self.copy(int(found[2])).idnum
        is_id = found[1].decode("latin-1") in self._ids
        return b"(%s%s)" % (self._prefix.encode(), found[1]) if is_id else found[0]

    def ids(self) -> dict[str, IndirectObject]:
        return {f"{self._prefix}{name}": self.copy(tag.idnum) for name, tag in self._ids.items()}

    def adopt(self, pages: Iterator[Any], first_key: int) -> None:
        """Takes the copies of its pages, and gives them and their links keys of their own."""
        for source in self._reader.pages:
            self._adopt(source, next(pages), "/StructParents", first_key)
            for link in source.annotations or ():
                copy = link.get_object().clone(self._writer)
                self._adopt(link.get_object(), copy, "/StructParent", first_key)

    def _adopt(self, source: Any, copy: Any, name: str, first_key: int) -> None:
        self.copies[source.indirect_reference.idnum] = copy.indirect_reference
        if name in source:
            copy[NameObject(name)] = NumberObject(first_key + source[name])


def has_tags(reader: PdfReader) -> bool:
    """Tags in compressed streams, which typst does not write, could not be copied."""
    return _ROOT in reader.root_object and not reader.xref_objStm


def join_tags(writer: PdfWriter, readers: Sequence[PdfReader], pdfs: Iterable[bytes]) -> None:
    """The writer has the pages of these reports already, and no others."""
    parts, parents, roles, ids = ArrayObject(), ArrayObject(), _dictionary(), dict[str, Any]()
    root = _dictionary(Type=NameObject(_ROOT), RoleMap=roles)
    reference = writer._add_object(root)
    document = writer._add_object(_dictionary(S=NameObject("/Document"), P=reference, K=parts))
    pages, first_key = iter(writer.pages), 0
    for number, (reader, pdf) in enumerate(zip(readers, pdfs, strict=True)):
        report = _ReportTags(writer, reader, pdf, f"{number}-")
        report.copies[report.tree.indirect_reference.idnum] = document
        report.adopt(pages, first_key)
        parts += [report.copy(top.idnum) for top in report.tree["/K"]]
        keyed = _pairs(report.tree, "/ParentTree", "/Nums")
        for key, tags in keyed:
            parents += [NumberObject(first_key + key), report.copy(tags.idnum)]
        first_key += max((key + 1 for key, _ in keyed), default=0)
        roles.update(report.tree.get("/RoleMap", {}))
        ids |= report.ids()
    names = ArrayObject(part for i in sorted(ids) for part in (TextStringObject(i), ids[i]))
    trees = {"ParentTree": _dictionary(Nums=parents), "IDTree": _dictionary(Names=names)}
    root.update(_dictionary(K=document, **trees))
    marked = _dictionary(Marked=BooleanObject(True))
    writer.root_object.update(_dictionary(StructTreeRoot=reference, MarkInfo=marked))
