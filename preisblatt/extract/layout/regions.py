"""Splits a page where two columns of text, or two tables, stand side by side."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from statistics import median

from preisblatt.extract.layout.geometry import Boxed, Item, Line, Span, box_of
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_placeholder, is_unit

# A gutter lies in this part of the text's width; one between prose columns lies nearer the middle.
GUTTER_RANGE = (0.28, 0.72)
PROSE_GUTTER_RANGE = (0.42, 0.6)
# In em: white space of this height ends a band of lines.
BAND_GAP = 1.35
STOREY_GAP = 0.15
# In points.
LEVEL = 2.5
# A page is set in two columns if their gutter is free for this share of its text's height.
MIN_COLUMN_HEIGHT = 0.65
MAX_TIER = 20
MIN_PROSE_WORDS = 5
MIN_PROSE_LINES = 3
MAX_GUTTERS_TRIED = 60

_WORDED_AMOUNT = re.compile(r"[a-zäöü]{4}.{0,80}\d,\d\d ?(?:€|eur)", re.IGNORECASE)


def regions(items: list[Item], page_width: float) -> list[list[Item]]:
    """The items in reading order, as regions that can each be read from top to bottom."""
    items = sorted(items, key=lambda item: item.top)
    if len(items) < 2:
        return [items]
    left, _, right, _ = box_of(items)
    if columns := _page_columns(items, left, right) or _page_columns(
        items, left, page_width - left
    ):
        return columns
    found = [
        (start, end, x)
        for x in _gutters(items, left, right)
        for start, end in _free_runs(items, x)
        if _stand_alone(*_sides(items[start:end], x), (x - left) / (right - left))
    ]
    chosen: dict[int, tuple[int, float]] = {}
    taken: set[int] = set()
    for start, end, x in sorted(found, key=lambda run: (run[0] - run[1], -run[2])):
        if taken.isdisjoint(range(start, end)):
            chosen[start] = (end, x)
            taken.update(range(start, end))
    result: list[list[Item]] = []
    at = 0
    for start, (end, x) in sorted(chosen.items()):
        result.append(items[at:start])
        result += [side for storey in _storeys(items[start:end], x) for side in _sides(storey, x)]
        at = end
    return [region for region in (*result, items[at:]) if region]


def _gutters(items: list[Item], left: float, right: float) -> list[float]:
    """Places just left of where a label or a table starts."""
    low, high = (left + share * (right - left) for share in GUTTER_RANGE)
    starts = {round(item.x0) for item in items if isinstance(item, Boxed)}
    for item in items:
        if isinstance(item, Line):
            starts.update(round(s.x0) for s in item.spans if low < s.x0 < high and not s.figure)
    return [x - 2.0 for x in sorted(starts) if low < x < high][:MAX_GUTTERS_TRIED]


def _free_runs(items: list[Item], x: float) -> Iterator[tuple[int, int]]:
    """Runs of items that leave x free, and hold no table that a cut at x would tear."""
    free = [not _crosses(item, x) for item in items]
    for start, end in list(_bands(items, free)):
        if _would_tear(items[start:end], x):
            free[start:end] = [False] * (end - start)
    at = 0
    for is_free, run in groupby(free):
        length = len(list(run))
        if is_free and length > 1:
            yield at, at + length
        at += length


def _crosses(item: Item, x: float) -> bool:
    if not item.x0 < x < item.x1:
        return False
    return isinstance(item, Boxed) or any(span.x0 < x < span.x1 for span in item.spans)


def _bands(items: list[Item], free: list[bool]) -> Iterator[tuple[int, int]]:
    start = None
    for n, item in enumerate(items):
        apart = isinstance(item, Line) and item.top - items[n - 1].bottom > BAND_GAP * item.size
        if start is not None and (apart or not free[n]):
            yield start, n
            start = None
        if start is None and free[n]:
            start = n
    if start is not None:
        yield start, len(items)


def _would_tear(band: list[Item], x: float) -> bool:
    """Most prices right of x belong to a label or figure on its left."""
    torn = whole = 0
    for line in band:
        if isinstance(line, Boxed) or not any(s.price and s.x0 > x for s in line.spans):
            continue
        left = [span for span in line.spans if span.x0 < x]
        first = line.spans[len(left)]
        beside_prose = len(left) == 1 and _is_prose(left[0]) and not first.price
        if (
            not left
            or beside_prose
            or (
                _starts_row(line.spans[len(left) :])
                and left[-1].figure
                and (_is_label(first) or left[-1].price)
            )
        ):
            whole += 1
        elif _is_label(first) and (len(left) == 1 or is_unit(left[-1].text)):
            whole += is_unit(left[-1].text)
        else:
            torn += 1
    return torn > whole


def _sides(items: list[Item], x: float) -> tuple[list[Item], list[Item]]:
    left: list[Item] = []
    right: list[Item] = []
    for item in items:
        if item.x1 <= x or item.x0 >= x or isinstance(item, Boxed):
            (left if item.x0 < x else right).append(item)
        else:
            left.append(Line([span for span in item.spans if span.x0 < x], item.footnote))
            right.append(Line([span for span in item.spans if span.x0 >= x]))
    return left, right


def _storeys(run: list[Item], x: float) -> Iterator[list[Item]]:
    """Columns of prose run down the page. Tables side by side come pair under pair."""
    if _are_columns(*_sides(run, x)):
        yield run
        return
    start, bottom = 0, run[0].bottom
    priced: set[bool] = set()
    for n, item in enumerate(run):
        is_title = isinstance(item, Line) and not any(span.figure for span in item.spans)
        below_both = isinstance(item, Line) and item.top - bottom > STOREY_GAP * item.size
        after_table = n > 0 and isinstance(run[n - 1], Boxed) and item.top > bottom
        if (
            len(priced) == 2
            and ((is_title and below_both) or after_table)
            and _start_level(run[n : n + 12], x)
        ):
            yield run[start:n]
            start, priced = n, set()
        priced |= {item.x0 < x} if isinstance(item, Boxed) else {s.x0 < x for s in item.prices}
        bottom = max(bottom, item.bottom)
    yield run[start:]


def _stand_alone(left: list[Item], right: list[Item], position: float) -> bool:
    """Each side makes sense without the other."""
    if not left or not right:
        return False
    for one, other in ((left, right), (right, left)):
        tables = [item for item in one if isinstance(item, Boxed)]
        if any(min(t.bottom, o.bottom) > max(t.top, o.top) for t in tables for o in other):
            return True
    labelled = [line for line in _lines(right) if line.prices and _starts_row(line.spans)]
    priced = [line for line in _lines(left) if line.prices]
    if priced and sum(priced[0].top < x.bottom and x.top < priced[-1].bottom for x in labelled) > 1:
        return True
    workings = [
        sum(bool(_WORDED_AMOUNT.search(x.spans[0].text)) for x in _lines(side))
        for side in (left, right)
    ]
    if min(workings) > 1:
        return True
    return PROSE_GUTTER_RANGE[0] < position < PROSE_GUTTER_RANGE[1] and _are_columns(left, right)


def _are_columns(left: list[Item], right: list[Item]) -> bool:
    """One side has prose, and the other has prose or rows of its own, at the same height."""
    if not left or not right:
        return False
    top, bottom = max(left[0].top, right[0].top), min(left[-1].bottom, right[-1].bottom)
    sides = [
        [x for x in _lines(side) if x.bottom > top and x.top < bottom] for side in (left, right)
    ]
    prose = [sum(len(x.spans) == 1 and _is_prose(x.spans[0]) for x in side) for side in sides]
    rows = [sum(len(x.spans) > 2 and bool(x.prices) for x in side) for side in sides]
    filled = all(max(counts) >= MIN_PROSE_LINES for counts in zip(prose, rows, strict=True))
    return filled and max(prose) >= MIN_PROSE_LINES


def _lines(items: list[Item]) -> list[Line]:
    return [item for item in items if isinstance(item, Line)]


def _is_label(span: Span) -> bool:
    if span.figure or is_unit(span.text) or is_placeholder(span.text) or len(span.text) < 2:
        return False
    return not says("bound.open", fold(span.text)) and span.text not in ("bis", "netto", "brutto")


def _is_prose(span: Span) -> bool:
    return span.text.count(" ") >= MIN_PROSE_WORDS - 1 and not span.figure


def _starts_row(spans: list[Span]) -> bool:
    """The spans begin with a label, or with a tier's number before its bounds and price."""
    number = spans[0].text
    return _is_label(spans[0]) or (
        len(spans) > 2 and number.isdecimal() and 0 < int(number) <= MAX_TIER
    )


