"""Takes text that is struck through out of a page's ink."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import accumulate, groupby

from preisblatt.extract.layout import Box
from preisblatt.extract.layout.geometry import box_of
from preisblatt.extract.pdf.ink import SLANTED, Glyphs, Ink, Stroke, turned

Line = Box | Stroke
# In em: a strike runs this far above the baseline. An underline or a fraction's bar does not.
LOWEST, HIGHEST = 0.14, 0.56
# In em: a strike that is made for some words ends this near to them.
REACH = 2.5
MIN_LENGTH = 0.4

_PRICE = re.compile(r"\d,\d")
_WORD = re.compile(r"[^\W\d]{3}|G ?\d")


def remove_struck(ink: Ink, is_drawn: Callable[[Line, Box], bool]) -> None:
    """Move struck glyphs to `hidden`. A line that may as well be a table's rule raises a doubt."""
    struck: dict[int, list[tuple[float, float]]] = {}
    for turns in {glyphs.turns for glyphs in ink.glyphs} - {SLANTED}:
        for line, crossed, is_tight in _crossings(ink, turns):
            text = "".join(" " * ink.glyphs[n].spaced + ink.glyphs[n].text for n in crossed)
            box = box_of([ink.glyphs[n].box for n in crossed])
            if not (is_tight or _PRICE.search(text)) or not is_drawn(line, box):
                continue
            if is_tight or (isinstance(line, Box) and _WORD.search(text)):
                for n, share in crossed.items():
                    struck.setdefault(n, []).append(share)
                ink.rules = [rule for rule in ink.rules if rule is not line]
            else:
                ink.doubts.append((f"a line runs through {text.strip()[:40]!r}", box))
    if struck:
        parts = [p for n, glyphs in enumerate(ink.glyphs) for p in _parts(glyphs, struck.get(n))]
        ink.glyphs = [glyphs for glyphs, is_struck in parts if not is_struck]
        ink.hidden += [glyphs for glyphs, is_struck in parts if is_struck]


def _crossings(ink: Ink, turns: int) -> Iterator[tuple[Line, dict[int, tuple[float, float]], bool]]:
    """Each line through text, with the stretch of each word that it covers, from 0 to 1."""

    def upright(box: Box) -> Box:
        return turned(box, turns, ink.width, ink.height) if turns else box

    rows: dict[tuple[float, float], list[int]] = {}
    for n, glyphs in enumerate(ink.glyphs):
        if glyphs.turns == turns:
            baseline = upright(Box(*glyphs.origin * 2)).top if turns else glyphs.origin[1]
            rows.setdefault((baseline, glyphs.size), []).append(n)
    level = [(box, rule) for rule in ink.rules if (box := upright(rule)).width > box.height]
    level.sort(key=lambda pair: pair[0].top + pair[0].bottom)
    heights = [(box.top + box.bottom) / 2 for box, _ in level]
    slanted = [(sorted(upright(Box(*end * 2))[:2] for end in s), s) for s in ink.strokes]
    found: dict[Line, tuple[float, float, list[int]]] = {}
    for (baseline, size), row in rows.items():
        top, bottom = baseline - HIGHEST * size, baseline - LOWEST * size
        for box, rule in level[bisect_left(heights, top) : bisect_right(heights, bottom)]:
            found.setdefault(rule, (box.x0, box.x1, []))[2].extend(row)
        for ((x0, y0), (x1, y1)), stroke in slanted:
            if min(y0, y1) < bottom and top < max(y0, y1):
                # Where it runs within the height of the row's figures.
                ends = (baseline + 0.2 * size, baseline - 0.9 * size)
                a, b = sorted(x0 + (x1 - x0) * (y - y0) / (y1 - y0 or 1) for y in ends)
                met = [n for n in row if upright(ink.glyphs[n].box).meets(Box(a, top, b, bottom))]
                is_short = abs(y1 - y0) < 2 * size
                found.setdefault(stroke, (x0, x1, []))[2].extend(row if is_short else met)
    for line, (x0, x1, row) in found.items():
        boxes = {n: upright(ink.glyphs[n].box) for n in row}
        shares = {n: _share(box, x0, x1) for n, box in boxes.items()}
        crossed = {
            n: (a, b) for n, (a, b) in shares.items() if (b - a) * len(ink.glyphs[n].text) > 0.6
        }
        if crossed:
            words = box_of([boxes[n] for n in crossed])
            size = max(ink.glyphs[n].size for n in crossed)
            is_tight = words.x0 - x0 < REACH * size > x1 - words.x1 and words.height < 2 * size
            if x1 - x0 > MIN_LENGTH * size:
                yield line, crossed, is_tight


def _share(box: Box, x0: float, x1: float) -> tuple[float, float]:
    width = box.width or 1
    return max((x0 - box.x0) / width, 0), min((x1 - box.x0) / width, 1)


def _parts(glyphs: Glyphs, shares: list[tuple[float, float]] | None) -> list[tuple[Glyphs, bool]]:
    """An old price may be struck with the new one right beside it, in one word."""
    if not shares:
        return [(glyphs, False)]
    edges = list(accumulate((0.5 if c in ".,:;il/()" else 1 for c in glyphs.text), initial=0.0))
    edges = [edge / edges[-1] for edge in edges]

    def is_struck(n: int) -> bool:
        return any(a <= (edges[n] + edges[n + 1]) / 2 <= b for a, b in shares)

    runs = [(struck, list(run)) for struck, run in groupby(range(len(glyphs.text)), is_struck)]
    is_most = sum(b - a for a, b in shares) > 0.7
    if is_most or glyphs.turns:
        return [(glyphs, True)]
    parts = []
    for struck, run in runs:
        x0, x1 = (glyphs.box.x0 + glyphs.box.width * edges[n] for n in (run[0], run[-1] + 1))
        text, box = glyphs.text[run[0] : run[-1] + 1], glyphs.box._replace(x0=x0, x1=x1)
        parts.append((glyphs._replace(text=text, box=box, origin=(x0, glyphs.origin[1])), struck))
    return parts
