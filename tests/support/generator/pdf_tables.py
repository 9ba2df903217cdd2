"""Typesets a table for a PDF: ruled, banded or bare, in type that fits the page."""

from reportlab import platypus
from reportlab.lib import colors
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import stringWidth

LEADING = 1.2
MARK_SCALE = 0.62
# In ems.
PADDING = 0.65
MIN_HEADER_WIDTH = 5
MAX_CELL_WIDTH = 26


class CellText(platypus.Flowable):
    """Lines of text, the last one with a raised mark."""

    def __init__(self, lines, font, size, align, mark):
        super().__init__()
        self.lines, self.font, self.size, self.align, self.mark = lines, font, size, align, mark

    def wrap(self, width, _height):
        self.width, self.height = width, max(len(self.lines), 1) * self.size * LEADING
        return self.width, self.height

    def draw(self):
        mark_width = stringWidth(self.mark, self.font, self.size * MARK_SCALE)
        x = y = 0
        self.canv.setFont(self.font, self.size)
        for index, line in enumerate(self.lines):
            width = stringWidth(line, self.font, self.size)
            x = (self.width - width - mark_width) * self.align
            y = self.height - self.size * (1 + index * LEADING)
            self.canv.drawString(x, y, line)
            x += width
        if self.mark:
            self.canv.setFont(self.font, self.size * MARK_SCALE)
            self.canv.drawString(x, y + self.size * 0.35, self.mark)


def _font(table, y, look):
    return look.bold if y < table.header_rows else look.font


def column_ems(table, look):
    """The width that each column needs, in ems, where headers wrap."""
    widths = [1] * len(table.rows[0])
    for x, y, cell in table.cells():
        font = _font(table, y, look)
        whole = stringWidth(cell.text, font, 1)
        word = max((stringWidth(word, font, 1) for word in cell.text.split()), default=0)
        limit = max(MIN_HEADER_WIDTH, whole / 2.5) if y < table.header_rows else MAX_CELL_WIDTH
        need = max(word, min(whole, limit)) + cell.marked
        for column in range(x, x + cell.across):
            widths[column] = max(widths[column], need / cell.across)
    return [width + 2 * PADDING + 0.1 for width in widths]


def typeset(table, look, room):
    ems = column_ems(table, look)
    size = min(look.size, room / sum(ems))
    slack = min((room - sum(ems) * size) / len(ems), look.slack)
    widths = [em * size + slack for em in ems]
    data = [[""] * len(widths) for _ in table.rows]
    style = [("VALIGN", (0, 0), (-1, -1), look.vertical), *_rules(table, look)]
    style += [(side, (0, 0), (-1, -1), PADDING * size) for side in ("LEFTPADDING", "RIGHTPADDING")]
    for x, y, cell in table.cells():
        font = _font(table, y, look)
        inner = sum(widths[x : x + cell.across]) - (2 * PADDING + cell.marked) * size
        align = 0.5 if cell.across > 1 else look.align if x else 0
        lines = simpleSplit(cell.text, font, size, inner)
        data[y][x] = CellText(lines, font, size, align, look.mark * cell.marked)
        if (cell.across, cell.down) != (1, 1):
            style.append(("SPAN", (x, y), (x + cell.across - 1, y + cell.down - 1)))
    return platypus.Table(
        data,
        widths,
        style=style,
        repeatRows=table.header_rows if look.repeats_header else 0,
        rowSplitRange=(table.header_rows + 1, -1),
        hAlign="LEFT",
        spaceBefore=6,
        spaceAfter=12,
    )


def _rules(table, look):
    whole, last = ((0, 0), (-1, -1)), table.header_rows - 1
    shade = [("BACKGROUND", (0, 0), (-1, last), colors.lightgrey)] if table.header_rows else []
    bands = ("ROWBACKGROUNDS", (0, last + 1), (-1, -1), [None, colors.whitesmoke])
    return {
        "ruled": [("GRID", *whole, 0.5, colors.black)],
        "ruled_shaded": [("GRID", *whole, 0.4, colors.grey), *shade],
        "banded": [*shade, bands],
        "horizontal": [("LINEBELOW", (0, max(last, 0)), (-1, -1), 0.4, colors.grey)],
        "framed": [("BOX", *whole, 0.6, colors.black), *shade],
        "unruled": [],
    }[look.rules]
