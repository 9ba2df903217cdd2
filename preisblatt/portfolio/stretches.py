"""Splits a span between the tariffs that an operator has for its days."""

from bisect import bisect_right
from datetime import timedelta
from functools import cache

from preisblatt.pricing import Span
from preisblatt.store.queries.holdings import Entry, Holdings

_DAY = timedelta(1)


class Timeline:
    """One operator's tariffs over time. `Holdings.in_force` decides which applies on a day."""

    def __init__(self, holdings: Holdings, slug: str) -> None:
        self._in_force = cache(lambda day: holdings.in_force(slug, day))
        self._has_damaged = bool(holdings.damaged)
        self._changes = holdings.change_days(slug)

    def split(self, span: Span) -> tuple[list[Entry], list[Span]]:
        """The tariffs in order, and the days of each. A day without one is a CalculationError."""
        changes = self._changes
        entries, firsts = [self._in_force(span.start)], [span.start]
        for day in changes[bisect_right(changes, span.start) : bisect_right(changes, span.end)]:
            if (entry := self._in_force(day)) is not entries[-1]:
                entries.append(entry)
                firsts.append(day)
        lasts = [*[day - _DAY for day in firsts[1:]], span.end]
        for day in lasts if self._has_damaged else ():
            self._in_force(day)  # Raises if a damaged file may have started by then.
        return entries, [span] if len(entries) == 1 else list(map(span.within, firsts, lasts))
