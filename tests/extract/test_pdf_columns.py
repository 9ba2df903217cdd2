"""Tables with rules between their columns alone, and titles in a page's margin."""

import io

from reportlab.pdfgen.canvas import Canvas

from preisblatt.extract import extract

ROWS = [("Zähler", "SLP €/a", "RLM €/a"), ("G4", "11,64", "90,00"), ("G25", "30,12", "120,00")]


def document(draw):
    file = io.BytesIO()
    canvas = Canvas(file)
    draw(canvas)
    canvas.save()
    return extract(file.getvalue(), "sheet.pdf")


def test_a_header_without_a_rule_under_it_is_a_row_of_its_own():
    def draw(canvas):
        canvas.grid([60, 200, 340, 480], [720, 660])
        for n, row in enumerate(ROWS):
            for x, text in zip((66, 206, 346), row, strict=True):
                canvas.drawString(x, 704 - 18 * n, text)

    assert document(draw).tables[0].texts() == [list(row) for row in ROWS]


def test_a_title_that_numbers_the_sheet_and_names_an_area_is_no_running_header():
    def draw(canvas):
        for title in ("Blatt 1: Netzgebiet Nord", "Blatt 2: Netzgebiet Süd"):
            canvas.drawString(60, 800, title)
            canvas.drawString(60, 500, "Die Preise gelten für dieses Gebiet.")
            canvas.showPage()

    assert "furniture" not in {paragraph.role for paragraph in document(draw).paragraphs}
