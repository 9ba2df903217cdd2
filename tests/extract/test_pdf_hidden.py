"""What a PDF holds and does not show is not read, and a note says where it was."""

import pikepdf
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth

from tests.support.drawn import (
    LAST_PRICE,
    LEFT,
    ROW,
    SIZE,
    SLP,
    SLP_HEADER,
    SLP_HEADING,
    WIDTHS,
    Pdf,
    assert_right,
    edited,
    hidden_note,
    tariff_of,
    with_rotate_entry,
)

OLD_PRICE = "1,987"
OLD_ROW = ("6", "1.500.001", "2.000.000", "4.530,00", OLD_PRICE)


def width(text):
    return stringWidth(text, "Helvetica", SIZE)


def room(text, right, y):
    return right - width(text) - 1, y - 3, width(text) + 2, SIZE + 3


def white(pdf, *figure):
    pdf.canvas.setFillColorCMYK(0, 0, 0, 0)
    pdf.figure(*figure)


def nearly_white(pdf, *figure):
    pdf.canvas.setFillGray(0.98)
    pdf.figure(*figure)


def like_its_ground(pdf, *figure):
    pdf.canvas.setFillColorRGB(0.8, 0.9, 1)
    pdf.canvas.rect(*room(*figure), stroke=0, fill=1)
    pdf.figure(*figure)


def transparent(pdf, *figure):
    pdf.canvas.setFillAlpha(0)
    pdf.figure(*figure)


def unpainted(pdf, *figure):
    pdf.canvas.addLiteral("3 Tr")
    pdf.figure(*figure)


def under_a_box(pdf, *figure):
    pdf.figure(*figure)
    pdf.canvas.setFillColorRGB(1, 1, 0.7)
    pdf.canvas.roundRect(*room(*figure), 1, stroke=0, fill=1)


def under_a_thick_line(pdf, text, right, y):
    pdf.figure(text, right, y)
    pdf.canvas.setStrokeGray(1)
    pdf.canvas.setLineWidth(SIZE + 2)
    pdf.canvas.line(right - width(text) - 1, y + 3, right + 1, y + 3)


def under_a_picture(pdf, *figure):
    pdf.figure(*figure)
    pdf.canvas.drawImage(ImageReader(Image.new("RGB", (4, 4), "ivory")), *room(*figure))


def clipped_away(pdf, *figure):
    window = pdf.canvas.beginPath()
    window.circle(10, 10, 5)
    pdf.canvas.clipPath(window, stroke=0)
    pdf.figure(*figure)


def white_in_a_form(pdf, text, right, y):
    name = f"form{right:.0f}x{y:.0f}"
    pdf.canvas.beginForm(name)
    white(pdf, text, right, y)
    pdf.canvas.endForm()
    pdf.canvas.doForm(name)


def in_a_layer(pdf, *figure):
    pdf.canvas.addLiteral("/OC /Old BDC")
    pdf.figure(*figure)
    pdf.canvas.addLiteral("EMC")


def with_layer(data, state):
    with edited(data) as (pdf, file):
        layer = pdf.make_indirect({"/Type": pikepdf.Name.OCG, "/Name": "Vorjahr"})
        pdf.Root.OCProperties = {"/OCGs": [layer], "/D": {state: [layer]}}
        pdf.pages[0].Resources.Properties = {"/Old": layer}
    return file.getvalue()


WAYS = [
    *(white, nearly_white, like_its_ground, transparent, unpainted, under_a_box),
    *(under_a_thick_line, under_a_picture, clipped_away, white_in_a_form, in_a_layer),
]


def apart(way, pdf, *figure):
    pdf.canvas.saveState()
    way(pdf, *figure)
    pdf.canvas.restoreState()


def with_old_row(draw, *, ruled=True):
    pdf = Pdf().opening()
    pdf.heading(SLP_HEADING)
    pdf.table([SLP_HEADER, *SLP], ruled=ruled)
    pdf.y += 1.5 * ROW
    pdf.table([OLD_ROW], ruled=ruled, draw=draw)
    return pdf


@pytest.mark.parametrize("shift", [0, 2.5], ids=["exactly", "shifted"])
@pytest.mark.parametrize("way", WAYS)
def test_an_old_price_under_the_new_one(way, shift):
    def draw(pdf, text, right, y):
        if text == LAST_PRICE:
            apart(way, pdf, OLD_PRICE, right + shift, y)
        pdf.figure(text, right, y)

    tariff = tariff_of(with_layer(Pdf().opening().slp(draw=draw).data(), "/OFF"))
    assert_right(tariff)
    assert f"{OLD_PRICE} (page 1" in hidden_note(tariff)


@pytest.mark.parametrize("way", WAYS)
def test_a_hidden_row(way):
    pdf = with_old_row(lambda *figure: apart(way, *figure))
    tariff = tariff_of(with_layer(pdf.data(), "/OFF"))
    assert_right(tariff)
    assert "4.530,00" in hidden_note(tariff)


def test_a_layer_that_is_switched_on_is_read():
    tariff = tariff_of(with_layer(Pdf().opening().slp(draw=in_a_layer).data(), "/ON"))
    assert_right(tariff)
    assert hidden_note(tariff) is None


