"""Every amount that a worked example may print, taken from the calculator's bill."""

from collections.abc import Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from preisblatt.pricing import Bill, BillLine, calculate, tier_index
from preisblatt.tariff import ZERO, Charge, Point, Tariff, cents, last_digit

MONTHS = 12


class Part(NamedTuple):
    """A bill's line, a step on the way to one, or a sum of lines."""

    name: str
    amount: Decimal
    """As the bill has it."""
    exact: Decimal
    """Without rounding the lines first, as spreadsheets compute it."""
    proves: bool = False
    """It rests on a price and a quantity, and is not merely copied from a table."""

    def gives(self, printed: Decimal) -> bool:
        """Whether the part equals a printed amount at the printed precision."""
        if abs(self.amount - printed) > 1:
            return False
        step = last_digit(printed)
        return any(v.quantize(step, ROUND_HALF_UP) == printed for v in (self.amount, self.exact))


def bill_of(tariff: Tariff, point: Point) -> Bill:
    """An example's bill. An RLM example may leave out one of its two quantities."""
    arguments: dict[str, Any] = dict(point) | {"kwh": point.kwh or ZERO}
    if point.customer == "rlm":
        arguments["kw"] = point.kw or ZERO
    return calculate(tariff, **arguments)


def priced_charges(tariff: Tariff, point: Point) -> list[tuple[Charge, Decimal]]:
    """The charges that an example exercises, each with its quantity."""
    quantities = {"energy": point.kwh, "capacity": point.kw}
    return [
        (charge, quantity)
        for charge in tariff.charges
        if charge.customer == point.customer and charge.area in (None, point.area)
        if (quantity := quantities[charge.quantity]) is not None
    ]


def parts_of(tariff: Tariff, point: Point) -> list[Part]:
    """The parts of an example's bill, the most telling first. Raises CalculationError."""
    bill = bill_of(tariff, point)
    charges = priced_charges(tariff, point)
    kinds = {charge.quantity for charge, _ in charges}
    lines = [line for line in bill.lines if line.part != "network" or line.kind in kinds]
    sums = list(_sums(lines))
    details = [_sum(line.label, [line]) for line in lines]
    details += [step for charge, quantity in charges for step in _steps(charge, quantity)]
    rate = bill.vat_rate / 100
    taxed = [
        Part(f"{name} {part.name}", cents(part.amount * factor), part.exact * factor, part.proves)
        for name, factor, parts in (("gross", 1 + rate, sums + details), ("VAT on", rate, sums))
        for part in parts
    ]
    monthly = [
        Part(f"{part.name} a month", cents(part.amount / MONTHS), part.exact / MONTHS, part.proves)
        for part in (*sums, *details, *taxed)
    ]
    return [
        *sums,
        *details,
        *taxed,
        *_at_gross_prices(charges),
        *monthly,
        Part("nothing", ZERO, ZERO),
    ]


def _sum(name: str, lines: Sequence[BillLine]) -> Part:
    amount, exact = sum((x.amount for x in lines), ZERO), sum((x.exact for x in lines), ZERO)
    return Part(name, amount, exact, any(line.part == "network" for line in lines))


def _sums(lines: list[BillLine]) -> Iterator[Part]:
    groups = {line.part: [x for x in lines if x.part == line.part] for line in lines}
    for size in range(1, len(groups) + 1):
        for names in combinations(groups, size):
            members = [line for name in names for line in groups[name]]
            yield _sum(f"{' + '.join(names)} total", members)
    present = list(dict.fromkeys(line.kind for line in groups.get("metering", ())))
    for kinds in (k for size in range(1, len(present)) for k in combinations(present, size)):
        members = [line for line in lines if line.kind in kinds]
        if len(members) > 1:
            yield _sum(f"{' + '.join(kinds)} fees", members)


def _steps(charge: Charge, quantity: Decimal) -> Iterator[Part]:
    def part(name: str, exact: Decimal, *, proves: bool = False) -> Part:
        return Part(f"{charge.title}: {name}", cents(exact), exact, proves)

    if not charge.tiers:
        return
    index = tier_index(charge, quantity)
    tier = charge.tiers[index]
    variable = (quantity - tier.covered) * tier.price * charge.euros
    yield part("base", tier.base)
    yield part("quantity × price", variable, proves=True)
    if charge.model == "zones":
        slices = [
            (above.covered - below.covered) * below.price * charge.euros
            for below, above in pairwise(charge.tiers[: index + 1])
        ]
        for number, amount in enumerate(slices, 1):
            yield part(f"zone {number}", amount)
            yield part(f"base of zone {number}", charge.tiers[number - 1].base)
        rounded = sum(map(cents, [*slices, variable]))
        yield part("sum of the zones", rounded + charge.tiers[0].base, proves=True)
        yield part(
            "zones without the base", tier.base - charge.tiers[0].base + variable, proves=True
        )


def _at_gross_prices(charges: list[tuple[Charge, Decimal]]) -> Iterator[Part]:
    """Some examples multiply by the printed gross price, which is itself rounded."""
    for charge, quantity in charges:
        if charge.model != "steps":
            continue
        origins = charge.tiers[tier_index(charge, quantity)].origins
        gross = {f: o.gross.value * o.gross.factor for f, o in origins.items() if o.gross}
        if "price" in gross:
            variable, base = quantity * gross["price"] * charge.euros, gross.get("base", ZERO)
            for name, exact in (
                ("base", base),
                ("quantity × price", variable),
                ("sum", base + variable),
            ):
                yield Part(f"{charge.title} at gross prices: {name}", cents(exact), exact)


def part_for(printed: Decimal, parts: list[Part]) -> Part | None:
    """The first part that equals a printed amount."""
    return next((part for part in parts if part.gives(printed)), None)
