"""Checks a VAT rate against the days on which German law had it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from preisblatt.tariff import Finding, Tariff, plain

# The standard rate (UStG § 12, § 28(1)), and the reduced one on gas (§ 28(5)).
PERIODS = {
    19: [(date(2007, 1, 1), date(2020, 6, 30)), (date(2021, 1, 1), date.max)],
    16: [(date(1998, 4, 1), date(2006, 12, 31)), (date(2020, 7, 1), date(2020, 12, 31))],
    7: [(date(2022, 10, 1), date(2024, 3, 31))],
}


def existed(rate: Decimal, first: date, last: date) -> bool:
    """Whether gas bore a rate on any of some days."""
    periods = PERIODS.get(int(rate), ()) if rate == int(rate) else ()
    return any(start <= last and first <= end for start, end in periods)


def untimely_vat(tariff: Tariff) -> Iterator[Finding]:
    """A rate that held on none of the tariff's days. The rate or the date is then wrong."""
    first, rate = tariff.valid_from, tariff.vat_rate
    if first and rate and not existed(rate, first, tariff.valid_to or date(first.year, 12, 31)):
        stated = tariff.statements.get("vat_rate")
        yield Finding(
            code="untimely_vat",
            message=f"VAT on gas was not {plain(rate)} % on any day of a tariff from {first}.",
            values=["vat_rate"],
            place=stated.place if stated else None,
        )
