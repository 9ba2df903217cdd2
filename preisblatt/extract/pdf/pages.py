"""A page's ink to lines and ruled tables, with its text upright."""

import math
from collections import Counter
from functools import partial

from preisblatt.extract.layout import Box, Line, Page
from preisblatt.extract.layout.geometry import Item
from preisblatt.extract.layout.spans import line_of
from preisblatt.extract.pdf.cells import grids_of
from preisblatt.extract.pdf.ink import SLANTED, Ink, turned
from preisblatt.extract.pdf.lines import Run, lines_of_words, overprinted
from preisblatt.extract.pdf.ruled import ruled_table
from preisblatt.extract.pdf.wrapped import with_cells_joined
from preisblatt.tariff import Place

# Type of this many times the usual size, and with other text on it, is a watermark.
WATERMARK_SIZE = 2.4


def place_of(ink: Ink, box: Box) -> Place:
    """Where a box is on the page as it is shown."""
    for part, degrees in ink.straightened:
        if part.has(*box.centre):
            (x, y), (cx, cy), angle = box.centre, part.centre, math.radians(degrees)
            dx = (x - cx) * (math.cos(angle) - 1) - (y - cy) * math.sin(angle)
            dy = (x - cx) * math.sin(angle) + (y - cy) * (math.cos(angle) - 1)
            box = Box(box.x0 + dx, box.top + dy, box.x1 + dx, box.bottom + dy)
    x0, top, x1, bottom = box
    return Place(page=ink.number, box=(round(x0, 1), round(top, 1), round(x1, 1), round(bottom, 1)))


def set_watermarks_apart(ink: Ink) -> None:
    """A level watermark is treated like a slanted one."""
    sizes = Counter([glyphs.size for glyphs in ink.glyphs])
    limit = WATERMARK_SIZE * max(sizes, key=sizes.__getitem__, default=0)
    for size in (size for size in sizes if size > limit):
        boxes = [glyphs.box.grown(-size / 4) for glyphs in ink.glyphs if glyphs.size == size]
        small = (glyphs.box for glyphs in ink.glyphs if glyphs.size <= limit)
        rules = (rule for rule in ink.rules if rule.height > rule.width)
        if any(box.meets(other) for other in (*small, *rules) for box in boxes[:50]):
            ink.glyphs = [g._replace(turns=SLANTED) if g.size == size else g for g in ink.glyphs]


def upright_pages(ink: Ink, grids: list[list[Box]] | None) -> list[Page]:
    """One page for each direction of writing, turned so that its text runs left to right."""
    directions = sorted({glyphs.turns for glyphs in ink.glyphs} - {SLANTED})
    return [_page(ink, turns, grids) for turns in directions]


def _page(ink: Ink, turns: int, grids: list[list[Box]] | None) -> Page:
    size = ink.width, ink.height
    width, height = size[::-1] if turns % 2 else size
    upright = partial(turned, turns=turns, width=ink.width, height=ink.height)
    shown = partial(turned, turns=-turns % 4, width=width, height=height)

    def locate(box: Box) -> Place:
        return place_of(ink, shown(box) if turns else box)

    runs = []
    for order, glyphs in enumerate(ink.glyphs):
        text, box, (x, y), type_size, bold, direction, spaced, detached, *_ = glyphs
        if direction == turns:
            if turns:
                box, y = upright(box), upright(Box(x, y, x, y)).top
            runs.append(Run(text, box[0], box[2], y, type_size, bold, spaced, detached, order))
    lines = lines_of_words(runs)
    ink.doubts += [
        ("two figures are printed over each other", shown(b)) for b in overprinted(lines)
    ]
    if grids is None:
        grids = grids_of([upright(rule) for rule in ink.rules] if turns else ink.rules)
    items: list[Item] = [table for grid in grids if (table := ruled_table(grid, lines, locate))]
    loose: list[Line] = []
    for line in lines:
        footnote = any(x <= line.words[0].x0 < x + 3 * line.words[0].size for x in line.marks)
        loose += filter(None, [line_of(line.words, footnote=footnote)])
    items += with_cells_joined(loose)
    return Page(items, width, height, locate, [upright(shade) for shade in ink.shades])
