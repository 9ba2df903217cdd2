"""A table of delivery points, from whichever source."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from preisblatt.notation.dates import EXCEL_EPOCH
from preisblatt.notation.formats import Shown
from preisblatt.notation.measures import ASK_FOR_KWH, VOLUME
from preisblatt.portfolio.headings import is_header, is_point, with_units
from preisblatt.writing.delimited import Dialect

Row = Sequence[object]

# A title and remarks may take this many rows above the header.
MAX_ROWS_ABOVE_HEADER = 50
NO_HEADER = "no row names a column of kWh, such as 'kwh' or 'Jahresverbrauch'"
HIDDEN = "The row is hidden in the workbook."
IN_CUBIC_METRES = f"no column is in kWh or MWh, and one is in cubic metres; {ASK_FOR_KWH}"
# What people type into a cell that does not apply. "n/a" and "?" say that nobody knows.
_NOTHING = frozenset(("", "-", "–", "—"))


@dataclass(slots=True)
class Points:
    """Headings, and rows that are exactly as wide. Cells are text, or typed as their source is."""

    headings: list[object]
    rows: list[list[object]]
    dialect: Dialect | None = None
    """The style of the CSV file that they came from."""
    faults: dict[int, str] = field(default_factory=dict)
    """By index, the rows whose cells may not stand under their headings."""
    remarks: dict[int, list[str]] = field(default_factory=dict)
    """By index, what the file says of a row beside its cells, such as that it is hidden."""
    title: str = ""
    """The text above the header."""
    epoch: date = EXCEL_EPOCH
    """The day from which dates count that have lost their format."""


def header_index(rows: Sequence[Row]) -> int | None:
    """The header's row. A title may name the energy too, so the fullest such row is taken."""
    found = [index for index, row in enumerate(rows[: MAX_ROWS_ABOVE_HEADER + 1]) if is_header(row)]
    found = [index for index in found if not is_point(rows[index])] or found
    return max(found, key=lambda index: filled(rows[index]), default=None)


def no_header(top: str) -> str:
    """Why a table that starts with this text has no header."""
    return (
        f"{NO_HEADER}; if it is in cubic metres, {ASK_FOR_KWH}" if VOLUME.search(top) else NO_HEADER
    )


def text_in(rows: Sequence[Row]) -> str:
    """All that some rows say."""
    return " ".join(str(cell) for row in rows for cell in row if not is_blank(cell))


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


def content(cell: object) -> object:
    """What a cell holds: None for a filler, and a formatted number with the unit that it shows."""
    if isinstance(cell, str):
        text = cell.strip()
        return None if text in _NOTHING else text
    if isinstance(cell, Shown) and not cell.unit:
        return cell.value
    return cell


def text_of(cell: object) -> str:
    """A cell's content as text. pandas turns a column of whole numbers with a gap into floats."""
    if isinstance(cell, str):
        text = cell.strip()
        return "" if text in _NOTHING else text
    cell = content(cell)
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def squared(header: Row, rows: Sequence[Row]) -> Points:
    """Points in rows of one width. Cells beyond the header are kept, under empty headings."""
    width = max(map(len, [header, *rows]))
    return Points(
        ["" if cell is None else cell for cell in header] + [""] * (width - len(header)),
        [[*row, *[None] * (width - len(row))] for row in rows],
    )
