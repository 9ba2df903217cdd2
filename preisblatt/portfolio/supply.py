"""Which days a row is priced for, from its supply, its date and the span that was asked for."""

import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from preisblatt.errors import CalculationError
from preisblatt.notation.dates import EXCEL_EPOCH, cell_day, day_of
from preisblatt.portfolio.synonyms import meaning
from preisblatt.pricing import Span
from preisblatt.pricing.spans import require_order

# Billing systems write 31.12.2099, 2999 or 9999 for a supply without an end.
NEVER = date(2099, 1, 1)
_UNTIL = re.compile(r" ?(?:–|—|\bbis\b|\bto\b) ?| - |(?<=\.\d{4})-|(?<=\.\d\d)-|(?<=\.)-")
_NO_YEAR = re.compile(r"\d\d?\. ?\d\d?\.")


class Supply(NamedTuple):
    """A row's first and last day. None is open."""

    start: date | None
    end: date | None


class Billed(NamedTuple):
    """A whole year under the tariff of `day`, or else the days of `span`, or no day at all."""

    day: date | None = None
    span: Span | None = None
    notes: tuple[str, ...] = ()
    is_supplied: bool = True


def is_open_end(text: str) -> bool:
    """Whether a cell says in words that a supply has no end."""
    return meaning("end", text) is not None


def end_of(cell: object, epoch: date = EXCEL_EPOCH) -> date | None:
    """The last day in a cell; None if it says that there is none."""
    if isinstance(cell, str) and is_open_end(cell):
        return None
    day = cell_day(cell, "end", epoch)
    return day if day < NEVER else None


def two_days(text: str) -> Supply | None:
    """`01.10.2026 - 31.12.2026`, or `01.10.–31.12.2026`."""
    with suppress(CalculationError, ValueError):
        first, last = _UNTIL.split(text.removeprefix("vom ").removeprefix("von "))
        end = end_of(last)
        if end and _NO_YEAR.fullmatch(first):
            first += str(end.year)
        return Supply(day_of(first), end)
    return None


def within(supply: Supply, asked: Span) -> Billed:
    """The supply's days within the span that was asked for."""
    doubts = _checked(supply)
    start = max(supply.start or asked.start, asked.start)
    end = min(supply.end or asked.end, asked.end)
    if end < start:
        return Billed(notes=(f"Not supplied from {asked}.",), is_supplied=False)
    return _spanned(Span(start, end), *(doubts if end == supply.end else ()))


def a_year(start: date | None, day: date | None) -> Billed:
    """A table that says when supply starts, but never when it ends, is priced for whole years."""
    day = day or start
    if start is None or day is None or start <= date(day.year, 1, 1):
        return Billed(day)
    return Billed(
        day,
        notes=(
            f"Priced for a whole year, though supply starts on {start}; "
            "give --from and --to for the days of supply.",
        ),
    )


def as_supplied(supply: Supply, day: date | None, has_energy: bool) -> Billed:
    """The supply's own days. Where it is open, or outlasts the year of `day`, that year counts."""
    doubts = _checked(supply)
    start, end = supply
    if (anchor := day or start or end) is None:
        return Billed()
    if start and end and not day:
        return _spanned(Span(start, end), *doubts)
    year = Span(date(anchor.year, 1, 1), date(anchor.year, 12, 31))
    days = within(supply, year).span
    if start and end and day:
        own = Span(start, end)
        if days == year != own and not has_energy:
            return Billed(day, notes=(f"Priced for one year of the supply from {own}.",))
        if days == own or start <= day <= end:
            return _spanned(own, *doubts)
        return _spanned(own, f"These days override the date {day}.", *doubts)
    if days is None:
        cause = f"ends on {end}" if end else f"starts on {start}"
        raise CalculationError(f"supply {cause}, so it has no day in {anchor.year}")
    if day and days == year and not has_energy:
        unknown = [f"Priced for a whole year, as no start of supply goes with the end {end}."]
        return Billed(day, notes=tuple(unknown if end == year.end else ()))
    return _spanned(days, *(doubts if days.end == end else ()))


def _checked(supply: Supply) -> tuple[str, ...]:
    """Market messages end a supply at the start of the next day, as with `01.01. 06:00`."""
    start, end = supply
    if start and end:
        require_order(start, end)
    if end and end.day == 1 and end != start:
        return (f"{end} counts as a day of supply; if it ended that morning, give the day before.",)
    return ()


def _spanned(span: Span, *notes: str) -> Billed:
    days = "1 day" if span.days == 1 else f"{span.days} days"
    return Billed(span=span, notes=(f"Priced for {span} ({days}).", *notes))
