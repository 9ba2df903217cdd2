"""Decides which columns each heading of a table without a grid stands over."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from preisblatt.extract.layout.columns import Column
from preisblatt.extract.layout.geometry import Box, Line, Page, Span
from preisblatt.vocabulary import fold, says, without
from preisblatt.vocabulary.figures import MEASURE_UNIT, UNIT, is_placeholder

# Costs, in em of misalignment.
MAX_MISALIGNMENT = 7.0
ORPHAN = 3.0  # leaving a column such as "netto" without a heading above it
INTRUSION = 3.0  # spanning a column that has a name of its own, or half of a group
FLUSH_SPAN = 0.6  # a spanning heading is more often centred than flush
EXTRA_COLUMN = 0.05
WRONG_CONTENT = 4.0  # "ct/kWh" over words, or "bis kWh" over prices
# In a cell of unknown width, this share of a heading's distance from the figures counts.
OPEN_CELL = 0.15
SHARED_COLUMN = 8.0
MAX_SPAN = 12
# A heading over several columns is off their centre by at most 1 em plus this share of their width.
OFF_CENTRE = 0.09

_UNIT = re.compile(UNIT)
_BOUND = re.compile(rf"(?:von|bis)\b|\W?(?:in )?{MEASURE_UNIT}\W?$")
Range = tuple[int, int]


@dataclass(slots=True)
class _Header:
    """What is known of the columns from their figures and from the header lines read so far."""

    x0: list[float]
    x1: list[float]
    borders: list[float]
    reach: list[tuple[float, float]]
    """Where the centre of each column's cell can lie."""
    holds: list[str]
    """`prices`, `figures`, `dashes` or `words`."""
    below: list[str]
    tops: list[float]
    """The upper edge of each column's highest heading so far."""
    joined: set[int] = field(default_factory=set)
    """Columns that share a heading with their left neighbour."""


def header_ranges(lines: list[Line], columns: list[Column], page: Page) -> list[list[Range]]:
    """For each span of each header line, its first and last column."""
    header = _Header(
        [c.x0 for c in columns],
        [c.x1 for c in columns],
        _borders(columns),
        _reaches(columns),
        [_holds(column) for column in columns],
        [""] * len(columns),
        [math.inf] * len(columns),
    )
    result: list[list[Range]] = []
    for depth in reversed(range(len(lines))):
        line = lines[depth]
        ranges = _drawn(line, columns, page) or _aligned(line, header, lines[:depth])
        for span, (first, last) in zip(line.spans, ranges, strict=True):
            header.joined.update(range(first + 1, last + 1))
            for n in range(first, last + 1):
                header.below[n] = f"{span.text} {header.below[n]}".strip()
                header.tops[n] = span.top
            if first == last:
                header.x0[first] = min(header.x0[first], span.x0)
                header.x1[first] = max(header.x1[first], span.x1)
        header.joined.update(
            n for n in range(1, len(columns)) if _are_pair(*header.below[n - 1 : n + 1])
        )
        result.append(ranges)
    return result[::-1]


def _borders(columns: list[Column]) -> list[float]:
    """Where the cells would meet, were they drawn."""
    sides = [column.alignment() for column in columns]
    usual = Counter(s for s, c in zip(sides, columns, strict=True) if s and c.has_figures)
    default = usual.most_common(1)[0][0] if usual else None
    sides = [
        s or (default if c.has_figures else "left") for s, c in zip(sides, columns, strict=True)
    ]
    borders = [columns[0].x0]
    for (left, right), (left_side, right_side) in zip(
        pairwise(columns), pairwise(sides), strict=True
    ):
        if left_side == "right" and right_side != "left":
            borders.append(left.x1)
        elif right_side == "left" and left_side != "right":
            borders.append(right.x0)
        else:
            borders.append((left.x1 + right.x0) / 2)
    return [*borders, columns[-1].x1]


def _drawn(line: Line, columns: list[Column], page: Page) -> list[Range] | None:
    """The ranges that the shading of header cells shows, where each heading has its own."""
    shades = [box for box in page.shades if box.top < line.spans[0].middle < box.bottom]
    ranges = []
    for span in line.spans:
        behind = [box for box in shades if box.x0 <= span.x0 + 1 and span.x1 <= box.x1 + 1]
        if not behind:
            return None
        inside = _within(min(behind, key=lambda box: box.x1 - box.x0), columns)
        if not inside or len(inside) == len(columns):
            return None
        ranges.append((inside[0], inside[-1]))
    return ranges if len(set(ranges)) == len(ranges) else None


