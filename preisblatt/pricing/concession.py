"""Chooses the rate of the concession fee: the sheet's, the caller's own, or the legal ceiling."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from preisblatt.errors import CalculationError
from preisblatt.pricing.arguments import Amount, comparable, names_matching, quantity
from preisblatt.pricing.bill import BillLine, is_confirmed
from preisblatt.tariff import (
    CENT,
    CONCESSION_CEILINGS,
    CONCESSION_CLASSES,
    CONCESSION_FREE_ABOVE,
    ZERO,
    ConcessionFee,
    ConcessionGroup,
    plain,
)

CEILING = "ceiling"
HIGHEST_RATE = max(rates[-1] for rates in CONCESSION_CEILINGS.values())
# ct/kWh. The highest legal rate in €/kWh is below this, and the lowest in ct/kWh above it.
LOWEST_LIKELY_RATE = Decimal("0.01")
_HEAD_COUNT = re.compile(r"\d{1,9}|\d{1,3}(\.\d{3}){1,2}")


class Supply(NamedTuple):
    """What decides a point's rate."""

    group: ConcessionGroup | None
    area: str | None
    places: tuple[str, ...]
    """The municipality's name, its number of inhabitants, or both."""
    is_large: bool
    """The yearly energy is above `CONCESSION_FREE_ABOVE`."""

    @property
    def size_class(self) -> int | None:
        return next((n for n in map(size_class, self.places) if n is not None), None)


class Rate(NamedTuple):
    """A rate in ct/kWh, and where it came from."""

    group: ConcessionGroup | None
    price: Decimal
    source: str | None
    """None where the law waives the fee."""
    confirmed: bool = True
    notes: tuple[str, ...] = ()

    def amount(self, kwh: Decimal) -> Decimal:
        """The fee, unrounded."""
        return kwh * self.price * CENT

    def line(self, kwh: Decimal) -> BillLine:
        """The bill line for the concession fee."""
        label = f"Concession fee, {self.group}" if self.group else "Concession fee"
        working = f"{plain(kwh)} kWh × {plain(self.price)} ct/kWh, {self.source}"
        if self.source is None:
            working = f"none above {CONCESSION_FREE_ABOVE} kWh (KAV § 2(5))"
        fee = self.amount(kwh)
        return BillLine("concession", "concession", label, working, fee, self.confirmed, fee)


def head_count(text: str) -> int | None:
    """The number in `25000` or `25.000`."""
    return int(text.replace(".", "")) if _HEAD_COUNT.fullmatch(text.strip()) else None


def size_class(text: str) -> int | None:
    """The index in `CONCESSION_CLASSES` for a number of inhabitants. A name has none."""
    if not (count := head_count(text)):
        return None
    return next(n for n, top in enumerate(CONCESSION_CLASSES) if top is None or count <= top)


def concession_rate(rates: Sequence[ConcessionFee], supply: Supply, own: Amount | None) -> Rate:
    """The rate that applies. Only the sheet's is taken unasked."""
    asks_ceiling = isinstance(own, str) and comparable(own) == CEILING
    price = None if own is None or asks_ceiling else _own_price(own)
    if supply.group == "special" and supply.is_large:
        waived = f"A special contract above {CONCESSION_FREE_ABOVE} kWh pays no concession fee."
        return Rate(supply.group, ZERO, None, notes=(waived,) if price else ())
    if own is None:
        printed = _printed(rates, supply)
        confirmed = is_confirmed(printed.origins.get("price"))
        notes = tuple(_above_ceiling(printed.price, supply))
        return Rate(supply.group, printed.price, "the sheet's rate", confirmed, notes)
    source = "the legal ceiling (KAV § 2)" if price is None else "your own rate"
    price = _ceiling(supply) if price is None else price
    origin = f"The concession rate of {plain(price)} ct/kWh is {source}."
    return Rate(supply.group, price, source, notes=(origin, *_doubts(price, rates, supply)))


