"""Works out the delivery point of an example from the figures and words that it prints."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice, product
from typing import Any

from preisblatt.normalize.arrange.areas import Areas
from preisblatt.normalize.propose.examples.lines import Line
from preisblatt.notation.meters import sizes_in
from preisblatt.pricing.arguments import DEVICES, READINGS
from preisblatt.tariff import (
    CENT,
    METER_SIZES,
    ZERO,
    Customer,
    Example,
    Point,
    Quantity,
    Quote,
    Result,
    Tariff,
    last_digit,
)
from preisblatt.validate import misses
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.rules import parse
from preisblatt.vocabulary.subjects import first_customer

MAX_CANDIDATES = 4
MAX_POINTS_TRIED = 40
MAX_LINE_LENGTH = 240
# In €/kW.
MAX_PRICE = 100
QUANTITIES: tuple[Quantity, ...] = ("energy", "capacity")


def example_of(
    lines: list[Line], tariff: Tariff, areas: Areas, previous: Point | None
) -> tuple[Example, bool]:
    """The example in some lines, and whether the tariff reproduces it.

    The point is the one that the words suggest. Another, from other figures that the example
    prints, is taken only if it reproduces every amount.
    """
    example = _figures(lines, tariff)
    text = fold(" ".join(line.text for line in lines))
    points = list(islice(_points(lines, tariff, areas, previous), MAX_POINTS_TRIED))
    first = None
    for point in points:
        example.point = point
        left = misses(tariff, example)
        if left or (left is None and first is None):
            left = _add_extras(example, tariff, text)
        if left == 0:
            return example, True
        first = first or example.point
    example.point = first or Point()
    return example, False


def _figures(lines: list[Line], tariff: Tariff) -> Example:
    results, quotes = [], []
    prices = {t.price for c in tariff.charges if c.quantity == "capacity" for t in c.tiers}
    for line in lines:
        for mention in line.mentions:
            # "750 kW x 15,90 €" quotes a price for each kW.
            is_quote = line.values("capacity") and (
                mention.value in prices or says("example.factor", mention.label)
            )
            is_quote = is_quote or (mention.value in prices and last_digit(mention.value) < CENT)
            if mention.kind == "amount" and is_quote and mention.value < MAX_PRICE:
                quotes.append(
                    Quote(quantity="capacity", printed=mention.value, place=mention.place)
                )
            elif mention.kind == "amount":
                results.append(
                    Result(
                        printed=mention.value, line=line.text[:MAX_LINE_LENGTH], place=mention.place
                    )
                )
            elif mention.kind.endswith("_price"):
                quantity: Quantity = "energy" if mention.kind == "energy_price" else "capacity"
                quotes.append(Quote(quantity=quantity, printed=mention.value, place=mention.place))
    start = next((line for line in lines if says("topic.example", fold(line.text))), lines[0])
    return Example(
        title=start.text[:MAX_LINE_LENGTH],
        results=results,
        quotes=quotes,
        place=start.placed.block.place,
    )


def _quantities(lines: list[Line], kind: Quantity) -> list[Decimal]:
    """The figures that may be the input, the likeliest first."""
    mentions = [m for line in lines for m in line.mentions if m.kind == kind and m.value > 0]
    inputs = [m.value for m in mentions if m.is_input]
    whole = [m.value for m in mentions if not m.is_share]
    slices = [
        values[0] for line in lines if line.values("amount") and (values := line.values(kind))
    ]
    largest = sorted((m.value for m in mentions), reverse=True)
    found = [
        *inputs[:2],
        *whole[:1],
        *largest[:1],
        *([sum(slices, ZERO)] if slices else []),
        *whole,
    ]
    return list(dict.fromkeys(found))[:MAX_CANDIDATES]


def _points(
    lines: list[Line], tariff: Tariff, areas: Areas, previous: Point | None
) -> Iterator[Point]:
    energies: list[Decimal | None] = [*_quantities(lines, "energy")]
    peaks: list[Decimal | None] = [*_quantities(lines, "capacity")]
    placed = next((line.placed for line in lines if line.mentions), lines[0].placed)
    named = first_customer(*(fold(line.text) for line in lines), *placed.headings())
    stated_peak = any(
        m.kind == "capacity" and not m.is_share for line in lines for m in line.mentions
    )
    likely = (
        "rlm"
        if stated_peak and named != "slp"
        else named or (placed.last_customer() if peaks else None)
    )
    likely = likely or (
        "rlm" if not energies or (energies[0] and energies[0] > 1_500_000) else "slp"
    )
    customers: list[Customer] = ["rlm", "slp"] if likely == "rlm" else ["slp", "rlm"]
    area = areas.first([*(line.text for line in lines), *(h.text for h in placed.earlier)])
    names: list[str | None] = [*sorted(tariff.areas, key=lambda name: name != area)]
    inherited = previous if previous and previous.customer == "rlm" else Point()
    for kwh, customer, name in product(
        [*(energies or [None]), inherited.kwh], customers, names or [None]
    ):
        for kw in (
            dict.fromkeys([*(peaks or [None]), inherited.kw]) if customer == "rlm" else [None]
        ):
            if kwh is not None or kw is not None:
                yield Point(kwh=kwh, kw=kw, customer=customer, area=name)


def _add_extras(example: Example, tariff: Tariff, text: str) -> int | None:
    """Add the metering and the concession fee under which most amounts come out."""
    left = misses(tariff, example)
    for options in (_meterings(example, tariff, text), _concessions(tariff, text)):
        best = start = example.point
        for changes in options:
            example.point = start.model_copy(update=changes)
            count = misses(tariff, example)
            if count is not None and (left is None or count < left):
                best, left = example.point, count
            if left == 0:
                return 0
        example.point = best
    if left != 0:
        left = _add_both(example, tariff, text, left)
    return left


def _add_both(example: Example, tariff: Tariff, text: str, left: int | None) -> int | None:
    """A total may include both, with neither printed on its own."""
    best = start = example.point
    pairs = product(islice(_meterings(example, tariff, text), 3), _concessions(tariff, text))
    for metering, concession in islice(pairs, MAX_POINTS_TRIED):
        example.point = start.model_copy(update=metering | concession)
        if misses(tariff, example) == 0:
            return 0
    example.point = best
    return left


def _meterings(example: Example, tariff: Tariff, text: str) -> Iterator[dict[str, Any]]:
    if not says("topic.metering", text):
        return
    amounts = {result.printed for result in example.results}
    quoted = [fee for fee in tariff.fees if fee.price in amounts]
    bounds = [
        *(sizes_in(text) or ()),
        *(f.meter_from or f.meter_to for f in quoted if f.kind == "operation"),
    ]
    sizes = [size for size in dict.fromkeys(bounds) if size in METER_SIZES]
    label = parse(text)
    named = [name for name in label.get("frequency", "own", "included") if name in READINGS]
    present = tuple(name for name in label.get("device", "own", "included") if name in DEVICES)
    types = [*label.get("type"), None, *(t for fee in quoted for t in fee.meter_types)]
    readings = [*named[:2], None, *(fee.reading for fee in quoted)]
    devices = [present, tuple(d for fee in quoted for d in fee.devices), ()]
    labels = [fee.label for fee in quoted]
    choices = product(sizes, dict.fromkeys(types), dict.fromkeys(readings), dict.fromkeys(devices))
    for size, meter_type, reading, extras in islice(choices, MAX_POINTS_TRIED):
        yield {
            "meter": f"G{size}",
            "meter_type": meter_type,
            "reading": reading,
            "devices": list(dict.fromkeys(extras)),
            "choose": labels,
        }


def _concessions(tariff: Tariff, text: str) -> Iterator[dict[str, Any]]:
    if says("topic.concession", text):
        rates = {(rate.group, rate.price): rate for rate in reversed(tariff.concession_fees)}
        for rate in islice(reversed(rates.values()), MAX_POINTS_TRIED):
            yield {"concession": rate.group, "municipality": rate.municipality}
