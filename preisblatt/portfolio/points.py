"""A table of delivery points, from whichever source."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from preisblatt.portfolio.headings import is_header, with_units
from preisblatt.writing.delimited import Dialect

Row = Sequence[object]

# A title and remarks may take this many rows above the header.
MAX_ROWS_ABOVE_HEADER = 50
NO_HEADER = "no row names a column of kWh, such as 'kwh' or 'Jahresverbrauch'"


@dataclass(slots=True)
class Points:
    """Headings, and rows that are exactly as wide. Cells are text, or typed as their source is."""

    headings: list[object]
    rows: list[list[object]]
    dialect: Dialect | None = None
    """The style of the CSV file that they came from."""
    faults: dict[int, str] = field(default_factory=dict)
    """By index, the rows whose cells may not stand under their headings."""


def header_index(rows: Sequence[Row]) -> int | None:
    """The header's row. A title may name the energy too, so the fullest such row is taken."""
    found = [index for index, row in enumerate(rows[: MAX_ROWS_ABOVE_HEADER + 1]) if is_header(row)]
    return max(found, key=lambda index: filled(rows[index]), default=None)


def split_header(rows: Sequence[Row]) -> tuple[Row, list[Row]]:
    """The header, and the points below it: no empty rows, no repeated header, no row of units."""
    header, *below = rows
    body = [row for row in below if not all(map(is_blank, row)) and row != header]
    if body and (joined := with_units(header, body[0])):
        return joined, body[1:]
    return header, body


def filled(row: Row) -> int:
    """How many cells of a row hold something."""
    return sum(not is_blank(cell) for cell in row)


def is_blank(cell: object) -> bool:
    """Whether a cell holds nothing to see."""
    return cell is None or (isinstance(cell, str) and not cell.strip())


def squared(header: Row, rows: Sequence[Row]) -> Points:
    """Points in rows of one width. Cells beyond the header are kept, under empty headings."""
    width = max(map(len, [header, *rows]))
    return Points(
        ["" if cell is None else cell for cell in header] + [""] * (width - len(header)),
        [[*row, *[None] * (width - len(row))] for row in rows],
    )