def _within(box: Box, columns: list[Column]) -> list[int]:
    return [n for n, column in enumerate(columns) if box.x0 < (column.x0 + column.x1) / 2 < box.x1]


def _aligned(line: Line, header: _Header, higher: list[Line]) -> list[Range]:
    """The cheapest way to lay the line's spans over the columns from left to right."""
    count = len(header.below)
    if len(line.spans) == count:
        return [(n, n) for n in range(count)]
    dependent = [_need(text, header.below) > 0 or text[:1].islower() for text in header.below]
    above = [span for upper in higher for span in upper.spans]
    orphan = [
        0 if any(_crowns(span, header, n) for span in above) else _need(text, header.below)
        for n, text in enumerate(header.below)
    ]
    # best[n]: the cost and ranges of the spans so far, with the columns before n used up.
    best: dict[int, tuple[float, list[Range]]] = {0: (0.0, [])}
    for span in line.spans:
        step: dict[int, tuple[float, list[Range]]] = {}
        for first, last in _candidates(span, header):
            own = _cost(span, header, first, last, dependent)
            if own is None or (last > first and _cuts_across(span, header, first, last, higher)):
                continue
            for used, (cost, ranges) in best.items():
                if used > first + 1 or (used > first and last > first):
                    continue
                total = cost + own + (SHARED_COLUMN if used > first else sum(orphan[used:first]))
                if last + 1 not in step or total < step[last + 1][0]:
                    step[last + 1] = (total, [*ranges, (first, last)])
        best = step or {n: (cost, [*ranges, ranges[-1]]) for n, (cost, ranges) in best.items()}
    return min(best.items(), key=lambda entry: entry[1][0] + sum(orphan[entry[0] :]))[1][1]


def _candidates(span: Span, header: _Header) -> list[Range]:
    """Ranges that reach to within one column of the span."""
    count = len(header.below)
    home = max(range(count), key=lambda n: span.overlap(header.x0[n], header.x1[n]))
    return [
        (first, last)
        for first in range(max(home - MAX_SPAN, 0), min(home + 2, count))
        for last in range(max(first, home - 1), min(first + MAX_SPAN, count))
        if first == last or _can_span(span, header, range(first, last + 1))
    ]


def _can_span(span: Span, header: _Header, columns: range) -> bool:
    """A heading spans columns with headings of their own, or bare figures that it touches."""
    if any(header.tops[n] < span.bottom - span.size / 4 for n in columns):
        return False
    if says("cell.connector", fold(span.text)) and not says("cell.qualifier", fold(span.text)):
        return all(n in header.joined for n in columns[1:])
    if all(header.below[n] for n in columns):
        return True
    bare = all(header.holds[n] != "words" and not header.below[n] for n in columns)
    return bare and all(span.overlap(header.x0[n], header.x1[n]) > -span.size for n in columns)


def _cost(
    span: Span, header: _Header, first: int, last: int, dependent: list[bool]
) -> float | None:
    """How badly a span fits over some columns; None where it cannot stand over them."""
    x0, x1 = header.x0[first], header.x1[last]
    left, right = min(header.borders[first], x0), max(header.borders[last + 1], x1)
    centred = min(abs(span.centre - (x0 + x1) / 2), abs(span.centre - (left + right) / 2))
    flush = min(abs(span.x0 - x0), abs(span.x1 - x1))
    cost = (max(left - span.x0, 0) + max(span.x1 - right, 0)) / span.size / 2
    cost += INTRUSION * ((first in header.joined) + (last + 1 in header.joined))
    if first == last:
        low, high = header.reach[first]
        off = min(centred, flush) / span.size
        beyond = max(low - span.centre, span.centre - high, 0) / span.size
        if beyond < off and not header.below[first]:
            cost, off = cost * OPEN_CELL, beyond + off * OPEN_CELL
        return cost + min(off, MAX_MISALIGNMENT) + _misfit(span, header.holds[first])
    named = [n for n in range(first, last + 1) if header.below[n] and not dependent[n]]
    fits = [centred / span.size] if centred < span.size + OFF_CENTRE * (right - left) else []
    if flush < span.size and not named:
        fits.append(flush / span.size + FLUSH_SPAN)
    if not fits:
        return None
    intrudes = any(span.overlap(header.x0[n], header.x1[n]) < 0 for n in named)
    labels = [n for n in named if header.holds[n] == "words"]
    intrudes |= {"figures", "prices"} <= set(header.holds[first : last + 1])
    texts = [
        header.below[n]
        for n in range(first, last + 1)
        if _UNIT.sub("", fold(header.below[n])).strip(" []()")
    ]
    cost += INTRUSION * (len(set(texts)) < len(texts))
    intrudes |= bool(labels) and set(header.holds[first : last + 1]) != {"words"}
    return cost + min(fits) + EXTRA_COLUMN * (last - first) + INTRUSION * intrudes / 2


