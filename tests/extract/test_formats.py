"""Text, HTML and workbooks give the same tables, and bad files a line that says why."""

import io
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import preisblatt
from preisblatt.extract import extract, limits
from tests.support.texts import tables_in

ROWS = [["bis kWh", "Preis ct/kWh"], ["2.000", "3,765"], ["10.000", "2,400"]]
HTML_ROWS = (
    "<tr><th>bis kWh<th>Preis<br>ct/kWh<tr><td>2.000<td>3,765<sup>2</sup><tr><td>10.000<td>2,400"
)


@pytest.mark.parametrize(
    "text",
    [
        "bis kWh\tPreis ct/kWh\n<b>2.000</b>\t3,765<sup>2)</sup>\n10.000\t$2{,}400$",
        "| bis kWh | Preis<br>ct/kWh |\n|--:|--:|\n| 2.000 | **3,765**[^2] |\n| 10.000 | 2,400 |",
        "bis kWh     Preis\n"
        "           ct/kWh\n"
        "-----------------\n"
        "  2.000     3,7652)\n"
        " 10.000     2,400",
        "bis kWh        Preis ct/kWh\n2.000 ........        3,765\n10.000 .......        2,400",
        f"<html><script>x = '<td>9,99'</script><table>{HTML_ROWS}<tr hidden><td>1<td>9,99</table>",
        f"<html><table><tr><td>Menü<td><table>{HTML_ROWS}</table></table>",
    ],
)
def test_a_text_gives_its_table(text):
    assert tables_in(text) == [ROWS]


def test_a_wrapped_label_joins_its_row_and_a_title_does_not():
    text = (
        "Balgengaszähler G4 bis      13,00\nG6\n"
        "Drehkolbenzähler            35,00\n\nb) Messung\nSLP, jährlich                4,00"
    )
    labels = [row[0] for row in tables_in(text)[0]]
    assert labels == [
        "Balgengaszähler G4 bis G6",
        "Drehkolbenzähler",
        "b) Messung",
        "SLP, jährlich",
    ]


def test_tables_side_by_side_are_two():
    text = "G4     13,00        Sperrung       48,00\nG10    35,00        Entsperrung    76,00"
    assert tables_in(text) == [
        [["G4", "13,00"], ["G10", "35,00"]],
        [["Sperrung", "48,00"], ["Entsperrung", "76,00"]],
    ]


def saved(workbook):
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def test_a_workbook_is_read_as_it_is_shown():
    workbook = openpyxl.Workbook()
    cells = workbook.active
    marked = CellRichText("3,765", TextBlock(InlineFont(vertAlign="superscript"), "2"))
    for row in (
        ["bis kWh", "alt", "Preis ct/kWh"],
        [2000, 9.9, marked],
        [5000, 9.9, 9.9],
        [10000, 9.9, 2.39996],
    ):
        cells.append(row)
    cells["A2"].number_format = cells["A4"].number_format = "#,##0"
    cells["C4"].number_format = "0.000"
    cells.column_dimensions["B"].hidden = cells.row_dimensions[3].hidden = True
    (table,) = extract(saved(workbook), "sheet").tables
    assert table.texts() == ROWS
    assert table.rows[2][1].place.cell == "Sheet!C4"


def test_a_formula_without_a_result_is_a_doubt():
    workbook = openpyxl.Workbook()
    workbook.active.append(["Preis", "=1+1"])
    (doubt,) = extract(saved(workbook), "sheet").doubts
    assert "Sheet!B1 has a formula without a result" in doubt.message


def zipped(name):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, "x")
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (b"%PDF-1.7\n1 0 obj", "damaged"),
        (bytes(range(256)) * 4, "binary data"),
        (b"\x89PNG\r\n", "picture"),
        (zipped("word/document.xml"), "no XLSX workbook"),
        (zipped("xl/workbook.xml"), "workbook is damaged"),
        ("für Zähler\nzwölf".encode() + b"\xff", "line 2 is not valid utf-8"),
        (b"a\t" * 500 + b"1", "limit of 100 columns"),
        (b"x" * (limits.MAX_TEXT_BYTES + 1), "limit for a text file is 2 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_line_with_its_name_and_the_cause(data, cause, tmp_path):
    (tmp_path / "sheet.pdf").write_bytes(data)
    with pytest.raises(preisblatt.SheetError, match=rf"^\S*sheet.pdf: [^\n]*{cause}[^\n]*$"):
        preisblatt.read(tmp_path / "sheet.pdf")


@pytest.mark.parametrize(("name", "cause"), [("missing.pdf", "No such file"), (".", "folder")])
def test_a_path_that_is_no_file(name, cause, tmp_path):
    with pytest.raises(preisblatt.SheetError, match=cause):
        preisblatt.read(tmp_path / name)
