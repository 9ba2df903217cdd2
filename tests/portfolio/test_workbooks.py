import gc
import io
from datetime import datetime

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH


def workbook(*rows, formats=(), change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for place, number_format in dict(formats).items():
        book.active[place].number_format = number_format
    change(book.active)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def written(result):
    return openpyxl.load_workbook(io.BytesIO(result.to_xlsx())).active[2]


def test_a_number_counts_as_its_format_shows_it(row):
    cells = ["Verbrauch", "Steuersatz", "Kommunalrabatt", "Zähler"], [24, 0.07, 0.1, 4]
    formats = {"A2": '#,##0 "MWh"', "B2": "0%", "C2": "0.0 %", "D2": '"G"0'}
    result = row(workbook(*cells, formats=formats))
    assert [result[name] for name in ("network", "metering", "vat")] == ["475.20", "15.50", "38.05"]


def test_a_column_that_passes_through_keeps_what_it_showed(priced):
    cells = ["PLZ", "Anteil", "kwh"], [1067, 0.255, 24_000]
    result = priced(workbook(*cells, formats={"A2": "00000", "B2": "0.0%", "C2": "#,##0"}))
    assert result.to_csv().decode().splitlines()[1].startswith("01067;25,5%;24000;528,00")
    assert [(c.value, c.number_format) for c in written(result)[:2]] == [
        (1067, "00000"),
        (0.255, "0.0%"),
    ]
    assert result.table(typed=True).rows[0][:3] == ["01067", 0.255, 24_000]
    assert gc.isenabled()


def test_hidden_and_merged_rows_say_so(priced):
    def change(sheet):
        sheet.row_dimensions[5].hidden = True
        sheet.merge_cells("B5:B6")

    rows = ["Titel"], ["kwh", "Zähler"], [1, "G4"], [], [2, "G4"], [3]
    first, hidden, merged = priced(workbook(*rows, change=change)).as_json()
    assert (first["notes"], hidden["notes"]) == (None, "The row is hidden in the workbook.")
    assert hidden["metering"] == "15.50"
    assert "column B is merged" in merged["notes"]


def test_a_date_without_its_format_counts_from_the_workbooks_own_epoch(row):
    def change(sheet):
        sheet.parent.epoch = MAC_EPOCH

    content = workbook(["kwh", "start", "end"], [1, 44834, datetime(2026, 12, 31)], change=change)
    assert "2026-10-01 to 2026-12-31" in row(content)["notes"]


@pytest.mark.parametrize("text", ["=1+1", "#N/A", "<r>x</r>", "{=A1}", "http://x.example", "007"])
def test_text_stays_text(priced, text):
    cell = written(priced(f"id;kwh\n{text};1\n"))[0]
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_a_text_that_is_cut_to_fit_its_cell_is_named(priced):
    result = priced(f"id;kwh\n{'x' * 40_000};1\n")
    first, *_, notes = written(result)
    assert (len(first.value), result.too_long) == (32_767, [1])
    assert "was cut" in notes.value
    assert result.as_json()[0]["notes"] is None


def test_a_priced_workbook_can_be_priced_again_and_holds_no_clock(priced):
    once = priced("Verbrauch;KA;von;bis\n24 MWh;0,22;1.10.26;31.12.26\n").to_xlsx()
    again = priced(once)
    assert again.as_json()[0]["network"] == "133.08"
    assert again.to_xlsx() == priced(once).to_xlsx()
