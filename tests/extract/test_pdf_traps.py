"""Ways in which a PDF misleads its readers. None of them may change a figure.

The sheets print no example, so nothing but the reading itself can keep a price right.
"""

import io
import shutil
from decimal import Decimal
from itertools import accumulate
from pathlib import Path

import pypdfium2
import pytest
from reportlab.lib.pagesizes import A4
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

import preisblatt

LEFT, TOP, ROW, SIZE, PADDING = 56, 540, 18, 9, 14
WIDTHS = (60, 100, 100, 110, 110)
SLP_HEADING = "1. Entgelte für Kunden ohne Leistungsmessung"
SLP_HEADER = ("Stufe", "von kWh", "bis kWh", "Grundpreis €/Jahr", "Arbeitspreis ct/kWh")
SLP = (
    ("1", "0", "4.000", "12,00", "3,765"),
    ("2", "4.001", "50.000", "52,00", "2,765"),
    ("3", "50.001", "300.000", "152,00", "2,565"),
    ("4", "300.001", "1.000.000", "1.100,00", "2,249"),
    ("5", "1.000.001", "1.500.000", "2.100,00", "2,149"),
)
ENERGY_HEADER = ("Zone", "von kWh", "bis kWh", "Sockelbetrag €/Jahr", "Arbeitspreis ct/kWh")
ENERGY = (
    ("1", "0", "2.000.000", "0,00", "0,512"),
    ("2", "2.000.001", "10.000.000", "10.240,00", "0,405"),
    ("3", "10.000.001", "90.000.000", "42.640,00", "0,288"),
)
CAPACITY_HEADER = ("Zone", "von kW", "bis kW", "Sockelbetrag €/Jahr", "Leistungspreis €/kW")
CAPACITY = (
    ("1", "0", "800", "0,00", "21,40"),
    ("2", "801", "3.000", "17.120,00", "17,35"),
    ("3", "3.001", "40.000", "55.290,00", "12,90"),
)
FIRST_PRICE, A_BASE, A_BOUND, LAST_PRICE = "3,765", "152,00", "1.500.000", "2,149"


class Pdf:
    """Draws a sheet from the top down. Its content fits an A4 page either way up."""

    def __init__(self, **options):
        self.buffer = io.BytesIO()
        self.canvas = Canvas(self.buffer, invariant=True, **{"pagesize": A4, **options})
        self.font, self.y = "Helvetica", TOP

    def line(self, text, size=SIZE, font=None):
        self.canvas.setFont(font or self.font, size)
        self.canvas.drawString(LEFT, self.y, text)
        self.y -= 2 * size

    def heading(self, text):
        self.line(text, 12, "Helvetica-Bold" if self.font == "Helvetica" else None)

    def opening(self):
        self.heading("Preisblatt Netzentgelte Gas")
        self.line("Netzbetreiber: Stadtwerke Fallenbach GmbH")
        self.line("Gültig ab 01.01.2026. Alle Preise gelten netto und inkl. vorgelagerter Netze.")
        self.y -= ROW
        return self

    def figure(self, text, right, y):
        self.canvas.setFont(self.font, SIZE)
        self.canvas.drawRightString(right, y, text)

    def table(self, rows, *, ruled=True, draw=figure):
        edges = list(accumulate(WIDTHS, initial=LEFT))
        if ruled:
            self.canvas.grid(edges, [self.y - n * ROW for n in range(len(rows) + 1)])
        for row in rows:
            self.y -= ROW
            for text, right in zip(row, edges[1:], strict=True):
                draw(self, text, right - PADDING, self.y + 5)
        self.y -= 1.5 * ROW

    def slp(self, **options):
        self.heading(SLP_HEADING)
        self.table([SLP_HEADER, *SLP], **options)
        return self

    def new_page(self):
        self.canvas.showPage()
        self.y = TOP

    def data(self):
        self.canvas.save()
        return self.buffer.getvalue()


def number(text):
    return Decimal(text.replace(".", "").replace(",", "."))


def tiers_of(rows):
    return [tuple(map(number, row[2:])) for row in rows]


def figures(tariff):
    return [(c.key, [(t.up_to, t.base, t.price) for t in c.tiers]) for c in tariff.charges]


def assert_right(tariff, *more):
    assert figures(tariff) == [("slp.energy", tiers_of(SLP)), *more]
    assert tariff.verdict == "consistent", [finding.message for finding in tariff.findings]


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


def turn(pdf, degrees):
    """What is drawn next runs in another direction on an upright page."""
    width, height = A4
    pdf.canvas.translate(*{90: (width, 0), 180: (width, height), 270: (0, height)}[degrees])
    pdf.canvas.rotate(degrees)


def with_rotate_entry(data, degrees):
    document, buffer = pypdfium2.PdfDocument(data), io.BytesIO()
    document[0].set_rotation(degrees)
    document.save(buffer)
    document.close()
    return buffer.getvalue()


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


def test_a_sheet_without_a_unicode_map_is_refused(read, subset_font):
    with pytest.raises(preisblatt.SheetError, match=r"sheet\.pdf.*Unicode map"):
        read(without_unicode_maps(sheet_in(subset_font)))


def test_one_table_without_a_unicode_map_needs_review(read, subset_font):
    pdf = Pdf().opening().slp()
    pdf.font = subset_font
    pdf.table([ENERGY_HEADER, *ENERGY])
    tariff = read(without_unicode_maps(pdf.data()))
    assert figures(tariff) == [("slp.energy", tiers_of(SLP))]
    assert tariff.verdict == "review"
    assert any("Unicode map" in finding.message for finding in tariff.open_findings)


def test_one_digit_without_a_unicode_map_needs_review(read, subset_font):
    def draw(pdf, text, right, y):
        if text != LAST_PRICE:
            return pdf.figure(text, right, y)
        pdf.figure(text[:-1], right - stringWidth(text[-1], subset_font, SIZE), y)
        pdf.canvas.setFont(subset_font, SIZE)
        return pdf.canvas.drawRightString(right, y, text[-1])

    tariff = read(without_unicode_maps(Pdf().opening().slp(draw=draw).data()))
    assert tariff.verdict == "review", figures(tariff)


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


def draw_scan(pdf):
    document = pypdfium2.PdfDocument(Pdf().opening().slp().data())
    picture = document[0].render(grayscale=True).to_pil().copy()
    document.close()
    pdf.canvas.drawImage(ImageReader(picture), 0, 0, *A4)


@pytest.mark.parametrize("stamp", ["", "Eingegangen am 16.10.2025"], ids=["bare", "stamped"])
def test_a_scan_is_refused(read, stamp):
    pdf = Pdf()
    draw_scan(pdf)
    pdf.line(stamp)
    with pytest.raises(preisblatt.SheetError, match=r"sheet\.pdf.*no text layer"):
        read(pdf.data())


def test_a_scanned_page_among_text_pages_needs_review(read):
    pdf = Pdf().opening().slp()
    pdf.new_page()
    draw_scan(pdf)
    tariff = read(pdf.data())
    assert tariff.verdict == "review"
    assert [finding.place.page for finding in tariff.open_findings] == [2]
