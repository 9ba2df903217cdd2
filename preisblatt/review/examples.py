"""A worked example line by line: as the sheet prints it, and as its tables give it."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from preisblatt.errors import CalculationError
from preisblatt.pricing import BillLine, tier_index
from preisblatt.review.labels import number
from preisblatt.review.marks import Marks, Tone
from preisblatt.review.values import Figure
from preisblatt.tariff import Charge, Example, Point, Quote, Result, Tariff, tier_path
from preisblatt.validate import replay
from preisblatt.validate.parts import MONTHS, bill_of, priced_charges
from preisblatt.validate.quoted import Foreign


@dataclass(frozen=True, slots=True)
class Line:
    """A printed amount."""

    result: Result
    marks: list[int]

    @property
    def difference(self) -> Decimal | None:
        computed = self.result.computed
        return None if computed is None else self.result.printed - computed


@dataclass(frozen=True, slots=True)
class Swap:
    """A price that the example uses in place of the table's."""

    price: Foreign
    name: str
    marks: list[int]
    """Where the example prints its own price."""
    table_marks: list[int]
    """Where the table prints the right one."""


@dataclass(frozen=True, slots=True)
class Replayed:
    """An example as the page shows it."""

    example: Example
    point: str
    lines: list[Line]
    swaps: list[Swap]
    bill: list[BillLine]
    """How the tables price the example's point."""
    marks: list[int]
    """The places that tell most about the outcome."""
    table_marks: list[int]


def replayed(
    tariff: Tariff, example: Example, figures: dict[str, Figure], marks: Marks
) -> Replayed:
    """An example of a validated tariff, laid out for the page."""
    lines = [
        Line(result, marks.add(result.place, result.printed, _tone(result)))
        for result in example.results
    ]
    swaps = [_swap(p, tariff, example, figures, marks) for p in replay(tariff, example).foreign]
    telling = [mark for swap in swaps for mark in swap.marks] or [
        mark for line in lines if not line.result.reproduced for mark in line.marks
    ]
    return Replayed(
        example=example,
        point=_point_in_words(example.point),
        lines=lines,
        swaps=swaps,
        bill=_bill(tariff, example.point),
        marks=telling or marks.add(example.place),
        table_marks=[mark for swap in swaps for mark in swap.table_marks],
    )


def _tone(result: Result) -> Tone:
    return "confirmed" if result.reproduced else "problem"


def _point_in_words(point: Point) -> str:
    quantities = ((point.kwh, "kWh"), (point.kw, "kW"))
    words = [
        point.customer and point.customer.upper(),
        *(f"{number(amount)} {unit}" for amount, unit in quantities if amount is not None),
        point.area,
        point.meter,
        point.meter_type,
        point.reading and f"{point.reading} reading",
        *point.devices,
        point.concession and f"concession fee: {point.concession}",
        point.municipality,
    ]
    return ", ".join(filter(None, words))


def _bill(tariff: Tariff, point: Point) -> list[BillLine]:
    quantities = {charge.quantity for charge, _ in priced_charges(tariff, point)}
    try:
        lines = bill_of(tariff, point).lines if quantities else ()
    except CalculationError:  # the example's finding already says why
        return []
    return [line for line in lines if line.part != "network" or line.kind in quantities]


def _swap(
    price: Foreign, tariff: Tariff, example: Example, figures: dict[str, Figure], marks: Marks
) -> Swap:
    printings: list[Quote | Result] = [*example.quotes, *example.results]
    own = [
        mark
        for printing in printings
        if printing.printed == price.printed
        for mark in marks.add(printing.place, price.printed, "problem")
    ]
    for charge, index, field in _table_values(price, tariff, example.point):
        in_table = figures[tier_path(charge, index, field)]
        return Swap(price, f"{charge.title}, tier {index + 1}: {field}", own, in_table.marks)
    return Swap(price, "A price", own, [])


def _table_values(
    price: Foreign, tariff: Tariff, point: Point
) -> Iterator[tuple[Charge, int, str]]:
    """The values that a foreign price may stand in for, from the tier in use downwards."""
    for charge, quantity in priced_charges(tariff, point):
        reached = tier_index(charge, quantity) if charge.tiers else -1
        field = "price" if price.unit == charge.price_unit else "base"
        wanted = (price.in_table, price.in_table * MONTHS) if field == "base" else (price.in_table,)
        for index in range(reached, -1, -1):
            if getattr(charge.tiers[index], field) in wanted:
                yield charge, index, field
