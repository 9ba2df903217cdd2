"""What a generated sheet says, and what a delivery point pays under it."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tests.support.generator.notation import rounded

ZERO = Decimal(0)
VAT_FACTOR = Decimal("1.19")
EUROS = {"energy": Decimal("0.01"), "capacity": Decimal(1)}
CONCESSION_FREE_ABOVE = 5_000_000


class Tier(NamedTuple):
    up_to: int | None
    base: Decimal
    covered: int
    price: Decimal


class Sigmoid(NamedTuple):
    transport: Decimal
    local: Decimal
    turning_point: Decimal
    exponent: Decimal

    def price(self, x):
        return self.transport + self.local / (1 + (x / self.turning_point) ** self.exponent)


@dataclass
class Charge:
    customer: str
    quantity: str
    area: str | None
    model: str
    tiers: list[Tier] = field(default_factory=list)
    sigmoid: Sigmoid | None = None

    @property
    def flat(self):
        return len(self.tiers) == 1

    def tier(self, x):
        return next(tier for tier in self.tiers if tier.up_to is None or x <= tier.up_to)

    def amount(self, x):
        if self.sigmoid:
            return rounded(x * self.sigmoid.price(x) * EUROS[self.quantity])
        tier = self.tier(x)
        return rounded(tier.base + (x - tier.covered) * tier.price * EUROS[self.quantity])


class MeterClass(NamedTuple):
    sizes: tuple[str, ...]
    type: str | None
    price: Decimal


@dataclass
class Fees:
    """Services are in € each time, and all else in € a year."""

    meters: list[MeterClass]
    readings: dict[tuple[str, str], Decimal]
    """By customer class and frequency."""
    devices: dict[str, Decimal]
    services: dict[str, Decimal]

    @property
    def prices(self):
        tables = (self.readings, self.devices, self.services)
        return [m.price for m in self.meters] + [p for table in tables for p in table.values()]


class Municipality(NamedTuple):
    name: str | None
    inhabitants_up_to: int
    rates: dict[str, Decimal]


@dataclass
class Answer:
    operator: str
    valid_from: date
    status: str
    charges: list[Charge]
    fees: Fees
    municipalities: list[Municipality]
    example_totals: list[Decimal] = field(default_factory=list)
    """For each example, the last amount of its working."""

    @property
    def verdict(self):
        return "verified" if self.example_totals else "consistent"

    @property
    def areas(self):
        return list(dict.fromkeys(charge.area for charge in self.charges))

    @property
    def customers(self):
        return list(dict.fromkeys(charge.customer for charge in self.charges))

    def charges_of(self, customer, area):
        return [c for c in self.charges if (c.customer, c.area) == (customer, area)]


def concession_amount(municipality, group, kwh):
    if group == "special" and kwh > CONCESSION_FREE_ABOVE:
        return rounded(0)
    return rounded(kwh * municipality.rates[group] / 100)
