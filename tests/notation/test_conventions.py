from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from preisblatt.notation.cells import cell_number
from preisblatt.notation.conventions import Convention, decided_number
from tests.support.prices import decimals


@given(st.integers(0, 4).flatmap(lambda places: decimals(0, 10**9, places)), st.booleans())
def test_any_number_is_read_back_in_its_own_notation(number, grouped):
    english = format(number, ",f" if grouped else "f")
    german = english.translate(str.maketrans(",.", ".,"))
    assert cell_number("kwh", english, Convention(".")) == number
    assert cell_number("kwh", german, Convention(",")) == number


@pytest.mark.parametrize(
    ("text", "convention", "expected"),
    [
        ("4.100", Convention(), None),
        ("4.100", Convention(","), "4100"),
        ("4.100", Convention("."), "4.100"),
        ("4.100", Convention(small=True), "4.100"),
        ("-4,100", Convention(small=True), "-4.100"),
        ("4.1", Convention(), "4.1"),
        ("4.1", Convention(","), "4.1"),
        ("4.1", Convention(",", stated=True), None),
        ("0", Convention(), "0"),
        ("4.1.0", Convention(small=True), None),
    ],
)
def test_what_the_caller_knows_decides(text, convention, expected):
    assert convention.number(text) == (expected and Decimal(expected))


@pytest.mark.parametrize("text", ["1,234.5", "1,234,567", "1'234", "+5", "1e3", "5 kWh"])
def test_a_decision_takes_only_german_and_plain_numbers(text):
    with pytest.raises(ValueError, match="is no number"):
        decided_number(text, small=True)
