"""Tells a table's rows from the wrapped lines of their labels."""

import re
from itertools import pairwise

from preisblatt.extract.layout.geometry import Line, Span
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_placeholder

# The lines of one cell are nearer to each other than two rows are, by at least this much.
ROW_PADDING = 0.12
# A line with fewer whole numbers than one in so many cells is part of a header.
MAX_CELLS_PER_FIGURE = 5
_LETTERED = re.compile(r"[a-z]\) ")
# The lines whose prices show where the columns are.
SAMPLE = 12


def is_row(line: Line) -> bool:
    """A line with figures in cells of their own."""
    if len(line.spans) == 1:
        return line.spans[0].price
    figures = sum(span.figure for span in line.spans)
    if line.prices or figures * MAX_CELLS_PER_FIGURE >= len(line.spans):
        return True
    return is_placeholder(line.spans[-1].text)


def gap_between(above: Line, below: Line) -> float:
    """The white space between two lines, in em."""
    return (below.top - above.bottom) / min(above.size, below.size)


def rows_of(lines: list[Line], header: Line | None) -> list[list[Line]]:
    """Give each line without figures to the row that it belongs to, or a row of its own."""
    figures = [span for line in lines[:SAMPLE] for span in line.prices]
    anchors = [
        n
        for n, line in enumerate(lines)
        if is_row(line)
        or any(s.overlap(f.x0, f.x1) > -s.size for s in line.spans[1:] for f in figures)
    ]
    cuts = {0}
    lead = ([header] if header else []) + lines[: anchors[0] + 1]
    if header:
        cuts |= {n for n in _cuts(lead) if n < anchors[0] + 1}
    for above, below in pairwise(anchors):
        cuts |= {above + 1 + n for n in _cuts(lines[above : below + 1])}
    starts = sorted(cuts)
    return [lines[start:end] for start, end in pairwise([*starts, len(lines)])]


def _cuts(stretch: list[Line]) -> list[int]:
    """Which gaps between two rows part rows. Gap n lies under line n of the stretch."""
    gaps = [gap_between(above, below) for above, below in pairwise(stretch)]
    if len(gaps) == 1:
        return [] if gaps[0] < -0.3 and _interlock(*stretch) else [0]
    is_class = len(gaps) == 2 and says("customer.title", fold(stretch[1].text))
    if is_class and min(gaps) > 0 and all(map(_label, stretch)) and stretch[2].text[0].isupper():
        return [0, 1]
    if max(gaps) < -ROW_PADDING:
        return [0, len(gaps) - 1]
    if max(gaps) - min(gaps) > ROW_PADDING and min(gaps) < 0.45:
        cuts = [
            n for n, gap in enumerate(gaps) if gap > min(gaps) + ROW_PADDING and gap > -ROW_PADDING
        ]
        title = (
            len(cuts) == 1
            and cuts[0] < len(gaps) - 1
            and _is_title(stretch[-2], stretch[-1], stretch[0])
        )
        return [*cuts, len(gaps) - 1] if title else cuts
    cuts = [n for n, pair in enumerate(pairwise(stretch)) if not runs_into(*pair)]
    is_unlabelled = _label(stretch[-1]) is None and _label(stretch[0]) is not None
    return cuts or [len(gaps) - 2 if is_unlabelled else len(gaps) // 2]


def runs_into(above: Line, below: Line) -> bool:
    """By their words or by overlap, two lines are one label."""
    if gap_between(above, below) < -ROW_PADDING:
        return True
    if _LETTERED.match(below.text):
        return False
    if not is_row(below) and below.spans[0].figure and _interlock(above, below):
        return True
    first, second = _label(above), _label(below)
    if first is None or second is None:
        return (first is None) != (second is None)
    unclosed = first.text.count("(") > first.text.count(")")
    goes_on = second.text[0] == "(" or (second.text[0].islower() and not is_row(below))
    # "mit Lastgangmessung" starts in lower case too, but titles the rows under it.
    goes_on = goes_on and not says("customer.title", fold(second.text))
    return unclosed or goes_on or says("cell.connector", fold(first.text))


def _label(line: Line) -> Span | None:
    return None if line.spans[0].price else line.spans[0]


def _is_title(line: Line, row: Line, earlier: Line) -> bool:
    """A line just above a row that is set apart from the row's own label."""
    label = _label(row)
    if label is None or gap_between(line, row) < 0:
        return False
    if (
        label.text[0].islower()
        and earlier.text[0].islower()
        and is_row(earlier)
        and line.text[0].isupper()
    ):
        return True
    if _LETTERED.match(line.text) or not (
        runs_into(line, row) or label.text[0].islower() or _is_short(line, label)
    ):
        return True
    return line.bold != label.bold or line.text.endswith(":") or label.x0 > line.x0 + label.size / 2


def _is_short(line: Line, label: Span) -> bool:
    """The rest of a wrapped label is no longer than its first line."""
    return label.x1 - label.x0 <= line.x1 - line.x0


def _interlock(above: Line, below: Line) -> bool:
    """Two lines whose spans are in different columns, as a centred label and its prices are."""
    return all(a.overlap(b.x0, b.x1) < 0 for a in above.spans for b in below.spans)
