"""Part of a year, as a share of the yearly bill's lines. Every span is priced by these rules."""

from calendar import isleap
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from preisblatt.errors import CalculationError
from preisblatt.notation.dates import day_of
from preisblatt.pricing.arguments import Amount, quantity
from preisblatt.pricing.validity import holds_on, last_day, period
from preisblatt.tariff import Tariff, plain

Day = date | str
Days = tuple[date, date]

# About 10 MB. A portfolio's spans mostly start or end with a month.
REMEMBERED_SPANS = 2**15
SHARED_BY_DAYS = "No period_kwh was given, so the yearly energy is shared out by days."
SPLIT_BY_DAYS = "The energy of the period is split between the tariffs by days."


class Span(NamedTuple):
    """Days from `start` to `end`, both included, and the energy in them if it is known."""

    start: date
    end: date
    kwh: Decimal | None = None

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    def __str__(self) -> str:
        return f"{self.start} to {self.end}"

    def within(self, start: date, end: date) -> "Span":
        """Some of these days, with their share of the energy."""
        part = Span(start, end)
        return part if self.kwh is None else Span(start, end, self.kwh * part.days / self.days)


class Share(NamedTuple):
    """A span's days as a fraction of a year. Each day counts by its own calendar year."""

    numerator: int
    denominator: int
    text: str
    """As in `92/365`."""
    leap_years: tuple[int, ...]

    @property
    def is_a_year(self) -> bool:
        return self.numerator == self.denominator


def span_of(
    start: Day | None, end: Day | None, period_kwh: Amount | None, tariff: Tariff | None = None
) -> Span | None:
    """The span that a caller's arguments give. A missing day is the tariff's, or else New Year."""
    if start is None and end is None:
        if period_kwh is not None:
            raise CalculationError("period_kwh is the energy of a span: give its start and end")
        return None
    days = [day_of(day, name) for name, day in (("start", start), ("end", end)) if day is not None]
    first, last = days[0], days[-1]
    if start is None:
        first = min(last, (tariff and tariff.valid_from) or date(last.year, 1, 1))
    if end is None:
        last = max(first, (tariff and last_day(tariff)) or date(first.year, 12, 31))
    require_order(first, last)
    return Span(first, last, None if period_kwh is None else quantity("period_kwh", period_kwh))


def require_order(start: date, end: date) -> None:
    """Raise CalculationError for a span that runs backwards."""
    if end < start:
        raise CalculationError(f"end {end} is before start {start}")


def require_covered(tariff: Tariff, span: Span) -> None:
    """Raise CalculationError unless the tariff holds on every day of the span."""
    require_order(span.start, span.end)
    for day in (span.start, span.end):
        if not holds_on(tariff, day):
            raise CalculationError(
                f"the tariff does not hold on {day}; its period is {period(tariff)}"
            )


def split(span: Span, stretches: Sequence[Days]) -> list[Span]:
    """A span in the stretches that its tariffs cover."""
    return [span] if len(stretches) == 1 else [span.within(*days) for days in stretches]


@lru_cache(maxsize=REMEMBERED_SPANS)
def share_of(start: date, end: date) -> Share:
    """How much of a year lies between two days."""
    years = range(start.year, end.year + 1)
    parts = [
        (Span(max(start, date(y, 1, 1)), min(end, date(y, 12, 31))).days, 365 + isleap(y))
        for y in years
    ]
    total = sum((Fraction(*part) for part in parts), Fraction())
    text = " + ".join(f"{days}/{length}" for days, length in parts)
    leap_years = tuple(filter(isleap, years))
    return Share(*total.as_integer_ratio(), f"({text})" if len(parts) > 1 else text, leap_years)


def shared(exact: Decimal, by_energy: Decimal, kwh: Decimal, span: Span) -> Decimal:
    """The span's part of a yearly amount, of which `by_energy` goes with the energy.

    The rest goes with time. Dividing comes last, so that half a cent stays exactly half a cent.
    """
    days, year, _, _ = share_of(span.start, span.end)
    if span.kwh is None or not by_energy or not kwh:
        return exact if days == year else exact * days / year
    return (exact - by_energy) * days / year + by_energy * span.kwh / kwh


def shared_working(exact: Decimal, by_energy: Decimal, kwh: Decimal, span: Span) -> str:
    """The arithmetic of `shared`."""
    days = f"{share_of(span.start, span.end).text} days"
    if span.kwh is None or not by_energy or not kwh:
        return f"{_short(exact)} € × {days}"
    energy = f"{_short(by_energy)} € × {_short(span.kwh)}/{_short(kwh)} kWh"
    return energy if exact == by_energy else f"{_short(exact - by_energy)} € × {days} + {energy}"


def span_notes(kwh: Decimal, span: Span) -> Iterator[str]:
    """What the payer of a span should know. Raises CalculationError if it has no price."""
    share = share_of(span.start, span.end)
    if span.kwh is None:
        if not share.is_a_year:
            yield SHARED_BY_DAYS
    elif span.kwh and not kwh:
        raise CalculationError("kwh is 0, but period_kwh is not; give the yearly energy as kwh")
    elif share.is_a_year and span.kwh != kwh:
        yield "The span is a whole year, but period_kwh differs from kwh, which picks the tier."
    elif span.kwh > kwh and share.numerator < share.denominator:
        yield "period_kwh is more than the yearly kwh, which picks the tier."
    if not share.is_a_year:
        for year in share.leap_years:
            yield f"{year} is a leap year, so a day is 1/366 of it."


def _short(number: Decimal) -> str:
    """At most six decimals, and no zeros at the end."""
    rounded = round(number, 6)
    return plain(rounded.normalize()) + ("" if rounded == number else "…")
