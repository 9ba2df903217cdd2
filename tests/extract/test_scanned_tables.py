"""The looks of tables that a scan must see through."""

from itertools import accumulate

import pytest

from preisblatt.extract import extract
from tests.support.drawn import (
    LEFT,
    PADDING,
    ROW,
    SLP,
    SLP_HEADER,
    SLP_HEADING,
    WIDTHS,
    Pdf,
    picture_of,
    scanned,
)

EDGES = list(accumulate(WIDTHS, initial=LEFT))
ROWS = [list(row) for row in (SLP_HEADER, *SLP)]


def tables_in(pdf):
    return [table.texts() for table in extract(scanned(picture_of(pdf.data())), "scan").tables]


def fill(pdf, grey, x0, x1, top):
    pdf.canvas.setFillGray(grey)
    pdf.canvas.rect(x0, top - ROW, x1 - x0, ROW, stroke=0, fill=1)
    pdf.canvas.setFillGray(0)


def test_upright_rules_in_every_second_row_alone():
    pdf = Pdf()
    for n in range(len(ROWS)):
        ends = EDGES if n % 2 else (EDGES[0], EDGES[-1])
        pdf.canvas.grid(ends, [pdf.y - n * ROW, pdf.y - (n + 1) * ROW])
    pdf.table(ROWS, ruled=False)
    assert tables_in(pdf) == [ROWS]


@pytest.mark.parametrize("grey", [0.15, 0.62])
@pytest.mark.parametrize("gap", [0, 1.5], ids=["one_band", "tiles"])
def test_white_type_on_a_dark_header_over_a_pale_row(grey, gap):
    def draw(pdf, text, right, y):
        pdf.canvas.setFillGray(text in SLP_HEADER)
        pdf.figure(text, right, y)

    pdf = Pdf()
    for left, width in zip(EDGES, WIDTHS, strict=False):
        fill(pdf, grey, left, left + width - gap, pdf.y)
    fill(pdf, 0.9, EDGES[0], EDGES[-1], pdf.y - ROW)
    pdf.table(ROWS, ruled=False, draw=draw)
    assert tables_in(pdf) == [ROWS]


def test_a_dash_in_an_empty_cell():
    rows = [ROWS[0], [*ROWS[1][:3], "-", ROWS[1][4]], *ROWS[2:]]
    pdf = Pdf()
    pdf.table(rows)
    assert tables_in(pdf) == [rows]


def test_typed_columns():
    pdf = Pdf()
    pdf.font = "Courier"
    pdf.opening().heading(SLP_HEADING)
    for row in ROWS:
        pdf.line(
            "".join(f"{text:>{len(head) + 5}}" for text, head in zip(row, ROWS[0], strict=True))
        )
    assert tables_in(pdf) == [ROWS]


def test_rules_tell_to_which_row_a_wrapped_label_belongs():
    rows = [
        (["Gemeinde"], "Kochen ct/kWh", "Sonstige ct/kWh"),
        (["Altdorf, Birkenau, Dornheim,", "Eschbach, Falkenried"], "0,61", "0,27"),
        (["Grafenau, Hainfeld, Lindau,", "Moosbach, Neudorf"], "0,51", "0,22"),
    ]
    pdf = Pdf()
    pdf.canvas.setLineWidth(0.4)
    for lines, *cells in rows:
        height = 11.5 * len(lines) + 1
        pdf.canvas.lines([(LEFT, y, EDGES[-1], y) for y in (pdf.y, pdf.y - height)])
        for n, line in enumerate(lines):
            pdf.canvas.setFont(pdf.font, 9)
            pdf.canvas.drawString(LEFT + 3, pdf.y - 9 - 11.5 * n, line)
        for text, right in zip(cells, EDGES[-2:], strict=True):
            pdf.figure(text, right - PADDING, pdf.y - height / 2 - 3)
        pdf.y -= height
    assert tables_in(pdf) == [[[" ".join(lines), *cells] for lines, *cells in rows]]
