"""What two tariffs are compared by: their figures, never their labels or places."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from preisblatt.tariff import Charge, Tariff, slugify

# What a tariff states beside its prices.
TERMS = ("vat_rate", "valid_to", "upstream_included")


class Subject(NamedTuple):
    """Something that a document prices. None stands for all customers, or all areas."""

    what: str
    customer: str | None
    area: str | None

    def overlaps(self, other: "Subject") -> bool:
        return (
            self.what == other.what
            and compatible(self.customer, other.customer)
            and compatible(self.area, other.area)
        )


def compatible(first: object, second: object) -> bool:
    """Two statements agree, or one of them is not made."""
    return first is None or second is None or first == second


def area_key(area: str | None) -> str | None:
    """An area's name without its spelling."""
    return area and slugify(area)


def figures(tariff: Tariff) -> frozenset[Hashable]:
    """Each charge, fee and rate as its figures and the conditions under which it is billed."""
    fees = (
        (
            *(fee.price, fee.period, fee.customer, area_key(fee.area), fee.reading),
            *(fee.meter_from, fee.meter_to, frozenset(fee.meter_types), frozenset(fee.devices)),
        )
        for fee in tariff.fees
    )
    rates = (
        (rate.price, rate.group, area_key(rate.area), rate.inhabitants_up_to)
        for rate in tariff.concession_fees
    )
    return frozenset((*map(_charge_figures, tariff.charges), *fees, *rates))


def _charge_figures(charge: Charge) -> Hashable:
    tiers = tuple((tier.up_to, tier.base, tier.covered, tier.price) for tier in charge.tiers)
    formula = charge.sigmoid and tuple(charge.sigmoid.model_dump(exclude={"origins"}).values())
    return _charge_subject(charge), tiers, formula, charge.top_continues


def charge_subjects(tariff: Tariff) -> set[Subject]:
    """The network charges that a tariff has."""
    return set(map(_charge_subject, tariff.charges))


def _charge_subject(charge: Charge) -> Subject:
    return Subject(charge.quantity, charge.customer, area_key(charge.area))


def fee_subjects(tariff: Tariff) -> set[Subject]:
    """The kinds of fee that a tariff has."""
    return {Subject(fee.kind, fee.customer, area_key(fee.area)) for fee in tariff.fees} | {
        Subject("concession", None, area_key(rate.area)) for rate in tariff.concession_fees
    }


def differing_terms(first: Tariff, second: Tariff) -> Iterator[str]:
    """The terms beside the prices that both tariffs state, and state differently."""
    for field in TERMS:
        if not compatible(getattr(first, field), getattr(second, field)):
            yield field
