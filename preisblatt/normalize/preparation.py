"""Rewrites a document's text where its own habits or its operator file call for it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from preisblatt.extract import Block, Cell, Document, Paragraph, Table
from preisblatt.extract.cleaning import clean
from preisblatt.extract.grids import compact
from preisblatt.extract.operators import OperatorFile
from preisblatt.normalize.grid import Row, is_body, is_title
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_placeholder

# So many cells such as "1 500 000" show that a sheet parts thousands with spaces.
MIN_SPACED_NUMBERS = 3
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
            yield Paragraph([row[0]], "text" if row[0].text.endswith(".") else "heading")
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
