from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from preisblatt.errors import DecisionError
from preisblatt.notation.conventions import decided_number
from preisblatt.review.desk.cells import cell_text, converted, pasted, scaled
from preisblatt.review.desk.messages import Cursor


def paste(text, field="up_to", layout="steps"):
    rows = pasted(text, Cursor(layout=layout, field=field).columns)
    return [[cell.replace("\u202f", " ") for cell in row.values()] for row in rows]


@given(
    st.integers(0, 4).flatmap(lambda places: st.decimals(-(10**9), 10**9, places=places)),
    st.sampled_from(["bound", "base", "price", "fee"]),
)
def test_a_cell_reads_back_as_its_number(value, measure):
    assert decided_number(cell_text(value, measure), small=measure == "price") == value


@pytest.mark.parametrize(
    ("measure", "factor", "text"),
    [("base", 1, "30,00"), ("price", 1, "30,00"), ("fee", 1, "2,50"), ("bound", 100, "250,00")],
)
def test_a_monthly_figure_becomes_yearly_unless_it_is_a_fee(measure, factor, text):
    assert converted(Decimal("2.50"), Decimal(factor), "month", measure) == text


@pytest.mark.parametrize(
    "text",
    [
        "15.000\t33\t2,500\n\t78\t2,200\n",
        "15,000\t33\t2.500\r\n\t78\t2.200\r\n",
        '"bis\nkWh"\tGrundpreis\tArbeitspreis\n15000\t33\t2,500\n\n–\t78\t2,200\t\n',
        "15 MWh\t33 €\t2,500 ct/kWh\noffen\t78\xa0€/a\t2,200 ct/kWh",
    ],
    ids=["German", "English", "with a heading", "with units"],
)
def test_a_spreadsheets_table(text):
    assert paste(text) == [["15 000", "33", "2,500"], ["", "78", "2,200"]]


@pytest.mark.parametrize(
    ("text", "field", "layout"),
    [("15.000", "up_to", "steps"), ("ca. 3 €", "base", "steps"), ("3 €/Monat", "price", "fees")],
)
def test_what_could_mean_two_things_is_left_to_be_refused(text, field, layout):
    assert paste(f"{text}\n", field, layout) == [[text]]


def test_a_table_that_is_too_wide_is_not_cut():
    with pytest.raises(DecisionError, match="more columns than there are from here: Base, Price"):
        paste("1\t2\t3", "base")


def test_a_column_is_multiplied_wholly_or_not_at_all():
    [base, *_] = Cursor(layout="steps", field="base").columns
    assert scaled(["2,75", "", "0.1"], base, 12) == ["33,00", "", "1,2"]
    with pytest.raises(DecisionError, match="Base: 'x' is no number"):
        scaled(["2,75", "x"], base, 12)
