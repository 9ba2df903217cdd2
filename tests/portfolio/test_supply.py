from datetime import UTC, date, datetime
from decimal import Decimal

import pandas as pd
import pytest

from preisblatt import CalculationError, calculate, compare, price_portfolio
from preisblatt.pricing.bill import TOTALS
from tests.support.prices import doubtful, flat, made_tariff, stored

# For 36,500 kWh a year: 1 € a day in 2025, and 2 € in 2026.
OLD = made_tariff(start="2025-01-01", charges=[flat("1")])
NEW = made_tariff(charges=[flat("2")])
STORE = [OLD, NEW]
JUNE = {"date": "2026-06-01"}
WINTER = {"start": "2025-12-01", "end": "2026-01-31"}


@pytest.mark.parametrize(
    ("cells", "options", "network", "note"),
    [
        ("01.10.2026;31.12.2026", {}, "184.00", "Priced for 2026-10-01 to 2026-12-31 (92 days)"),
        ("01.10.2025;31.03.2026", {}, "272.00", "182 days"),
        ("46296;46387", {}, "184.00", "92 days"),
        ("2026-09-30T22:00:00Z;2026-12-31", {}, "184.00", "92 days"),
        ("01.10.2026;unbefristet", {}, "184.00", "92 days"),
        ("01.10.2026;01.12.2026", {}, "124.00", "if it ended that morning"),
        (";31.01.2026", JUNE, "62.00", "31 days"),
        ("01.01.2019;31.12.9999", JUNE, "730.00", None),
        ("01.01.2019;31.12.2027", JUNE, "730.00", "one year of the supply"),
        ("01.10.2025;31.12.2025", JUNE, "92.00", "override the date 2026-06-01"),
        (";", JUNE, "730.00", None),
        (";", WINTER, "93.00", "62 days"),
        ("01.01.2019;10.01.2026", WINTER, "51.00", "41 days"),
        ("01.02.2026;", WINTER, "0.00", "Not supplied"),
    ],
)
def test_a_row_is_priced_for_its_days(row, cells, options, network, note):
    result = row(f"kwh;Lieferbeginn;Lieferende\n36500;{cells}", STORE, **options)
    assert (result["error"], result["network"]) == (None, network)
    assert note in result["notes"] if note else result["notes"] is None


@pytest.mark.parametrize(
    ("content", "options", "network", "note"),
    [
        ("kwh;Lieferbeginn\n36500;01.10.2025", JUNE, "730.00", None),
        ("kwh;Lieferbeginn\n36500;01.01.2025", {}, "365.00", None),
        ("kwh;Lieferbeginn\n36500;01.10.2025", {}, "365.00", "whole year, though supply starts"),
        ("kwh;Stichtag\n36500;01.10.2025", JUNE, "365.00", "overrides --date 2026-06-01"),
        ("kwh;Stichtag\n36500;01.10.2025", WINTER, "93.00", "date 2025-10-01 was not used"),
        ("kwh;Zeitraum\n36500;01.10.–31.12.2026", {}, "184.00", "92 days"),
        ("Menge;von;bis\n36500;1.10.26;31.12.26", {}, "184.00", "energy of a whole year"),
        ("kwh;von;bis;period_kwh\n36500;1.10.26;31.12.26;100", {}, "2.00", "92 days"),
        ("kwh;von;bis;period_kwh\n36500;22.12.25;10.1.26;2000", {}, "30.00", "split between"),
        ("kwh;von;bis;period_kwh\n36500;22.1.26;10.2.26;2000", WINTER, "20.00", "is shared out"),
        ("kwh;von;kWh im Zeitraum\n36500;1.1.19;6200", WINTER, "93.00", "these days alone"),
    ],
)
def test_other_ways_to_give_days(row, content, options, network, note):
    result = row(content, STORE, **options)
    assert (result["error"], result["network"]) == (None, network)
    assert note in result["notes"] if note else result["notes"] is None


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        ("01.10.2026;31.01.2027;", {}, "no tariff for 2027-01-01"),
        ("01.10.2019;;", {}, "--from and --to limit"),
        ("01.10.2026;30.09.2026;", WINTER, "end 2026-09-30 is before start"),
        ("01.10.2026;bald;", {}, "end must be a day"),
        (";30.09.2025;", JUNE, "no day in 2026"),
        (";;500", JUNE, "give its start and end"),
        (";;", {}, "date is empty"),
    ],
)
def test_days_without_a_price_are_an_error(row, cells, options, message):
    result = row(f"kwh;start;end;period_kwh\n36500;{cells}", STORE, **options)
    assert result["net"] is None
    assert message in result["error"]


def test_each_stretch_is_the_bill_of_calculate_with_its_own_vat(row):
    old = made_tariff(start="2020-07-01", charges=[flat("1")], vat_rate=16)
    new = made_tariff(start="2021-01-01", charges=[flat("2")])
    july = made_tariff(start="2021-07-01", valid_to=date(2021, 7, 31), charges=[flat("3")])
    point = {"kwh": 24_001, "meter": "G4", "concession": "tariff", "municipal_discount": 7}
    stretches = [
        (old, "2020-11-11", "2020-12-31"),
        (new, "2021-01-01", "2021-06-30"),
        (july, "2021-07-01", "2021-07-31"),
        (new, "2021-08-01", "2021-08-15"),
    ]
    bills = [calculate(tariff, start=start, end=end, **point) for tariff, start, end in stretches]
    assert [bill.vat_rate for bill in bills] == [16, 19, 19, 19]
    expected = [sum(getattr(bill, name) for bill in bills) for name in TOTALS]
    span = {"start": "2020-11-11", "end": "2021-08-15"}
    (offer,) = compare([old, new, july], **span, **point).offers
    result = row(f"id;kwh\n1;{point.pop('kwh')}", [old, new, july], **span, **point)
    assert [Decimal(result[name]) for name in TOTALS] == list(offer.bill.totals) == expected
    assert result["tariff"].count("netz-sued/") == len(offer.bill.parts) == 4


def test_no_tariff_stands_in_for_a_gap_a_doubtful_or_a_damaged_one(row, tmp_path):
    short = made_tariff(start="2025-01-01", valid_to=date(2025, 12, 30))
    stored(tmp_path / "store", *STORE)
    (tmp_path / "store" / "netz-sued" / "2026-01-15.final.json").write_text("{")
    for tariffs, message in (
        ([short, NEW], "no tariff for 2025-12-31"),
        ([OLD, doubtful()], "its verdict is review"),
        (tmp_path / "store", "cannot be loaded"),
    ):
        assert message in row("id;kwh\n1;1", tariffs, operator="netz-sued", **WINTER)["error"]


def test_a_frames_time_stamps_count_in_german_time():
    start = datetime(2025, 12, 31, 23, tzinfo=UTC)
    frame = pd.DataFrame({"kwh": [36_500], "start": [start], "end": [date(2026, 1, 10)]})
    assert list(price_portfolio(STORE, frame)["network"]) == [20]


@pytest.mark.parametrize("days", [{}, {"on": date(2026, 6, 1), **WINTER}])
def test_a_comparison_needs_a_day_or_a_span(days):
    with pytest.raises(CalculationError, match="either the day"):
        compare(STORE, kwh=1, **days)
