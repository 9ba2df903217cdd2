"""Tables that lost their layout, as text copied from a PDF viewer does.

Either each row is a line with single spaces, or each cell is a line. The headings come in the
order of their columns, and each ends with its unit.
"""

import re
from collections.abc import Iterator
from itertools import groupby

from preisblatt.extract.document import Cell, Table
from preisblatt.extract.grids import compact
from preisblatt.tariff import Place
from preisblatt.vocabulary import fold, says, source, without
from preisblatt.vocabulary.figures import MULTIPLIER, NUMBER, UNIT, is_figure, is_price

MIN_ROWS = 3
MAX_HEADER_LINES = 16
MAX_HEADING_LENGTH = 60
MAX_ROW_LENGTH = 200
MAX_COLUMNS = 12

_FIGURE = rf"(?:{source('bound.above')} ?|über )?{NUMBER}(?: {MULTIPLIER})?(?: ?{UNIT})?(?!\S)"
_TOKEN = re.compile(rf"{_FIGURE}(?: (?:-|bis) {_FIGURE})?|\S+", re.IGNORECASE)
_HEADING = re.compile(rf".{{1,80}}?{UNIT}[\])]?(?: \([^()]{{1,20}}\))?", re.IGNORECASE)

Found = tuple[int, int, Table]


def flowed_tables(lines: list[str], first_number: int) -> Iterator[Found]:
    """The first line, the line after the last, and the table, for each table in cleaned lines."""
    cells = [Cell(line, Place(line=first_number + n)) for n, line in enumerate(lines)]
    at = free = 0
    for kind, run in groupby(lines, _kind):
        end = at + len(list(run))
        read = {"row": _row_per_line, "cell": _cell_per_line}.get(kind)
        if read and end - at >= MIN_ROWS and (found := read(cells, free, at, end)):
            yield found
            free = end
        at = end


def _kind(line: str) -> str:
    if len(line) > MAX_ROW_LENGTH or not line[-1:] or "=" in line:
        return ""
    tokens = _TOKEN.findall(line)
    figures = sum(map(is_figure, tokens))
    if len(tokens) == figures == 1:
        return "cell"
    return "row" if figures >= 3 and is_figure(tokens[-1]) and any(map(is_price, tokens)) else ""


def _row_per_line(cells: list[Cell], free: int, start: int, end: int) -> Found | None:
    rows = [_row(line) for line in cells[start:end]]
    width = max(map(len, rows))
    is_even = width == min(map(len, rows))
    for row in rows:
        # An open top has no upper bound: the gap is before the row's first price.
        gap = next(n for n, cell in enumerate(row) if is_price(cell.text) or n == len(row) - 1)
        row[gap:gap] = [Cell("") for _ in range(width - len(row))]
    leaves = _row(cells[start - 1], join=False) if start > free else []
    if len(leaves) != width:
        leaves = []
    top = _header_start(cells, free, start - bool(leaves))
    header = _header(cells[top : start - bool(leaves)], rows)
    if header is None:
        if leaves:
            return start - 1, end, compact([leaves, *rows])
        return (start, end, compact(rows)) if is_even else None
    return top, end, compact([header, leaves, *rows])


def _row(line: Cell, *, join: bool = True) -> list[Cell]:
    """A line's figures as a cell each, and the words between them as one."""
    texts: list[str] = []
    for figure, run in groupby(_TOKEN.findall(line.text), is_figure):
        words = list(run)
        texts += words if figure or not join else [" ".join(words)]
    return [Cell(text, line.place) for text in texts]


def _cell_per_line(cells: list[Cell], free: int, start: int, end: int) -> Found | None:
    """The first row's cells may stand between the headings, as they do in the PDF's own order."""
    top = _header_start(cells, free, start)
    figures = [cell for cell in cells[top:end] if is_figure(cell.text)]
    shapes = [is_price(cell.text) for cell in figures]
    for width in range(2, MAX_COLUMNS):
        whole = len(figures) % width == 0 and len(figures) >= MIN_ROWS * width
        if whole and shapes == shapes[:width] * (len(shapes) // width) and len(set(shapes)) == 2:
            rows = [figures[n : n + width] for n in range(0, len(figures), width)]
            header = _header([cell for cell in cells[top:start] if not is_figure(cell.text)], rows)
            return (top, end, compact([header, *rows])) if header else None
    return None


def _header_start(cells: list[Cell], free: int, start: int) -> int:
    top = start
    while top > max(free, start - MAX_HEADER_LINES):
        text = fold(cells[top - 1].text)
        if (
            not text
            or len(text) > MAX_HEADING_LENGTH
            or says("customer.rlm", text)
            or says("customer.slp", text)
        ):
            break
        top -= 1
    return top


def _header(lines: list[Cell], rows: list[list[Cell]]) -> list[Cell] | None:
    """A heading for each column of figures. One for a quantity serves both of its bounds."""
    if not lines:
        return None
    text = " ".join(line.text for line in lines)
    headings = [Cell(match[0].strip(), lines[0].place) for match in _HEADING.finditer(text)]
    columns = [n for n, cell in enumerate(rows[1]) if is_figure(cell.text)]
    if [row[0].text for row in rows] == [str(n + 1) for n in range(len(rows))]:
        columns.remove(0)
    bounds = [h for h in headings if without("unit.currency", fold(h.text)) == fold(h.text)]
    if len(headings) + len(bounds) == len(columns):
        headings = [copy for h in headings for copy in [h] * (1 + (h in bounds))]
    if len(headings) != len(columns):
        return None
    named = dict(zip(columns, headings, strict=True))
    return [named.get(n) or Cell("") for n in range(len(rows[0]))]
