from datetime import date, datetime

import pytest

from preisblatt import CalculationError
from preisblatt.notation.dates import cell_day, dates_in, day_of, decided_day
from preisblatt.vocabulary import fold

GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
ENGLISH = "January February March April May June July August September October November December"


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-15", "15.03.2026", "15.3.26", "2026/03/15", "20260315", "15. März 2026"),
        *("15-Mar-26", "March 15, 2026", "15/03/2026", "3/15/2026", "2026-03-15T06:00:00+01:00"),
        datetime(2026, 3, 15, 6),
    ],
)
def test_spellings_of_a_day(cell):
    assert day_of(cell) == date(2026, 3, 15)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("01/06/2026", "ambiguous"),
        ("31.06.2026", "no day"),
        ("2026", "such as"),
        (46174, "such as"),
    ],
)
def test_an_unclear_day_is_an_error(cell, message):
    with pytest.raises(CalculationError, match=message):
        day_of(cell)


@pytest.mark.parametrize("month", range(1, 13))
def test_each_month_has_its_number(month):
    german, english = GERMAN.split()[month - 1], ENGLISH.split()[month - 1]
    day = date(2026, month, 2)
    for name in (german, german[:3], english, english[:3]):
        assert day_of(f"2. {name} 2026") == day
    assert [found for *_, found in dates_in(fold(f"ab 2. {german} 2026"))] == [day]


@pytest.mark.parametrize("text", ["1.1.26", "1. Januar 2026", "15/03/2026", "31.06.2026"])
def test_a_decision_takes_only_a_real_day_in_full(text):
    with pytest.raises(ValueError, match="is no date"):
        decided_day(text)


@pytest.mark.parametrize(
    ("cell", "day"),
    [
        ("2025-12-31T23:00:00Z", "2026-01-01"),
        ("2025-12-31T22:59:59Z", "2025-12-31"),
        ("2026-06-30 22:00:00+00:00", "2026-07-01"),
        ("2026-07-01T00:30+03:00", "2026-06-30"),
        ("6/30/2026 10:00 PM UTC", "2026-07-01"),
        ("30.06.2026, 23:00 Uhr", "2026-06-30"),
        ("9999-12-31T23:00:00Z", "9999-12-31"),
        (46174, "2026-06-01"),
        ("46174,25", "2026-06-01"),
        (2958465, "9999-12-31"),
    ],
)
def test_time_stamps_count_in_german_time_and_serials_as_in_excel(cell, day):
    assert cell_day(cell) == date.fromisoformat(day)
