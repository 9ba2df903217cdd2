"""A sigmoid whose unit price is rounded before it is multiplied, in bills and every output."""

import csv
import io
import json
from decimal import Decimal

import pytest

import preisblatt
from preisblatt.changes import diff
from preisblatt.export.bo4e import to_bo4e_json
from preisblatt.export.tabular import to_csv, to_frames
from tests.support.bo4e_calculator import extra
from tests.support.prices import made_tariff, sigmoid
from tests.support.review import SIGMOID, filed, reviewed, tariff_of, text_of


def rounded(decimals):
    """At 3,000,000 kWh its unrounded price is 0.1 + 0.5 / 4 = 0.225 ct/kWh."""
    energy = sigmoid("energy", "0.5", "0.1", 1_000_000, 1)
    energy.sigmoid.decimals = decimals
    return made_tariff(charges=[energy, sigmoid("capacity", 10, 4, 1000, 1)])


@pytest.mark.parametrize(
    ("decimals", "shown", "euros"),
    [(None, "0.225000…", 6750), (4, "0.2250", 6750), (2, "0.23", 6900), (0, "0", 0)],
)
def test_the_bill_rounds_half_up_and_shows_the_rounded_price(decimals, shown, euros):
    line = preisblatt.calculate(rounded(decimals), kwh=3_000_000, kw=1000).lines[0]
    assert (line.working, line.amount) == (f"3000000 kWh × {shown} ct/kWh", euros)


def test_the_file_keeps_it(tmp_path):
    preisblatt.save(rounded(2), tmp_path / "t.json")
    assert preisblatt.load(tmp_path / "t.json").charges[0].sigmoid.decimals == 2


@pytest.mark.parametrize("decimals", [0, 2])
def test_the_tables_have_it_in_a_column_of_its_own(decimals):
    rows = list(csv.reader(io.StringIO(to_csv([rounded(decimals)], international=True).decode())))
    assert [row[rows[0].index("decimals")] for row in rows] == ["decimals", str(decimals), ""]
    assert to_frames([rounded(decimals)])["tiers"]["decimals"].dropna().tolist() == [decimals]


@pytest.mark.parametrize(("decimals", "in_euros"), [(None, None), (0, 2), (2, 4)])
def test_bo4e_has_it_beside_the_parameters(decimals, in_euros):
    position = json.loads(to_bo4e_json([rounded(decimals)]))[0]["preispositionen"][0]
    assert extra(position["preisstaffeln"][0]["sigmoidparameter"], "decimals") == in_euros


def test_diff_tells_the_change_and_what_it_costs():
    result = diff(rounded(None), rounded(2))
    assert [(c.field, c.old, c.new) for c in result.changes] == [("decimals", "unrounded", "2")]
    assert next(b.difference for b in result.bills if b.customer == "Factory") == Decimal(150)
    assert diff(rounded(2), rounded(2)).changes == []


def test_the_review_page_says_it(tmp_path):
    tariff = tariff_of(SIGMOID)
    next(charge for charge in tariff.charges if charge.sigmoid).sigmoid.decimals = 4
    page = reviewed(filed(tmp_path, SIGMOID, tariff), output=tmp_path / "review.html")
    assert text_of(page).count("The unit price is rounded to 4 decimals") == 1
