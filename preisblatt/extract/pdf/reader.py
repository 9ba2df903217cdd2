"""A PDF file to a Document."""

from collections.abc import Iterator, Mapping
from contextlib import closing
from itertools import pairwise
from typing import Any

import pypdfium2

from preisblatt.extract.cleaning import clean
from preisblatt.extract.document import Block, Cell, Document, Doubt, Paragraph
from preisblatt.extract.layout import Box, Line, Page, read_pages
from preisblatt.extract.layout.geometry import Item
from preisblatt.extract.layout.spans import line_of
from preisblatt.extract.limits import MAX_PAGES, UnreadableError
from preisblatt.extract.pdf import pdfium, pdfminer
from preisblatt.extract.pdf.cells import grids_of
from preisblatt.extract.pdf.ink import SLANTED, UNDECODABLE, Ink, turned
from preisblatt.extract.pdf.ruled import ruled_table
from preisblatt.extract.pdf.words import Run, lines_of_words
from preisblatt.extract.pdf.wrapped import with_cells_joined
from preisblatt.tariff import Place

# Fewer undecodable glyphs on a page are bullets and ornaments.
MAX_UNDECODABLE = 12
MAX_SYMBOLS = 40
# A page with fewer characters than this, and pictures on this share of it, is a scan.
MIN_CHARACTERS = 80
SCAN_SHARE = 0.4


def read_pdf(data: bytes, grids: Mapping[int, list[list[Box]]] | None = None) -> Document:
    """Read a PDF. `grids` replaces the ruled tables of some pages with another reader's cells."""
    document = Document([], "pdf", ["pypdfium2", "pdfplumber"])
    pages: list[Page] = []
    slanted: list[Block] = []
    decoded = undecodable = 0
    for ink in _inks(data, document):
        characters = sum(len(glyphs.text) for glyphs in ink.glyphs)
        lost = ink.undecodable
        decoded, undecodable = decoded + characters - lost, undecodable + lost
        place = Place(page=ink.number)
        if lost - _lone_symbols(ink) > MAX_UNDECODABLE:
            message = f"{lost} characters on {place} are in a font without a Unicode map"
            document.doubts.append(Doubt(message, place))
        if characters < MIN_CHARACTERS and ink.picture_area > SCAN_SHARE * ink.width * ink.height:
            document.doubts.append(Doubt(f"{place} is a picture without a text layer", place))
        pages += _upright_pages(ink, (grids or {}).get(ink.number))
        if text := clean(
            "".join(" " * g.spaced + g.text for g in ink.glyphs if g.turns == SLANTED)
        ):
            slanted.append(Paragraph([Cell(text, place)], "furniture"))
    if undecodable > decoded:
        raise UnreadableError(
            "its fonts have no Unicode map, so its text cannot be read; run OCR on it"
        )
    if not decoded or (document.doubts and decoded < MIN_CHARACTERS):
        raise UnreadableError("the PDF has no text layer; it seems to be a scan, so run OCR on it")
    document.blocks = read_pages(pages) + slanted
    return document


def _lone_symbols(ink: Ink) -> int:
    """Undecodable glyphs that start a line or stand alone on it, as a formula's brackets do."""
    lone = (
        glyphs.text == UNDECODABLE and abs(glyphs.box.top - before.box.top) > 1
        for before, glyphs in pairwise(ink.glyphs)
    )
    return sum(lone) if ink.undecodable < MAX_SYMBOLS else 0


def _inks(data: bytes, document: Document) -> Iterator[Ink]:
    try:
        with closing(pdfium.open_pdf(data)) as pdf:
            if len(pdf) > MAX_PAGES:
                raise UnreadableError(f"it has {len(pdf)} pages, and the limit is {MAX_PAGES}")
            for number in range(1, len(pdf) + 1):
                yield _ink(pdf, data, number, document)
    except pypdfium2.PdfiumError as error:
        locked = "password" in str(error).lower()
        cause = "needs a password" if locked else "is damaged or cut short; download it again"
        raise UnreadableError(f"the PDF {cause}") from None


def _ink(pdf: Any, data: bytes, number: int, document: Document) -> Ink:
    with closing(pdf[number - 1]) as page:
        ink = pdfium.read_ink(page, number)
    # A bullet or two in a symbol font are not worth a second, slower reading.
    second = pdfminer.read_ink(data, number) if ink.undecodable > MAX_UNDECODABLE else None
    if second and second.glyphs and second.undecodable < ink.undecodable:
        document.readers = list(dict.fromkeys([*document.readers, "pdfminer"]))
        return second
    return ink


def _upright_pages(ink: Ink, grids: list[list[Box]] | None) -> list[Page]:
    """One page for each direction of writing, turned so that its text runs left to right."""
    directions = sorted({glyphs.turns for glyphs in ink.glyphs} - {SLANTED})
    return [_page(ink, turns, grids) for turns in directions]


def _page(ink: Ink, turns: int, grids: list[list[Box]] | None) -> Page:
    number, size = ink.number, (ink.width, ink.height)
    width, height = size[::-1] if turns % 2 else size

    def locate(box: Box) -> Place:
        x0, top, x1, bottom = turned(box, -turns % 4, width, height)
        return Place(page=number, box=(round(x0, 1), round(top, 1), round(x1, 1), round(bottom, 1)))

    runs = []
    for order, (text, box, (x, y), type_size, bold, direction, spaced, detached) in enumerate(
        ink.glyphs
    ):
        if direction == turns:
            if turns:
                box, y = turned(box, turns, *size), turned(Box(x, y, x, y), turns, *size).top
            runs.append(Run(text, box.x0, box.x1, y, type_size, bold, spaced, detached, order))
    lines = lines_of_words(runs)
    if grids is None:
        grids = grids_of([turned(rule, turns, *size) for rule in ink.rules])
    items: list[Item] = [table for grid in grids if (table := ruled_table(grid, lines, locate))]
    loose: list[Line] = []
    for line in lines:
        footnote = any(x <= line.words[0].x0 < x + 3 * line.words[0].size for x in line.marks)
        loose += filter(None, [line_of(line.words, footnote=footnote)])
    items += with_cells_joined(loose)
    return Page(items, width, height, locate, [turned(shade, turns, *size) for shade in ink.shades])
