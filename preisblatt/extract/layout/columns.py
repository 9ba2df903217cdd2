"""Finds the columns of a table without a grid, and puts each span of its rows in one."""

from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from preisblatt.extract.grids import require_table_size
from preisblatt.extract.layout.geometry import Line, Span
from preisblatt.extract.layout.wrapping import is_row
from preisblatt.vocabulary.figures import is_placeholder

# In em: a span this near to a column that its row leaves free belongs to it.
NEAR = 1.2
# In em: edges that differ by no more are flush.
FLUSH = 0.15
# The spans of a column that its alignment is judged by.
SAMPLE = 30


@dataclass(slots=True, eq=False)
class Column:
    """A column's extent, and its spans by row."""

    x0: float
    x1: float
    cells: dict[int, list[Span]] = field(default_factory=dict)

    def add(self, row: int, span: Span, *, widen: bool = True) -> None:
        self.cells.setdefault(row, []).append(span)
        if widen:
            self.x0, self.x1 = min(self.x0, span.x0), max(self.x1, span.x1)

    @property
    def spans(self) -> list[Span]:
        return [span for cell in self.cells.values() for span in cell]

    @property
    def has_figures(self) -> bool:
        return any(span.figure for span in self.spans)

    def alignment(self) -> str | None:
        """`left`, `right` or `centre`; None where spans of one width do not tell."""
        spans = self.spans[:SAMPLE]
        flush = []
        for side, edge in (("left", "x0"), ("right", "x1"), ("centre", "centre")):
            edges = [getattr(span, edge) for span in spans]
            middle = median(edges)
            if sum(abs(x - middle) <= FLUSH * spans[0].size for x in edges) > 0.8 * len(edges):
                flush.append(side)
        return flush[0] if len(flush) == 1 else None


def columns_of(rows: list[list[Line]]) -> list[Column]:
    """The columns from left to right. The fullest rows lay them out, and the others fit in."""
    lines = [(n, line) for n, row in enumerate(rows) for line in row]
    lines.sort(key=lambda entry: (not is_row(entry[1]), -len(entry[1].spans)))
    width = len(lines[0][1].spans)
    require_table_size(len(rows), width)
    columns: list[Column] = []
    for n, line in lines:
        _place(columns, n, line, width)
        require_table_size(len(rows), len(columns))
    for left, right in list(pairwise(columns)):
        if left in columns and _are_one(left, right):
            for n, cell in right.cells.items():
                for span in cell:
                    left.add(n, span)
            columns.remove(right)
    for column in columns:
        for cell in column.cells.values():
            cell.sort(key=lambda span: (round(span.top), span.x0))
    return columns


def _place(columns: list[Column], row: int, line: Line, width: int) -> None:
    if len(line.spans) == len(columns) == width > 2 and _fits_in_order(columns, line):
        for column, span in zip(columns, line.spans, strict=True):
            column.add(row, span)
        return
    for span in line.spans:
        hit = [column for column in columns if span.overlap(column.x0, column.x1) > 0]
        if not hit:
            free = [c for c in columns if not any(s.overlap(c.x0, c.x1) > 0 for s in line.spans)]
            near = max(free, key=lambda column: span.overlap(column.x0, column.x1), default=None)
            reach = NEAR * span.size
            hit = [near] if near and span.overlap(near.x0, near.x1) > -reach else []
        if not hit:
            hit = [Column(span.x0, span.x1)]
            columns.append(hit[0])
            columns.sort(key=lambda column: column.x0)
        best = max(hit, key=lambda c: span.overlap(c.x0, c.x1)) if span.figure else hit[0]
        best.add(row, span, widen=len(hit) == 1 and (is_row(line) or not best.has_figures))


def _fits_in_order(columns: list[Column], line: Line) -> bool:
    """A full row whose spans keep clear of the neighbouring columns, however they are aligned."""
    pairs = zip(pairwise(columns), pairwise(line.spans), strict=True)
    return all(a.x1 < right.x0 and left.x1 < b.x0 for (left, right), (a, b) in pairs)


def _are_one(left: Column, right: Column) -> bool:
    """Never both in a row, and one holds only dashes or words that are aligned differently."""
    if not left.cells.keys().isdisjoint(right.cells):
        return False
    dashes = any(all(is_placeholder(s.text) for s in column.spans) for column in (left, right))
    priced = [any(span.price for span in column.spans) for column in (left, right)]
    return dashes or (not any(priced) and min(len(left.cells), len(right.cells)) == 1)


def spread_group_labels(columns: list[Column], rows: list[list[Line]]) -> None:
    """Repeat a label that is centred beside several rows, such as a meter type, in each of them."""
    if len(columns) < 3 or columns[0].has_figures or any(s.price for s in columns[1].spans):
        return
    groups = columns[0].cells
    filled = [n for n, row in enumerate(rows) if any(map(is_row, row))]
    if filled[0] in groups or len(groups) >= len(filled) or not groups:
        return
    middles = {n: (rows[n][0].top + rows[n][-1].bottom) / 2 for n in filled}
    spread: dict[int, list[Span]] = {}
    for _, label in sorted(groups.items()):
        if not filled:
            return
        reach = label[0].top + label[-1].bottom - middles[filled[0]]
        last = min(filled, key=lambda n: abs(middles[n] - reach))
        spread |= {n: label for n in filled if n <= last}
        filled = [n for n in filled if n > last]
    if not filled:
        columns[0].cells = spread
