"""A text file to blocks. Its lines are set on a page of fixed-width type, and read like a PDF's."""

import re
from collections.abc import Iterator

from preisblatt.extract.cleaning import clean_cell, starts_with_mark, without_leaders
from preisblatt.extract.document import Block, Table
from preisblatt.extract.layout import Box, Boxed, Line, Page, Span, read_pages
from preisblatt.extract.layout.geometry import Item
from preisblatt.extract.layout.spans import line_of
from preisblatt.extract.text.delimited import (
    belongs_to_rows,
    delimited_table,
    is_delimited,
    with_outer_bars,
)
from preisblatt.extract.text.flowed import flowed_tables
from preisblatt.extract.text.listed import listed_tables
from preisblatt.extract.text.markup import heading_level, is_bold, plain_text
from preisblatt.tariff import Place

TYPE_SIZE, CHARACTER_WIDTH, LINE_HEIGHT = 10.0, 5.0, 12.0
# A converter writes a paragraph as one line. Past this length a line has no columns.
MAX_LAID_OUT_LENGTH = 400
MAX_BLANK_LINES_IN_TABLE = 2

_WORD = re.compile(r"[^ \t]+")
# An e-mail that was answered or forwarded.
_QUOTED = re.compile(r"^>(?: |(?=\r?$))", re.MULTILINE)
_ORNAMENT = re.compile(r"[\s=_*+|-]{3,}")
_MARK_ALONE = re.compile(r"\s*(?:[\da-h]\)|\*{1,3}\)?|\d)\s*")
_PRICE = re.compile(r"\d,\d\d")
# A raised digit between the headings of a table, set down on their line.
_STRAY_MARK = re.compile(r"^(\s*[^\d\s]\D{2,200}?  )\d(?!\S)(?=\D*$)")
_SPACED_OUT = re.compile(r"\S {2,}\S")


def read_text(text: str, first_line: int = 1) -> list[Block]:
    """The blocks of a text. A form feed starts a new page."""
    pages = []
    if len(_QUOTED.findall(text)) > text.count("\n") / 2:
        text = _QUOTED.sub("", text)
    for part in text.split("\f"):
        lines = with_outer_bars(part.split("\n"))
        pages.append(_page(lines, first_line))
        first_line += len(lines) - 1
    return read_pages([page for page in pages if page.items])


def _page(lines: list[str], first: int) -> Page:
    # Empty lines count at most twice, and only once where every second line is empty.
    filled = [n for n, line in enumerate(lines) if line.strip()]
    tables = {start: (end, table) for start, end, table in _tables(lines, first)}
    items: list[Item] = []
    end, after_mark = 0, False
    for n in filled:
        top = n * LINE_HEIGHT
        if n in tables:
            end, table = tables[n]
            if table.rows:
                items.append(
                    Boxed(table, 0, top, MAX_LAID_OUT_LENGTH * CHARACTER_WIDTH, top + TYPE_SIZE)
                )
        elif n >= end and not _ORNAMENT.fullmatch(lines[n]):
            if _MARK_ALONE.fullmatch(lines[n]):
                after_mark = len(lines[n]) - len(lines[n].lstrip()) < 4
            elif line := _line(lines[n], top, footnote=after_mark):
                items.append(line)
                after_mark = False
    height = (filled[-1] + 1) * LINE_HEIGHT if filled else 0.0

    def locate(box: Box) -> Place:
        return Place(line=first + int(box.top // LINE_HEIGHT))

    return Page(items, 0, height, locate)


def _tables(lines: list[str], first: int) -> Iterator[tuple[int, int, Table]]:
    """The tables that need no geometry, each with its first line and the line after its last."""
    rows: list[tuple[int, str]] = []
    for n, line in enumerate([*lines, "."]):
        if belongs_to_rows(line) and (not rows or _goes_on(rows[-3:], n, line)):
            rows.append((n, line))
        elif line.strip():
            if any(is_delimited(row) for _, row in rows):
                table = delimited_table([(first + m, row) for m, row in rows])
                yield rows[0][0], rows[-1][0] + 1, table
            rows = [(n, line)] if belongs_to_rows(line) else []
    flowing = [
        None if "\t" in x or "|" in x or _SPACED_OUT.search(x) else clean_cell(x, Place(line=n))
        for n, x in enumerate(lines, first)
    ]
    for start, end, table in list(flowed_tables([c.text if c else "" for c in flowing], first)):
        flowing[start:end] = [None] * (end - start)
        yield start, end, table
    yield from listed_tables(flowing)


def _goes_on(rows: list[tuple[int, str]], n: int, line: str) -> bool:
    """After an empty line, a table goes on only with a row of its width that is no new header."""
    at, last = rows[-1]
    blank = n - at - 1
    same_width = all(line.count(sign) == last.count(sign) for sign in "\t|")
    always_spaced = at - rows[0][0] >= len(rows)
    is_header = _PRICE.search(last) and not _PRICE.search(line) and not always_spaced
    return not blank or (blank <= MAX_BLANK_LINES_IN_TABLE and same_width and not is_header)


def _line(raw: str, top: float, *, footnote: bool) -> Line | None:
    level = heading_level(raw)
    size = TYPE_SIZE + (7 - level if level else 0)
    text = without_leaders(plain_text(raw)).expandtabs()
    text = _STRAY_MARK.sub(r"\1 ", text)
    bottom, bold = top + TYPE_SIZE, is_bold(raw)
    if level or len(text) > MAX_LAID_OUT_LENGTH:
        words = (
            [Span(text, 0, top, len(text) * CHARACTER_WIDTH, bottom, size, bold)] if text else []
        )
    else:
        words = [
            Span(
                word[0],
                word.start() * CHARACTER_WIDTH,
                top,
                word.end() * CHARACTER_WIDTH,
                bottom,
                size,
                bold,
            )
            for word in _WORD.finditer(text)
        ]
    return line_of(words, footnote=footnote or starts_with_mark(raw))
