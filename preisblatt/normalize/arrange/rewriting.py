"""Rewrites a document's text where its own habits or its operator file call for it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import takewhile

from preisblatt.extract import Block, Cell, Document, Paragraph, Table
from preisblatt.extract.cleaning import clean
from preisblatt.extract.grids import compact, header_depth
from preisblatt.extract.operators import OperatorFile
from preisblatt.normalize.arrange.grid import Row, is_body, is_title
from preisblatt.notation.numbers import figures_in
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_figure, is_placeholder, is_price, is_unit

# So many cells such as "1 500 000" show that a sheet parts thousands with spaces.
MIN_SPACED_NUMBERS = 3
# So many cells such as "2.76" show that a sheet has decimal points.
MIN_POINTED_NUMBERS = 8
# A smaller whole number in a row is its tier's number.
MIN_BOUND = 100
MIN_SENTENCE_WORDS = 6
MIN_PROSE_LINES = 3
_BARE_PRICE = re.compile(r"[\d.]+,\d+")
_POSITION = re.compile(r"\d{1,2}(?:00?|\.0*)?|[A-Z]\.?")
_UNIT_AFTER_BOTH = re.compile(
    r"(\d,\d+) \(([\d.]+,\d+)\) ((?:€|EUR|Euro|Cent|[Cc]t)\S*(?: (?:im|je|pro) \w+)?)"
)
_NUMBERED = re.compile(r"(?:[a-h]\)|\d\.\d?|\(\d\)|[IVX]{1,3}\.) [A-ZÄÖÜ]")
_SPACED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?: \d{3}| \d{6}){1,3}(?![\d.])")
_SPACED_CELL = re.compile(rf"(?:\D{{0,8}}|.{{1,20}}[<≤] ?){_SPACED.pattern}")
_POINTED = re.compile(r"\d+\.\d+")
_SURELY_POINTED = re.compile(r"\d+\.(?:\d\d?|\d{4,})|0\.\d{3}")
_SURELY_GERMAN = re.compile(r"[\d.]+,\d|\d{1,3}\.\d{3}\.\d{3}|\d{1,3}\.000$")
_LABELLED = re.compile(r"(?:zone|stufe|gruppe|\bg) ?$", re.IGNORECASE)


def arranged(document: Document) -> Document:
    """The document with numbers in one notation, and with tables that are tables alone."""
    if any(_UNIT_AFTER_BOTH.search(paragraph.text) for paragraph in document.paragraphs):
        document = rewritten(document, lambda text: _UNIT_AFTER_BOTH.sub(r"\1 \3 (\2 \3)", text))
    document = with_decimal_commas(with_dotted_thousands(document))
    document = with_headings_lifted(with_prose_mended(document))
    return with_rests_joined(with_headers_lent(document))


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
        return document
    numbers = set(filter(_POINTED.fullmatch, texts))
    return rewritten(document, lambda text: text.replace(".", ",") if text in numbers else text)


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


def with_prose_mended(document: Document) -> Document:
    """A justified line with wide gaps and a price looks like a row. It joins its sentence again."""
    blocks: list[Block] = []
    is_open = False
    for block in document.blocks:
        above = blocks[-1] if blocks else None
        is_line = isinstance(block, Table) and len(block.rows) == 1 and _is_prose(block.rows[0])
        if isinstance(above, Paragraph) and above.role == "text" and above.text[-1] not in ".:":
            if isinstance(block, Table) and is_line:
                cells = _filled(block.rows[0])
                blocks[-1], is_open = Paragraph(above.lines + cells, above.role, above.size), True
                continue
            if isinstance(block, Paragraph) and is_open and block.role == "text":
                blocks[-1], is_open = (
                    Paragraph(above.lines + block.lines, "text", above.size),
                    False,
                )
                continue
        blocks.append(block)
        is_open = False
    return replace(document, blocks=blocks)


def _is_prose(row: Row) -> bool:
    words = [cell.text for cell in row if cell.text[:1].islower() and not is_unit(cell.text)]
    return len(row) > MIN_PROSE_LINES and len(words) > 1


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
    heads = {n for n, row in enumerate(table.rows) if not is_body(row) and _filled(row)[1:]}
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
                yield from (Paragraph(_filled(above), "furniture") for above in rows[start:n])
            yield Paragraph(_filled(row), "text" if row[0].text.endswith(".") else "heading")
            start = n + 1
    yield from _without_sentences(_under(header, rows[start:]), None if start else table)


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
    return cells if runs_on and is_prose else []


def _under(header: list[Row], rows: list[Row]) -> list[Row]:
    """A section's rows under the list's header, unless they have one or carry their own units."""
    bare = any(_BARE_PRICE.fullmatch(cell.text) for row in rows for cell in row)
    return header + rows if bare and is_body(rows[0]) else rows


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in dict.fromkeys(row) if cell.text]


def _without_number(row: Row, *, in_header: bool) -> Row:
    """A title's row without the position number or the empty cells before it."""
    filled = _filled(row)
    is_numbered = len(filled) == 2 and _POSITION.fullmatch(row[0].text)
    is_centred = (
        len(filled) == 1 and len(row) > 2 and not (row[0].text or row[-1].text or in_header)
    )
    name = fold(filled[-1].text) if is_numbered or is_centred else ""
    is_named = says("topic.section", name) or says("topic.example", name)
    return [filled[-1]] * len(row) if is_named else row


def _is_price_list(rows: list[Row]) -> bool:
    """One long table holds prices for each kWh, and further down the fees of another section."""
    titles = [
        fold(row[0].text)
        for row in rows
        if is_title(row) and says("topic.section", fold(row[0].text))
    ]
    cells = (cell.text.lower() for row in rows if titles and is_body(row) for cell in row)
    return any(says("unit.rate", text) for text in cells) and (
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
        elif block.role == "heading" and says("topic.section", fold(block.text)):
            last = None if block.text not in titles else last
            titles.add(block.text)
        blocks.append(block)
    return replace(document, blocks=blocks)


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
