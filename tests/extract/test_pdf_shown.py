"""What a PDF shows is read, wherever the file keeps it."""

import pikepdf
import pytest
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

import preisblatt
from preisblatt.extract import extract
from tests.support.drawn import (
    LAST_PRICE,
    SIZE,
    Pdf,
    assert_right,
    edited,
    hidden_note,
    tariff_of,
    turn,
    with_rotate_entry,
)

HIDDEN_FLAG = 2


def with_last_price(printed):
    """A sheet with another text in place of its last price, and the rectangle around that."""
    rectangle = []

    def draw(pdf, text, right, y):
        if text == LAST_PRICE:
            rectangle.extend([right - 26, y - 3, right + 6, y + 10])
        pdf.figure(printed if text == LAST_PRICE else text, right, y)

    return Pdf().opening().slp(draw=draw).data(), rectangle


def annotated(data, kind, rectangle, drawing=None, **entries):
    with edited(data) as (pdf, file):
        note = pikepdf.Dictionary(
            Subtype=pikepdf.Name(f"/{kind}"), Rect=rectangle, **{"F": 4, **entries}
        )
        face = {"/Subtype": pikepdf.Name.Type1, "/BaseFont": pikepdf.Name.Helvetica}
        face |= {"/Type": pikepdf.Name.Font, "/Encoding": pikepdf.Name.WinAnsiEncoding}
        fonts = {"/Font": {"/Helv": face}}
        if drawing:
            box = [0, 0, rectangle[2] - rectangle[0], rectangle[3] - rectangle[1]]
            form = pdf.make_stream(drawing.encode("cp1252"), BBox=box, Resources=fonts)
            form.Subtype = pikepdf.Name.Form
            note.AP = {"/N": form}
        pdf.pages[0].Annots = [note := pdf.make_indirect(note)]
        if kind == "Widget":
            pdf.Root.AcroForm = {"/Fields": [note], "/DR": fonts, "/NeedAppearances": not drawing}
    return file.getvalue()


def written(text):
    return f"BT /Helv 9 Tf 0 g 3 3 Td ({text}) Tj ET"


@pytest.mark.parametrize("drawing", [written(LAST_PRICE), None], ids=["drawn", "left_to_viewer"])
def test_a_price_in_a_form_field(drawing):
    data, rectangle = with_last_price("")
    field = {"FT": pikepdf.Name.Tx, "T": "preis", "V": LAST_PRICE, "DA": "/Helv 9 Tf 0 g"}
    assert_right(tariff_of(annotated(data, "Widget", rectangle, drawing, **field)))


def test_a_price_in_a_free_text_without_a_drawing():
    data, rectangle = with_last_price("")
    assert_right(tariff_of(annotated(data, "FreeText", rectangle, Contents=LAST_PRICE)))


def test_a_correction_that_covers_the_old_price():
    data, rectangle = with_last_price("1,987")
    drawing = f"1 1 0.8 rg 0 0 40 20 re f {written(LAST_PRICE)}"
    tariff = tariff_of(annotated(data, "FreeText", rectangle, drawing))
    assert_right(tariff)
    assert "1,987" in hidden_note(tariff)


def test_a_hidden_correction_is_not_read():
    data, rectangle = with_last_price(LAST_PRICE)
    drawing = f"1 g 0 0 40 20 re f {written('1,987')}"
    assert_right(tariff_of(annotated(data, "FreeText", rectangle, drawing, F=HIDDEN_FLAG)))


def test_a_price_that_an_annotation_strikes_out():
    def draw(pdf, text, right, y):
        if text == LAST_PRICE:
            pdf.figure("1,987", right - 30, y)
            sides.extend([right - 53, y - 2, right - 30, y + 8])
        pdf.figure(text, right, y)

    sides = []
    data = Pdf().opening().slp(draw=draw).data()
    corners = [sides[n] for n in (0, 3, 2, 3, 0, 1, 2, 1)]
    assert_right(tariff_of(annotated(data, "StrikeOut", sides, QuadPoints=corners, C=[1, 0, 0])))


def test_a_comment_with_a_price_is_a_finding():
    data, _ = with_last_price(LAST_PRICE)
    tariff = tariff_of(annotated(data, "Text", [550, 300, 570, 320], Contents="richtig: 2,194"))
    assert any("richtig: 2,194" in finding.message for finding in tariff.open_findings)


def stamped(word, slant):
    matrix = "0.87 0.5 -0.5 0.87" if slant else "1 0 0 1"
    drawing = f"BT /Helv 24 Tf 0.8 0 0 rg {matrix} 20 8 Tm ({word}) Tj ET"
    return tariff_of(
        annotated(Pdf().opening().slp().data(), "Stamp", [350, 600, 550, 720], drawing)
    )


@pytest.mark.parametrize("slant", [False, True])
def test_a_stamp_sets_the_status(slant):
    tariff = stamped("VORLÄUFIG", slant)
    assert_right(tariff)
    assert tariff.status == "provisional"


