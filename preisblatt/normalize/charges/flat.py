"""Prices without tiers: "Arbeitspreis 0,1234 ct/kWh", in a table or in a sentence."""

from dataclasses import dataclass
from decimal import Decimal

from preisblatt.normalize.account import NotUnderstoodError
from preisblatt.normalize.charges.candidate import Candidate, candidate, customer_of
from preisblatt.normalize.charges.variants import MONTHS
from preisblatt.normalize.items import Item
from preisblatt.normalize.setting import Setting
from preisblatt.normalize.words import first_customer
from preisblatt.tariff import CENT, ZERO, Charge, Customer, Origin, Tier
from preisblatt.vocabulary import says


@dataclass(slots=True)
class StandingCharge:
    """A Grundpreis that is printed apart from the prices that it goes with."""

    customer: Customer | None
    area: str | None
    origin: Origin

    @property
    def amount(self) -> Decimal:
        return self.origin.value * self.origin.factor


def is_flat_price(item: Item) -> bool:
    """A price for each kWh or kW that is called a network price."""
    named = " ".join(item.texts)
    return item.kind == "price" and (says("column.price", named) or says("topic.network", named))


def is_standing_charge(item: Item) -> bool:
    """An amount that is called a base, and is not that of a meter."""
    named = " ".join(item.texts[:2])
    return (
        item.kind == "amount" and says("column.base", named) and not says("topic.metering", named)
    )


def flat_charge(item: Item, setting: Setting) -> Candidate:
    """A charge of one open tier."""
    assert item.unit and item.unit.measure and item.entry.value is not None
    own = [item.row, item.column, item.section, item.corner]
    customer = customer_of(setting, own, item.unit.measure, [])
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
    found = candidate(charge, setting, own)
    if item.unit.measure == "capacity" and item.unit.period == "month":
        found.aside = "monthly_capacity"
    setting.account.reasons.append(f"{charge.title} is a flat price: it has no bounds")
    return found


def standing_charge(item: Item, setting: Setting) -> StandingCharge:
    """A Grundpreis in € a year."""
    assert item.unit
    named = " ".join([*item.texts[:2], item.after[:20].casefold()])
    monthly = item.unit.period == "month" or (
        not item.unit.period and (says("period.month", named) or says("period.monthly_word", named))
    )
    customer = (
        first_customer(*item.texts, *setting.placed.headings()) or setting.placed.last_customer()
    )
    area = setting.areas.first(
        [item.row, item.column, item.section, *(h.text for h in setting.placed.earlier)]
    )
    return StandingCharge(
        customer, area, item.entry.origin(item.unit.factor * (MONTHS if monthly else 1))
    )