def test_white_type_on_a_dark_ground_is_read():
    def inverse(pdf, *figure):
        pdf.canvas.setFillColorRGB(0, 0.2, 0.4)
        pdf.canvas.rect(*room(*figure), stroke=0, fill=1)
        white(pdf, *figure)

    assert_right(tariff_of(Pdf().opening().slp(draw=lambda *f: apart(inverse, *f)).data()))


def test_type_under_a_translucent_marker_is_read():
    def marked(pdf, *figure):
        pdf.figure(*figure)
        pdf.canvas.setFillColorRGB(1, 1, 0, 0.4)
        pdf.canvas.rect(*room(*figure), stroke=0, fill=1)

    assert_right(tariff_of(Pdf().opening().slp(draw=lambda *f: apart(marked, *f)).data()))


def test_a_covered_digit_at_the_end_of_a_figure():
    def draw(pdf, text, right, y):
        if text != LAST_PRICE:
            return pdf.figure(text, right, y)
        pdf.figure(f"{text}7", right + width("7"), y)
        pdf.canvas.setFillGray(1)
        pdf.canvas.rect(right, y - 2, 8, SIZE + 2, stroke=0, fill=1)
        return pdf.canvas.setFillGray(0)

    assert_right(tariff_of(Pdf().opening().slp(draw=draw).data()))


@pytest.mark.parametrize("degrees", [0, 90])
def test_a_row_outside_the_crop_box(degrees):
    pdf = with_old_row(Pdf.figure, ruled=False)
    pdf.canvas.setCropBox((30, pdf.y + 2.5 * ROW, 570, 600))
    tariff = tariff_of(with_rotate_entry(pdf.data(), degrees))
    assert_right(tariff)
    assert OLD_PRICE in hidden_note(tariff)


@pytest.mark.parametrize("shift", [0, 1.5, 2.5, 7])
def test_two_visible_prices_over_each_other_are_a_finding_and_no_new_figure(shift):
    def draw(pdf, text, right, y):
        if text == LAST_PRICE:
            pdf.figure(OLD_PRICE, right + shift, y)
        pdf.figure(text, right, y)

    tariff = tariff_of(Pdf().opening().slp(draw=draw).data())
    assert any("printed over each other" in f.message for f in tariff.open_findings)
    prices = {str(tier.price) for charge in tariff.charges for tier in charge.tiers}
    assert prices <= {row[-1].replace(",", ".") for row in (*SLP, OLD_ROW)}


def by_a_line(pdf, text, right, y):
    pdf.figure(text, right, y)
    pdf.canvas.line(right - width(text), y + 3, right, y + 3)


def by_a_red_bar(pdf, text, right, y):
    pdf.figure(text, right, y)
    pdf.canvas.setFillColorRGB(1, 0, 0)
    pdf.canvas.rect(right - width(text), y + 2.4, width(text), 0.7, stroke=0, fill=1)


def by_two_lines(pdf, text, right, y):
    pdf.figure(text, right, y)
    pdf.canvas.setLineWidth(0.4)
    pdf.canvas.lines([(right - width(text), y + up, right, y + up) for up in (2.2, 3.8)])


def by_a_slash(pdf, text, right, y):
    pdf.figure(text, right, y)
    pdf.canvas.line(right - width(text) - 1, y - 1, right + 1, y + 7)


STRIKES = [by_a_line, by_a_red_bar, by_two_lines, by_a_slash]


@pytest.mark.parametrize("strike", STRIKES)
def test_a_struck_price_beside_the_new_one(strike):
    def draw(pdf, text, right, y):
        if text == LAST_PRICE:
            apart(strike, pdf, OLD_PRICE, right - 28, y)
        pdf.figure(text, right, y)

    tariff = tariff_of(Pdf().opening().slp(draw=draw).data())
    assert_right(tariff)
    assert OLD_PRICE in hidden_note(tariff)


@pytest.mark.parametrize("strike", STRIKES)
def test_a_row_that_is_struck_cell_by_cell(strike):
    assert_right(tariff_of(with_old_row(lambda *figure: apart(strike, *figure)).data()))


def test_a_rule_through_a_row_of_bare_figures_is_a_finding():
    pdf = with_old_row(Pdf.figure)
    y = pdf.y + 1.5 * ROW + 8
    pdf.canvas.line(LEFT - 30, y, LEFT + sum(WIDTHS) + 30, y)
    assert any("a line runs through" in f.message for f in tariff_of(pdf.data()).open_findings)


def test_an_underlined_price_is_read():
    def underlined(pdf, text, right, y):
        pdf.figure(text, right, y)
        pdf.canvas.line(right - width(text), y - 1, right, y - 1)

    assert_right(tariff_of(Pdf().opening().slp(draw=underlined).data()))


def test_a_struck_date():
    pdf = Pdf()
    pdf.heading("Preisblatt Netzentgelte Gas")
    start = LEFT + width("Gültig ab ")
    pdf.canvas.line(start, pdf.y + 3, start + width("01.01.2025"), pdf.y + 3)
    pdf.line("Gültig ab 01.01.2025 01.01.2026")
    pdf.line("Netzbetreiber: Stadtwerke Fallenbach GmbH")
    tariff = tariff_of(pdf.slp().data())
    assert_right(tariff)
    assert str(tariff.valid_from) == "2026-01-01"
