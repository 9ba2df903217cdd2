"""Ways in which a PDF misleads its readers. None of them may change a figure.

The sheets print no example, so nothing but the reading itself can keep a price right.
"""

import shutil
from itertools import accumulate
from pathlib import Path

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont

import preisblatt
from tests.support.drawn import (
    A_BASE,
    A_BOUND,
    CAPACITY,
    CAPACITY_HEADER,
    ENERGY,
    ENERGY_HEADER,
    FIRST_PRICE,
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
    tariff_of,
    tiers_of,
    turn,
    with_rotate_entry,
)


@pytest.fixture(params=[False, True], ids=["alone", "cross_check"])
def cross_check(request):
    return request.param


@pytest.fixture
def read(tmp_path, cross_check):
    def read_data(data):
        path = tmp_path / "sheet.pdf"
        path.write_bytes(data)
        return preisblatt.read(path, cross_check=cross_check)

    return read_data


either_ruling = pytest.mark.parametrize("ruled", [True, False], ids=["ruled", "unruled"])


@either_ruling
def test_a_plain_table_with_or_without_rules(read, ruled):
    assert_right(read(Pdf().opening().slp(ruled=ruled).data()))


def test_camelot_confirms_each_price_of_a_plain_table(tmp_path):
    path = tmp_path / "sheet.pdf"
    path.write_bytes(Pdf().opening().slp().data())
    tariff = preisblatt.read(path, cross_check=True)
    readings = [tier.origins["price"].second_reading for tier in tariff.charges[0].tiers]
    assert readings == ["agrees"] * len(SLP)


# The mark, its size and its rise in points.
MARKS = {
    "raised_digit": ("2", 6, 3.5),
    "barely_smaller_digit": ("2", 7.5, 3),
    "small_digit_barely_raised": ("2", 5.5, 1.5),
    "raised_digit_of_full_size": ("2", SIZE, 3.5),
    "digit_and_bracket": ("2)", 6, 3.5),
    "two_marks": ("1,2", 6, 3.5),
    "superscript_glyph": ("²", SIZE, 0),
    "asterisk": ("*", SIZE, 0),
}


def write_mark(text_object, font, mark, size, rise):
    text_object.setFont(font, size)
    text_object.setRise(rise)
    text_object.textOut(mark)
    text_object.setRise(0)


def with_mark(form):
    def draw(pdf, text, right, y):
        run = pdf.canvas.beginText(right - stringWidth(text, pdf.font, SIZE), y)
        run.setFont(pdf.font, SIZE)
        run.textOut(text)
        if text in (FIRST_PRICE, A_BASE, A_BOUND, LAST_PRICE):
            write_mark(run, pdf.font, *MARKS[form])
        pdf.canvas.drawText(run)

    return draw


@either_ruling
@pytest.mark.parametrize("form", MARKS)
def test_a_footnote_mark_is_no_digit(read, form, ruled):
    pdf = Pdf().opening().slp(ruled=ruled, draw=with_mark(form))
    pdf.line(f"{MARKS[form][0]} Die Konzessionsabgabe kommt hinzu.", 7)
    assert_right(read(pdf.data()))


@either_ruling
@pytest.mark.parametrize("degrees", [90, 270])
def test_a_sideways_table_under_an_upright_title(read, degrees, ruled):
    pdf = Pdf()
    pdf.y = 800
    pdf.opening()
    turn(pdf, degrees)
    pdf.canvas.translate(100, 0)
    pdf.y = 400
    assert_right(read(pdf.slp(ruled=ruled).data()))


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_page_that_its_rotate_entry_sets_upright(read, degrees):
    pdf = Pdf()
    turn(pdf, degrees)
    assert_right(read(with_rotate_entry(pdf.opening().slp().data(), degrees)))


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_page_that_its_rotate_entry_turns_over(read, degrees):
    assert_right(read(with_rotate_entry(Pdf().opening().slp().data(), degrees)))


def overprinted_cells(pdf, text, right, y):
    for shift in (0, 0.3):
        pdf.figure(text, right + shift, y)


def overprinted_glyphs(pdf, text, right, y):
    for index, glyph in enumerate(text):
        end = right - stringWidth(text[index + 1 :], pdf.font, SIZE)
        overprinted_cells(pdf, glyph, end, y)


