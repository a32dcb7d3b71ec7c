"""Joins reports. Copying finished pages is quicker than setting them, and keeps their numbers."""

import io
from collections.abc import Sequence
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    BooleanObject,
    DictionaryObject,
    NameObject,
    NumberObject,
    TextStringObject,
)

_TAGS = "/StructTreeRoot"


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
    if all(_TAGS in reader.root_object for reader in readers):
        _join_tags(writer, readers)
    writer.pdf_header = "%PDF-1.7"
    author = first.metadata and first.metadata.author
    writer.add_metadata({"/Title": title} | ({"/Author": author} if author else {}))
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def _dictionary(**entries: Any) -> Any:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def _listed(value: Any) -> list[Any]:
    value = value.get_object() if value is not None else []
    return [item.get_object() for item in value] if isinstance(value, list) else [value]


def _join_tags(writer: PdfWriter, readers: Sequence[PdfReader]) -> None:
    """pypdf drops the trees of tags, whose keys and ids start anew in each file."""
    tops, parents, roles, ids = ArrayObject(), ArrayObject(), _dictionary(), dict[str, Any]()
    root = _dictionary(Type=NameObject(_TAGS), RoleMap=roles)
    reference = writer._add_object(root)
    # A file is one document, so each report becomes a part of it.
    document = writer._add_object(_dictionary(S=NameObject("/Document"), P=reference, K=tops))
    root.update(_dictionary(K=document))
    pages, offset = iter(writer.pages), 0
    for number, reader in enumerate(readers):
        tree: Any = reader.root_object[_TAGS]
        for top in _listed(tree.get("/K")):
            # Without its parent, or the old root would be copied too.
            del top["/P"]
            copy = top.clone(writer)
            copy.update(_dictionary(S=NameObject("/Part"), P=document))
            tops.append(copy.indirect_reference)
            _rename_ids(copy, f"{number}-", ids)
        roles.update(tree.get("/RoleMap", {}))
        pairs = tree["/ParentTree"]["/Nums"] if "/ParentTree" in tree else []
        for key, owners in zip(pairs[::2], pairs[1::2], strict=True):
            parents += [NumberObject(offset + key), owners.clone(writer)]
        for source in reader.pages:
            page: Any = next(pages)
            if (key := source.get("/StructParents")) is not None:
                page[NameObject("/StructParents")] = NumberObject(offset + key)
            for link in _listed(page.get("/Annots")):
                if (key := link.get("/StructParent")) is not None:
                    link[NameObject("/StructParent")] = NumberObject(offset + key)
        offset += max(pairs[::2], default=-1) + 1
    names = ArrayObject(part for i in sorted(ids) for part in (TextStringObject(i), ids[i]))
    root.update(_dictionary(ParentTree=_dictionary(Nums=parents), IDTree=_dictionary(Names=names)))
    marked = _dictionary(Marked=BooleanObject(True))
    writer.root_object.update(_dictionary(StructTreeRoot=reference, MarkInfo=marked))


def _rename_ids(tag: Any, prefix: str, ids: dict[str, Any]) -> None:
    """A table's cells name their headings by id. `ids` gains each tag that has one."""
    if "/ID" in tag:
        tag[NameObject("/ID")] = name = TextStringObject(f"{prefix}{tag['/ID']}")
        ids[name] = tag.indirect_reference
    for attributes in _listed(tag.get("/A")):
        if "/Headers" in attributes:
            attributes[NameObject("/Headers")] = ArrayObject(
                TextStringObject(f"{prefix}{heading}") for heading in attributes["/Headers"]
            )
    for child in _listed(tag.get("/K")):
        if isinstance(child, dict):
            _rename_ids(child, prefix, ids)
