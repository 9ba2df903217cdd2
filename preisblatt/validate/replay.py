"""Recomputes a worked example from the tariff's tables, never from the prices that it quotes."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from preisblatt.errors import CalculationError
from preisblatt.tariff import Example, Finding, Outcome, Result, Tariff, last_digit, plain
from preisblatt.validate.parts import Part, part_for, parts_of, priced_charges
from preisblatt.validate.quoted import Foreign, with_quoted_prices

# A part within this share of a printed amount is shown as what the amount should have been.
NEAR = Decimal("0.35")
MAX_AMOUNTS_NAMED = 4


class Replay(NamedTuple):
    """An example with its computed results and outcome, and what there is to say about it."""

    example: Example
    findings: list[Finding]
    foreign: list[Foreign]


def misses(tariff: Tariff, example: Example) -> int | None:
    """How many printed amounts the tables do not give; None if they prove nothing at all."""
    try:
        parts = parts_of(tariff, example.point)
    except CalculationError:
        return None
    found = [part_for(result.printed, parts) for result in example.results]
    return found.count(None) if any(part and part.proves for part in found) else None


def replay(tariff: Tariff, example: Example) -> Replay:
    """Replay one example with the calculator."""
    name = _name(example)
    try:
        if not priced_charges(tariff, example.point) or not example.results:
            raise CalculationError("no quantity and amount were found that fit a price table")
        parts = parts_of(tariff, example.point)
    except CalculationError as error:
        results = [_result(result, None) for result in example.results]
        return _failed(example, results, "not_understood", f"{name} was not understood: {error}.")
    found = [part_for(result.printed, parts) for result in example.results]
    results = [_result(r, part) for r, part in zip(example.results, found, strict=True)]
    if all(found):
        if not any(part and part.proves for part in found):
            message = f"{name} was not understood: none of its amounts is a network charge."
            return _failed(example, results, "not_understood", message)
        done = example.model_copy(update={"results": results, "outcome": "reproduced"})
        return Replay(done, list(_quote_notes(tariff, example)), [])
    if quoted := with_quoted_prices(tariff, example):
        by_name = {part.name: part for part in reversed(parts)}
        results = [_result(r, by_name.get(n)) for r, n in zip(results, quoted.parts, strict=True)]
        totals = [r for r in results if not r.reproduced and r.part and by_name[r.part].proves]
        totals = [r for r in totals if r.part == parts[0].name] or totals
        prices = ", and ".join(map(str, quoted.foreign))
        message = f"{name} {_differences(totals)}. It adds up with prices of its own: {prices}."
        failed = _failed(example, results, "quotes_other_prices", message)
        return failed._replace(foreign=quoted.foreign)
    results = [r if r.reproduced else _result(r, _nearest(r.printed, parts)) for r in results]
    wrong = [result for result in results if not result.reproduced]
    message = (
        f"{name} {_differences(wrong)}. The tables give a {parts[0].name} of {parts[0].amount} €."
    )
    return _failed(example, results, "differs", message)


def _name(example: Example) -> str:
    point = example.point
    given = [f"{plain(x)} {unit}" for x, unit in ((point.kwh, "kWh"), (point.kw, "kW")) if x]
    return f"The example for {' and '.join(given)}" if given else f"The example {example.title!r}"


def _result(result: Result, part: Part | None) -> Result:
    changes = {
        "computed": part.amount if part else None,
        "part": part.name if part else None,
        "reproduced": bool(part and part.gives(result.printed)),
    }
    return result.model_copy(update=changes)


def _nearest(printed: Decimal, parts: list[Part]) -> Part | None:
    net = [
        part
        for part in parts
        if not part.name.startswith(("gross", "VAT")) and not part.name.endswith("month")
    ]
    part = min(net, key=lambda part: abs(part.amount - printed))
    return part if abs(part.amount - printed) <= NEAR * printed else None


def _differences(results: list[Result]) -> str:
    distinct = list({result.printed: result for result in results}.values())[-MAX_AMOUNTS_NAMED:]
    return ", and ".join(
        f"prints {plain(result.printed)} € "
        + (
            f"where the tables give {result.computed} €"
            if result.computed
            else "which is no part of the bill"
        )
        for result in distinct
    )


def _failed(example: Example, results: list[Result], outcome: Outcome, message: str) -> Replay:
    finding = Finding(
        code=f"example_{outcome}",
        severity="sheet_error" if outcome == "quotes_other_prices" else "review",
        message=message,
        place=example.place,
    )
    return Replay(
        example.model_copy(update={"results": results, "outcome": outcome}), [finding], []
    )


def _quote_notes(tariff: Tariff, example: Example) -> Iterator[Finding]:
    """A price that is shown rounded and used unrounded changes no amount."""
    for charge, _ in priced_charges(tariff, example.point):
        prices = [tier.price for tier in charge.tiers]
        for quote in (q for q in example.quotes if q.quantity == charge.quantity):
            near = [p for p in prices if abs(p - quote.printed) <= last_digit(quote.printed) / 2]
            if near and quote.printed not in prices:
                message = (
                    f"{_name(example)} shows {plain(quote.printed)} {charge.price_unit} "
                    f"and computes with the table's {plain(near[0])}."
                )
                yield Finding(
                    code="price_shown_rounded", severity="note", message=message, place=quote.place
                )
