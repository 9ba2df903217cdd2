"""A workbook's cells, as the reader saw them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from preisblatt.extract import Cell, Document, extract
from preisblatt.review.facsimile.lines import Piece
from preisblatt.review.marks import Mark


@dataclass(frozen=True, slots=True)
class Worksheet:
    """The rows and columns of a worksheet that hold anything."""

    name: str
    columns: list[str]
    rows: dict[int, dict[str, Piece]]


def worksheets(data: bytes, name: str, marks: list[Mark]) -> list[Worksheet]:
    """The visible worksheets. Raises SheetError if the workbook cannot be read."""
    from openpyxl.utils.cell import column_index_from_string, coordinate_from_string

    on_cell = defaultdict(list)
    for mark in marks:
        on_cell[mark.place.cell].append(mark)
    sheets: dict[str, dict[int, dict[str, Piece]]] = defaultdict(lambda: defaultdict(dict))
    for cell in _cells(extract(data, name)):
        if cell.place and cell.place.cell:
            sheet, _, coordinate = cell.place.cell.rpartition("!")
            column, row = coordinate_from_string(coordinate)
            sheets[sheet][row][column] = Piece(cell.text, on_cell[cell.place.cell])
    return [
        Worksheet(
            sheet,
            sorted({c for cells in rows.values() for c in cells}, key=column_index_from_string),
            dict(sorted(rows.items())),
        )
        for sheet, rows in sheets.items()
    ]


def _cells(document: Document) -> Iterator[Cell]:
    """A printed header or footer borrows the place A1, so it is left out."""
    yield from (line for p in document.paragraphs if p.role != "furniture" for line in p.lines)
    yield from (cell for table in document.tables for row in table.rows for cell in row)