def _start_level(items: list[Item], x: float) -> bool:
    """Both sides go on at one height, or under a heading that serves both."""
    left, right = _sides(items, x)
    shared = (
        right
        and right[0].top not in _own_titles(right)
        and _own_titles(left)[:1] == [item.top for item in left[:1]]
    )
    return bool(shared) or not left or not right or abs(left[0].top - right[0].top) < LEVEL


def _page_columns(items: list[Item], left: float, right: float) -> list[list[Item]]:
    """A page in two columns: each has headings or prose of its own, at heights of its own."""
    if right <= left:
        return []
    height = items[-1].bottom - items[0].top
    for x in reversed(_gutters(items, left, right)):
        if not PROSE_GUTTER_RANGE[0] < (x - left) / (right - left) < PROSE_GUTTER_RANGE[1]:
            continue
        cuts = [-1, *(n for n, item in enumerate(items) if _crosses(item, x)), len(items)]
        before, end = max(pairwise(cuts), key=lambda pair: pair[1] - pair[0])
        run = items[before + 1 : end]
        if not run or max(item.bottom for item in run) - run[0].top < MIN_COLUMN_HEIGHT * height:
            continue
        if sum(_is_torn(line, x) for line in _lines(run)) >= MIN_PROSE_LINES:
            continue
        sides = _sides(run, x)
        titles = [_own_titles(side) for side in sides]
        level = any(abs(a - b) < LEVEL for a in titles[0][1:] for b in titles[1][1:])
        if min(map(len, titles)) > 1 and not (level and len(titles[0]) == len(titles[1])):
            return [part for part in (items[: before + 1], *sides, items[end:]) if part]
    return []


def _is_torn(line: Line, x: float) -> bool:
    """No row of the right column starts with its price."""
    return any(a.x1 < x < b.x0 and b.price for a, b in pairwise(line.spans))


def _own_titles(side: list[Item]) -> list[float]:
    """The heights of the headings and sentences that start at a side's left edge."""
    lines = _lines(side)
    if not lines:
        return []
    edge, usual = (
        min(item.x0 for item in side),
        min(median(line.size for line in lines), lines[0].size, lines[-1].size),
    )
    alone = [
        x for x in lines if len(x.spans) == 1 and x.x0 < edge + x.size and not x.spans[0].figure
    ]
    return [x.top for x in alone if x.size > 1.08 * usual or _is_prose(x.spans[0])]
