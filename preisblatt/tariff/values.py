"""Every price, base and bound of a tariff under a path by which people and findings name it."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from preisblatt.tariff.charge import Charge
from preisblatt.tariff.origin import Origin, Sourced
from preisblatt.tariff.tariff import Tariff

TIER_FIELDS = ("lower", "up_to", "base", "covered", "price")
SIGMOID_FIELDS = ("local", "transport", "turning_point", "exponent")


class Value(NamedTuple):
    """One number of a tariff: `slp.energy.3.price`, `rlm.energy.exponent`, `fees.2.price`."""

    path: str
    holder: Sourced
    field: str
    unit: str

    @property
    def number(self) -> Decimal | None:
        number: Decimal | None = getattr(self.holder, self.field)
        return number

    @property
    def origin(self) -> Origin | None:
        return self.holder.origins.get(self.field)


def tier_path(charge: Charge, index: int, field: str) -> str:
    """The path of a tier's field. Paths count from 1, as sheets do."""
    return f"{charge.key}.{index + 1}.{field}"


def charge_values(charge: Charge) -> Iterator[Value]:
    """The numbers of one charge."""
    units = {"base": "€/year", "exponent": ""}
    units |= dict.fromkeys(("price", "local", "transport"), charge.price_unit)
    for index, tier in enumerate(charge.tiers):
        for field in TIER_FIELDS:
            unit = units.get(field, charge.quantity_unit)
            yield Value(tier_path(charge, index, field), tier, field, unit)
    if charge.sigmoid:
        for field in SIGMOID_FIELDS:
            unit = units.get(field, charge.quantity_unit)
            yield Value(f"{charge.key}.{field}", charge.sigmoid, field, unit)


def values(tariff: Tariff) -> Iterator[Value]:
    """The numbers of all charges, fees and concession fees."""
    for charge in tariff.charges:
        yield from charge_values(charge)
    for number, fee in enumerate(tariff.fees, 1):
        yield Value(f"fees.{number}.price", fee, "price", f"€/{fee.period}" if fee.period else "€")
    for number, rate in enumerate(tariff.concession_fees, 1):
        yield Value(f"concession_fees.{number}.price", rate, "price", "ct/kWh")
