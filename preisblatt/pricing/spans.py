"""Part of a year, as a share of the yearly bill's lines. Every span is priced by these rules."""

from calendar import isleap
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from preisblatt.errors import CalculationError
from preisblatt.notation.dates import day_of
from preisblatt.pricing.arguments import Amount, quantity
from preisblatt.pricing.validity import holds_on, last_day, period
from preisblatt.tariff import Tariff, cents, plain

Day = date | str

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
        return f"{self.start.isoformat()} to {self.end.isoformat()}"

    def within(self, start: date, end: date) -> "Span":
        """Some of these days, with their share of the energy."""
        if self.kwh is None:
            return Span(start, end)
        return Span(start, end, self.kwh * Span(start, end).days / self.days)

    def by_year(self) -> list[tuple[int, int]]:
        """For each calendar year, the span's days in it and its length."""
        start, end, _ = self
        if start.year == end.year:
            return [((end - start).days + 1, 365 + isleap(start.year))]
        years = range(start.year, end.year + 1)
        parts = (Span(max(start, date(y, 1, 1)), min(end, date(y, 12, 31))) for y in years)
        return [part.by_year()[0] for part in parts]


class Share:
    """A span's share of the yearly amounts of a point that takes `kwh` a year."""

    __slots__ = ("_days", "_kwh", "_span", "_year")

    def __init__(self, span: Span, kwh: Decimal) -> None:
        if span.kwh and not kwh:
            raise CalculationError("kwh is 0, but period_kwh is not; give the yearly energy as kwh")
        self._span, self._kwh = span, kwh
        # Each day counts by its own calendar year, and the fraction stays exact.
        parts = span.by_year()
        self._days, self._year = parts[0]
        if len(parts) > 1:
            self._year = 365 * 366
            self._days = sum(days * self._year // length for days, length in parts)

    def of(self, exact: Decimal, by_energy: Decimal) -> Decimal:
        """The share of a yearly amount. `by_energy` of it goes with energy, the rest with time.

        Dividing comes last, so that half a cent stays exactly half a cent.
        """
        days, year, energy = self._days, self._year, self._span.kwh
        if energy is None or not by_energy or not self._kwh:
            return exact if days == year else exact * days / year
        return (exact - by_energy) * days / year + by_energy * energy / self._kwh

    def working(self, exact: Decimal, by_energy: Decimal) -> str:
        """The arithmetic of `of`."""
        parts = [f"{days}/{length}" for days, length in self._span.by_year()]
        days = f"({' + '.join(parts)}) days" if len(parts) > 1 else f"{parts[0]} days"
        if self._span.kwh is None or not by_energy or not self._kwh:
            return f"{_euros(exact)} × {days}"
        energy = f"{_euros(by_energy)} × {_short(self._span.kwh)}/{_short(self._kwh)} kWh"
        fixed = exact - by_energy
        return f"{_euros(fixed)} × {days} + {energy}" if fixed else energy

    def notes(self) -> Iterator[str]:
        """What the payer of the span should know."""
        start, end, energy = self._span
        if self._days == self._year:
            if energy not in (None, self._kwh):
                yield "The span is a year, but period_kwh differs from kwh, which picks the tier."
            return
        if energy is None:
            yield SHARED_BY_DAYS
        elif energy > self._kwh and self._days < self._year:
            yield "period_kwh is more than the yearly kwh, which picks the tier."
        for year in filter(isleap, range(start.year, end.year + 1)):
            yield f"{year} is a leap year, so a day is 1/366 of it."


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
    first, last = tariff.valid_from, last_day(tariff)
    if first is None or last is None or not first <= span.start <= span.end <= last:
        require_order(span.start, span.end)
        day = span.end if holds_on(tariff, span.start) else span.start
        raise CalculationError(f"the tariff does not hold on {day}; its period is {period(tariff)}")


def _euros(amount: Decimal) -> str:
    return f"{plain(cents(amount)) if cents(amount) == amount else _short(amount)} €"


def _short(number: Decimal) -> str:
    """At most six decimals, and no zeros at the end."""
    rounded = round(number, 6)
    return plain(rounded.normalize()) + ("" if rounded == number else "…")
