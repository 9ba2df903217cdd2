"""A header that a page break has cut from its rows."""

import pytest
from reportlab.pdfgen.canvas import Canvas

import preisblatt

HEADER = ["Zähler", "Betrieb €/a", "Messung €/a"]
ROWS = [["G4 - G6", "11,36", "3,42"], ["G10 - G25", "37,27", "3,42"]]


def tables_of(tmp_path, gap, second_page):
    canvas = Canvas(str(tmp_path / "sheet.pdf"))
    first_page = [
        (130, ["Für die Zähler in unserem Netz gelten diese Preise."]),
        (130 - gap, HEADER),
    ]
    for lines in (first_page, [(826 - 14 * n, row) for n, row in enumerate(second_page)]):
        for y, cells in lines:
            for n, text in enumerate(cells):
                canvas.drawString(60 + 150 * n, y, text)
        canvas.showPage()
    canvas.save()
    return preisblatt.tables(tmp_path / "sheet.pdf")


@pytest.mark.parametrize("second_page", [ROWS, [HEADER, *ROWS]])
def test_the_rows_get_their_header_once(tmp_path, second_page):
    assert tables_of(tmp_path, 20, second_page) == [[HEADER, *ROWS]]


def test_a_footer_heads_no_table(tmp_path):
    assert tables_of(tmp_path, 100, ROWS) == [ROWS]
