"""Joins the sentences and tables that a page's layout has parted."""

from dataclasses import replace

from preisblatt.extract import Block, Cell, Document, Paragraph, Table
from preisblatt.extract.grids import compact, header_depth
from preisblatt.normalize.arrange.grid import Row, filled_cells
from preisblatt.normalize.arrange.lifting import with_headings_lifted
from preisblatt.normalize.arrange.spelling import (
    with_decimal_commas,
    with_dotted_thousands,
    with_units_repeated,
)
from preisblatt.notation.numbers import figures_in
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_figure, is_price, is_unit

# A smaller whole number in a row is its tier's number.
MIN_BOUND = 100
MIN_PROSE_CELLS = 4


def arranged(document: Document) -> Document:
    """The document with numbers in one notation, and with tables that are tables alone."""
    document = with_decimal_commas(with_dotted_thousands(with_units_repeated(document)))
    document = with_headings_lifted(with_prose_mended(document))
    return with_rests_joined(with_headers_lent(document))


def with_prose_mended(document: Document) -> Document:
    """A justified line with wide gaps and a price looks like a row. It joins its sentence again."""
    blocks: list[Block] = []
    is_open = False
    for block in (part for whole in document.blocks for part in _last_line_apart(whole)):
        above = blocks[-1] if blocks else None
        runs_on = (
            isinstance(above, Paragraph) and above.role == "text" and above.text[-1] not in ".:"
        )
        is_line = isinstance(block, Table) and len(block.rows) == 1 and _is_prose(block.rows[0])
        if isinstance(block, Table) and is_line and (runs_on or _opens_a_sentence(block.rows[0])):
            block = Paragraph(filled_cells(block.rows[0]))
        else:
            is_line = False
        is_next = is_line or (is_open and isinstance(block, Paragraph) and block.role == "text")
        if isinstance(above, Paragraph) and isinstance(block, Paragraph) and runs_on and is_next:
            blocks[-1] = Paragraph(above.lines + block.lines, "text", above.size)
        else:
            blocks.append(block)
        is_open = is_line
    return replace(document, blocks=blocks)


def _last_line_apart(block: Block) -> list[Block]:
    """Such a line just under a table has become its last row."""
    if isinstance(block, Table) and len(block.rows) > 1 and _opens_a_sentence(block.rows[-1]):
        return [compact(block.rows[:-1]), Table(block.rows[-1:])]
    return [block]


def _opens_a_sentence(row: Row) -> bool:
    """It has a verb, and nearly each cell is one word."""
    texts = [cell.text for cell in filled_cells(row)]
    is_spread = len(texts) > MIN_PROSE_CELLS and sum(" " in text for text in texts) < 2
    return is_spread and _is_prose(row) and says("cell.verb", fold(" ".join(texts)))


def _is_prose(row: Row) -> bool:
    words = [cell.text for cell in row if cell.text[:1].islower() and not is_unit(cell.text)]
    return len(row) >= MIN_PROSE_CELLS and len(words) > 1


def with_headers_lent(document: Document) -> Document:
    """One header serves the rows of both classes, though a class's title stands between them."""
    blocks: list[Block] = []
    header: list[Row] = []
    for block in document.blocks:
        if isinstance(block, Paragraph):
            header = header if says("customer.title", fold(block.text)) else []
        elif depth := header_depth(block.rows):
            header = block.rows[:depth]
        elif not (blocks and isinstance(blocks[-1], Paragraph)):
            header = []
        elif header and 0 <= (lack := len(block.rows[0]) - len(header[0])) <= 1 < len(header[0]):
            lent = [[Cell("")] * lack + row for row in header]
            block = Table(lent + block.rows, block.extents)
        blocks.append(block)
    return replace(document, blocks=blocks)


def with_rests_joined(document: Document) -> Document:
    """Tables of tiers made whole where a footer or a note came between their rows."""
    blocks: list[Block] = []
    last: Table | None = None
    titles: set[str] = set()
    for block in document.blocks:
        if isinstance(block, Table):
            body = block.rows[header_depth(block.rows) :]
            if last and body and _goes_on(last, block.rows[: -len(body)], body[0]):
                last.rows += body
                continue
            block = Table(list(block.rows), block.extents)
            if any(is_price(cell.text) for row in body for cell in row):
                last = block
        elif _is_section(block):
            last = None if block.text not in titles else last
            titles.add(block.text)
        blocks.append(block)
    return replace(document, blocks=blocks)


def _is_section(block: Paragraph) -> bool:
    text = fold(block.text)
    is_title = block.role == "heading" or (block.role == "text" and not says("cell.verb", text))
    return is_title and says("topic.section", text)


def _goes_on(table: Table, header: list[Row], row: Row) -> bool:
    """The row's lower bound follows on the table's last upper bound, under no other header."""
    if len(row) != len(table.rows[0]) or says("bound.width", fold(" ".join(c.text for c in row))):
        return False
    known = {
        word
        for above in table.rows[: header_depth(table.rows)]
        for c in above
        for word in c.text.split()
    }
    if any(word not in known for above in header for cell in above for word in cell.text.split()):
        return False
    ends, starts = (
        [
            f.value
            for cell in cells
            if is_figure(cell.text) and not is_price(cell.text)
            for f in figures_in(cell.text)
        ]
        for cells in (table.rows[-1], row)
    )
    top = max(ends, default=0)
    return top >= MIN_BOUND and any(0 <= start - top <= 1 for start in starts)
