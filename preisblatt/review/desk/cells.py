"""Numbers as the grid's cells hold them: from a tariff, from the sheet, or from a spreadsheet."""

import csv
import io
import re
from decimal import Decimal

from preisblatt.errors import DecisionError
from preisblatt.notation.conventions import Convention, decided_number, infer_convention
from preisblatt.notation.numbers import figures_in
from preisblatt.review.desk.columns import Column, Measure
from preisblatt.review.labels import number

MONTHS = 12
MAX_PASTED_ROWS = 500
# No value of these is in the thousands, so three decimals are no group of digits.
_SMALL: tuple[Measure, ...] = ("price", "plain")
_AMBIGUOUS = re.compile(r"-?[1-9]\d{0,2},\d{3}")
_NOTHING = re.compile(r"[-–—]*|∞|offen|unbegrenzt", re.IGNORECASE)


def cell_text(value: Decimal, measure: Measure | None) -> str:
    """A number that reads back as itself. A further zero keeps 1,234 from being thousands."""
    text = number(value).replace("−", "-")
    return f"{text}0" if measure not in _SMALL and _AMBIGUOUS.fullmatch(text) else text


def converted(value: Decimal, factor: Decimal, period: str | None, measure: Measure) -> str:
    """A printed figure in a column's unit. A fee keeps its period; a base or a price is yearly."""
    months = MONTHS if period == "month" and measure in ("base", "price") else 1
    return cell_text(value if measure == "plain" else value * factor * months, measure)


def scaled(texts: list[str], column: Column, factor: int) -> list[str]:
    """A column's cells times a factor, for a sheet whose unit was not understood."""
    try:
        small = column.measure in _SMALL
        values = [decided_number(text, small=small) if text.strip() else None for text in texts]
    except ValueError as error:
        raise DecisionError(f"{column.title}: {error}") from None
    return ["" if value is None else cell_text(value * factor, column.measure) for value in values]


def pasted(text: str, columns: list[Column]) -> list[dict[str, str]]:
    """Rows from a spreadsheet's clipboard, for the columns from the cursor on."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error as error:
        raise DecisionError(f"the clipboard holds no table: {error}") from None
    rows = [[" ".join(cell.split()) for cell in row] for row in rows if "".join(row).strip()]
    if len(rows) > MAX_PASTED_ROWS:
        raise DecisionError(f"the clipboard has more than {MAX_PASTED_ROWS} rows")
    if any(any(row[len(columns) :]) for row in rows):
        titles = ", ".join(column.title for column in columns)
        raise DecisionError(f"the clipboard has more columns than there are from here: {titles}")
    table = [list(zip(columns, row, strict=False)) for row in rows]
    while table[1:] and _is_heading(table[0]):
        del table[0]
    convention = _convention([cell for row in table for cell in row])
    return [{c.field: _pasted_cell(cell, c, convention) for c, cell in row} for row in table]


def _is_heading(row: list[tuple[Column, str]]) -> bool:
    cells = [cell for column, cell in row if column.control == "number"]
    return not any(
        re.search(r"\d", cell) or _NOTHING.fullmatch(cell) for cell in cells if cell
    ) and any(cells)


def _convention(cells: list[tuple[Column, str]]) -> Convention:
    """A unit price tells the decimal sign even where it has three decimals."""
    numbers = [(column, cell) for column, cell in cells if column.measure]
    telling = (
        f"{cell}0" if column.measure in _SMALL and re.fullmatch(r"\d+[.,]\d{3}", cell) else cell
        for column, cell in numbers
    )
    return infer_convention(telling, None)


def _pasted_cell(text: str, column: Column, convention: Convention) -> str:
    """What is not plainly one number stays as it is, and is refused when it is tried."""
    if column.control == "choice":
        return text.casefold().replace(" ", "_")
    if column.measure is None:
        return text
    if _NOTHING.fullmatch(text):
        return ""
    if (value := convention._replace(small=column.measure in _SMALL).number(text)) is not None:
        return cell_text(value, column.measure)
    # Figures with a unit are read as on a sheet, which is in German.
    figures = list(figures_in(text)) if convention.decimal != "." else []
    if (
        len(figures) == 1
        and (unit := figures[0].unit)
        and _is_whole(text, figures[0].start, figures[0].end)
    ):
        is_lost = column.measure == "fee" and unit.period not in (None, "year")
        return (
            text
            if is_lost
            else converted(figures[0].value, unit.factor, unit.period, column.measure)
        )
    return text


def _is_whole(text: str, start: int, end: int) -> bool:
    return start == 0 and end == len(text)
