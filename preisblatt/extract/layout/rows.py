"""Finds the lines of tables that have no grid: rows of figures, their labels and their header."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from preisblatt.extract.layout.geometry import Line, Span
from preisblatt.extract.layout.wrapping import ROW_PADDING, gap_between, is_row, rows_of, runs_into
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import UNIT, is_placeholder

# Heights of white space in em.
MAX_ROW_GAP = 2.7
MAX_HEADER_GAP = 1.7
MAX_LINE_GAP = 0.75
# In em: text laid out with spaces shifts its columns by up to this much from row to row.
MAX_DRIFT = 1.6
MAX_LINES_BETWEEN_ROWS = 6
MAX_HEADER_LINES = 12
MAX_LETTERS_IN_BOUND = 12
# A heading is set larger than the table under it by this factor or more.
HEADING_SIZE = 1.12
MAX_HEADING_WORDS = 9

_UNIT_OR_SIDE = re.compile(rf"{UNIT}|netto|brutto")
_EQUATION = re.compile(r"^[=+]|\) =| = .{0,40}[+·*×/]|\d \+ \(")
_NUMBERED = re.compile(
    r"(?:(?:0\d\d|\d{1,2})(?:\.\d{1,2}){0,3}\.?|[IVX]{1,4}\.|[A-Z](?:\.\d?|\))"
    r"|§ ?\d|\(\d\)) [A-ZÄÖÜ]|Tabelle \d|§ ?\d\d?$"
)


@dataclass(slots=True)
class Outline:
    """The lines of one table. Each row is one or more lines; a row without figures is a label."""

    start: int
    end: int
    header: list[Line]
    rows: list[list[Line]]


def outlines(lines: list[Line]) -> Iterator[Outline]:
    """The tables among lines that are in reading order."""
    free = 0
    for anchors in _row_groups(lines):
        body = [lines[n] for n in anchors]
        if not any(span.figure for line in body for span in line.spans):
            continue
        if _is_header_line(lines, anchors):
            continue
        first = anchors[0]
        while (
            first > free and anchors[0] - first < 3 and _is_label_line(lines[first - 1], body[:3])
        ):
            if gap_between(lines[first - 1], lines[first]) > MAX_HEADER_GAP:
                break
            first -= 1
        start = _header_start(lines, free, first, body)
        if start == first:
            start = first = _own_label_start(lines, first, anchors[0])
        if (
            len(body) == len(body[0].spans) == 1
            and anchors[0] > free
            and _names_a_price(lines[anchors[0] - 1])
        ):
            start, first = min(start, anchors[0] - 1), anchors[0]
        end = _end(lines, anchors[-1], body)
        if len(body) == 1 and start == first and len(body[0].spans) == 1:
            continue
        above = lines[first - 1] if start < first else None
        yield Outline(start, end, lines[start:first], rows_of(lines[first:end], above))
        free = end


def _row_groups(lines: list[Line]) -> list[list[int]]:
    groups: list[list[int]] = []
    for n, line in enumerate(lines):
        if not is_row(line) or _heads_prices(line, lines[n + 1 : n + 2]):
            continue
        if groups and _continues(
            [lines[m] for m in groups[-1][-4:]], lines[groups[-1][-1] : n + 1]
        ):
            groups[-1].append(n)
        else:
            groups.append([n])
    return groups


def _continues(rows: list[Line], stretch: list[Line]) -> bool:
    """Whether a stretch's last line is a further row of the table that its first line is in."""
    between, row = stretch[1:-1], stretch[-1]
    gaps = [gap_between(above, below) for above, below in pairwise(stretch)]
    if len(between) > MAX_LINES_BETWEEN_ROWS or max(gaps) > MAX_ROW_GAP:
        return False
    usual = min((gap_between(above, below) for above, below in pairwise(rows)), default=MAX_ROW_GAP)
    if not between and gaps[0] < usual + MAX_LINE_GAP:
        return True
    if row.bold and not row.prices and not rows[-1].bold:
        return False
    known = [span for line in rows for span in line.spans]
    figures = [span for span in row.spans if span.figure]
    aligned = sum(any(_is_flush(span, other) for other in known) for span in figures)
    return 2 * aligned >= len(figures) and all(
        _is_label_line(line, [*rows, row]) or _is_side_note(line, rows) for line in between
    )


def _is_flush(span: Span, other: Span) -> bool:
    edges = (span.x0 - other.x0, span.x1 - other.x1, span.centre - other.centre)
    return min(map(abs, edges)) <= MAX_DRIFT * span.size


