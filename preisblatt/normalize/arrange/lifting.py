"""Lifts the headings and sentences that spreadsheets set as rows out of their tables."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from preisblatt.extract import Block, Cell, Document, Paragraph, Table
from preisblatt.extract.grids import compact
from preisblatt.normalize.arrange.grid import Row, filled_cells, is_body, is_title
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_figure, is_placeholder, is_price
from preisblatt.vocabulary.rules import parse

MIN_SENTENCE_WORDS = 6
MIN_PROSE_LINES = 3
_BARE_PRICE = re.compile(r"[\d.]+,\d+")
_POSITION = re.compile(r"\d{1,2}(?:00?|\.0*)?|[A-Z]\.?")
_NUMBERED = re.compile(r"(?:[a-h]\)|\d\.\d?|\(\d\)|[IVX]{1,3}\.) [A-ZÄÖÜ]")


def with_headings_lifted(document: Document) -> Document:
    """Tables parted at the titles of the sheet's sections, which spreadsheets set as rows."""
    blocks = [
        part
        for block in document.blocks
        for part in (_parts(block) if isinstance(block, Table) else [block])
    ]
    return replace(document, blocks=blocks)


def _parts(table: Table) -> Iterator[Block]:
    if beside := _prose_beside(table):
        yield from _parts(compact([row[:-1] for row in table.rows]))
        yield Paragraph(beside)
        return
    table = _with_words_as_header(_without_column_numbers(table))
    heads = {n for n, row in enumerate(table.rows) if not is_body(row) and filled_cells(row)[1:]}
    rows = [
        _without_number(row, in_header=bool({n - 1, n + 1} & heads))
        for n, row in enumerate(table.rows)
    ]
    if len(rows) == 1 and is_title(rows[0]) and says("topic.section", fold(rows[0][0].text)):
        yield Paragraph(rows[0][:1], "heading")
        return
    is_list = _is_price_list(rows)
    header = list(takewhile(lambda row: not is_body(row) and not is_title(row), rows)) * is_list
    start = 0
    for n, row in enumerate(rows):
        is_example = says("topic.example", fold(row[0].text)) and any(map(is_body, rows[start:n]))
        is_section = (
            is_title(row)
            and not _is_remark(row[0])
            and (is_list or _starts_section(rows, start, n))
        )
        if is_section or (is_example and is_body(row)):
            if any(map(is_body, rows[start:n])) or not is_list:
                yield from _without_sentences(_under(header, rows[start:n]), None)
            else:
                yield from (Paragraph(filled_cells(above), "furniture") for above in rows[start:n])
            yield Paragraph(filled_cells(row), "text" if row[0].text.endswith(".") else "heading")
            start = n + 1
    yield from _without_sentences(
        _under(header, rows[start:]), None if start else Table(rows, table.extents)
    )


def _without_column_numbers(table: Table) -> Table:
    """A row that reads (1), (2), (3) only numbers the columns."""
    numbers = [f"({n})" for n in range(1, len(table.rows[0]) + 1)]
    rows = [row for row in table.rows if [cell.text for cell in row] != numbers]
    return Table(rows, table.extents) if 0 < len(rows) < len(table.rows) else table


def _with_words_as_header(table: Table) -> Table:
    """Where each cell of a column reads like "Messung 3,45 €/a", its word is the heading."""
    if len(table.rows) < 2 or len(table.rows[0]) < 2 or any(map(is_body, table.rows)):
        return table
    split = [[cell.text.partition(" ") for cell in row[1:]] for row in table.rows]
    words = [[word for word, _, _ in row] for row in split]
    if words.count(words[0]) < len(words) or not all(is_price(x[2]) for row in split for x in row):
        return table
    rows = [
        [row[0], *(replace(cell, text=cell.text.partition(" ")[2]) for cell in row[1:])]
        for row in table.rows
    ]
    return Table([[Cell(""), *map(Cell, words[0])], *rows], table.extents)