@pytest.mark.parametrize("slant", [False, True])
def test_a_draft_asks_for_review(slant):
    (finding,) = stamped("Entwurf", slant).open_findings
    assert finding.code == "draft"


def test_a_standard_draft_stamp_without_a_drawing_asks_for_review():
    data = Pdf().opening().slp().data()
    tariff = tariff_of(annotated(data, "Stamp", [350, 600, 550, 660], Name=pikepdf.Name.Draft))
    (finding,) = tariff.open_findings
    assert finding.code == "draft"


@pytest.mark.parametrize("degrees", [90, 270])
def test_a_page_stored_sideways_has_its_type_sizes_and_footnote_marks(degrees):
    def draw(pdf, text, right, y):
        pdf.figure(text, right, y)
        if text == LAST_PRICE:
            pdf.canvas.setFont(pdf.font, 6)
            pdf.canvas.drawString(right, y + 3.5, "1")

    pdf = Pdf()
    turn(pdf, degrees)
    data = with_rotate_entry(pdf.opening().slp(draw=draw).data(), degrees)
    assert_right(tariff_of(data))
    assert {paragraph.size for paragraph in extract(data, "sheet").paragraphs} == {SIZE, 12}


def mapped(text, wrong):
    """A sheet in an embedded font, whose map gives other characters for some glyphs."""
    registerFont(TTFont("MappedVera", "VeraBd.ttf"))
    pdf = Pdf()
    pdf.font = "MappedVera"
    pdf.opening().line(text)
    with edited(pdf.slp().data()) as (document, file):
        for font in document.pages[0].Resources.Font.values():
            if "/ToUnicode" in font:
                table = font.ToUnicode.read_bytes().decode()
                for sign, other in wrong.items():
                    table = table.replace(f"> <{ord(sign):04X}>", f">  <{ord(other):04X}>")
                font.ToUnicode.write(table.encode())
    return file.getvalue()


def text_in(data):
    return " ".join(paragraph.text for paragraph in extract(data, "sheet").paragraphs)


def test_ligatures_under_their_glyph_numbers():
    data = mapped("Das Preisbla# ist endgül@g.", {"#": "Ʃ", "@": "Ɵ"})
    assert "Das Preisblatt ist endgültig." in text_in(data)


@pytest.mark.parametrize("wrong", [{"ü": "¸", "ä": "‰"}, {"ü": "\ue001", "ä": "\ue002"}])
def test_umlauts_that_the_font_maps_wrongly(wrong):
    data = mapped("Die Entgelte sind vorläufig.", wrong)
    assert "Gültig ab" in text_in(data)
    assert tariff_of(data).status == "provisional"


@pytest.mark.parametrize("wrong", [{"9": "8"}, {"9": "1"}, {"9": "8", "8": "9"}, {"7": "3"}])
def test_a_digit_that_the_font_maps_to_another(wrong):
    assert_right(tariff_of(mapped("Stand: 18.12.2025", wrong)))


@pytest.mark.parametrize("replacement", ["1,987", "2,15"])
def test_a_stale_replacement_text_for_screen_readers(replacement):
    def draw(pdf, text, right, y):
        is_replaced = text == LAST_PRICE
        pdf.canvas.addLiteral(f"/Span <</ActualText ({replacement})>> BDC" * is_replaced)
        pdf.figure(text, right, y)
        pdf.canvas.addLiteral("EMC" * is_replaced)

    pdf = Pdf().opening()
    pdf.line("Stand: 18.12.2025, Telefon 0123 456789")
    assert_right(tariff_of(pdf.slp(draw=draw).data()))


def cross_checked(data, tmp_path):
    (tmp_path / "sheet.pdf").write_bytes(data)
    tariff = preisblatt.read(tmp_path / "sheet.pdf", cross_check=True)
    assert_right(tariff)
    return {tier.origins["price"].second_reading for tier in tariff.charges[0].tiers}


@pytest.mark.parametrize("box", ["/CropBox", "/MediaBox"])
def test_the_cross_check_follows_an_offset_box(box, tmp_path):
    with edited(Pdf().opening().slp().data()) as (pdf, file):
        pdf.pages[0][box] = [40, 36, 580, 806]
    assert cross_checked(file.getvalue(), tmp_path) == {"agrees"}


@pytest.mark.parametrize(("drawn", "stored"), [(90, 90), (270, 270), (90, 0), (0, 270)])
def test_the_cross_check_reads_a_sideways_page(drawn, stored, tmp_path):
    pdf = Pdf()
    pdf.canvas.setCropBox((10, 20, 590, 830))
    if drawn:
        turn(pdf, drawn)
    data = with_rotate_entry(pdf.opening().slp().data(), stored)
    assert cross_checked(data, tmp_path) == {"agrees"}


def test_a_cross_check_that_finds_nothing_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("camelot.read_pdf", lambda *_, **__: [])
    (tmp_path / "sheet.pdf").write_bytes(Pdf().opening().slp().data())
    tariff = preisblatt.read(tmp_path / "sheet.pdf", cross_check=True)
    assert "not_cross_checked" in [finding.code for finding in tariff.findings]
