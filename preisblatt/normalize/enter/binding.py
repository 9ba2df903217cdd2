"""Makes charges, fees and rates of entered parts, with each value bound to its printed figure."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import TypeVar

from preisblatt.normalize.account import Posting, doubt, figure_key
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.collect.figures import Seen
from preisblatt.normalize.enter.lookup import Kind, Lookup, Match, Wanted
from preisblatt.normalize.enter.twins import origin_of, restated
from preisblatt.notation.meters import sizes_in
from preisblatt.tariff import (
    ONE,
    ZERO,
    Charge,
    ConcessionFee,
    Fee,
    Finding,
    Parts,
    Sigmoid,
    Tariff,
    Tier,
    plain,
    values,
)
from preisblatt.tariff.charge import SigmoidTerms
from preisblatt.tariff.origin import Sourced
from preisblatt.tariff.parts import ChargePart
from preisblatt.vocabulary import fold
from preisblatt.vocabulary.rules import parse

Priced = TypeVar("Priced", Fee, ConcessionFee)


@dataclass(slots=True)
class Bound:
    """Entered parts as parts of a tariff."""

    parts: Parts
    charges: list[Charge] = field(default_factory=list)
    fees: list[Fee] | None = None
    rates: list[ConcessionFee] | None = None
    matches: dict[tuple[int, str], Match] = field(default_factory=dict)
    """The figure of each value, by its holder's `id` and its field."""
    widths: set[int] = field(default_factory=set)
    """The `id` of each tier whose figure for `up_to` is how wide it is."""
    lost: set[tuple[int, str]] = field(default_factory=set)
    """The values that the sheet does not print."""
    taken: set[object] = field(default_factory=set)
    """The keys of the figures that they use."""
    of_fees: set[object] = field(default_factory=set)
    """Those among them that the fees use."""
    postings: list[Posting] = field(default_factory=list)

    @property
    def homes(self) -> set[Setting]:
        """The blocks that print more than one of their values."""
        counts = Counter(match.figure.setting for match in self.matches.values())
        return {setting for setting, count in counts.items() if count > 1}

    def findings(self, tariff: Tariff) -> list[Finding]:
        """One for each value of the finished tariff that was entered and is not printed."""
        found = []
        for value in values(tariff) if self.lost else ():
            if (id(value.holder), value.field) in self.lost and value.number is not None:
                entered = f"{plain(value.number)} {value.unit}".strip()
                message = f"{value.path} was entered as {entered}, which the sheet does not print."
                found.append(doubt("not_on_the_sheet", message))
                found[-1].values = [value.path]
        return found


def bind(parts: Parts, figures: Sequence[Seen], unlikely: Collection[Setting]) -> Bound:
    """Look up each value of some parts among a sheet's figures."""
    bound = Bound(parts)
    if not parts.subjects:
        return bound
    binder = _Binder(bound, Lookup(figures, unlikely))
    bound.charges = [binder.charge(part) for part in parts.charges if part.model != "none"]
    if parts.fees is not None:
        before = set(binder.lookup.taken)
        bound.fees = binder.priced([Fee(**dict(fee)) for fee in parts.fees], "amount")
        bound.of_fees = binder.lookup.taken - before
    if parts.concession_fees is not None:
        rates = [ConcessionFee(**dict(rate)) for rate in parts.concession_fees]
        bound.rates = binder.priced(rates, "energy")
    binder.give_origins()
    unbilled = (Posting(key, "aside", "a fee that enters no bill") for key in bound.of_fees)
    bound.postings = [*unbilled, *restated(list(bound.matches.values()), binder.lookup)]
    return bound


