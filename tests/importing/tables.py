"""Shorthands for importing a table."""

import io

import pytest
from openpyxl import Workbook

from mkdocs_rfexposure import DeclarationError
from mkdocs_rfexposure.commands.import_files import import_file
from mkdocs_rfexposure.importing.options import ImportOptions
from tests.support import load

DEFAULTS = {"separation": "20 cm", "gain": "0 dBi", "frequency": "2450 MHz"}


def workbook(rows, edit=lambda sheet: None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(data := io.BytesIO())
    return data.getvalue()


class Importer:
    def __init__(self, folder):
        self._path = folder / "table.csv"

    def run(self, table, **options):
        self._path.write_bytes(table if isinstance(table, bytes) else table.encode())
        return import_file(self._path, ImportOptions(**DEFAULTS | options))

    def device(self, table, **options):
        return load(self.run(table, **options)[0])

    def modes(self, table, **options):
        return self.device(table, **options).modes

    def remarks(self, table, **options):
        return "\n".join(self.run(table, **options)[1])

    def refusal(self, table, **options):
        with pytest.raises(DeclarationError) as caught:
            self.run(table, **options)
        return str(caught.value)
