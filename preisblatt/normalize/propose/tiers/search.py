"""Finds tiers by their arithmetic, among figures in reading order and whatever their layout.

Prices that repeat at a steady distance are tried with the amounts beside them. Two tiers are
linked where some quantity nearby is a border at which both cost the same.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, product
from typing import NamedTuple

from preisblatt.normalize.collect.figures import Seen
from preisblatt.tariff import Quantity, last_digit
from preisblatt.vocabulary import says

# In figures: from one tier's price to the next, and how much that may vary where cells are empty.
MAX_STRIDE, SLACK = 12, 3
# In figures: how far a column may lie from the prices, where one column follows another.
MAX_COLUMN_DISTANCE = 48
# A price is between these multiples of the one before it.
PRICE_RATIOS = (0.2, 1.15)
MAX_PRICE = 150
MIN_BORDER: dict[Quantity, float] = {"energy": 200, "capacity": 20}
# The share by which the charge may jump at a border.
MAX_JUMP = 0.01
# Two tiers fit by chance too easily, unless their prices have units.
MIN_TIERS = 3
_YEAR = re.compile(r"20(?!0[01])[0-4]\d")


class Fit(NamedTuple):
    """One way to read the figures. Without a model there are no bases, and bounds must chain."""

    model: str | None
    quantity: Quantity
    months: int = 1
    scale: int = 1


class Link(NamedTuple):
    """A tier, by the positions of its price, its base, and the border below it."""

    price: int
    base: int | None
    border: int | None = None


@dataclass(slots=True)
class Chain:
    """Tiers that are linked at every border."""

    fit: Fit
    links: list[Link]
    span: range = field(default=range(0))
    """The positions of all figures that lie among the tiers."""


class Search:
    """A search in one run of figures. Its time is linear in their number."""

    def __init__(self, figures: list[Seen]) -> None:
        self.figures = figures
        self.values = [float(f.value * (f.unit.factor if f.unit else 1)) for f in figures]
        self.steps = [float(last_digit(f.value)) for f in figures]
        self.kinds = [f.unit.kind if f.unit else None for f in figures]
        self.is_border = [
            (kind == "quantity" or (not kind and step == 1 and not _YEAR.fullmatch(f.entry.text)))
            and not says("bound.widens", f.words)
            for kind, step, f in zip(self.kinds, self.steps, figures, strict=True)
        ]

    def chains(self) -> Iterator[Chain]:
        """The longest chain for each fit, from each price as the first tier's."""
        inner: set[int] = set()
        for first in range(len(self.figures)):
            if first in inner or not self._is_price(first):
                continue
            best: dict[Fit, Chain] = {}
            for chain in self._chains_from(first):
                if len(chain.links) > len(best[chain.fit].links if chain.fit in best else ()):
                    best[chain.fit] = chain
            for chain in best.values():
                if len(chain.links) >= MIN_TIERS or self.kinds[first] == "price":
                    inner.update(link.price for link in chain.links[1:] if chain.fit.model)
                    yield chain

    def _is_price(self, at: int) -> bool:
        unit = self.figures[at].unit
        bare = unit is None or (unit.kind == "amount" and unit.period != "month")
        has_decimals = self.steps[at] < 1 and self.figures[at].is_price
        is_fee = self.figures[at].setting.topic == "service" or self.figures[at].is_a_meters
        may_be = bare and has_decimals and not is_fee
        return (self.kinds[at] == "price" or may_be) and 0 < self.values[at] < MAX_PRICE

    def _follows(self, below: int, above: int) -> bool:
        if above >= len(self.values) or self.figures[below].unit != self.figures[above].unit:
            return False
        low, high = (ratio * self.values[below] for ratio in PRICE_RATIOS)
        alike = self.kinds[above] == "price" or self.steps[below] == self.steps[above]
        return alike and low <= self.values[above] <= high

    def _chains_from(self, first: int) -> Iterator[Chain]:
        for second in range(first + 1, first + MAX_STRIDE + 1):
            stride = second - first
            if not self._follows(first, second) or not self._borders(first, second, stride, 0):
                continue
            reach = MAX_COLUMN_DISTANCE if stride == 1 else stride + 1
            offsets = [o for o in range(-reach, reach + 1) if self._is_base(second + o, second)]
            for fit in self._fits(first):
                for offset in offsets if fit.model else [None]:
                    starts = [*self._first_links(first, stride, offset), Link(first, None)]
                    chains = (self._chain(fit, start, stride, offset) for start in starts)
                    yield from islice(filter(None, chains), 1)

    def _first_links(self, first: int, stride: int, offset: int | None) -> Iterator[Link]:
        """The first tier often lacks a cell, so its base may stand one place off."""
        if offset is None:
            return
        step = self.steps[first + stride + offset]
        for base in (first + offset + n for n in (0, 1, -1)):
            if self._is_base(base, first):
                is_alike = self.steps[base] == step and (step < 1 or base == first + offset)
                yield from [Link(first, base)] * (is_alike or not self.values[base])

    def _fits(self, first: int) -> Iterator[Fit]:
        figure = self.figures[first]
        measure = figure.unit.measure if figure.unit else None
        quantities: list[Quantity] = [measure] if measure else ["energy", "capacity"]
        in_mwh = says("unit.megawatt", figure.setting.sheet.text)
        for quantity, scale in product(quantities, (1, 1000) if in_mwh else (1,)):
            for model, months in product(("steps", "zones"), (1, 12)):
                yield Fit(model, quantity, months, scale)
            if scale == 1 and (measure or (quantity == "energy") == (self.values[first] < 6)):
                yield Fit(None, quantity)

    def _is_base(self, at: int, price: int) -> bool:
        return at != price and 0 <= at < len(self.kinds) and self.kinds[at] in (None, "amount")

    def _chain(self, fit: Fit, first: Link, stride: int, offset: int | None) -> Chain | None:
        links, gaps = [first], [stride]
        while link := next(filter(None, (self._link(fit, links, g, offset) for g in gaps)), None):
            stride = link.price - links[-1].price
            links.append(link)
            near = range(max(stride - SLACK, 2), stride + SLACK + 1) if stride > 1 else [1]
            gaps = sorted(near, key=lambda gap: abs(gap - stride))
        if len(links) == 1:
            return None
        reach = MAX_COLUMN_DISTANCE if stride == 1 else stride + 1
        end = min(links[-1].price + reach, len(self.values))
        return Chain(fit, links, range(max(first.price - reach, 0), end))

    def _borders(self, below: int, above: int, stride: int, least: float) -> list[int]:
        reach = MAX_COLUMN_DISTANCE if stride == 1 else stride
        near = range(max(below - reach, 0), min(above + reach, len(self.values)))
        return [at for at in near if self.is_border[at] and self.values[at] > max(least, 1)]

    def border(self, fit: Fit, at: int | None) -> float:
        """The quantity at a position, in kWh or kW."""
        return 0 if at is None else self.values[at] * (1 if self.kinds[at] else fit.scale)

    def _link(self, fit: Fit, links: list[Link], gap: int, offset: int | None) -> Link | None:
        below, price = links[-1], links[-1].price + gap
        base = None if offset is None else price + offset
        if not self._follows(below.price, price):
            return None
        if base is not None and not (self._is_base(base, price) and self._rises(below.base, base)):
            return None
        start = self.border(fit, below.border)
        options = [
            Link(price, base, at)
            for at in self._borders(below.price, price, gap, 0)
            if at not in (base, below.base)
            and self.border(fit, at) > max(start + fit.scale, MIN_BORDER[fit.quantity])
            and ((unit := self.figures[at].unit) is None or unit.measure == fit.quantity)
        ]
        if fit.model is None:
            ends = [link for link in options if self._ends_a_tier(link, options)]
            return min(ends, key=lambda link: self.border(fit, link.border), default=None)
        best = min(options, key=lambda link: self._jump(fit, below, link), default=None)
        return best if best and self._jump(fit, below, best) <= MAX_JUMP else None

    def _rises(self, below: int | None, above: int) -> bool:
        return self.values[above] > (0 if below is None else self.values[below])

    def _ends_a_tier(self, link: Link, options: list[Link]) -> bool:
        """The quantity follows "bis", or the next tier starts from it."""
        assert link.border is not None
        value = self.values[link.border]
        others = (self.values[o.border] for o in options if o.border and o.border > link.border)
        if not (
            self.kinds[link.border]
            or self.kinds[link.price] == "price"
            or self.steps[link.price] < 0.01
        ):
            return False
        worded = bool(self.kinds[link.border]) and says(
            "bound.ends", self.figures[link.border].words
        )
        return worded or any(
            (self.kinds[link.border] is None) <= other - value <= 1 for other in others
        )

    def _jump(self, fit: Fit, below: Link, above: Link) -> float:
        """By what share the charge jumps at the border. Zones must add up almost exactly."""
        at, start = self.border(fit, above.border), self.border(fit, below.border)
        euros = 0.01 if fit.quantity == "energy" else 1
        low, high = (
            0 if b is None else self.values[b] * fit.months for b in (below.base, above.base)
        )
        if fit.model == "zones":
            return 10 * abs(low + (at - start) * self.values[below.price] * euros - high) / high
        low, high = (
            b + at * self.values[p] * euros for b, p in ((low, below.price), (high, above.price))
        )
        saving = at * (self.values[below.price] - self.values[above.price]) * euros
        # Between like prices any border would do, so the bases must make up most of the saving.
        return abs(high - low) / low if abs(high - low) < saving / 4 else 1