def _is_label_line(line: Line, rows: list[Line]) -> bool:
    """A line that stays clear of the prices: a wrapped label, or the title of some rows."""
    figures = [s for row in rows for s in row.prices] or [row.spans[-1] for row in rows]
    if line.footnote or line.size > HEADING_SIZE * max(row.size for row in rows):
        return False
    if len(line.spans) > 2 or _NUMBERED.match(line.text) or says("topic.example", fold(line.text)):
        return False
    bounds = [
        s
        for row in rows
        for s in row.spans[1:]
        if s.figure and line.spans[0].overlap(s.x0, s.x1) > 0
    ]
    if len(bounds) > 1 and sum(map(str.isalpha, line.spans[0].text)) > MAX_LETTERS_IN_BOUND:
        return False
    left, right = min(span.x0 for span in figures), max(span.x1 for span in figures)
    labels = [span for row in rows for span in row.spans if not span.price]
    for span in line.spans:
        under_label = any(span.overlap(label.x0, label.x1) > 0 for label in labels)
        if span.x0 > right and under_label:
            continue
        starts_row = span.x0 < min(row.x0 for row in rows) + span.size
        if span.x1 > left or not (under_label or starts_row):
            return False
    return len(line.spans) == 1 or not _UNIT_OR_SIDE.search(fold(line.spans[-1].text))


def _is_side_note(line: Line, rows: list[Line]) -> bool:
    return line.x0 > max(
        span.x1 for row in rows for span in row.spans if span.figure or not row.prices
    )


def _header_start(lines: list[Line], free: int, first: int, body: list[Line]) -> int:
    """The topmost line above the rows that has a heading over a column of figures."""
    left = min(line.x0 for line in body)
    width = max(line.x1 for line in body) - left
    start, alone = first, 0
    for n in range(first - 1, max(free, first - MAX_HEADER_LINES) - 1, -1):
        line, limit = (
            lines[n],
            MAX_ROW_GAP if n == first - 1 or len(lines[n].spans) > 1 else MAX_HEADER_GAP,
        )
        if line.footnote or gap_between(line, lines[n + 1]) > limit or _is_text(line, body, width):
            break
        if len(line.spans) > 1 or line.x0 > left + max(width / 6, 2 * line.size):
            start, alone = n, 0
        elif start < first and gap_between(line, lines[n + 1]) < 0:
            start = n
        elif (alone := alone + 1) > 1 or line.x1 - line.x0 > width / 2:
            break
    return start


def _is_text(line: Line, body: list[Line], width: float) -> bool:
    """A sentence, a formula or a heading of the sheet, and so no part of a table's header."""
    if line.size > HEADING_SIZE * 1.1 * max(row.size for row in body[:3]):
        return True
    if _NUMBERED.match(line.text) or any(_EQUATION.search(span.text) for span in line.spans):
        return True
    if len(line.spans) > 1:
        return False
    words = line.text.split()
    sentence = line.text.endswith((".", ":")) and len(words[-1]) > 5
    return (
        sentence
        or " = " in line.text
        or (len(words) > MAX_HEADING_WORDS and line.x1 - line.x0 > 0.7 * width)
    )


def _own_label_start(lines: list[Line], first: int, anchor: int) -> int:
    """Without a header, lines above the first row are its label only where they run into it."""
    start = anchor
    while start > first and runs_into(lines[start - 1], lines[start]):
        start -= 1
    return start


def _end(lines: list[Line], last: int, body: list[Line]) -> int:
    """The line after the last row's wrapped label."""
    end = last + 1
    pitch = min(
        (gap_between(a, b) for a, b in pairwise(lines[max(last - 1, 0) : last + 1])), default=0
    )
    while end < len(lines) and end - last < 4 and not is_row(lines[end]):
        line, above = lines[end], lines[end - 1]
        gap = gap_between(above, line)
        if not _is_label_line(line, body[-3:]) or line.bold != above.spans[0].bold:
            break
        tight = gap < pitch - ROW_PADDING and gap < 0.4
        if not (gap < 0 or tight or (gap < 0.5 and runs_into(above, line))):
            break
        end += 1
    return end


def _names_a_price(line: Line) -> bool:
    """The header of a table that has one price and nothing else."""
    text = fold(line.text)
    return (
        len(text.split()) < MAX_HEADING_WORDS
        and says("cell.money", text)
        and not says("cell.price", text)
        and "=" not in text
    )


def _is_header_line(lines: list[Line], anchors: list[int]) -> bool:
    """Bare whole numbers, as in "bis 25.000" over "Einwohner", just above another header line."""
    line, rest = lines[anchors[0]], lines[anchors[0] + 1 : anchors[0] + 5]
    if len(anchors) > 1 or line.prices or not rest or gap_between(line, rest[0]) > MAX_LINE_GAP:
        return False
    bare = not any(_UNIT_OR_SIDE.search(fold(span.text)) for span in line.spans)
    return bare and any(below.prices for below in rest)


def _heads_prices(line: Line, following: list[Line]) -> bool:
    """A header line with a wrapped number in it: its words stand over the next line's prices."""
    if line.prices or not following or len(following[0].prices) < 2:
        return False
    words = [s for s in line.spans[1:] if not s.figure and not is_placeholder(s.text)]
    over = sum(any(w.overlap(p.x0, p.x1) > 0 for w in words) for p in following[0].prices)
    return 2 * over > len(following[0].prices)
