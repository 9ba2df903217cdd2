"""Orders the phrases of a table's row cell by cell, as a program would have drawn them.

The layout joins the lines of a wrapped heading or label by that order.
"""

from itertools import permutations

from preisblatt.extract.layout import Box
from preisblatt.extract.layout.geometry import box_of
from preisblatt.extract.ocr.paper import Paper
from preisblatt.extract.ocr.phrases import Phrase

# In heights of a capital letter: the baselines of one cell are no further apart.
MAX_LINE_STEP = 2.1
MAX_PHRASES = 60
# In pixels: rows are this high, and their rules end this near to each other.
ROW_HEIGHTS, SAME_END = (60, 300), 40

Cell = list[Phrase]


def bands_of(paper: Paper) -> list[Box]:
    """What may be one row of a table: a shade, or the room between two shades or rules."""
    level = [rule for rule in paper.rules if rule.width > max(rule.height, ROW_HEIGHTS[1])]
    edges = sorted([*level, *paper.shades], key=lambda box: box.top)
    between = []
    for n, above in enumerate(edges):
        lower = (box for box in edges[n + 1 :] if box.top > above.bottom - SAME_END / 4)
        below = next((b for b in lower if b.x0 < above.x1 and above.x0 < b.x1), None)
        if below and max(abs(above.x0 - below.x0), abs(above.x1 - below.x1)) < SAME_END:
            between.append(above._replace(top=above.bottom, bottom=below.top))
    return [
        box for box in (*paper.shades, *between) if ROW_HEIGHTS[0] < box.height < ROW_HEIGHTS[1]
    ]


def cell_by_cell(phrases: list[Phrase]) -> list[Phrase]:
    """The phrases of one band, which are given row by row."""
    if len(phrases) > MAX_PHRASES:
        return phrases
    cells: list[Cell] = []
    for phrase in phrases:
        if cell := next((c for c in cells if _goes_on(c[-1], phrase, phrases)), None):
            cell.append(phrase)
        else:
            cells.append([phrase])
    rows: list[list[tuple[Box, Cell]]] = []
    for cell in cells:
        box = box_of([phrase.box for phrase in cell])
        if not rows or box.top > max(other.bottom for other, _ in rows[-1]):
            rows.append([])
        rows[-1].append((box, cell))
    ordered: list[Phrase] = []
    for row in rows:
        if any(_is_over(upper, lower) for (upper, _), (lower, _) in permutations(row, 2)):
            return phrases  # A heading spans others, and the layout sorts those out by itself.
        for _, cell in sorted(row, key=lambda pair: pair[0].x0):
            ordered += cell
    return ordered


def _goes_on(above: Phrase, below: Phrase, phrases: list[Phrase]) -> bool:
    step = (below.baseline - above.baseline) / max(above.height, below.height)
    under = [p for p in phrases if p.baseline == below.baseline and _is_over(above.box, p.box)]
    return 1 < step < MAX_LINE_STEP and under == [below]


def _is_over(upper: Box, lower: Box) -> bool:
    return upper.centre[1] < lower.top and upper.x0 < lower.x1 and lower.x0 < upper.x1
