"""Carries a table's header over a page break, where the break has cut it from its rows."""

from dataclasses import replace

from preisblatt.extract.layout.geometry import Item, Line

# In em: a header follows the text above it, where a footer stands apart.
MAX_GAP_ABOVE = 3.0
LEADING = 0.3


def carry_header(before: list[Item], after: list[Item]) -> None:
    """Move the last line of one page to the top of the next, if it heads the rows there."""
    ending = sorted((x for x in before if not _is_footnote(x)), key=lambda item: item.top)[-2:]
    opening = sorted(after, key=lambda item: item.top)[:2]
    lines = [item for item in opening if isinstance(item, Line)]
    if len(ending) < 2 or not opening or len(lines) < len(opening):
        return
    above, header = ending
    if not isinstance(header, Line) or header.top - above.bottom > MAX_GAP_ABOVE * header.size:
        return
    if _heads(header, lines):
        shift = lines[0].top - LEADING * header.size - header.bottom
        spans = [replace(s, top=s.top + shift, bottom=s.bottom + shift) for s in header.spans]
        before.remove(header)
        after.insert(0, Line(spans))


def _is_footnote(item: Item) -> bool:
    return isinstance(item, Line) and bool(item.footnote)


def _heads(header: Line, lines: list[Line]) -> bool:
    """Words over the prices of a row that has no header, or only the lower line of one."""
    row = lines[0] if lines[0].prices else lines[-1]
    if header.prices or not row.prices or not 2 < len(header.spans) <= len(row.spans):
        return False
    if row is not lines[0] and lines[0].x0 < row.spans[0].x1:
        return False
    over = [s for s in header.spans if any(s.overlap(p.x0, p.x1) > -s.size for p in row.prices)]
    return 2 * len(over) >= len(header.spans) - 1
