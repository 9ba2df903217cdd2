"""What all readers of ready-made rows and cells share."""

import re
from itertools import groupby

from preisblatt.extract.document import Cell, Table
from preisblatt.extract.limits import MAX_TABLE_CELLS, MAX_TABLE_COLUMNS, UnreadableError
from preisblatt.vocabulary.figures import is_figure, is_price

_UNIT_AFTER_BOTH = re.compile(r"^([\d.,]{3,15}) \(([\d.,]{3,15})\) (\D{1,20})$")
_BETWEEN_PRICES = re.compile(r" ?/ ?(?=\d)| (?=[(\d]|brutto)")


def require_table_size(rows: int, columns: int) -> None:
    """Refuse a table that no price sheet has."""
    if columns > MAX_TABLE_COLUMNS or rows * columns > MAX_TABLE_CELLS:
        raise UnreadableError(
            f"a table of {rows} rows and {columns} columns is past the limit of "
            f"{MAX_TABLE_COLUMNS} columns and {MAX_TABLE_CELLS} cells"
        )


def header_depth(rows: list[list[Cell]]) -> int:
    """The number of rows above the first one with a figure."""
    figures = (n for n, row in enumerate(rows) if any(is_figure(cell.text) for cell in row))
    return next(figures, len(rows))


def compact(rows: list[list[Cell]], extents: list[tuple[float, float]] | None = None) -> Table:
    """A rectangular table without empty rows, and without columns that add nothing."""
    rows = [row for row in rows if any(cell.text for cell in row)]
    width = max(map(len, rows), default=0)
    require_table_size(len(rows), width)
    rows = [row + [Cell("") for _ in range(width - len(row))] for row in rows]
    kept = list(range(width))
    for n in reversed(range(width)):
        at = kept.index(n)
        neighbours = kept[max(at - 1, 0) : at] + kept[at + 1 : at + 2]
        if all(not row[n].text or any(row[n] is row[m] for m in neighbours) for row in rows):
            kept.remove(n)
    table = Table(
        [[row[n] for n in kept] for row in rows], [extents[n] for n in kept] if extents else []
    )
    for n in reversed(range(len(kept))):
        _part_pairs(table, n)
    return table


def _part_pairs(table: Table, n: int) -> None:
    """Give the second price of cells such as `1,00 (1,19)` a column of its own."""
    pairs = {cell: pair for row in table.rows if (pair := _pair((cell := row[n]).text))}
    if not pairs:
        return
    halves = {
        cell: [Cell(text, cell.place, cell.marks) for text in pair] for cell, pair in pairs.items()
    }
    for row in table.rows:
        cell = row[n]
        row[n : n + 1] = halves.get(cell) or [cell, Cell("") if is_figure(cell.text) else cell]
    table.extents[n:n] = table.extents[n : n + 1]


def _pair(text: str) -> tuple[str, str] | None:
    if text.count(",") != 2:
        return None
    text = _UNIT_AFTER_BOTH.sub(r"\1 \3 (\2 \3)", text)
    if not is_figure(text):
        return None
    for gap in _BETWEEN_PRICES.finditer(text):
        first, second = text[: gap.start()], text[gap.end() :]
        if is_price(first) and is_price(second):
            return first, second
    return None


def spread_headers(rows: list[list[Cell]]) -> None:
    """Let a heading span the empty cells on its right, as tab and Markdown tables mean it."""
    for depth, run in groupby(rows, lambda row: header_depth([row])):
        if depth:
            _spread(list(run))


def _spread(header: list[list[Cell]]) -> None:
    named = [{n for n, cell in enumerate(row) if cell.text} for row in header]
    last_named = {n: depth for depth, columns in enumerate(named) for n in columns}
    parted: set[int] = set()
    for depth, row in enumerate(header):
        for n in range(1, len(row)):
            if row[n].text:
                parted.add(n)
            elif row[n - 1].text and n not in parted and last_named.get(n, -1) > depth:
                row[n] = row[n - 1]
