"""Joins the lines of wrapped cells by the order in which they were drawn.

Programs draw a table cell by cell. So where text goes on under itself, and then jumps back up to
the right, those lines were one cell. Geometry alone often cannot tell.
"""

from preisblatt.extract.document import join_lines
from preisblatt.extract.layout import Line, Span
from preisblatt.extract.layout.geometry import box_of
from preisblatt.vocabulary import says

# In em: the lines of one cell are no further apart.
MAX_LEADING = 0.5
MAX_CELL_LINES = 10
MAX_CELL_LINE_LENGTH = 60

Stack = list[Span]


def with_cells_joined(lines: list[Line]) -> list[Line]:
    """The lines, with each row that has a wrapped cell as one line."""
    spans = sorted((span for line in lines for span in line.spans), key=lambda span: span.order)
    joined: list[Line] = []
    taken: set[Span] = set()
    for row in _rows(_stacks(spans, {span: line for line in lines for span in line.spans})):
        if len(row) > 1 and any(len(stack) > 1 for stack in row) and _is_one_row(row):
            joined.append(Line([_cell(stack) for stack in row]))
            taken.update(span for stack in row for span in stack)
    rest = (([s for s in line.spans if s not in taken], line) for line in lines)
    kept = [line if own == line.spans else Line(own, line.footnote) for own, line in rest if own]
    return sorted(kept + joined, key=lambda line: line.top)


def _stacks(spans: list[Span], lines: dict[Span, Line]) -> list[Stack]:
    """Spans that were drawn one after the other, each right under the last."""
    stacks: list[Stack] = []
    for span in spans:
        beside = stacks[-2] if len(stacks) > 1 and stacks[-2][0].x1 <= stacks[-1][0].x0 else []
        if (
            stacks
            and _goes_on(stacks[-1][-1], span, lines[span])
            and all(s.x1 <= span.x0 for s in beside)
        ):
            stacks[-1].append(span)
        else:
            stacks.append([span])
    return stacks


def _goes_on(above: Span, below: Span, line: Line) -> bool:
    gap = (below.top - above.bottom) / above.size
    alike = (
        above.size == below.size and above.bold == below.bold and not (above.price or below.price)
    )
    if not alike or not -MAX_LEADING < gap < MAX_LEADING:
        return False
    return [span for span in line.spans if above.overlap(span.x0, span.x1) > 0] == [below]


def _rows(stacks: list[Stack]) -> list[list[Stack]]:
    """Stacks that were drawn from left to right at one height."""
    rows: list[list[Stack]] = []
    for stack in stacks:
        own = box_of(stack)
        row = box_of([span for cell in rows[-1] for span in cell]) if rows else None
        if row and own.x0 >= row.x1 - 1 and own.top < row.bottom and row.top < own.bottom:
            rows[-1].append(stack)
        else:
            rows.append([stack])
    return rows


def _is_one_row(row: list[Stack]) -> bool:
    """Not two columns of prose or of sums, nor a title that stands just above a row's label."""
    wrapped = [span for stack in row if len(stack) > 1 for span in stack]
    if max(map(len, row)) > MAX_CELL_LINES or any(_is_running_text(s.text) for s in wrapped):
        return False
    first, others = box_of(row[0]), box_of([span for stack in row[1:] for span in stack])
    on_last_line = (
        len(row[0]) > 1 and abs(first.bottom - others.bottom) < 1 < others.top - first.top
    )
    return not (on_last_line and any(stack[0].figure for stack in row))


def _is_running_text(text: str) -> bool:
    return len(text) > MAX_CELL_LINE_LENGTH or "=" in text or says("cell.price", text)


def _cell(stack: Stack) -> Span:
    if len(stack) == 1:
        return stack[0]
    text = join_lines([span.text for span in stack])[0]
    marks = tuple(mark for span in stack for mark in span.marks)
    return Span(text, *box_of(stack), stack[0].size, stack[0].bold, marks=marks).classified()
