"""One customer's bill at each operator."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from preisblatt.errors import CalculationError
from preisblatt.portfolio.stretches import Timeline
from preisblatt.pricing import Bill, Calculator, Span, Terms, holds_on, last_day, period
from preisblatt.pricing.arguments import Amount, names_matching, quantity
from preisblatt.pricing.spans import Day, span_of
from preisblatt.store.queries.holdings import Entry, Holdings, Names, Sources, slug_of, tariff_name
from preisblatt.tariff import Tariff

_Part = tuple[Entry, Span | None]


@dataclass(frozen=True, slots=True)
class Offer:
    """A bill, with the tariff and the network area that it was priced in."""

    tariff: Tariff
    area: str | None
    bill: Bill
    later: tuple[Tariff, ...] = ()
    """The further tariffs of a span that outlasts the first."""

    @property
    def operator(self) -> str:
        """The operator's name, with the area where it has several."""
        name = self.tariff.operator.name if self.tariff.operator else "Unknown operator"
        return f"{name} ({self.area})" if self.area else name

    def as_json(self) -> dict[str, Any]:
        """The bill for programs, with what it rests on."""
        head = self.tariff.model_dump(mode="json", include={"operator", "status", "verdict"})
        first, last = self.tariff.valid_from, last_day(self.tariff)
        return {
            "tariff": tariff_name(self.tariff),
            **head,
            "usable": self.tariff.usable,
            "valid_from": first and first.isoformat(),
            "last_day": last and last.isoformat(),
            "area": self.area,
            **({"later_tariffs": [*map(tariff_name, self.later)]} if self.later else {}),
            **self.bill.as_json(),
        }


@dataclass(slots=True)
class Comparison:
    """Bills, cheapest first, and why the other operators have none."""

    offers: list[Offer] = field(default_factory=list)
    unpriced: list[str] = field(default_factory=list)
    """One line for each operator or area without a bill."""
    errors: list[str] = field(default_factory=list)
    """One line for each file that cannot be loaded."""


def compare(
    tariffs: Sources | Holdings,
    *,
    on: date | None = None,
    kwh: Amount,
    kw: Amount | None = None,
    operators: Names = (),
    include_unaccepted: bool = False,
    start: Day | None = None,
    end: Day | None = None,
    period_kwh: Amount | None = None,
    **terms: Any,
) -> Comparison:
    """Price one point with each operator's tariff for a day, and in each of its network areas.

    Further arguments are those of `calculate`. `area` narrows only tariffs that have areas. With
    `start` and `end` in place of `on`, the span is split between each operator's tariffs.
    """
    span = span_of(start, end, period_kwh)
    if (on is None) == (span is None):
        raise CalculationError("give either the day `on`, or a span by `start` and `end`")
    holdings = Holdings.of(tariffs)
    point = quantity("kwh", kwh), None if kw is None else quantity("kw", kw)
    shared = Terms.of(terms)
    comparison = Comparison(errors=[*holdings.damaged.values()])
    for slug in holdings.slugs(operators):
        try:
            parts = _parts(holdings, slug, on, span)
            for entry, _ in () if include_unaccepted else parts:
                entry.require_usable()
        except CalculationError as error:
            comparison.unpriced.append(str(error))
        else:
            _add_offers(comparison, parts, *point, shared, span)
    comparison.offers.sort(key=lambda offer: (offer.bill.gross, slug_of(offer.tariff)))
    return comparison


def _parts(holdings: Holdings, slug: str, on: date | None, span: Span | None) -> list[_Part]:
    if span is None:
        return [(holdings.in_force(slug, on), None)] if on else []
    return list(zip(*Timeline(holdings, slug).split(span), strict=True))


def _add_offers(
    comparison: Comparison,
    parts: Sequence[_Part],
    kwh: Amount,
    kw: Amount | None,
    terms: Terms,
    span: Span | None,
) -> None:
    first, *later = (entry.tariff for entry, _ in parts)
    for area in _areas(first, terms.area):
        bills = []
        for entry, days in parts:
            try:
                bills.append(
                    Calculator(entry.tariff).bill(kwh, kw, terms._replace(area=area), days)
                )
            except CalculationError as error:
                comparison.unpriced.append(f"{entry.label}{f' ({area})' if area else ''}: {error}")
                break
        else:
            comparison.offers.append(Offer(first, area, Bill.joined(bills, span), tuple(later)))


def _areas(tariff: Tariff, wanted: str | None) -> list[str | None]:
    """The areas to price. A name that matches none is kept, for the calculator to object to."""
    if not tariff.areas:
        return [None]
    return [*names_matching(wanted or "", tariff.areas)] or [wanted]


def single_offer(
    entry: Entry,
    kwh: Amount,
    kw: Amount | None,
    terms: Terms,
    on: date | None = None,
    span: Span | None = None,
) -> Offer:
    """The bill under one tariff that the caller has picked. A day, if given, must be within it."""
    tariff = entry.tariff
    try:
        if on and not holds_on(tariff, on):
            raise CalculationError(f"it does not hold on {on}; its period is {period(tariff)}")
        bill = Calculator(tariff).bill(kwh, kw, terms, span)
    except CalculationError as error:
        raise CalculationError(f"{entry.label}: {error}") from None
    return Offer(tariff, next(iter(names_matching(terms.area or "", tariff.areas)), None), bill)
