"""The effective price over quantity, as the coordinates of a line drawing.

A misread tier shows as a jump or a kink. Floats serve here, as nothing is billed from a drawing.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from preisblatt.errors import CalculationError
from preisblatt.pricing import amount
from preisblatt.review.labels import number
from preisblatt.tariff import Charge

# The quantities that most delivery points lie between, in kWh a year or kW.
USUAL_RANGES = {
    ("slp", "energy"): (1e3, 1.5e6),
    ("slp", "capacity"): (10.0, 500.0),
    ("rlm", "energy"): (5e5, 1e8),
    ("rlm", "capacity"): (100.0, 3e4),
}
# The plot runs on by this factor beyond the outermost borders, so that both their sides show.
MARGIN = 2
SAMPLES = 80
# A border is also drawn this share above its bound, where the next tier has begun.
JUST_ABOVE = 1e-9
PRICE_TICKS = 4
MAX_QUANTITY_TICKS = 6


class Frame(NamedTuple):
    """The drawing's size and the edges of its plotting area, in SVG units."""

    width: int = 600
    height: int = 170
    left: int = 48
    right: int = 560
    top: int = 20
    bottom: int = 146


class Tick(NamedTuple):
    at: float
    label: str


@dataclass(frozen=True, slots=True)
class Plot:
    """The quantity axis is logarithmic, and the price axis includes 0."""

    frame: Frame
    points: list[tuple[float, float]]
    borders: list[float]
    quantity_ticks: list[Tick]
    price_ticks: list[Tick]


def plot(charge: Charge) -> Plot | None:
    """A charge's plot, or None where its tiers price no range of quantities."""
    bounds = [float(t.up_to) for t in charge.tiers[:-1] if t.up_to is not None and t.up_to >= 1]
    low, high = _quantity_range(charge, bounds)
    if low >= high:
        return None
    bounds = [bound for bound in bounds if bound < high]
    spread = (low * (high / low) ** (n / SAMPLES) for n in range(SAMPLES))
    quantities = sorted({*spread, high, *bounds, *(b * (1 + JUST_ABOVE) for b in bounds)})
    prices = dict(_effective_prices(charge, quantities))
    if not any(prices.values()):
        return None
    frame, levels = Frame(), _price_levels(min(0, *prices.values()), max(0, *prices.values()))

    def x(quantity: float) -> float:
        return _between(frame.left, frame.right, math.log(quantity / low, high / low))

    def y(price: float) -> float:
        share = (price - float(levels[0])) / float(levels[-1] - levels[0])
        return _between(frame.bottom, frame.top, share)

    return Plot(
        frame=frame,
        points=[(x(quantity), y(price)) for quantity, price in prices.items()],
        borders=[x(bound) for bound in bounds],
        quantity_ticks=[Tick(x(q), number(Decimal(q))) for q in _powers_of_ten(low, high)],
        price_ticks=[Tick(y(float(level)), number(level)) for level in levels],
    )


def _quantity_range(charge: Charge, bounds: list[float]) -> tuple[float, float]:
    usual_low, usual_high = USUAL_RANGES[charge.customer, charge.quantity]
    low = min([usual_low, *(bound / MARGIN for bound in bounds)])
    high = max([usual_high, *(bound * MARGIN for bound in bounds)])
    top = charge.tiers[-1].up_to if charge.tiers and not charge.top_continues else None
    return low, high if top is None else min(high, float(top))


def _effective_prices(charge: Charge, quantities: list[float]) -> Iterator[tuple[float, float]]:
    for quantity in quantities:
        exact = Decimal(repr(quantity))
        try:
            yield quantity, float(amount(charge, exact) / exact / charge.euros)
        except CalculationError:
            continue


def _price_levels(lowest: float, highest: float) -> list[Decimal]:
    """Round prices at even steps that take in a range."""
    rough = Decimal(repr((highest - lowest) / PRICE_TICKS))
    steps = (Decimal(digit).scaleb(rough.adjusted()) for digit in (1, 2, 5, 10))
    step = next(step for step in steps if step >= rough).normalize()
    first, last = math.floor(lowest / float(step)), math.ceil(highest / float(step))
    return [step * n for n in range(first, last + 1)]


def _powers_of_ten(low: float, high: float) -> list[int]:
    powers = range(math.ceil(math.log10(low)), math.floor(math.log10(high)) + 1)
    return [10**power for power in powers[:: math.ceil(len(powers) / MAX_QUANTITY_TICKS) or 1]]


def _between(start: int, end: int, share: float) -> float:
    return round(start + (end - start) * share, 1)