def _need(text: str, texts: list[str]) -> float:
    """How much a column needs a heading that it shares. A bare unit may yet get one of its own."""
    words = _UNIT.sub(" ", fold(text))
    if not re.search(r"\w\w", words.replace("in ", "")):
        return ORPHAN / 3 * bool(text)
    is_modifier = not re.search("[a-z]{2}", without("cell.modifier", words))
    return ORPHAN * (is_modifier or texts.count(text) > 1 or says("cell.qualifier", words))


def _crowns(span: Span, header: _Header, n: int) -> bool:
    """A span of a higher line that stands squarely over this column alone."""
    x0, x1 = header.x0[n], header.x1[n]
    square = min(abs(span.centre - (x0 + x1) / 2), abs(span.x0 - x0), abs(span.x1 - x1))
    others = (m for m in (n - 1, n + 1) if 0 <= m < len(header.below))
    return square < span.size / 2 and all(
        span.overlap(header.x0[m], header.x1[m]) < 0 for m in others
    )


def _cuts_across(span: Span, header: _Header, first: int, last: int, higher: list[Line]) -> bool:
    """Headings nest: one cannot span columns that a higher line parts."""
    x0, x1 = header.x0[first], header.x1[last]
    broken = (upper for line in higher[-2:] for upper in line.spans if upper.text.endswith("-"))
    if span.text[0].islower() and any(upper.overlap(span.x0, span.x1) > 0 for upper in broken):
        return not all(n in header.joined for n in range(first + 1, last + 1))
    for line in higher:
        inside = [upper for upper in line.spans if upper.overlap(x0, x1) > upper.size]
        apart = [upper for upper in inside if upper.overlap(span.x0, span.x1) < 0]
        crowned = any(_crowns(u, header, n) for u in apart for n in range(first, last + 1))
        if len(inside) > 1 or crowned:
            return True
    return False


def _reaches(columns: list[Column]) -> list[tuple[float, float]]:
    """Figures at one edge of a wide cell stand far from its centred heading."""
    sides = [column.alignment() for column in columns]
    reaches = []
    for n, column in enumerate(columns):
        centre = (column.x0 + column.x1) / 2
        before = columns[n - 1].x1 if n else column.x0 - 4 * (column.x1 - column.x0)
        after = (
            columns[n + 1].x0 if n + 1 < len(columns) else column.x1 + 4 * (column.x1 - column.x0)
        )
        side = sides[n] or (
            "right" if _holds(column) != "words" and "left" not in sides[1:] else None
        )
        low = (before + column.x1) / 2 if side in ("right", None) else centre
        high = (column.x0 + after) / 2 if side in ("left", None) else centre
        reaches.append((low, high))
    return reaches


def _holds(column: Column) -> str:
    spans = column.spans
    if column.has_figures:
        return "prices" if any(span.price for span in spans) else "figures"
    return "dashes" if all(is_placeholder(span.text) for span in spans) else "words"


def _misfit(span: Span, holds: str) -> float:
    text = fold(span.text)
    if holds == "words" and (says("cell.money", text) or _BOUND.match(text)):
        return WRONG_CONTENT
    if holds == "prices" and _BOUND.match(text):
        return WRONG_CONTENT / 2
    return WRONG_CONTENT / 2 * (holds == "figures" and says("cell.money", text))


def _are_pair(left: str, right: str) -> bool:
    """A bare "netto" and "brutto", or "von" and "bis", share the heading above them."""
    names = [without("cell.modifier", _UNIT.sub(" ", fold(text))) for text in (left, right)]
    if any(re.search("[a-z]{2}", name) for name in names):
        return False
    pairs = (("vat.net", "vat.gross"), ("column.lower", "column.upper"))
    return any(says(first, fold(left)) and says(second, fold(right)) for first, second in pairs)
