"""Builds a table from columns, under one of several kinds of header."""

from itertools import groupby, zip_longest
from typing import NamedTuple

from tests.support.generator.blocks import Cell, Table, plain_table

HEADERS = ("one_row", "one_row", "unit_row", "merged", "merged", "units_in_cells")


class Column(NamedTuple):
    name: str
    detail: str
    """What tells it from its neighbours of the same name: `von`, `netto`."""
    unit: str
    cells: list[str]


def _joined(*parts):
    return " ".join(filter(None, parts))


def _unit(column, words):
    return words.unit_frame.format(column.unit) if column.unit else ""


def _title(column, words):
    return _joined(column.name, column.detail, _unit(column, words))


def _body(columns):
    return [list(row) for row in zip_longest(*(c.cells for c in columns), fillvalue="")]


def _with_units_in_cells(column):
    def shown(text):
        return _joined(text, column.unit) if any(map(str.isdigit, text)) else text

    return column._replace(unit="", cells=[shown(text) for text in column.cells])


def _merged_header(columns, words):
    top, below = [], []
    for name, group in groupby(columns, key=lambda column: column.name):
        details = [_joined(column.detail, _unit(column, words)) for column in group]
        alone = details == [""]
        top += [Cell(name, across=len(details), down=1 + alone), *[None] * (len(details) - 1)]
        below += [None] if alone else map(Cell, details)
    return [top, below]


def table_of(columns, header, words):
    if header == "units_in_cells":
        columns = [_with_units_in_cells(column) for column in columns]
    if header == "merged":
        return Table(_merged_header(columns, words) + plain_table(_body(columns)).rows, 2)
    if header == "unit_row":
        head = [[_joined(c.name, c.detail) for c in columns], [_unit(c, words) for c in columns]]
    else:
        head = [[_title(column, words) for column in columns]]
    return plain_table(head + _body(columns), len(head))


def transposed_table_of(columns, words):
    return plain_table([[_title(column, words), *column.cells] for column in columns])