class _Binder:
    def __init__(self, bound: Bound, lookup: Lookup) -> None:
        self.bound, self.lookup = bound, lookup
        self._found: list[tuple[Sourced, str, Match]] = []

    def give_origins(self) -> None:
        """Twins are sought last, so that none takes a figure that is a value itself."""
        for holder, name, match in self._found:
            holder.origins[name] = origin_of(match, self.lookup)
            self.bound.matches[id(holder), name] = match
            origin = holder.origins[name]
            used = filter(None, (origin, origin.gross, *origin.repeats))
            self.bound.taken.update(map(figure_key, used))

    def priced(self, prices: list[Priced], kind: Kind) -> list[Priced]:
        wanted = [
            Wanted(p.price, kind, p.period, p.kind in ("reading", "billing"))
            if isinstance(p, Fee)
            else Wanted(p.price, kind, None)
            for p in prices
        ]
        homes = self.lookup.homes(wanted)
        for price, one in zip(prices, wanted, strict=True):
            self._note(price, "price", self.lookup.single(one, homes, partial(_fit, price)))
        return prices

    def charge(self, part: ChargePart) -> Charge:
        terms = part.model_dump(exclude={"tiers", "sigmoid"})
        known = len(self._found)
        if part.sigmoid:
            charge = Charge(**terms, sigmoid=self._sigmoid(part.sigmoid, part.quantity))
        else:
            charge = Charge(**terms, tiers=self._tiers(part))
        charge.place = next((m.figure.setting.account.place for *_, m in self._found[known:]), None)
        return charge

    def _sigmoid(self, part: SigmoidTerms, quantity: Kind) -> Sigmoid:
        sigmoid = Sigmoid(**dict(part))
        kinds: dict[str, Kind] = {"local": quantity, "transport": quantity}
        kinds |= {"turning_point": "bound", "exponent": "plain"}
        wanted = {name: Wanted(getattr(part, name), kind) for name, kind in kinds.items()}
        homes = self.lookup.homes(wanted.values())
        for name, one in wanted.items():
            self._note(sigmoid, name, self.lookup.single(one, homes, lambda f: homes[f.setting]))
        return sigmoid

    def _tiers(self, part: ChargePart) -> list[Tier]:
        tiers = _completed(part)
        kinds: dict[str, Kind] = {"price": part.quantity, "base": "amount", "up_to": "bound"}
        typed = (Wanted(x, kinds[f]) for t in part.tiers for f in kinds if (x := getattr(t, f)))
        homes = self.lookup.homes(typed)
        prices = self._column(
            [tier.price for tier in tiers], part.quantity, homes, [None] * len(tiers)
        )
        bases = self._column([t.base for t in part.tiers], "amount", homes, prices)
        sums = _zone_sums(part, tiers)
        for tier, price, base, total in zip(tiers, prices, bases, sums, strict=True):
            is_sum = tier.base == total and not _is_beside(base, price)
            self._note(tier, "price", price)
            self._note(tier, "base", None if is_sum else base, follows=is_sum)
        self._bounds(tiers, homes, prices)
        return tiers

    def _bounds(
        self, tiers: list[Tier], homes: Counter[Setting], prices: list[Match | None]
    ) -> None:
        """A sheet may print only where each tier starts, or how wide it is."""
        below = [ZERO, *(tier.up_to or ZERO for tier in tiers[:-1])]
        pairs = list(zip(tiers, below, strict=True))
        starts = [t.lower if t.lower is not None else b + 1 if b else None for t, b in pairs]
        spans = [t.up_to and t.up_to - b for t, b in pairs]
        tops = self._column([tier.up_to for tier in tiers], "bound", homes, prices)
        lows = self._column(starts, "bound", homes, prices)
        widths = self._column(spans, "bound", homes, prices)
        for n, (tier, price) in enumerate(zip(tiers, prices, strict=True)):
            is_next = n + 1 < len(tiers) and _is_beside(lows[n + 1], prices[n + 1])
            if _is_beside(tops[n], price) or not (is_next or _is_beside(widths[n], price)):
                self._note(tier, "up_to", tops[n])
            elif not is_next and (width := widths[n]):
                self.bound.matches[id(tier), "up_to"] = width
                self.bound.widths.add(id(tier))
            if _is_beside(lows[n], price) or tier.lower is not None:
                tier.lower, is_adjacent = starts[n], (starts[n] or ZERO) - below[n] in (ZERO, ONE)
                self._note(tier, "lower", lows[n], follows=is_adjacent)

    def _column(
        self,
        numbers: list[Decimal | None] | list[Decimal],
        kind: Kind,
        homes: Counter[Setting],
        beside: Sequence[Match | None],
    ) -> list[Match | None]:
        wanted = [None if number is None else Wanted(number, kind) for number in numbers]
        return self.lookup.column(wanted, homes, beside)

    def _note(
        self, holder: Sourced, name: str, match: Match | None, *, follows: bool = False
    ) -> None:
        if match:
            self._found.append((holder, name, match))
        elif getattr(holder, name) and not follows:
            self.bound.lost.add((id(holder), name))


def _is_beside(match: Match | None, price: Match | None) -> bool:
    return bool(match and price and match.figure.setting is price.figure.setting)


def _fit(price: Fee | ConcessionFee, figure: Seen) -> int:
    """How many of a fee's or rate's terms the words around a figure name."""
    words = f"{figure.row} {figure.words}"
    said = {term.value for term in parse(words).terms}
    place = price.area or getattr(price, "municipality", None)
    is_there = bool(place and fold(place) in words)
    if isinstance(price, ConcessionFee):
        return (price.group in said) + is_there
    terms = {price.kind, price.customer, price.reading, *price.devices, *price.meter_types}
    has_sizes = sizes_in(figure.row or figure.words) == (price.meter_from, price.meter_to)
    has_label = bool(figure.row.strip()) and figure.row.strip() in fold(price.label)
    return len(terms & said) + has_sizes + has_label + is_there


def _completed(part: ChargePart) -> list[Tier]:
    """The tiers, with the values that were left out made from the others."""
    tiers: list[Tier] = []
    for given, above in zip(part.tiers, [*part.tiers[1:], None], strict=True):
        start = above.lower if above else None
        up_to = given.up_to if given.up_to is not None or start is None else start - 1
        is_zone = part.model == "zones" and bool(tiers)
        below = (tiers[-1].up_to or ZERO) if is_zone else ZERO
        tier = Tier(
            name=given.name,
            lower=given.lower,
            up_to=up_to,
            base=given.base or ZERO,
            covered=below if given.covered is None else given.covered,
            price=given.price,
        )
        tiers.append(tier)
        if is_zone and given.base is None:
            tier.base = _zone_sums(part, tiers[-2:])[-1] or ZERO
    return tiers


def _zone_sums(part: ChargePart, tiers: list[Tier]) -> list[Decimal | None]:
    """The base that each zone has if the sheet prints none."""
    if part.model != "zones":
        return [None] * len(tiers)
    copies = [tier.model_copy() for tier in tiers]
    Charge(
        customer=part.customer, quantity=part.quantity, model="zones", tiers=copies
    ).derive_bases()
    return [None, *(tier.base for tier in copies[1:])]
