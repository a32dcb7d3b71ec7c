"""Writes blocks as XLSX, DOCX or PDF. A block is a line of text, or a table as a list of rows."""

import json

import docx
import openpyxl
import typst

_TEMPLATE = """
#let data = json(bytes(sys.inputs.data))
#set text(size: 9pt)
#set page(width: auto, height: 297mm, header: data.header, numbering: "1 / 1")
#for part in data.blocks {
  if type(part) == str { par(part) } else {
    table(
      columns: part.first().len(),
      stroke: (all: 0.5pt, across: (x: none, y: 0.5pt), "none": none).at(data.rules),
      table.header(repeat: data.repeat, ..part.first()),
      ..part.slice(1).flatten(),
    )
  }
}
"""


def _texts(table):
    width = max(map(len, table))
    return [["" if c is None else str(c) for c in row] + [""] * (width - len(row)) for row in table]


def write_xlsx(path, *blocks):
    book = openpyxl.Workbook()
    for block in blocks:
        for row in [[block]] if isinstance(block, str) else [*block, []]:
            book.active.append(row)
    book.save(path)
    return path


def write_docx(path, *blocks):
    document = docx.Document()
    for block in blocks:
        if isinstance(block, str):
            document.add_paragraph(block)
            continue
        rows = _texts(block)
        table = document.add_table(0, len(rows[0]))
        for row in rows:
            for cell, text in zip(table.add_row().cells, row, strict=True):
                cell.text = text
    document.save(path)
    return path


def write_pdf(path, *blocks, rules="all", header="", repeat_heading=True):
    """`rules` is "all", "across" or "none"."""
    parts = [block if isinstance(block, str) else _texts(block) for block in blocks]
    data = {"blocks": parts, "rules": rules, "header": header, "repeat": repeat_heading}
    return typeset(path, _TEMPLATE, data=json.dumps(data))


def typeset(path, source, **inputs):
    path.write_bytes(typst.compile(source.encode(), sys_inputs=inputs, ignore_system_fonts=True))
    return path
