"""Splits a span between the tariffs that an operator has for its days."""

from datetime import date, timedelta
from typing import NamedTuple

from preisblatt.pricing import last_day
from preisblatt.store.queries.holdings import Entry, Holdings

_DAY = timedelta(1)


class Stretch(NamedTuple):
    """Days that one tariff applies to."""

    entry: Entry
    days: tuple[date, date]


def stretches(holdings: Holdings, slug: str, start: date, end: date) -> list[Stretch]:
    """Each day under the tariff that is in force on it. A day without one is a CalculationError."""
    firsts = {start}
    for entry in holdings.by_operator[slug]:
        first, last = entry.stored.valid_from, last_day(entry.stored)
        if first and start < first <= end:
            firsts.add(first)
        if last and start <= last < end:
            firsts.add(last + _DAY)
    found: list[Stretch] = []
    ordered = sorted(firsts)
    for first, last in zip(ordered, [*(day - _DAY for day in ordered[1:]), end], strict=True):
        entry = holdings.in_force(slug, first)
        if holdings.damaged:
            holdings.in_force(slug, last)  # Raises if a damaged file may start in between.
        if found and found[-1].entry is entry:
            first = found.pop().days[0]
        found.append(Stretch(entry, (first, last)))
    return found
