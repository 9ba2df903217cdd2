"""Fills a grid of cells with the words that stand in it."""

from bisect import bisect_right
from itertools import pairwise

from preisblatt.extract.document import Cell
from preisblatt.extract.grids import compact
from preisblatt.extract.layout import Box, Boxed, Line, Span
from preisblatt.extract.layout.geometry import Locate, cell_of
from preisblatt.extract.layout.spans import line_of
from preisblatt.extract.pdf.lines import Words
from preisblatt.vocabulary import fold, says

Content = list[Line]
MIN_VERTICAL_RULES = 3
# So many cells of one row with bounds under each other are two rows, and no wrapped range.
MIN_STACKED_CELLS = 3


def ruled_table(cells: list[Box], lines: list[Words], locate: Locate) -> Boxed | None:
    """The table in a grid. Its words are taken out of `lines`.

    None where the rules do not part the figures, as in a frame around a whole page.
    """
    xs = sorted({x for cell in cells for x in (cell.x0, cell.x1)})
    ys = sorted({y for cell in cells for y in (cell.top, cell.bottom)})
    if len(xs) < MIN_VERTICAL_RULES:
        return None
    cells = [part for cell in cells for part in _by_column(cell, xs, lines)]
    owners = {
        (row, column): cell
        for cell in cells
        for row in range(ys.index(cell.top), ys.index(cell.bottom))
        for column in range(xs.index(cell.x0), xs.index(cell.x1))
    }
    contents: dict[Box, Content] = {cell: [] for cell in cells}
    taken: set[Span] = set()
    for line in lines:
        parts: dict[Box, list[Span]] = {}
        for word in line.words if ys[0] < line.words[0].middle < ys[-1] else ():
            at = bisect_right(ys, word.middle) - 1, bisect_right(xs, word.centre) - 1
            if owner := owners.get(at):
                parts.setdefault(owner, []).append(word)
                taken.add(word)
        for owner, words in parts.items():
            contents[owner] += filter(None, [line_of(words)])
    if not _holds_a_table(contents, lines, taken):
        return None
    for line in lines:
        line.words = [word for word in line.words if word not in taken]
    lines[:] = [line for line in lines if line.words]
    whole = {
        box: cell_of([s for x in text for s in x.spans], locate) for box, text in contents.items()
    }
    rows = []
    for row in range(len(ys) - 1):
        boxes = [owners.get((row, column)) for column in range(len(xs) - 1)]
        own = {
            box: contents[box]
            for box in boxes
            if box and (box.top, box.bottom) == (ys[row], ys[row + 1])
        }
        for split in _split(own, locate):
            rows.append([split.get(box, whole[box]) if box else Cell("") for box in boxes])
    return Boxed(compact(rows, list(pairwise(xs))), xs[0], ys[0], xs[-1], ys[-1])


def _by_column(cell: Box, xs: list[float], lines: list[Words]) -> list[Box]:
    """Where rows are shaded in turn, every second one has no rules between its cells."""
    inner = xs[xs.index(cell.x0) : xs.index(cell.x1) + 1]
    inside = (
        line_of([word for word in line.words if cell.x0 < word.centre < cell.x1])
        for line in (lines if len(inner) > MIN_VERTICAL_RULES else ())
        if cell.top < line.words[0].middle < cell.bottom
    )
    rows = [row.spans for row in inside if row]
    spans = [span for row in rows for span in row]
    if any(len(row) > 2 and not any(_crosses(row, x) for x in inner[1:-1]) for row in rows):
        return [Box(x0, cell.top, x1, cell.bottom) for x0, x1 in pairwise(inner)]
    if len(spans) > len(rows) + 1 and not any(span.figure for span in spans):
        edges = [inner[0], *(x for x in inner[1:-1] if not _crosses(spans, x)), inner[-1]]
        return [Box(x0, cell.top, x1, cell.bottom) for x0, x1 in pairwise(edges)]
    return [cell]


def _crosses(spans: list[Span], x: float) -> bool:
    return any(span.x0 + 1 < x <= span.x1 - 1 for span in spans)


def _holds_a_table(contents: dict[Box, Content], lines: list[Words], taken: set[Span]) -> bool:
    inside = [line for content in contents.values() for line in content]
    crowded = [x for x in inside if len(x.spans) > 1 and x.prices and not _is_one_figure(x)]
    figures = [line for line in inside if any(span.figure for span in line.spans)]
    if len(crowded) > len(figures) / 4 or sum(map(bool, contents.values())) < 2:
        return False
    if _lacks_rules_across(contents):
        return False
    if figures:
        return sum(map(_runs_into_header, contents.values())) < 2
    # A ruled header above rows without rules is read together with those rows.
    bottom = max(line.bottom for line in inside)
    below = next((x for x in lines if x.words[0].top > bottom and x.words[0] not in taken), None)
    row = line_of(below.words) if below else None
    return not (row and row.prices and row.top - bottom < 2 * row.size)


def _lacks_rules_across(contents: dict[Box, Content]) -> bool:
    """Rules part only the columns, so that a cell holds a heading and all its figures."""
    top = min(box.top for box in contents)
    firsts = [text for box, text in contents.items() if box.top == top and text]
    heads = [text[0] for text in firsts]
    is_headed = len(heads) > 1 and not any(
        x.spans[0].figure or says("cell.price", x.text) for x in heads
    )
    priced = (sum(says("cell.price", line.text) for line in text) for text in firsts)
    return is_headed and max(priced) > 1


def _runs_into_header(content: Content) -> bool:
    """A heading with a unit over a figure in one cell: the rule under the header is missing."""
    if len(content) < 2 or not content[-1].spans[0].figure or content[0].spans[0].figure:
        return False
    return content[0].text.endswith((")", "]")) and says("unit.measure", fold(content[0].text))


def _is_one_figure(line: Line) -> bool:
    """A number with its unit or currency sign set apart from it."""
    return (
        len(line.spans) == 2
        and Span(line.text, 0, 0, 0, 0, 0).classified().figure
        and not all(s.figure for s in line.spans)
    )


def _split(row: dict[Box, Content], locate: Locate) -> list[dict[Box, Cell]]:
    """A ruled row whose cells list several prices under each other is that many rows."""
    anchors = max(([x for x in text if x.prices] for text in row.values()), key=len, default=[])
    stacked = [text for text in row.values() if sum(x.spans[0].figure for x in text) > 1]
    if len(anchors) < 2 and len(stacked) >= MIN_STACKED_CELLS:
        anchors = stacked[0]
    if len(anchors) < 2:
        return [{}]
    parts: list[dict[Box, list[Span]]] = [{box: [] for box in row} for _ in anchors]
    for box, content in row.items():
        for n, line in enumerate(content):
            distances = [abs(anchor.top - line.top) for anchor in anchors]
            nearest = n if len(content) == len(anchors) else distances.index(min(distances))
            labels_all = len(content) == 1 and (not line.spans[0].figure or min(distances) > 1)
            if len(content) > len(anchors) and line.bottom <= anchors[0].top + 1:
                for part in parts:
                    part[box] += line.spans
            else:
                for part in parts if labels_all and not line.prices else [parts[nearest]]:
                    part[box] += line.spans
    return [{box: cell_of(spans, locate) for box, spans in part.items()} for part in parts]
