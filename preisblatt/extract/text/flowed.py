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
from preisblatt.vocabulary import fold, pattern, says, source, without
from preisblatt.vocabulary.figures import (
    MULTIPLIER,
    NUMBER,
    UNIT,
    is_figure,
    is_placeholder,
    is_price,
)

MIN_ROWS = 3
MAX_HEADER_LINES = 16
MAX_HEADING_LENGTH = 60
MAX_ROW_LENGTH = 200
MAX_COLUMNS = 12

_NUMBER = rf"(?:€ )?{NUMBER}(?: {MULTIPLIER})?(?: ?{UNIT})?"
_BEFORE = rf"(?:(?:von )?{source('bound.phrase')} ?|von |über |für die nächsten )?"
_LINK = r"(?:-|bis(?: zu)?|[<≤]=?|[<≤] [A-Za-z] [<≤]|\.\.\.)"
_FIGURE = rf"(?:{_BEFORE}{_NUMBER}(?: {_LINK} {_NUMBER}(?<!,\d\d))?|\({_NUMBER}\))"
_NAME = rf"(?:G \d[\d,.]*|(?:{source('column.tier_name')}) \d\d?)"
_TOKEN = re.compile(rf"(?P<name>{_NAME})(?!\S)|(?P<figure>{_FIGURE})(?!\S)|\S+", re.IGNORECASE)
_DIGIT = re.compile(r"\d")
_HEADING = re.compile(rf".{{1,80}}?{UNIT}[\])]?(?: \([^()]{{1,20}}\))?", re.IGNORECASE)

Found = tuple[int, int, Table]


def flowed_tables(lines: list[str], first_number: int) -> Iterator[Found]:
    """The first line, the line after the last, and the table, for each table in cleaned lines."""
    cells = [Cell(line, Place(line=first_number + n)) for n, line in enumerate(lines)]
    at = free = 0
    for kind, run in groupby(lines, _kind):
        end = at + len(list(run))
        read = {"row": _row_per_line, "cell": _cell_per_line}.get(kind)
        if (
            read
            and end - at >= MIN_ROWS - (kind == "row")
            and (found := read(cells, free, at, end))
        ):
            yield found
            free = end
        at = end


def _kind(line: str) -> str:
    """A `row` has bounds and prices. A label with prices alone is for `listed`."""
    if len(line) > MAX_ROW_LENGTH or not line[-1:] or "=" in line or not _DIGIT.search(line):
        return ""
    tokens = list(_TOKEN.finditer(line))
    figures = [token[0] for token in tokens if token["figure"]]
    if len(tokens) == len(figures) == 1:
        return "cell" if is_figure(line) else ""
    prices = sum(map(is_price, figures))
    ends = tokens[-1]["figure"] or is_placeholder(tokens[-1][0])
    is_open = prices and pattern("bound.open").match(fold(line).removeprefix("fuer "))
    is_row = ends and (0 < prices < len(figures) or is_open)
    return "row" if is_row and not says("cell.verb", fold(line)) else ""


def _row_per_line(cells: list[Cell], free: int, start: int, end: int) -> Found | None:
    rows = [_row(line) for line in cells[start:end]]
    width = max(map(len, rows))
    for row in rows:
        # An open top has no upper bound: the gap is before the row's first price.
        gap = next(n for n, cell in enumerate(row) if is_price(cell.text) or n == len(row) - 1)
        row[gap:gap] = [Cell("") for _ in range(width - len(row))]
    leaves = [Cell(word, cells[start - 1].place) for word in cells[start - 1].text.split()]
    leaves = leaves if start > free and len(leaves) == width else []
    top = _header_start(cells, free, start - bool(leaves))
    header = _header(cells[top : start - bool(leaves)], rows)
    if header is None:
        return start - bool(leaves), end, compact([leaves, *rows])
    return top, end, compact([header, leaves, *rows])


def _row(line: Cell) -> list[Cell]:
    """A line's figures and dashes as a cell each, and the words between them as one."""
    texts: list[str] = []
    tokens = _TOKEN.finditer(line.text)
    for alone, run in groupby(tokens, lambda t: bool(t["figure"]) or is_placeholder(t[0])):
        words = [token[0] for token in run]
        texts += words if alone else [" ".join(words)]
    return [Cell(text, line.place and Place(line=line.place.line)) for text in texts]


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
    """A heading for each column of figures. One may serve two bounds, or net and gross."""
    if not lines:
        return None
    text = " ".join(line.text for line in lines)
    headings = [Cell(match[0].strip(), lines[0].place) for match in _HEADING.finditer(text)]
    columns = [n for n in range(len(rows[0])) if any(_is_value(row[n]) for row in rows[:2])]
    if [row[0].text for row in rows] == [str(n + 1) for n in range(len(rows))]:
        columns.remove(0)
    bounds = [h for h in headings if without("unit.currency", fold(h.text)) == fold(h.text)]
    prices = [n for n in columns if any(is_price(row[n].text) for row in rows)]
    amounts = len(headings) - len(bounds)
    twice = bounds if 2 * len(bounds) == len(columns) - len(prices) else []
    if 2 * amounts == len(prices) and says("vat.gross", fold(text)):
        twice = [*twice, *(h for h in headings if h not in bounds)]
    headings = [copy for h in headings for copy in [h] * (1 + (h in twice))]
    if len(headings) != len(columns):
        return None
    named = dict(zip(columns, headings, strict=True))
    return [named.get(n) or Cell("") for n in range(len(rows[0]))]


def _is_value(cell: Cell) -> bool:
    token = _TOKEN.fullmatch(cell.text)
    return bool(token and token["figure"])
