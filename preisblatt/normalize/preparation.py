"""Rewrites a document's text where its own habits or its operator file call for it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from preisblatt.extract import Block, Cell, Document, Paragraph, Table
from preisblatt.extract.cleaning import clean
from preisblatt.extract.grids import compact, header_depth
from preisblatt.extract.operators import OperatorFile
from preisblatt.normalize.grid import Row, is_body, is_title
from preisblatt.normalize.numbers import figures_in
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_figure, is_placeholder, is_price

# So many cells such as "1 500 000" show that a sheet parts thousands with spaces.
MIN_SPACED_NUMBERS = 3
# A smaller whole number in a row is its tier's number.
MIN_BOUND = 100
_SPACED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?: \d{3}){1,3}(?![\d.])")
_SPACED_CELL = re.compile(rf"\D{{0,8}}{_SPACED.pattern}")
_LABELLED = re.compile(r"(?:zone|stufe|gruppe|\bg) ?$", re.IGNORECASE)


def with_dotted_thousands(document: Document) -> Document:
    """`1 500 000` as `1.500.000`, on sheets that write all their numbers so."""
    cells = (cell for table in document.tables for row in table.rows for cell in row)
    if (
        sum(bool(_SPACED_CELL.match(cell.text)) for cell in cells if " " in cell.text)
        < MIN_SPACED_NUMBERS
    ):
        return document

    def dotted(number: re.Match[str]) -> str:
        before = number.string[max(number.start() - 8, 0) : number.start()]
        if _LABELLED.search(before) and "g" not in before.lower()[-2:]:
            name, _, rest = number[0].partition(" ")
            return f"{name} {rest.replace(' ', '.')}"
        return number[0].replace(" ", ".")

    return rewritten(document, lambda text: _SPACED.sub(dotted, text))


def with_usual_wordings(document: Document, operator: OperatorFile | None) -> Document:
    """The operator's own words replaced by the usual ones."""
    if operator is None or not operator.wordings:
        return document
    usual = {clean(own).lower(): word for own, word in operator.wordings.items()}
    own = re.compile("|".join(map(re.escape, sorted(usual, key=len, reverse=True))), re.IGNORECASE)
    return rewritten(document, lambda text: own.sub(lambda m: usual.get(m[0].lower(), m[0]), text))


def rewritten(document: Document, change: Callable[[str], str]) -> Document:
    """A copy with each cell and line changed."""

    def block_of(block: Block) -> Block:
        if isinstance(block, Paragraph):
            return Paragraph(
                [Cell(change(c.text) or "-", c.place) for c in block.lines], block.role, block.size
            )
        cells = {cell: Cell(change(cell.text), cell.place) for row in block.rows for cell in row}
        return Table([[cells[cell] for cell in row] for row in block.rows], block.extents)

    return replace(document, blocks=[block_of(block) for block in document.blocks])


def with_headings_lifted(document: Document) -> Document:
    """Tables parted at the titles of the sheet's sections, which spreadsheets set as rows."""
    blocks = [
        part
        for block in document.blocks
        for part in (_parts(block) if isinstance(block, Table) else [block])
    ]
    return replace(document, blocks=blocks)


def _parts(table: Table) -> Iterator[Block]:
    rows, start = table.rows, 0
    for n, row in enumerate(rows):
        if is_title(row) and _starts_section(row[0], rows[n + 1 : n + 4], is_first=n == 0):
            if n > start:
                yield compact(rows[start:n])
            yield Paragraph(
                [cell for cell in dict.fromkeys(row) if cell.text],
                "text" if row[0].text.endswith(".") else "heading",
            )
            start = n + 1
    if start < len(rows):
        yield compact(rows[start:]) if start else table


def _starts_section(title: Cell, below: list[Row], *, is_first: bool) -> bool:
    """It announces an example, or a header of its own follows it."""
    if says("topic.example", fold(title.text)):
        return True
    following = next((row for row in below if not is_title(row)), None)
    is_header = (
        following is not None
        and not is_body(following)
        and len({c for c in following if c.text}) > 1
    )
    return (
        is_header
        and not is_first
        and not any(map(is_placeholder, (cell.text for cell in following or ())))
    )


def with_rests_joined(document: Document) -> Document:
    """Tables of tiers made whole where a footer or a note came between their rows."""
    blocks: list[Block] = []
    last: Table | None = None
    for block in document.blocks:
        if isinstance(block, Table):
            body = block.rows[header_depth(block.rows) :]
            if last and body and _goes_on(last, block.rows[: -len(body)], body[0]):
                last.rows += body
                continue
            block = Table(list(block.rows), block.extents)
            if any(is_price(cell.text) for row in body for cell in row):
                last = block
        blocks.append(block)
    return replace(document, blocks=blocks)


def _goes_on(table: Table, header: list[Row], row: Row) -> bool:
    """The row's lower bound follows on the table's last upper bound, under no other header."""
    if len(row) != len(table.rows[0]):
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