def _own_price(given: Amount) -> Decimal:
    try:
        price = quantity("concession_rate", given)
    except CalculationError as error:
        raise CalculationError(f"{error}; it is a rate in ct/kWh, or {CEILING!r}") from None
    if price > HIGHEST_RATE:
        raise CalculationError(
            f"concession_rate is in ct/kWh and at most {HIGHEST_RATE} (KAV § 2), not {plain(price)}"
        )
    return price


def _ceiling(supply: Supply) -> Decimal:
    if supply.group is None:
        groups = ", ".join(CONCESSION_CEILINGS)
        raise CalculationError(f"the legal ceiling depends on `concession`; give one of {groups}")
    ceilings = CONCESSION_CEILINGS[supply.group]
    if supply.size_class is None and len(set(ceilings)) > 1:
        raise CalculationError(
            f"the legal ceiling for {supply.group} depends on the municipality's size; "
            "give its number of inhabitants as `municipality` or `inhabitants`"
        )
    return ceilings[supply.size_class or 0]


def _doubts(price: Decimal, rates: Sequence[ConcessionFee], supply: Supply) -> Iterator[str]:
    """What speaks against a rate that is not the sheet's."""
    with suppress(CalculationError):
        if (printed := _printed(rates, supply).price) != price:
            yield f"The sheet prints {plain(printed)} ct/kWh."
    yield from _above_ceiling(price, supply)
    if 0 < price < LOWEST_LIKELY_RATE:
        yield "That rate is taken as ct/kWh, though it looks like €/kWh."
    if price and supply.is_large and supply.group is None:
        yield f"A special contract above {CONCESSION_FREE_ABOVE} kWh would pay none."


def _above_ceiling(price: Decimal, supply: Supply) -> Iterator[str]:
    if supply.group:
        size = supply.size_class
        ceiling = CONCESSION_CEILINGS[supply.group][-1 if size is None else size]
        if price > ceiling:
            yield f"The concession rate is above the legal ceiling of {ceiling} ct/kWh."


def _printed(rates: Sequence[ConcessionFee], supply: Supply) -> ConcessionFee:
    group = supply.group
    found = [rate for rate in rates if rate.group == group and rate.area in (None, supply.area)]
    if not found:
        groups = ", ".join(dict.fromkeys(rate.group for rate in rates)) or "no rate at all"
        raise CalculationError(
            f"the sheet has no concession fee for {group}; it has: {groups}. Give "
            f"`concession_rate` in ct/kWh or as {CEILING!r}, or leave out `concession` for a bill "
            "without the fee"
        )
    chosen = found
    if supply.places and any(rate.municipality for rate in found):
        general = [rate for rate in found if rate.municipality is None]
        chosen = next(filter(None, (_in_place(found, place) for place in supply.places)), general)
    if len({rate.price for rate in chosen}) != 1:
        raise _unclear(found)
    return chosen[0]


def _unclear(rates: list[ConcessionFee]) -> CalculationError:
    choices = "; ".join(f"{rate.municipality} ({plain(rate.price)} ct/kWh)" for rate in rates)
    return CalculationError(
        f"the concession fee for {rates[0].group} depends on the municipality; "
        f"name one of: {choices}"
    )


def _in_place(rates: list[ConcessionFee], given: str) -> list[ConcessionFee]:
    """The rates for a number of inhabitants, or for a name or part of it."""
    classes = [rate for rate in rates if rate.inhabitants_up_to or rate.inhabitants_above]
    if classes and (count := head_count(given)) is not None:
        fitting = [
            rate
            for rate in classes
            if (rate.inhabitants_above or 0) < count <= (rate.inhabitants_up_to or count)
        ]
        if not fitting:
            raise _unclear(rates)
        return sorted(fitting, key=lambda rate: rate.inhabitants_up_to or count + 10**9)[:1]
    names = names_matching(given, [rate.municipality or "" for rate in rates])
    return [rate for rate in rates if rate.municipality in names]
