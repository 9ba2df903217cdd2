"""Patterns in a table of fees that show a lost row, a lost column or swapped columns."""

from decimal import Decimal

import pytest

from preisblatt.tariff import Fee
from preisblatt.validate import fee_findings
from tests.support.texts import RLM, SLP, codes, sheet

RANGES = ("2.5-6", "10-25", "40-100", "160-400")
SINGLES = ("4", "6", "10", "16", "25")
RISING = (13, 35, 210, 400, 500)


def column(kind, rows, prices=RISING, **terms):
    prices = [prices] * len(rows) if isinstance(prices, int) else prices
    return [
        Fee(
            kind=kind,
            price=Decimal(price),
            period="year",
            meter_from=Decimal(row.split("-")[0]),
            meter_to=Decimal(row.split("-")[-1]),
            **terms,
        )
        for row, price in zip(rows, prices, strict=False)
    ]


def but(rows, lost):
    return [row for row in rows if row != lost]


def operation(rows, prices=RISING, **terms):
    return column("operation", rows, prices, **terms)


def reading(rows, prices, frequency, customer="slp"):
    return column("reading", rows, prices, reading=frequency, customer=customer)


def messages(*columns):
    tariff = sheet(SLP, RLM)
    tariff.fees = [fee for fees in columns for fee in fees]
    return " ".join(finding.message for finding in fee_findings(tariff))


DAILY = [Fee(kind="reading", price=Decimal(250), period="year", reading="daily", customer="rlm")]
YEARLY = reading(RANGES, 4, "yearly")
SLIPS = {
    "a size that the other class lists": (
        [operation(but(SINGLES, "10"), customer="slp"), operation(SINGLES, customer="rlm")],
        "between G6 and G16",
    ),
    "a class's range that a general fee would fill": (
        [operation(RANGES), operation(but(RANGES, "10-25"), customer="rlm")],
        "between G6 and G40",
    ),
    "a type's range that another type would fill": (
        [
            operation(but(RANGES, "10-25"), meter_types=["bellows"]),
            operation(["10-100"], 300, meter_types=["rotary"]),
        ],
        "between G6 and G40",
    ),
    "a row of one frequency": (
        [operation(RANGES), YEARLY, reading(RANGES[:-1], 48, "monthly"), DAILY],
        "G160 has no fee for monthly reading",
    ),
    "operation swapped with reading": (
        [operation(RANGES[:3], 48), reading(RANGES[:3], RISING, "yearly"), DAILY],
        "whatever its size",
    ),
    "reading taken for operation": ([operation(RANGES, 4)], "whatever its size"),
    "a class's column for operation": (
        [operation(RANGES), YEARLY, reading(("4-16", "25-65", "100-400"), 250, "daily", "rlm")],
        "no fee for operation beside it",
    ),
}
SOUND = {
    "a size that no list has": [operation(but(SINGLES, "10"))],
    "classes that end at different sizes": [
        operation(SINGLES[:3], customer="slp"),
        operation(SINGLES[1:], customer="rlm"),
    ],
    "one price for reading in every row": [operation(RANGES), YEARLY, DAILY],
    "a frequency for small meters only": [
        operation(RANGES),
        YEARLY,
        reading(RANGES[:2], 48, "monthly"),
        DAILY,
    ],
    "one price for operating small meters": [operation(SINGLES, 13)],
}


@pytest.mark.parametrize("name", SLIPS)
def test_a_broken_pattern_is_a_finding(name):
    columns, words = SLIPS[name]
    assert words in messages(*columns)


@pytest.mark.parametrize("name", SOUND)
def test_a_usual_pattern_is_no_finding(name):
    assert not messages(*SOUND[name])


def test_a_base_of_zero_without_decimals_does_not_excuse_a_jump():
    monthly = SLP.replace("€/a", "€/Monat").replace("|12,00|3,000", "|0|3,600")
    for yearly, month in (("24,00", "2,00"), ("54,00", "4,50"), ("154,00", "12,83")):
        monthly = monthly.replace(f"|{yearly}|", f"|{month}|")
    assert not codes(sheet(monthly))
    assert "border_jump" in codes(sheet(monthly.replace("3,600", "3,400")))
