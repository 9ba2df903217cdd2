"""A sheet as a PDF: upright or landscape, in one column or two."""

import io
from dataclasses import dataclass
from html import escape

from reportlab import platypus
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle

from tests.support.generator.blocks import Footnote, Heading, Pair, Table
from tests.support.generator.pdf_tables import column_ems, typeset

MARGIN = 54
GUTTER = 30
MIN_SIZE = 7
HEADING_GROWTH = {1: 6, 2: 2.5, 3: 1.5, 4: 0.5}
FONTS = (
    ("Helvetica", "Helvetica-Bold"),
    ("Helvetica", "Helvetica-Bold"),
    ("Times-Roman", "Times-Bold"),
)


@dataclass(frozen=True)
class Look:
    font: str
    bold: str
    size: float
    rules: str
    align: float
    """0 is flush left, and 1 flush right."""
    vertical: str
    slack: int
    mark: str
    repeats_header: bool
    splits_tables: bool
    page: str


def random_look(rng):
    return Look(
        *rng.choice(FONTS),
        size=rng.choice((8, 9, 9.5, 10, 11)),
        rules=rng.choice(("ruled", "ruled_shaded", "banded", "horizontal", "framed", "unruled")),
        align=rng.choice((0, 0.5, 1, 1)),
        vertical=rng.choice(("TOP", "MIDDLE", "BOTTOM")),
        slack=rng.choice((6, 20, 80)),
        mark=rng.choice(("1", "1)", "2", "*")),
        repeats_header=rng.random() < 0.6,
        splits_tables=rng.random() < 0.6,
        page=rng.choice(("upright",) * 7 + ("landscape", "landscape", "two_columns")),
    )


def as_pdf(rng, content):
    look, buffer = random_look(rng), io.BytesIO()
    width, height = size = A4 if look.page == "upright" else landscape(A4)
    count = 2 if look.page == "two_columns" and _fits_half(content, look, width) else 1
    room = (width - 2 * MARGIN - (count - 1) * GUTTER) / count
    frames = [
        platypus.Frame(MARGIN + n * (room + GUTTER), MARGIN, room, height - 2 * MARGIN, 0, 0, 0, 0)
        for n in range(count)
    ]

    def furniture(canvas, document):
        canvas.setFont(look.font, 8)
        canvas.drawString(MARGIN, height - 34, content.letterhead)
        canvas.drawString(MARGIN, 28, content.footer)
        canvas.drawRightString(width - MARGIN, 28, f"Seite {document.page}")

    template = platypus.PageTemplate(frames=frames, onPage=furniture)
    document = platypus.BaseDocTemplate(
        buffer, pagesize=size, pageTemplates=[template], invariant=True
    )
    document.build([part for block in content.blocks for part in _flowables(block, look, room)])
    return buffer.getvalue()


def _fits(table, look, room):
    return sum(column_ems(table, look)) * MIN_SIZE <= room


def _fits_half(content, look, width):
    room = (width - 2 * MARGIN - GUTTER) / 2
    return all(_fits(b, look, room) for b in content.in_sequence() if isinstance(b, Table))


def _flowables(block, look, room):
    if isinstance(block, Pair):
        return _side_by_side(block, look, room)
    if isinstance(block, Table):
        table = typeset(block, look, room)
        return [table if look.splits_tables else platypus.KeepTogether([table])]
    if isinstance(block, Heading):
        size = look.size + HEADING_GROWTH[block.level]
        return [_paragraph(escape(block.text), look.bold, size, spaceBefore=10)]
    if isinstance(block, Footnote):
        text = f"<super>{look.mark}</super> {escape(block.text)}"
        return [_paragraph(text, look.font, look.size - 1.5)]
    return [_paragraph(escape(block.text), look.font, look.size)]


def _paragraph(markup, font, size, **more):
    style = ParagraphStyle(
        "", fontName=font, fontSize=size, leading=size * 1.3, spaceAfter=4, **more
    )
    return platypus.Paragraph(markup, style)


def _side_by_side(pair, look, room):
    half = (room - GUTTER) / 2
    if not all(_fits(table, look, half) for table in pair):
        return [part for table in pair for part in _flowables(table, look, room)]
    whole = ((0, 0), (-1, -1))
    style = [("VALIGN", *whole, "TOP"), ("LEFTPADDING", *whole, 0), ("RIGHTPADDING", *whole, 0)]
    cells = [[typeset(table, look, half) for table in pair]]
    return [platypus.Table(cells, [half + GUTTER, half], style=style, spaceAfter=10)]
