"""A workbook is read as a German Excel shows it."""

import io

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import CellIsRule, FormulaRule
from openpyxl.styles import Color, Font, PatternFill

from preisblatt.extract import extract
from tests.support.drawn import (
    LAST_PRICE,
    SLP,
    SLP_HEADER,
    SLP_HEADING,
    assert_right,
    hidden_note,
    number,
    tariff_of,
)

OPENING = ("Preisblatt Netzentgelte Gas", "Stadtwerke Fallenbach GmbH", "Gültig ab 01.01.2026")
FORMATS = ("0", "#,##0", "#,##0", "#,##0.00", "0.000")
OLD_ROW = ("6", "1.500.001", "2.000.000", "4.530,00", "1,987")
DATE_CELL, LAST_PRICE_CELL, OLD = "A3", "E11", 12


def worksheet(*more):
    sheet = openpyxl.Workbook().active
    for row in (*([line] for line in OPENING), [], [SLP_HEADING], SLP_HEADER):
        sheet.append(row)
    for row in (*SLP, *more):
        sheet.append([float(number(text)) for text in row])
        for cell, number_format in zip(sheet[sheet.max_row], FORMATS, strict=True):
            cell.number_format = number_format
    return sheet


def read(sheet):
    file = io.BytesIO()
    sheet.parent.save(file)
    return tariff_of(file.getvalue())


@pytest.mark.parametrize(
    "style",
    [
        {"font": Font(color=Color(theme=0))},
        {"font": Font(color=Color(indexed=9))},
        {"font": Font(color=Color(theme=1, tint=0.99))},
        {"font": Font(color="C0D8F0"), "fill": PatternFill("solid", "C0D8F0")},
        {"font": Font(strike=True)},
        {"font": Font(size=1)},
        {"number_format": ";;;"},
        {"number_format": '""'},
        {"number_format": "[White]0.000"},
    ],
    ids=["theme", "indexed", "tint", "fill", "struck", "tiny", ";;;", "empty", "[White]"],
)
def test_a_row_that_its_style_hides(style):
    sheet = worksheet(OLD_ROW)
    for cell in sheet[OLD]:
        for name, value in style.items():
            setattr(cell, name, value)
    tariff = read(sheet)
    assert_right(tariff)
    assert "1,987 (cell Sheet!E12)" in hidden_note(tariff)


@pytest.mark.parametrize(("name", "value"), [("height", 0.75), ("height", 3), ("hidden", True)])
def test_a_row_without_height(name, value):
    sheet = worksheet(OLD_ROW)
    setattr(sheet.row_dimensions[OLD], name, value)
    assert_right(read(sheet))


def test_a_row_that_a_conditional_format_hides():
    sheet = worksheet(OLD_ROW)
    sheet.conditional_formatting.add("A7:E12", FormulaRule(["$A7>5"], font=Font(color="FFFFFF")))
    assert_right(read(sheet))


def test_a_conditional_format_that_cannot_be_computed_is_a_finding():
    sheet = worksheet()
    rule = FormulaRule(["YEAR(TODAY())>2026"], font=Font(strike=True))
    sheet.conditional_formatting.add(LAST_PRICE_CELL, rule)
    (finding,) = read(sheet).open_findings
    assert "E11 has a conditional format" in finding.message


def test_colours_that_hide_nothing():
    sheet = worksheet()
    sheet.conditional_formatting.add(
        "E7:E11", CellIsRule("lessThan", ["3"], font=Font(color="FF0000"))
    )
    for cell in sheet[6]:
        cell.font, cell.fill = Font(color="FFFFFF"), PatternFill("solid", Color(theme=3))
    assert_right(read(sheet))


@pytest.mark.parametrize("font", [InlineFont(strike=True), InlineFont(color="FFFFFFFF")])
def test_an_old_price_and_date_in_rich_text(font):
    sheet = worksheet()
    sheet[LAST_PRICE_CELL] = CellRichText(TextBlock(font, "1,987"), LAST_PRICE)
    sheet[DATE_CELL] = CellRichText("Gültig ab ", TextBlock(font, "01.01.2025"), " 01.01.2026")
    tariff = read(sheet)
    assert_right(tariff)
    assert str(tariff.valid_from) == "2026-01-01"


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("#DIV/0!", "shows the error #DIV/0!"),
        ("#N/A", "error #N/A"),
        ("=E10-0.1", "without a result"),
    ],
)
def test_a_cell_that_shows_no_price_is_a_finding(value, words):
    sheet = worksheet()
    sheet[LAST_PRICE_CELL] = value
    found = [finding for finding in read(sheet).open_findings if words in finding.message]
    assert [finding.place.cell for finding in found] == ["Sheet!E11"]


def shown(value, number_format="General"):
    """The text of a cell that XlsxWriter has written. A number names a built-in format."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as workbook:
        style = workbook.add_format({"num_format": number_format})
        workbook.add_worksheet().write_row(0, 0, ["Preis", value], style)
    return extract(file.getvalue(), "sheet").tables[0].texts()[0][1]


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (1234.5, 5, "1.235 €"),
        (1234.5, 7, "1.234,50 €"),
        (1234.5, 8, "1.234,50 €"),
        (1234.5, 42, "1.235 €"),
        (1234.5, 44, "1.234,50 €"),
        (13.65, "#,##0.00 [$€-407]", "13,65 €"),
        (0.512, "[<1]0.0000;0.00", "0,5120"),
        (21.4, "[<1]0.0000;0.00", "21,40"),
        (2_500_000, '[>=1000000]0.0,," Mio.";[>=1000]#,##0;0', "2,5 Mio."),
        (4000, '[>=1000000]0.0,," Mio.";[>=1000]#,##0;0', "4.000"),
        (0, '0.00;-0.00;"entfällt"', "entfällt"),
        (-3.5, "0.00;[Red]-0.00", "-3,50"),
    ],
)
def test_a_number_format(value, number_format, text):
    assert shown(value, number_format) == text


def test_an_escaped_return_is_a_space():
    assert shown("Arbeitspreis\r\nct/kWh") == "Arbeitspreis ct/kWh"


def test_a_text_box_is_read():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as workbook:
        sheet = workbook.add_worksheet()
        for n, row in enumerate((*([line] for line in OPENING), [SLP_HEADING], SLP_HEADER, *SLP)):
            sheet.write_row(n, 0, row)
        sheet.insert_textbox("H1", "Die Entgelte sind vorläufig.")
    tariff = tariff_of(file.getvalue())
    assert_right(tariff)
    assert tariff.status == "provisional"
