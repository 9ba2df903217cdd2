"""Rewrites a document's text where its own habits or its operator file call for it."""

import re
from collections.abc import Callable
from dataclasses import replace

from preisblatt.extract import Block, Cell, Document, Paragraph, Table
from preisblatt.extract.cleaning import clean
from preisblatt.extract.operators import OperatorFile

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
