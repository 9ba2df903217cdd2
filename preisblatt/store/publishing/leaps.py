"""Points out a charge that is far from the one in the operator's previous tariff.

A leap is a warning of the run and no finding, so a tariff file never depends on its neighbours.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal

from preisblatt.errors import CalculationError
from preisblatt.pricing import amount
from preisblatt.pricing.validity import FIRMNESS
from preisblatt.store.keeping.catalog import Summary
from preisblatt.tariff import Tariff, cents
from preisblatt.tariff.charge import QUANTITY_UNITS

# Charges move by some tens of percent a year at most. A slip of unit or comma is a factor of ten.
MAX_FACTOR = Decimal("1.5")
# In kWh a year and in kW. They are spread so that most tiers of a usual table price one.
TYPICAL_QUANTITIES = {
    ("slp", "energy"): (1_000, 3_000, 8_000, 20_000, 80_000, 400_000, 1_200_000),
    ("rlm", "energy"): (1_500_000, 4_000_000, 10_000_000, 50_000_000),
    ("rlm", "capacity"): (500, 1_500, 4_000, 15_000),
}


def typical_amounts(tariff: Tariff) -> dict[str, dict[int, Decimal]]:
    """What typical quantities cost in € a year, by the key of each charge."""
    amounts: dict[str, dict[int, Decimal]] = {}
    for charge in tariff.charges:
        for quantity in TYPICAL_QUANTITIES.get((charge.customer, charge.quantity), ()):
            with suppress(CalculationError, ArithmeticError):
                cost = cents(amount(charge, Decimal(quantity)))
                amounts.setdefault(charge.key, {})[quantity] = cost
    return amounts


def leaps(summaries: Mapping[str, Summary]) -> dict[str, list[str]]:
    """The warnings for each of a store's tariffs that has a predecessor."""
    found = {}
    latest: dict[str | None, str] = {}
    dated = (name for name, s in summaries.items() if s.identity.slug and s.identity.valid_from)
    for name in sorted(dated, key=lambda name: _moment(summaries[name])):
        slug = summaries[name].identity.slug
        if previous := latest.get(slug):
            found[name] = list(_leaps(summaries[previous], summaries[name], previous))
        latest[slug] = name
    return found


def _moment(summary: Summary) -> tuple[date, int]:
    return summary.identity.valid_from or date.min, FIRMNESS[summary.identity.status]


def _leaps(old: Summary, new: Summary, old_name: str) -> Iterator[str]:
    for key, amounts in new.typical_amounts.items():
        before = old.typical_amounts.get(key, {})
        factors = {
            quantity: max(now / before[quantity], before[quantity] / now)
            for quantity, now in amounts.items()
            if now and before.get(quantity)
        }
        worst = max(factors, key=factors.__getitem__, default=None)
        if worst and factors[worst] > MAX_FACTOR:
            unit = QUANTITY_UNITS["energy" if key.endswith("energy") else "capacity"]
            yield (
                f"Implausible leap: {key} costs {amounts[worst]} € at {worst} {unit}, and "
                f"{before[worst]} € in {old_name} ({amounts[worst] / before[worst] - 1:+.0%})."
            )
