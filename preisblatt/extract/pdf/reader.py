"""A PDF file to a Document."""

from collections.abc import Iterator, Mapping

from preisblatt.extract.cleaning import clean
from preisblatt.extract.document import Block, Cell, Document, Doubt, Paragraph, Recognised
from preisblatt.extract.layout import Box, Page, read_pages
from preisblatt.extract.layout.geometry import box_of
from preisblatt.extract.limits import UnreadableError
from preisblatt.extract.pdf.ink import SLANTED, Glyphs, Ink
from preisblatt.extract.pdf.pages import place_of, set_watermarks_apart, upright_pages
from preisblatt.extract.pdf.sight import inks_of


def read_pdf(
    data: bytes, grids: Mapping[int, list[list[Box]]] | None = None, *, logos: bool = False
) -> Document:
    """Read a PDF. `grids` replaces the ruled tables of some pages with another reader's cells.

    With `logos`, OCR also reads the pictures that seem to hold no more than a name.
    """
    document = Document([], "pdf", ["pypdfium2", "pdfplumber"])
    pages: list[Page] = []
    slanted: list[Block] = []
    for ink in inks_of(data, document.readers, logos=logos):
        set_watermarks_apart(ink)
        pages += upright_pages(ink, (grids or {}).get(ink.number))
        marks = [glyphs for glyphs in ink.glyphs if glyphs.turns == SLANTED]
        if text := clean(_text(marks)):
            slanted.append(Paragraph([Cell(text, place_of(ink, _box(marks)))], "furniture"))
        _add_remarks(document, ink)
    document.blocks = read_pages(pages) + slanted
    document.readers = list(dict.fromkeys(document.readers))
    if not document.blocks and not (document.has_logos and not logos):
        raise UnreadableError("no text can be seen on its pages")
    return document if document.blocks else read_pdf(data, logos=True)


def _add_remarks(document: Document, ink: Ink) -> None:
    document.has_logos |= ink.has_logos
    for message, box in ink.doubts:
        document.doubts.append(Doubt(f"on page {ink.number}, {message}", place_of(ink, box)))
    document.hidden += [
        Cell(clean(_text(word)), place_of(ink, _box(word))) for word in _words(ink.hidden)
    ]
    document.recognised += [
        Recognised(glyphs.text, place_of(ink, glyphs.box), glyphs.ocr)
        for glyphs in ink.glyphs
        if glyphs.ocr
    ]


def _words(glyphs: list[Glyphs]) -> Iterator[list[Glyphs]]:
    starts = [n for n, part in enumerate(glyphs) if part.spaced or not n]
    return (glyphs[a:b] for a, b in zip(starts, [*starts[1:], None], strict=False))


def _text(glyphs: list[Glyphs]) -> str:
    return "".join(" " * part.spaced + part.text for part in glyphs)


def _box(glyphs: list[Glyphs]) -> Box:
    return box_of([part.box for part in glyphs])
