"""Writes a list of records as JSON, CSV or XLSX."""

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from preisblatt.tariff import plain
from preisblatt.writing.delimited import GERMAN, INTERNATIONAL, csv_bytes
from preisblatt.writing.table import Column, Table

FORMS = ("json", "csv", "xlsx")


class Records(NamedTuple):
    """Rows by column name. A value is what a `Table` holds, but no date, or a list of texts."""

    name: str
    columns: Sequence[Column]
    rows: Sequence[Mapping[str, object]]

    def table(self) -> Table:
        """A list becomes one cell, with a bar between its items."""
        rows = [[_cell(row[column.name]) for column in self.columns] for row in self.rows]
        return Table(self.name, self.columns, rows)

    def render(self, form: str, *, international: bool = False) -> bytes:
        """A file in one of `FORMS`. JSON is in ASCII, with decimals as strings."""
        if form == "json":
            return f"{json.dumps(self.rows, indent=1, default=plain)}\n".encode()
        if form == "xlsx":
            from preisblatt.writing.workbook import workbook_bytes

            return workbook_bytes([self.table()])
        return csv_bytes(self.table(), INTERNATIONAL if international else GERMAN)


def _cell(value: object) -> object:
    return (" | ".join(value) or None) if isinstance(value, list) else value
