"""Tells an example that quotes other prices, and adds up with them, from one that is just off."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice, product
from typing import NamedTuple

from preisblatt.pricing import tier_amount, tier_index
from preisblatt.tariff import ZERO, Charge, Example, Tariff, plain
from preisblatt.validate.parts import MONTHS, Part, part_for, parts_of, priced_charges

MAX_READINGS = 40
MAX_FIGURES = 30


class Foreign(NamedTuple):
    """A price that an example uses in place of the table's."""

    printed: Decimal
    in_table: Decimal
    unit: str

    def __str__(self) -> str:
        return f"{plain(self.printed)} {self.unit} where the table has {plain(self.in_table)}"


class Quoted(NamedTuple):
    """How an example adds up in itself: the name of each result's part, and its own prices."""

    parts: list[str]
    foreign: list[Foreign]


Reading = tuple[Charge, list[Foreign]]


def with_quoted_prices(tariff: Tariff, example: Example) -> Quoted | None:
    """Replay an example with the prices that it quotes in place of the tables'."""
    if len(example.results) > MAX_FIGURES * 2 or len(example.quotes) > MAX_FIGURES:
        return None
    charges = priced_charges(tariff, example.point)
    options = [list(_readings(charge, quantity, example)) for charge, quantity in charges]
    for choice in islice(product(*options), MAX_READINGS):
        foreign = [price for _, prices in choice for price in prices]
        if not foreign:
            continue
        others = [c for c in tariff.charges if all(c is not own for own, _ in charges)]
        quoted = tariff.model_copy(update={"charges": [*others, *(c for c, _ in choice)]})
        parts = parts_of(quoted, example.point)
        found = [part for r in example.results if (part := part_for(r.printed, parts))]
        if len(found) == len(example.results) and any(part.proves for part in found):
            return Quoted([part.name for part in found], foreign)
    return None


def _readings(charge: Charge, quantity: Decimal, example: Example) -> Iterator[Reading]:
    """The charge as it is, and with quoted prices that give one of the printed amounts."""
    yield charge, []
    if not charge.tiers:
        return
    index = tier_index(charge, quantity)
    tier = charge.tiers[index]
    quotes = [quote.printed for quote in example.quotes if quote.quantity == charge.quantity]
    if charge.model == "zones" and len(quotes) > index > 0:
        yield _zone_by_zone(charge, quotes)
    amounts = list(dict.fromkeys(result.printed for result in example.results))
    prices = [p for p in dict.fromkeys(quotes) if all(p != t.price for t in charge.tiers)]
    bases = [
        (a * n, a)
        for a in amounts
        for n in (1, MONTHS)
        if a and all(a * n != t.base for t in charge.tiers)
    ]
    hits: list[tuple[int, Reading]] = []
    for price, (base, printed) in product(
        [tier.price, *prices], [(tier.base, ZERO), *(bases if tier.base else [])]
    ):
        total = tier_amount(
            charge, tier.model_copy(update={"price": price, "base": base}), quantity
        )
        shown = sum(any(Part("", x, x).gives(a) for a in amounts) for x in (total, total - base))
        foreign = [Foreign(price, tier.price, charge.price_unit)] * (price != tier.price)
        if base != tier.base:
            foreign.append(Foreign(printed, tier.base * printed / base, "€"))
        if foreign and shown:
            changed = charge.model_copy(update={"tiers": [*charge.tiers]})
            changed.tiers[index] = tier.model_copy(update={"price": price, "base": base})
            hits.append((-shown, (changed, foreign)))
    yield from (reading for _, reading in sorted(hits, key=lambda hit: hit[0])[:5])


def _zone_by_zone(charge: Charge, quotes: list[Decimal]) -> Reading:
    changed = charge.model_copy(update={"tiers": [tier.model_copy() for tier in charge.tiers]})
    foreign = []
    for tier, price in zip(changed.tiers, quotes, strict=False):
        if all(price != own.price for own in charge.tiers):
            foreign.append(Foreign(price, tier.price, charge.price_unit))
            tier.price = price
    changed.derive_bases()
    return changed, foreign
