from decimal import Decimal

import pytest

from preisblatt import CalculationError, StoreError, diff_years
from tests.support.prices import doubtful, flat, made_tariff, stored


def priced(name, year, price, month=1, make=made_tariff, **fields):
    """A house pays 200 € for each cent of the price."""
    start = f"{year}-{month:02}-01"
    return make(name, start=start, charges=[flat(price)], fees=[], concession_fees=[], **fields)


@pytest.fixture
def store(tmp_path):
    prices = {"Au": ("4", "5"), "Berg": ("1", "1.5"), "Dorf": ("2", "1")}
    for name, (old, new) in prices.items():
        stored(tmp_path, priced(name, 2026, old), priced(name, 2027, new))
    stored(tmp_path, priced("Celle", 2026, "1"), priced("Einst", 2024, "1"))
    return tmp_path


@pytest.mark.parametrize(
    ("sort", "order"), [("operator", "ABCD"), ("percent", "BADC"), ("change", "ABDC")]
)
def test_rows_without_a_figure_sort_last(store, sort, order):
    assert "".join(row.operator[0] for row in diff_years(store, 2026, 2027, sort=sort)) == order


def test_a_row_has_both_bills_or_says_why_not(store):
    au, _, celle, _ = diff_years(store, 2026, 2027)
    assert (au.old, au.new, au.change, au.percent) == (800, 1000, 200, Decimal("25.0"))
    assert (celle.change, celle.notes) == (None, ["No tariff for 2027."])


def test_a_year_counts_with_its_last_tariff_and_final_before_provisional(store):
    stored(store, priced("Au", 2026, "2", month=7), priced("Au", 2027, "9", status="provisional"))
    (row,) = diff_years(store, 2026, 2027, operators="Au")
    assert (row.old, row.new, row.new_status) == (400, 1000, "final")
    assert "2026 counts with its prices of 2026-07-01 to 2026-12-31." in row.notes


def test_a_doubtful_tariff_gives_no_figure_unless_asked(store):
    stored(store, priced("Celle", 2027, "2", make=doubtful))
    (row,) = diff_years(store, 2026, 2027, operators="Celle")
    assert (row.new, "2027: its verdict is review" in row.notes[0]) == (None, True)
    (row,) = diff_years(store, 2026, 2027, operators="Celle", include_unaccepted=True)
    assert (row.new, "may be a misreading" in row.notes[0]) == (400, True)


def test_no_tariff_stands_in_for_a_damaged_one(store):
    stored(store, priced("Au", 2027, "9", status="provisional"))
    (store / "au" / "2027-01-01.final.json").write_text("{")
    with pytest.warns(UserWarning, match="no valid JSON"):
        (row,) = diff_years(store, 2026, 2027, operators="Au")
    assert (row.new, "cannot be loaded" in row.notes[0]) == (None, True)


def test_the_list_pairs_an_operator_with_its_former_name(store):
    (store / "operators.csv").write_text("name;aliases\nCelle Netz;Celle")
    stored(store, priced("Celle Netz", 2027, "3"))
    (row,) = diff_years(store, 2026, 2027, operators="Celle")
    assert (row.operator, row.change) == ("Celle Netz", 400)


def test_a_class_that_no_tariff_prices_has_a_row_that_says_so(store):
    rows = diff_years(store, 2026, 2027, operators="Au", customer="all")
    assert [row.change for row in rows] == [70, 200, 1500, None, None]
    assert rows[-1].notes == ["Neither tariff prices RLM."]


def test_years_without_a_tariff_or_twice_the_same_are_errors(store):
    with pytest.raises(StoreError, match="no tariff is for 2030 or 2031"):
        diff_years(store, 2030, 2031)
    with pytest.raises(CalculationError, match="two different years"):
        diff_years(store, 2026, 2026)
