"""Reads pages into blocks: sets running headers aside, and joins tables over page breaks."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise

from preisblatt.extract.document import Block, Cell, Paragraph, Table
from preisblatt.extract.grids import header_depth
from preisblatt.extract.layout.geometry import Boxed, Item, Line, Page, cell_of
from preisblatt.extract.layout.paragraphs import paragraphs_of
from preisblatt.extract.layout.regions import LEVEL, regions
from preisblatt.extract.layout.rows import outlines
from preisblatt.extract.layout.stranded import carry_header
from preisblatt.extract.layout.tables import table_of
from preisblatt.vocabulary import fold, says, without
from preisblatt.vocabulary.figures import is_unit

# Running headers and footers lie within this share of the page's height from its edge.
MARGIN = 0.13
MAX_FURNITURE_LINES = 4
# Lines of so many words show where running text wraps; tables may be wider than that.
MIN_WRAPPED_WORDS = 9


def read_pages(pages: list[Page]) -> list[Block]:
    """The blocks of all pages in reading order."""
    sizes: Counter[float] = Counter()
    for page in pages:
        for line in page.items:
            if isinstance(line, Line) and not line.footnote:
                sizes[round(line.size, 1)] += sum(len(s.text) for s in line.spans if not s.figure)
    body_size = max(sizes, key=sizes.__getitem__, default=0.0)
    repeats = Counter(key for page in pages for key in {_key(x) for x in _margin_lines(page)})
    blocks: list[Block] = []
    open_table: Table | None = None
    furnitures = [
        [line for line in _margin_lines(page) if _is_furniture(line, repeats, len(pages))]
        for page in pages
    ]
    contents = [
        [item for item in page.items if item not in furniture]
        for page, furniture in zip(pages, furnitures, strict=True)
    ]
    for before, after in pairwise(contents):
        carry_header(before, after)
    for page, furniture, content in zip(pages, furnitures, contents, strict=True):
        blocks += [
            Paragraph([cell_of([s], page.locate)], "furniture") for x in furniture for s in x.spans
        ]
        alone, top = False, 0.0
        for region in regions(content, page.width):
            found = list(_blocks(region, page, body_size))
            rest = found[0] if found and not (alone and abs(region[0].top - top) < LEVEL) else None
            # A table that fills a region and starts level with the next stands beside that one.
            alone, top = len(found) == 1, region[0].top if region else 0.0
            if open_table and isinstance(rest, Table) and _join(open_table, rest):
                found[0] = open_table
                blocks += found[1:]
            else:
                blocks += found
            last = next(
                (b for b in reversed(found) if isinstance(b, Table) or b.role != "footnote"), None
            )
            open_table = last if isinstance(last, Table) else None
    return blocks


def _margin_lines(page: Page) -> list[Line]:
    items = sorted(page.items, key=lambda item: item.top)
    head = [x for x in items[:MAX_FURNITURE_LINES] if x.bottom < MARGIN * page.height]
    foot = [x for x in items[-MAX_FURNITURE_LINES:] if x.top > (1 - MARGIN) * page.height]
    return [item for item in dict.fromkeys(head + foot) if isinstance(item, Line)]


def _key(line: Line) -> str:
    """A line's text without its page number."""
    return " ".join(without("cell.page_number", fold(span.text)).strip() for span in line.spans)


def _is_furniture(line: Line, repeats: Counter[str], pages: int) -> bool:
    if line.prices or line.footnote or any(is_unit(span.text) for span in line.spans):
        return False
    texts = [fold(span.text) for span in line.spans]
    if len(texts) == 1 and says("area.name", texts[0]) and repeats[_key(line)] < pages:
        return False  # It tells whose prices the page holds.
    if len(texts) <= 3 and any(says("cell.page_number", text) for text in texts[-1:]):
        return not any(span.figure for span in line.spans[:-1])
    of_table = any(says(term, text) for text in texts for term in ("column.price", "column.base"))
    of_table = of_table or (len(texts) > 1 and any(says("vat.side", text) for text in texts))
    return len(texts) <= 3 and not of_table and repeats[_key(line)] >= max(2, pages / 2)


def _blocks(items: list[Item], page: Page, body_size: float) -> Iterator[Block]:
    prose = [x for x in items if isinstance(x, Line) and len(x.spans) == 1]
    wrapped = [
        x for x in prose if x.text.count(" ") >= MIN_WRAPPED_WORDS and x.text[-1] not in ".:"
    ]
    edges = sorted(x.x1 for x in (wrapped if len(wrapped) > 2 else items) if isinstance(x, Line))
    right = edges[len(edges) * 3 // 4 if len(wrapped) > 2 else -1] if edges else 0.0
    for _, run in groupby(items, key=type):
        members = list(run)
        yield from (item.table for item in members if isinstance(item, Boxed))
        lines = [item for item in members if isinstance(item, Line)]
        at = 0
        for outline in outlines(lines):
            yield from paragraphs_of(lines[at : outline.start], right, body_size, page.locate)
            yield table_of(outline, page)
            at = outline.end
        yield from paragraphs_of(lines[at:], right, body_size, page.locate)


def _join(table: Table, rest: Table) -> bool:
    """Append a table that goes on with no header or with the same one, and say whether it did."""
    depth = header_depth(rest.rows)
    if depth and _words(rest.rows[:depth]) != _words(table.rows[: header_depth(table.rows)]):
        only_header = header_depth(table.rows) == len(table.rows)
        if not only_header:
            return False
        depth = 0
    targets = _matching_columns(table, rest)
    if targets is None:
        return False
    for row in rest.rows[depth:]:
        cells = dict(zip(targets, row, strict=True))
        table.rows.append([cells.get(n) or Cell("") for n in range(len(table.rows[0]))])
    return True


def _words(rows: list[list[Cell]]) -> list[str]:
    cells = dict.fromkeys(cell for row in rows for cell in row)
    return sorted(word for cell in cells for word in cell.text.split())


def _matching_columns(table: Table, rest: Table) -> list[int] | None:
    width = len(table.rows[0])
    if len(rest.rows[0]) == width:
        return list(range(width))
    if not table.extents or not rest.extents or len(rest.rows[0]) < 2:
        return None
    targets = []
    for x0, x1 in rest.extents:
        shared = [min(x1, right) - max(x0, left) for left, right in table.extents]
        if max(shared) <= 0:
            return None
        targets.append(shared.index(max(shared)))
    return targets if len(set(targets)) == len(targets) else None
