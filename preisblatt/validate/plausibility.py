"""Ranges that real prices stay well within, and that a slip of unit or decimal point leaves."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from preisblatt.pricing import yearly_price
from preisblatt.tariff import (
    CONCESSION_CEILINGS,
    CONCESSION_CLASSES,
    Charge,
    ConcessionFee,
    Fee,
    Finding,
    Tariff,
    Value,
    charge_values,
    plain,
    tier_path,
    values,
)

Range = tuple[Decimal, Decimal]


def _range(low: str, high: str) -> Range:
    return Decimal(low), Decimal(high)


# In the tariff's units. The sheets at hand lie between 0.8 and 5.8, 0.07 and 1.2, and 3.9 and 37.
PRICES = {
    ("slp", "energy"): _range("0.25", "15"),
    ("rlm", "energy"): _range("0.01", "3"),
    ("rlm", "capacity"): _range("1", "100"),
    ("slp", "capacity"): _range("1", "100"),
}
# Of a table's highest bound, and of a turning point. Lower tiers may be as small as 2 kW.
HIGHEST_BOUNDS = {
    ("slp", "energy"): _range("2000", "1e10"),
    ("rlm", "energy"): _range("500000", "1e11"),
    ("rlm", "capacity"): _range("100", "1e9"),
    ("slp", "capacity"): _range("1", "1e9"),
}
EXPONENTS = _range("0.3", "5")
# In € a year.
FIRST_SLP_BASE = _range("0", "600")
FEES = {
    "operation": _range("1", "20000"),
    "reading": _range("0.2", "10000"),
    "billing": _range("1", "2000"),
    "device": _range("1", "10000"),
}
# A household's meter and its yearly reading, where a lost comma would fit the wider ranges.
LARGEST_SMALL_METER = 6
SMALL_METER = _range("1", "400")
YEARLY_READING = _range("0.2", "100")
VAT_RATES = _range("5", "25")
# Neighbouring tiers' prices differ by a factor of up to 3.1 on the sheets at hand.
MAX_PRICE_RATIO = 6


def implausible(tariff: Tariff) -> Iterator[Finding]:
    """Values outside their range."""
    for charge in tariff.charges:
        for value in charge_values(charge):
            yield from _outside(value, value.number, _charge_range(charge, value))
        yield from _leaps(charge)
    for value in values(tariff):
        if isinstance(value.holder, Fee) and value.holder.kind in FEES:
            yield from _outside(
                value, yearly_price(value.holder), _fee_range(value.holder), "€/year"
            )
        elif isinstance(value.holder, ConcessionFee):
            yield from _outside(value, value.number, (Decimal(0), _ceiling(value.holder)))
    if tariff.vat_rate is not None and not VAT_RATES[0] <= tariff.vat_rate <= VAT_RATES[1]:
        message = f"A VAT rate of {tariff.vat_rate} % is implausible."
        yield Finding(code="implausible", message=message, values=["vat_rate"])


def _charge_range(charge: Charge, value: Value) -> Range:
    key = charge.customer, charge.quantity
    if value.field == "price":
        return PRICES[key]
    if value.field in ("local", "transport"):
        return PRICES[key][0] / 10, PRICES[key][1]
    highest = max((tier.up_to for tier in charge.tiers if tier.up_to), default=None)
    if value.field == "turning_point" or (value.field == "up_to" and value.number == highest):
        return HIGHEST_BOUNDS[key]
    if value.field == "exponent":
        return EXPONENTS
    if value.field == "base" and charge.customer == "slp" and value.holder is charge.tiers[0]:
        return FIRST_SLP_BASE
    return Decimal(0), Decimal("Infinity")


def _fee_range(fee: Fee) -> Range:
    if fee.customer != "rlm" and not fee.devices:
        is_small = fee.meter_to is not None and fee.meter_to <= LARGEST_SMALL_METER
        if fee.kind == "operation" and is_small and fee.reading in (None, "yearly"):
            return SMALL_METER
        is_plain = fee.reading is None and fee.customer == "slp"
        if fee.kind == "reading" and (fee.reading == "yearly" or is_plain):
            return YEARLY_READING
    return FEES[fee.kind]


def _ceiling(rate: ConcessionFee) -> Decimal:
    ceilings = CONCESSION_CEILINGS[rate.group]
    if rate.inhabitants_up_to in CONCESSION_CLASSES:
        return ceilings[CONCESSION_CLASSES.index(rate.inhabitants_up_to)]
    return ceilings[-1]


def _outside(
    value: Value, number: Decimal | None, allowed: Range, unit: str = ""
) -> Iterator[Finding]:
    low, high = allowed
    if number and not low <= number <= high:
        side = f"below {plain(low)}" if number < low else f"above {plain(high)}"
        yield Finding(
            code="implausible",
            message=(
                f"{value.path} is {plain(number)} {unit or value.unit}, and {side} is implausible."
            ),
            values=[value.path],
            place=value.origin.place if value.origin else None,
        )


def _leaps(charge: Charge) -> Iterator[Finding]:
    if charge.tiers and not any(tier.price for tier in charge.tiers):
        yield Finding(
            code="implausible", message=f"{charge.title}: all prices are 0.", place=charge.place
        )
    for n, (below, above) in enumerate(pairwise(charge.tiers), 1):
        low, high = sorted((below.price, above.price))
        if low > 0 and high > MAX_PRICE_RATIO * low:
            yield Finding(
                code="price_leap",
                message=(
                    f"{charge.title}: the price goes from {below.price} to {above.price} "
                    f"{charge.price_unit} between tiers {n} and {n + 1}."
                ),
                values=[tier_path(charge, index, "price") for index in (n - 1, n)],
                place=charge.place,
            )
