import csv
import io
import zipfile
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest

from preisblatt.errors import ExportError
from preisblatt.export.tabular import TABLES, to_csv, to_frames, to_xlsx
from tests.support.prices import accepted, doubtful, fee, made_tariff, sample_tariffs

TARIFF = made_tariff()
FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1+1", "\t=1+1"]


def records(data, delimiter=";"):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig")), delimiter=delimiter))


def with_labels(labels):
    return TARIFF.model_copy(update={"fees": [fee("service", "-1.5", label) for label in labels]})


def test_csv_is_for_german_excel():
    data = to_csv([TARIFF])
    first = records(data)[0]
    assert data.startswith(b"\xef\xbb\xbfoperator;")
    assert (first["operator"], first["valid_from"]) == ("Netz Süd GmbH", "01.01.2026")
    assert (first["up_to"], first["price"], first["price_unit"]) == ("4000", "2,6", "ct/kWh")


def test_international_csv():
    data = to_csv([TARIFF], international=True)
    rows = records(data, ",")
    assert data.startswith(b"operator,")
    assert (rows[0]["valid_from"], rows[0]["price"], rows[-1]["up_to"]) == ("2026-01-01", "2.6", "")


def test_text_never_becomes_a_formula_in_csv():
    rows = records(to_csv([with_labels([*FORMULAS, 'a;"b"\nc'])], "fees"))
    assert [row["label"] for row in rows] == [*(f"'{text}" for text in FORMULAS), 'a;"b"\nc']
    assert rows[0]["price"] == "-1,5"


def test_text_never_becomes_a_formula_or_an_error_in_a_workbook():
    labels = [*FORMULAS, "#N/A", "<r><t>a</t></r>", "<r>&</r>", "{=1}", "mailto:a", "bell\x07"]
    sheet = openpyxl.load_workbook(io.BytesIO(to_xlsx([with_labels(labels)])))["fees"]
    (cells,) = [column[1:] for column in sheet.columns if column[0].value == "label"]
    assert [cell.value for cell in cells] == [*labels[:-1], "bell\ufffd"]
    assert {cell.data_type for cell in cells} == {"s"}


def test_the_workbook_has_numbers_dates_units_filters_and_frozen_headers():
    workbook = openpyxl.load_workbook(io.BytesIO(to_xlsx([TARIFF])))
    assert workbook.sheetnames == list(TABLES)
    for sheet in workbook:
        assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", sheet.dimensions)
    first = {column[0].value: column[1] for column in workbook["tiers"].columns}
    price = first["price (ct/kWh or €/kW/year)"]
    assert (price.value, price.number_format) == (2.6, "#,##0.0")
    assert (first["base (€/year)"].value, first["valid_from"].value) == (24, datetime(2026, 1, 1))


def test_the_workbook_holds_no_clock_so_the_same_tariffs_give_the_same_bytes():
    data = to_xlsx([TARIFF])
    archive = zipfile.ZipFile(io.BytesIO(data))
    assert {member.date_time[0] for member in archive.infolist()} == {1980}
    assert archive.read("docProps/core.xml").count(b"1980-01-01") == 2
    assert data == to_xlsx([TARIFF])


def test_frames_hold_every_price_as_a_decimal_and_every_row_has_its_verdict():
    tariffs = sample_tariffs()
    frames = to_frames(iter(tariffs))
    charges = [charge for tariff in tariffs for charge in tariff.charges]
    assert list(frames["tiers"]["price"].dropna()) == [t.price for c in charges for t in c.tiers]
    assert list(frames["tiers"]["exponent"].dropna()) == [
        charge.sigmoid.exponent for charge in charges if charge.sigmoid
    ]
    assert list(frames["fees"]["price"]) == [f.price for t in tariffs for f in t.fees]
    assert {type(price) for price in frames["concession_fees"]["price"]} == {Decimal}
    assert set(frames["tariffs"]["valid_from"]) == {date(2026, 1, 1)}
    for frame in frames.values():
        assert len(frame) and frame["verdict"].notna().all()


def test_findings_say_whether_they_are_accepted():
    findings = to_frames([doubtful(), accepted(doubtful())])["findings"]
    assert findings[["verdict", "usable", "accepted"]].to_numpy().tolist() == [
        ["review", False, False],
        ["review", True, True],
    ]


def test_an_unknown_table_is_an_error():
    with pytest.raises(ExportError, match="one of tiers, fees"):
        to_csv([TARIFF], "prices")


def test_a_column_of_the_fees_says_why_one_is_in_no_bill():
    fees = [fee("operation", "12.00"), fee("other", "15.50", left_out="a sum of other fees")]
    tariff = TARIFF.model_copy(update={"fees": fees})
    rows = records(to_csv([tariff], "fees"))
    assert [[*row.items()][-2] for row in rows] == [
        ("left_out", ""),
        ("left_out", fees[1].left_out),
    ]
    *_, last_row = openpyxl.load_workbook(io.BytesIO(to_xlsx([tariff])))["fees"].values
    assert last_row[-2] == fees[1].left_out