def _prose_beside(table: Table) -> list[Cell]:
    """The lines of a last column that is running text with prices of its own."""
    cells = list(dict.fromkeys(row[-1] for row in table.rows if row[-1].text))
    if len(cells) < MIN_PROSE_LINES or len(table.rows[0]) < MIN_PROSE_LINES:
        return []
    if any(row[-1] in row[:-1] or is_figure(row[-1].text) for row in table.rows if row[-1].text):
        return []
    text = " ".join(cell.text for cell in cells)
    runs_on = 2 * sum(cell.text.endswith(".") for cell in cells) < len(cells)
    is_prose = text.endswith(".") and says("cell.verb", fold(text)) and says("cell.price", text)
    is_example = says("topic.example", fold(cells[0].text)) and says("cell.price", text)
    return cells if (runs_on and is_prose) or is_example else []


def _under(header: list[Row], rows: list[Row]) -> list[Row]:
    """A section's rows under the list's header, unless they have one or carry their own units."""
    bare = any(_BARE_PRICE.fullmatch(cell.text) for row in rows for cell in row)
    return header + rows if bare and is_body(rows[0]) else rows


def _without_number(row: Row, *, in_header: bool) -> Row:
    """A title's row without the position number or the empty cells before it."""
    if (
        len(row) > 2
        and len({cell.text for cell in row}) == 1
        and says("topic.section", fold(row[0].text))
    ):
        return row[:1] * len(row)  # Converters repeat a merged cell's text.
    filled = filled_cells(row)
    is_numbered = len(filled) == 2 and _POSITION.fullmatch(row[0].text)
    is_centred = (
        len(filled) == 1 and len(row) > 2 and not (row[0].text or row[-1].text or in_header)
    )
    name = fold(filled[-1].text) if is_numbered or is_centred else ""
    is_named = says("topic.section", name) or says("topic.example", name)
    is_named |= bool(
        is_numbered and len(row) > 2 and (row[1] is row[-1] or parse(name).has("pays"))
    )
    return [filled[-1]] * len(row) if is_named else row


def _is_price_list(rows: list[Row]) -> bool:
    """One long table holds prices for each kWh, and further down the fees of another section."""
    titles = [
        fold(row[0].text)
        for row in rows
        if is_title(row) and says("topic.section", fold(row[0].text))
    ]
    cells = (cell.text.lower() for row in rows if titles and is_body(row) for cell in row)
    is_tiered = titles and any(says("column.price", fold(cell.text)) for cell in rows[0][1:])
    return bool(is_tiered or any(says("unit.rate", text) for text in cells)) and (
        len(titles) > 1 or not is_title(rows[0]) or _is_headless(rows)
    )


def _is_headless(rows: list[Row]) -> bool:
    return len(rows) > 1 and is_body(rows[1])


def _without_sentences(rows: list[Row], whole: Table | None) -> Iterator[Block]:
    """A row that is one sentence, or one price in words, is a remark under the table."""
    remarks = [row for row in rows if is_title(row) and _is_remark(row[0])]
    kept = [row for row in rows if row not in remarks] if remarks else rows
    if kept:
        yield whole if whole and not remarks else compact(kept)
    for cell in (row[0] for row in remarks):
        yield Paragraph([cell], "footnote" if cell.marks or cell.text[0] == "*" else "text")


def _is_remark(cell: Cell) -> bool:
    is_sentence = cell.text.endswith(".") and says("cell.verb", fold(cell.text))
    has_price = says("cell.price", cell.text) and says("cell.money", fold(cell.text))
    return has_price or (is_sentence and len(cell.text.split()) >= MIN_SENTENCE_WORDS)


def _starts_section(rows: list[Row], start: int, at: int) -> bool:
    """A title announces an example, has a header of its own, or is numbered in a plain list."""
    title = rows[at][0].text
    if says("topic.example", fold(title)):
        return True
    following = next((row for row in rows[at + 1 : at + 4] if not is_title(row)), [])
    if following and is_body(following):
        return at > start and is_body(rows[start]) and bool(_NUMBERED.match(title))
    is_header = len({cell for cell in following if cell.text}) > 1
    return (
        is_header
        and (at > 0 or bool(_NUMBERED.match(title)))
        and not any(is_placeholder(cell.text) for cell in following)
    )