def overprinted_four_times(pdf, text, right, y):
    for shift in (0, 0.3):
        overprinted_cells(pdf, text, right, y + shift)


@pytest.mark.parametrize("draw", [overprinted_cells, overprinted_glyphs, overprinted_four_times])
def test_bold_by_overprinting_doubles_no_digit_and_drops_none(read, draw):
    assert_right(read(Pdf().opening().slp(draw=draw).data()))


@either_ruling
def test_a_merged_header_names_each_column_below_it(read, ruled):
    pdf = Pdf().opening()
    pdf.heading(SLP_HEADING)
    edges = list(accumulate(WIDTHS, initial=LEFT))
    pdf.canvas.setFont(pdf.font, SIZE)
    for text, first, last in (("Jahresarbeit in kWh", 1, 3), ("Netzentgelt netto", 3, 5)):
        pdf.canvas.drawCentredString((edges[first] + edges[last]) / 2, pdf.y - ROW + 5, text)
    if ruled:
        pdf.canvas.grid([edges[n] for n in (0, 1, 3, 5)], [pdf.y, pdf.y - ROW])
    pdf.y -= ROW
    pdf.table([("Stufe", "von", "bis", *SLP_HEADER[3:]), *SLP], ruled=ruled)
    assert_right(read(pdf.data()))


def at_the_foot(pdf, rows, ruled, heading=None):
    """Draws a table that ends its page, and starts the next page at its very top."""
    pdf.y = 60 + len(rows) * ROW + (24 if heading else 0)
    if heading:
        pdf.heading(heading)
    pdf.table(rows, ruled=ruled)
    pdf.y = 30
    pdf.line(f"Seite {pdf.canvas.getPageNumber()} von 2")
    pdf.new_page()
    pdf.y = 790


@either_ruling
@pytest.mark.parametrize("header", [[SLP_HEADER], []], ids=["header_repeated", "no_header"])
@pytest.mark.parametrize("cut", [1, 4])
def test_a_table_goes_on_over_a_page_break(read, cut, header, ruled):
    pdf = Pdf().opening()
    at_the_foot(pdf, [SLP_HEADER, *SLP[:cut]], ruled, SLP_HEADING)
    pdf.table([*header, *SLP[cut:]], ruled=ruled)
    assert_right(read(pdf.data()))


@either_ruling
def test_two_tables_of_equal_width_stay_apart_at_a_page_break(read, ruled):
    pdf = Pdf().opening().slp(ruled=ruled)
    at_the_foot(pdf, [ENERGY_HEADER, *ENERGY], ruled, "2. Entgelte für Kunden mit Leistungsmessung")
    pdf.table([CAPACITY_HEADER, *CAPACITY], ruled=ruled)
    rlm = ("rlm.energy", tiers_of(ENERGY)), ("rlm.capacity", tiers_of(CAPACITY))
    assert_right(read(pdf.data()), *rlm)


def test_a_copy_restricted_pdf_is_read(read):
    restriction = StandardEncryption("", "owner", canCopy=0, canModify=0, strength=128)
    assert_right(read(Pdf(encrypt=restriction).opening().slp().data()))


def test_a_pdf_with_a_password_is_refused(read):
    with pytest.raises(preisblatt.SheetError, match=r"sheet\.pdf.*password"):
        read(Pdf(encrypt=StandardEncryption("closed", strength=128)).opening().slp().data())


@pytest.fixture(scope="module")
def subset_font():
    """An embedded font whose codes count up in order of use, so only its map tells the letters."""
    registerFont(TTFont("SubsetVera", "Vera.ttf", asciiReadable=False))
    return "SubsetVera"


def without_unicode_maps(data):
    """The key is renamed to one of equal length, which keeps the file's offsets valid."""
    assert b"/ToUnicode" in data
    return data.replace(b"/ToUnicode", b"/NoMeaning")


def sheet_in(font):
    pdf = Pdf()
    pdf.font = font
    return pdf.opening().slp().data()


def test_an_embedded_font_with_its_unicode_map_is_read(read, subset_font):
    assert_right(read(sheet_in(subset_font)))


