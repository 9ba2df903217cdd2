"""Builds a Table from the lines of a table without a grid."""

import re
from collections.abc import Iterator
from dataclasses import replace

from preisblatt.extract.document import Cell, Table
from preisblatt.extract.grids import compact
from preisblatt.extract.layout.columns import Column, columns_of, spread_group_labels
from preisblatt.extract.layout.geometry import Page, Span, cell_of
from preisblatt.extract.layout.headers import Range, header_ranges
from preisblatt.extract.layout.rows import Outline

_NAME_AND_UNIT = re.compile(r"[A-ZÄÖÜ].{2,60}? [\[(]?(?:€|EUR|Euro|[Cc]t|Cent)/\S{1,12}")


def table_of(outline: Outline, page: Page) -> Table:
    """The header rows and the rows of an outline."""
    columns = columns_of(outline.rows)
    spread_group_labels(columns, outline.rows)
    _add_empty_columns(columns, outline)
    body = [
        [cell_of(column.cells.get(n, []), page.locate) for column in columns]
        for n in range(len(outline.rows))
    ]
    header = _header_rows(outline, columns, page)
    return compact(header + body, [(column.x0, column.x1) for column in columns])


def _add_empty_columns(columns: list[Column], outline: Outline) -> None:
    """A header line with more headings than there are columns names one that no row fills."""
    fullest = max(outline.header, key=lambda line: len(line.spans), default=None)
    if fullest is None:
        return
    while len(fullest.spans) > len(columns):
        span = min(fullest.spans, key=lambda s: max(s.overlap(c.x0, c.x1) for c in columns))
        if any(span.overlap(column.x0, column.x1) > 0 for column in columns):
            return
        columns.append(Column(span.x0, span.x1, {-1: [span]}))
        columns.sort(key=lambda column: column.x0)


def _unfused(spans: list[Span], ranges: list[Range]) -> Iterator[tuple[Span, Range]]:
    """Headings that are one space apart are told by the unit in which each of them ends."""
    for span, (first, last) in zip(spans, ranges, strict=True):
        parts = _NAME_AND_UNIT.findall(span.text) if last > first else []
        if len(parts) == last - first + 1 and " ".join(parts) == span.text:
            yield from ((replace(span, text=part), (n, n)) for n, part in enumerate(parts, first))
        else:
            yield span, (first, last)


def _header_rows(outline: Outline, columns: list[Column], page: Page) -> list[list[Cell]]:
    """One row for each level of the header: lines over the same columns are one cell."""
    stacks: list[list[tuple[Range, list[Span]]]] = [[] for _ in columns]
    ranges = header_ranges(outline.header, columns, page)
    for line, line_ranges in zip(outline.header, ranges, strict=True):
        for span, (first, last) in _unfused(line.spans, line_ranges):
            spanned = stacks[first : last + 1]
            if all(stack and stack[-1][0] == (first, last) for stack in spanned):
                spanned[0][-1][1].append(span)
                continue
            entry = ((first, last), [span])
            depth = max(map(len, spanned))
            for stack in spanned:
                stack += [((-1, -1), [])] * (depth - len(stack)) + [entry]
    cells = {id(spans): cell_of(spans, page.locate) for stack in stacks for _, spans in stack}
    return [
        [cells[id(stack[depth][1])] if depth < len(stack) else Cell("") for stack in stacks]
        for depth in range(max(map(len, stacks)))
    ]
