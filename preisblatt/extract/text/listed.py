"""Lists of labels and prices that lost their layout, as text copied from a PDF viewer does.

A row's prices follow its label, on its line or on lines of their own. Or all labels come first,
and then one column of prices after another.
"""

import re
from collections.abc import Iterator
from itertools import groupby, takewhile
from typing import NamedTuple

from preisblatt.extract.document import Cell, Table, join_lines
from preisblatt.extract.grids import compact
from preisblatt.tariff import Place
from preisblatt.vocabulary import fold, says, source
from preisblatt.vocabulary.figures import MEASURE_UNIT, NUMBER, UNIT, is_placeholder, is_price
from preisblatt.vocabulary.rules import parse

MAX_LABEL_LENGTH = 90
MAX_LINES_BETWEEN_ROWS = 3
MAX_HEADER_LINES = 14
MAX_HEADING_LINES = 4
MIN_COLUMN = 3

_LAST_VALUE = re.compile(
    rf"(?:^| )((?:€ )?\(?{NUMBER}(?: ?{UNIT})?\)?|-+(?: €)?|entfällt|offen|unbegrenzt|darüber)$",
    re.IGNORECASE,
)
_NO_LABEL = re.compile(
    r"=|\d,\d\d|\d ?[km]w|[a-zäöü]{4}[.:]$|^\d\d?(?:\.\d\d?)*\.? [A-ZÄÖÜ][a-z]"
    r"|^(?:§ ?\d|[IVX]+\. |[A-Z]\) )|^#|^[\d.]+$|gmbh|preisbl|\d\d\.\d\d\.\d\d",
    re.IGNORECASE,
)
_BOUNDS_ACROSS = re.compile(rf"\D*{MEASURE_UNIT}\D*(?: {NUMBER}){{3,}}(?: {source('bound.open')})?")
_SIZE = re.compile(r"\bg ?\d")

Found = tuple[int, int, Table]


class _Line(NamedTuple):
    at: int
    label: Cell
    values: list[Cell]

    @property
    def names_a_row(self) -> bool:
        label = parse(self.label.text)
        kinds = ("device", "frequency", "customer", "group", "type")
        named = _SIZE.search(label.folded) or any(map(label.has, kinds))
        return bool(named) and not self.values and not says("cell.money", label.folded)


def listed_tables(cells: list[Cell | None]) -> Iterator[Found]:
    """The first line, the line after the last, and the table. None is a line that ends a list."""
    lines = [
        _line(n, cell) if cell else None for n, cell in enumerate(cells) if not cell or cell.text
    ]
    for is_list, group in groupby(lines, bool):
        run = [line for line in group if line] if is_list else []
        while any(line.values for line in run):
            first = next(n for n, line in enumerate(run) if line.values)
            end, found = _by_columns(run, first) or _by_rows(run, first)
            yield from [found] if found else []
            run = run[end:]


def _line(at: int, cell: Cell) -> _Line | None:
    text = cell.text
    values: list[Cell] = []
    if len(text) > 2 * MAX_LABEL_LENGTH:
        return None
    # A formula's turning point stands among its prices, and so do bounds that run across.
    is_parameter = says("sigmoid.parameter", fold(text)) or _BOUNDS_ACROSS.fullmatch(fold(text))
    while (last := _LAST_VALUE.search(text)) and (
        is_price(last[1]) or is_placeholder(last[1]) or is_parameter
    ):
        values.insert(0, Cell(last[1], cell.place and Place(line=cell.place.line)))
        text = text[: last.start()]
    if len(text) > MAX_LABEL_LENGTH or _NO_LABEL.search(text) or says("cell.verb", fold(text)):
        return None
    return _Line(at, Cell(text, cell.place, cell.marks), values)


def _joined(lines: list[_Line]) -> Cell:
    cells = [line.label for line in lines if line.label.text]
    marks = tuple(mark for line in lines for mark in line.label.marks)
    return (
        Cell(join_lines([c.text for c in cells])[0], cells[0].place, marks) if cells else Cell("")
    )


def _by_columns(run: list[_Line], first: int) -> tuple[int, Found] | None:
    def column_at(start: int) -> list[_Line]:
        return list(takewhile(lambda x: len(x.values) == 1 and not x.label.text, run[start:]))

    count = len(column_at(first))
    heading = list(takewhile(lambda line: not line.names_a_row, reversed(run[:first])))
    end = first - len(heading)
    labels = run[max(end - count, 0) : end]
    if count < MIN_COLUMN or len(labels) < count or 2 * sum(x.names_a_row for x in labels) <= count:
        return None
    columns = [[Cell(""), *(line.label for line in labels)]]
    while (size := len(list(takewhile(lambda x: not x.values, run[end:])))) <= MAX_HEADING_LINES:
        column = column_at(end + size)
        if len(column) != count:
            break
        columns.append([_joined(run[end : end + size]), *(line.values[0] for line in column)])
        end += size + count
    rows = [list(row) for row in zip(*columns, strict=True)]
    return (end, (labels[0].at, run[end - 1].at + 1, compact(rows))) if len(columns) > 1 else None


def _by_rows(run: list[_Line], first: int) -> tuple[int, Found | None]:
    top = first - (first > 0 and not run[first].label.text)
    while top > 0 and _runs_on(run[top - 1], run[top]):
        top -= 1
    rows: list[list[Cell]] = []
    pending: list[_Line] = []
    end = first + 1
    for n, line in enumerate(run[top:], top):
        if line.values and not line.label.text and not pending and rows:
            rows[-1] += line.values
        elif line.values:
            own = [*pending, line]
            start = len(own) - 1 - (bool(pending) and not line.label.text)
            while start > 0 and _runs_on(own[start - 1], own[start]):
                start -= 1
            rows += [[_joined(own[:start])]] * (start > 0) + [[_joined(own[start:]), *line.values]]
            pending = []
        elif len(pending) >= MAX_LINES_BETWEEN_ROWS or (rows and _is_heading(line)):
            break
        else:
            pending.append(line)
        end = n + 1 if line.values else end
    return end, _table(run[:top], rows, run[top].at, run[end - 1].at + 1)


def _runs_on(above: _Line, below: _Line) -> bool:
    text = fold(above.label.text)
    return bool(says("cell.connector", text) or says("cell.open_label", text)) or (
        below.label.text[:1] == "(" and not says("cell.money", text)
    )


def _is_heading(line: _Line) -> bool:
    text = fold(line.label.text)
    return says("cell.money", text) or says("topic.concession", text) or says("topic.example", text)


def _table(above: list[_Line], rows: list[list[Cell]], start: int, end: int) -> Found | None:
    """Several columns share one heading: all the lines above them, which lost their places."""
    width = max(map(len, rows))
    priced = [row for row in rows if any(is_price(cell.text) for cell in row[1:])]
    if len(priced) < 2 or not all(row[0].text for row in priced):
        return None
    header = above[-MAX_HEADER_LINES:] if width > 2 else []
    if len(header) > 1 and says("topic.promise", fold(header[0].label.text)):
        header = header[1:]
    heading = [Cell(""), *[_joined(header)] * (width - 1)]
    return header[0].at if header else start, end, compact([heading, *rows])