def test_a_sheet_without_a_unicode_map_is_read_from_its_picture(subset_font):
    tariff = tariff_of(without_unicode_maps(sheet_in(subset_font)))
    assert_right(tariff)
    assert {tier.origins["price"].ocr for tier in tariff.charges[0].tiers} == {"agreed"}


def test_one_table_without_a_unicode_map_is_read_from_its_picture(subset_font):
    pdf = Pdf().opening().slp()
    pdf.heading("2. Entgelte für Kunden mit Leistungsmessung")
    pdf.table([CAPACITY_HEADER, *CAPACITY])
    pdf.font = subset_font
    pdf.table([ENERGY_HEADER, *ENERGY])
    tariff = tariff_of(without_unicode_maps(pdf.data()))
    assert_right(tariff, ("rlm.energy", tiers_of(ENERGY)), ("rlm.capacity", tiers_of(CAPACITY)))
    assert [c.tiers[0].origins["price"].ocr for c in tariff.charges] == [None, "agreed", None]


def test_one_digit_without_a_unicode_map_is_read_from_its_picture(read, subset_font):
    def draw(pdf, text, right, y):
        if text != LAST_PRICE:
            return pdf.figure(text, right, y)
        pdf.figure(text[:-1], right - stringWidth(text[-1], subset_font, SIZE), y)
        pdf.canvas.setFont(subset_font, SIZE)
        return pdf.canvas.drawRightString(right, y, text[-1])

    tariff = read(without_unicode_maps(Pdf().opening().slp(draw=draw).data()))
    assert_right(tariff)
    assert [t.origins["price"].ocr for t in tariff.charges[0].tiers] == [None] * 4 + ["agreed"]


def white_fill(canvas, box):
    canvas.setFillGray(1)
    canvas.rect(*box, stroke=0, fill=1)


def white_outline(canvas, box):
    canvas.setStrokeGray(1)
    canvas.rect(*box, stroke=1, fill=0)


def transparent_outline(canvas, box):
    canvas.setStrokeAlpha(0)
    canvas.rect(*box, stroke=1, fill=0)


def clipping_path(canvas, box):
    path = canvas.beginPath()
    path.rect(*box)
    canvas.clipPath(path, stroke=0, fill=0)


@either_ruling
@pytest.mark.parametrize("paint", [white_fill, white_outline, transparent_outline, clipping_path])
def test_invisible_rectangles_cut_no_figure(read, paint, ruled):
    def draw(pdf, text, right, y):
        # Their shared edge runs through the figure, and their ends meet those of the next row.
        for left in (right - 50, right - 10):
            pdf.canvas.saveState()
            paint(pdf.canvas, (left, y - 5, 40 if left < right - 10 else 20, ROW))
            pdf.canvas.restoreState()
        pdf.figure(text, right, y)

    assert_right(read(Pdf().opening().slp(ruled=ruled, draw=draw).data()))


def test_a_price_table_on_page_three(read, cross_check):
    pdf = Pdf().opening()
    pdf.new_page()
    pdf.line("Die Abrechnung richtet sich nach dem Lieferantenrahmenvertrag.")
    pdf.new_page()
    tariff = read(pdf.slp().data())
    assert_right(tariff)
    origin = tariff.charges[0].tiers[0].origins["price"]
    assert (origin.place.page, origin.second_reading) == (3, "agrees" if cross_check else None)


@pytest.fixture
def no_network(monkeypatch):
    """Stops each look-up and connection before it is made."""

    def refuse(*arguments, **_):
        pytest.fail(f"the network was asked for {arguments}")

    for name in ("getaddrinfo", "gethostbyname", "create_connection", "socket.connect"):
        monkeypatch.setattr(f"socket.{name}", refuse)


@pytest.mark.usefixtures("no_network")
def test_a_file_name_that_looks_like_a_url_is_read_from_disk(tmp_path, monkeypatch, cross_check):
    monkeypatch.chdir(tmp_path)
    name = "https://sheets.invalid/preisblatt.pdf"
    Path(name).parent.mkdir(parents=True)
    Path(name).write_bytes(Pdf().opening().slp().data())
    assert_right(preisblatt.read(name, cross_check=cross_check))
    shutil.rmtree("https:")
    with pytest.raises(preisblatt.SheetError, match=r"preisblatt\.pdf"):
        preisblatt.read(name, cross_check=cross_check)
