"""Prices without tiers: "Arbeitspreis 0,1234 ct/kWh", in a table or in a sentence."""

from dataclasses import dataclass
from decimal import Decimal

from preisblatt.normalize.account import NotUnderstoodError
from preisblatt.normalize.collect.items import Item
from preisblatt.normalize.propose.candidate import Candidate, candidate, customer_of
from preisblatt.tariff import CENT, ZERO, Charge, Customer, Origin, Tier
from preisblatt.validate.parts import MONTHS
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.rules import parse
from preisblatt.vocabulary.subjects import first_customer

# A line of so few characters under a table may hold its units.
MAX_UNIT_LINE = 50


@dataclass(slots=True)
class StandingCharge:
    """A Grundpreis that is printed apart from the prices that it goes with."""

    customer: Customer | None
    area: str | None
    origin: Origin
    has_period: bool

    @property
    def amount(self) -> Decimal:
        return self.origin.value * self.origin.factor


def is_standing_charge(item: Item) -> bool:
    """An amount that is called a base, and is not that of a meter."""
    named = " ".join(item.texts[:2])
    is_meters = says("topic.metering", named) or item.setting.topic == "metering"
    return item.kind == "amount" and says("column.base", named) and not is_meters


def flat_charge(item: Item) -> Candidate:
    """A charge of one open tier."""
    assert item.unit and item.unit.measure and item.entry.value is not None
    setting, own = item.setting, [item.row, item.column, item.section, item.corner]
    own += item.earlier if item.worded else []
    named = fold(" ".join(own))
    if not (
        says("column.price", named)
        or says("topic.network", named)
        or (setting.topic == "network" and not item.worded)
    ):
        raise NotUnderstoodError("it has prices for each kWh or kW, but no tier bounds")
    customer = customer_of(setting, [*own, *item.above], item.unit.measure, [])
    if customer is None:
        raise NotUnderstoodError("nothing tells whether its price is for SLP or RLM customers")
    tier = Tier(up_to=None, base=ZERO * CENT, price=item.entry.value * item.unit.factor)
    tier.origins["price"] = item.entry.origin(item.unit.factor)
    charge = Charge(
        customer=customer,
        quantity=item.unit.measure,
        model="steps",
        tiers=[tier],
        place=item.entry.place,
    )
    found = candidate(charge, setting, own, "the reader of single prices")
    if item.unit.measure == "capacity" and item.unit.period == "month":
        found.aside = "monthly_capacity"
    found.why = "it is a flat price, without bounds"
    return found


def standing_charge(item: Item) -> StandingCharge:
    """A Grundpreis in € a year."""
    assert item.unit
    setting, placed = item.setting, item.setting.placed
    texts = [
        *item.texts,
        *placed.headings()[:1],
        *(t for t in placed.after[:1] if len(t) < MAX_UNIT_LINE),
    ]
    periods = (period for text in texts for period in parse(text).get("period"))
    period = next(iter([item.unit.period] if item.unit.period else periods), None)
    monthly = period == "month"
    customer = (
        first_customer(*item.texts, *setting.placed.headings()) or setting.placed.last_customer()
    )
    area = setting.sheet.areas.first(
        [item.row, item.column, item.section, *(h.text for h in setting.placed.earlier)]
    )
    return StandingCharge(
        customer,
        area,
        item.entry.origin(item.unit.factor * (MONTHS if monthly else 1)),
        bool(period),
    )
