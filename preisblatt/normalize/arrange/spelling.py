"""Writes numbers and words in one way, where a sheet's habits or its operator file differ."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from preisblatt.extract import Block, Document, Paragraph, Table
from preisblatt.extract.cleaning import clean
from preisblatt.extract.operators import OperatorFile
from preisblatt.vocabulary import fold, says

# So many cells such as "1 500 000" show that a sheet parts thousands with spaces.
MIN_SPACED_NUMBERS = 3
# So many cells such as "2.76" show that a sheet has decimal points.
MIN_POINTED_NUMBERS = 8
_UNIT_AFTER_BOTH = re.compile(
    r"(\d,\d+) \(([\d.]+,\d+)\) ((?:€|EUR|Euro|Cent|[Cc]t)[^\s;,]*(?: (?:im|je|pro) \w+)?)"
)
_SPACED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?: \d{3}| \d{6}){1,3}(?![\d.])")
_SPACED_CELL = re.compile(rf"(?:\D{{0,8}}|.{{1,20}}[<≤] ?){_SPACED.pattern}")
_POINTED = re.compile(r"\d+\.\d+")
_SURELY_POINTED = re.compile(r"\d+\.(?:\d\d?|\d{4,})|0\.\d{3}")
_CENTS_AFTER_A_POINT = re.compile(r"\d+\.\d\d")
_SURELY_GERMAN = re.compile(r"[\d.]+,\d|\d{1,3}\.\d{3}\.\d{3}|\d{1,3}\.000$")
_LABELLED = re.compile(r"(?:zone|stufe|gruppe|\bg) ?$", re.IGNORECASE)


def with_units_repeated(document: Document) -> Document:
    """`10,00 (11,90) €` as `10,00 € (11,90 €)`."""
    if not any(_UNIT_AFTER_BOTH.search(paragraph.text) for paragraph in document.paragraphs):
        return document
    return rewritten(document, lambda text: _UNIT_AFTER_BOTH.sub(r"\1 \3 (\2 \3)", text))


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
        return f"{int(number[0].replace(' ', '')):,}".replace(",", ".")

    return rewritten(document, lambda text: _SPACED.sub(dotted, text))


def with_decimal_commas(document: Document) -> Document:
    """`2.76` as `2,76`, where a converter wrote a workbook's numbers and no cell is German."""
    rows = [row for table in document.tables for row in table.rows]
    texts = [cell.text for row in rows for cell in row[1:]]
    pointed = sum(bool(_SURELY_POINTED.fullmatch(text)) for text in texts)
    if pointed < MIN_POINTED_NUMBERS or any(_SURELY_GERMAN.match(text) for text in texts):
        numbers = {text for table in document.tables for text in _in_pointed_columns(table)}
    else:
        numbers = set(filter(_POINTED.fullmatch, texts))
    if not numbers:
        return document
    return rewritten(document, lambda text: text.replace(".", ",") if text in numbers else text)


def _in_pointed_columns(table: Table) -> Iterator[str]:
    """A column of amounts that was pasted from elsewhere: each figure has a point and cents."""
    for column in list(zip(*table.rows, strict=False))[1:]:
        texts = [cell.text for cell in column if cell.text[:1].isdigit()]
        if texts and all(map(_CENTS_AFTER_A_POINT.fullmatch, texts)):
            is_money = any(says("unit.currency", fold(cell.text)) for cell in column)
            yield from texts if is_money else ()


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
                [replace(c, text=change(c.text) or "-") for c in block.lines],
                block.role,
                block.size,
            )
        cells = {cell: replace(cell, text=change(cell.text)) for row in block.rows for cell in row}
        return Table([[cells[cell] for cell in row] for row in block.rows], block.extents)

    return replace(document, blocks=[block_of(block) for block in document.blocks])
