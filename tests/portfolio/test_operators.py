import io

import openpyxl
import pandas as pd
import pytest

from preisblatt import price_portfolio
from tests.support.prices import coded, flat, made_tariff, stored

SOUTH, NORTH, OTHER = "9870012300001", "9870045600007", "9870099900009"
JUNE = {"date": "2026-06-01"}


@pytest.fixture
def store(tmp_path):
    north = coded(made_tariff("Netz Nord", charges=[flat("1")]), NORTH)
    stored(tmp_path / "store", made_tariff(), north)
    listed = f"name,code,aliases\nNetz Süd,{SOUTH},NS\nNetz West,,"
    (tmp_path / "store" / "operators.csv").write_text(listed, "utf-8")
    return tmp_path / "store"


@pytest.mark.parametrize(
    "heading", ["operator", "VNB-Nr.", "MP-ID", "Codenummer", "Netzbetreiber (DVGW-Code)"]
)
def test_a_column_of_codes_names_the_operator(priced, store, heading):
    content = f'{heading};kwh\n{SOUTH};24000\n="{NORTH}";24000\n9,87001E+12;1\n{OTHER};1\n;1'
    south, north, short, other, empty = priced(content, store, **JUNE).as_json()
    assert [(r["net"], r["notes"]) for r in (south, north)] == [("528.00", None), ("240.00", None)]
    assert "shortened" in short["error"] and f"has the code {OTHER}" in other["error"]
    assert empty["error"] == "operator is empty"


@pytest.mark.parametrize("number_format", ["General", "0", "0.00E+00", "#,##0"])
def test_a_workbook_holds_codes_as_numbers(priced, store, number_format):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["MP-ID", "kwh"])
    book.active.append([int(NORTH), 24_000])
    book.active["A2"].number_format = number_format
    book.save(data)
    result = priced(data.getvalue(), store, **JUNE)
    assert result.as_json()[0]["net"] == "240.00"
    cell = openpyxl.load_workbook(io.BytesIO(result.to_xlsx())).active["A2"]
    assert (cell.value, cell.number_format) == (int(NORTH), number_format.replace("General", "0"))


def test_a_frame_with_a_gap_holds_codes_as_floats(store):
    points = pd.DataFrame({"VNB-Nr.": [int(NORTH), None], "kwh": 24_000})
    priced = price_portfolio(store, points, operator=int(SOUTH), **JUNE)
    assert [*map(str, priced["net"])] == ["240.00", "528.00"]


@pytest.mark.parametrize(
    ("cells", "net", "words"),
    [
        (f"NS;{SOUTH}", "528.00", None),
        (f";{NORTH}", "240.00", None),
        (f"Netz Süd;{OTHER}", "528.00", f"The code {OTHER} was not used"),
        (f"Nordnetz;{NORTH}", "240.00", "The name 'Nordnetz' is not known"),
        (f"Netz Süd;{NORTH}", None, "names two operators"),
        (f"Netz West;{NORTH}", None, "names two operators"),
        (f"Netz Nort;{OTHER}", None, "similar: netz-nord"),
    ],
)
def test_name_and_code_side_by_side(row, store, cells, net, words):
    result = row(f"Netzbetreiber;VNB-Nr.;kwh\n{cells};24000", store, **JUNE)
    said = result["error"] or result["notes"]
    assert result["net"] == net
    assert words in said if words else said is None


def test_a_name_is_enough_beside_a_code_that_nothing_gives(row):
    result = row(f"Netzbetreiber;MP-ID;kwh\nNetz Süd;{OTHER};24000")
    assert (result["net"], result["notes"]) == ("528.00", None)


def test_the_default_operator_does_not_stand_in_for_an_unknown_code(row, store):
    assert OTHER in row(f"MP-ID;kwh\n{OTHER};1", store, operator="NS", **JUNE)["error"]


def test_one_tariff_without_a_code_prices_a_table_of_one_code_only(priced):
    (result,) = priced(f"MP-ID;kwh\n{OTHER};24000").as_json()
    assert (result["net"], "was not checked" in result["notes"]) == ("528.00", True)
    assert len(priced(f"MP-ID;kwh\n{OTHER};1\n{NORTH};1").errors) == 2


@pytest.mark.parametrize(
    "heading", ["MP-ID", "MP-ID Lieferant", "Code vorgelagerter Netzbetreiber"]
)
def test_another_partys_code_gives_way(row, store, heading):
    assert row(f"{heading};VNB-Nr.;kwh\n{SOUTH};{NORTH};24000", store, **JUNE)["net"] == "240.00"
