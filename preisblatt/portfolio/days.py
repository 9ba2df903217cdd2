"""Reads a row's date, start and end."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from typing import Any

from preisblatt.errors import CalculationError, PortfolioError
from preisblatt.notation.dates import cell_day, day_of
from preisblatt.portfolio.headings import Field
from preisblatt.portfolio.points import Row, content, text_of
from preisblatt.portfolio.supply import (
    Billed,
    Supply,
    a_year,
    as_supplied,
    end_of,
    two_days,
    within,
)
from preisblatt.pricing.spans import span_of

DAYS = ("date", "start", "end", "span")


class DayReader:
    """Reads the days of one table. They repeat from row to row, so each is read once."""

    def __init__(
        self, fields: Mapping[str, Field], defaults: Mapping[str, Any], epoch: date
    ) -> None:
        self._columns = [fields[name].column if name in fields else None for name in DAYS]
        self._has_ends = "end" in fields or "span" in fields
        self._default = defaults.get("date")
        try:
            self.asked = span_of(defaults.get("start"), defaults.get("end"), None)
        except CalculationError as error:
            raise PortfolioError(f"the span that is asked for: {error}") from None
        self.day = cache(lambda cell, name: cell_day(cell, name, epoch))
        self._end = cache(lambda cell: end_of(cell, epoch))
        self._read = cache(self._read_cells)

    def read(self, row: Row, has_energy: bool, only_day: date | None) -> tuple[Supply, Billed]:
        """`only_day` lies in the one tariff there is, if nothing else could give a date."""
        cells = [None if column is None else _key(row[column]) for column in self._columns]
        return self._read(*cells, has_energy, only_day)

    def _read_cells(
        self,
        dated: object,
        start: object,
        end: object,
        span: object,
        has_energy: bool,
        only_day: date | None,
    ) -> tuple[Supply, Billed]:
        supply = self._supply(start, end, span)
        default = None if self._default is None else day_of(self._default)
        day = default if dated is None else self.day(dated, "date")
        notes: tuple[str, ...] = ()
        if self.asked:
            billed = within(supply, self.asked)
            if day and not self.asked.start <= day <= self.asked.end:
                notes = (f"The date {day} was not used.",)
        else:
            if default and day != default:
                notes = (f"The row's date {day} overrides --date {default}.",)
            billed = self._unasked(supply, day, has_energy, only_day)
        return supply, billed._replace(notes=(*billed.notes, *notes)) if notes else billed

    def _unasked(
        self, supply: Supply, day: date | None, has_energy: bool, only_day: date | None
    ) -> Billed:
        if supply == (None, None):
            if has_energy:
                raise CalculationError("period_kwh is the energy of a span: give its start and end")
            return Billed(day)
        if not self._has_ends and not has_energy:
            return a_year(supply.start, day)
        return as_supplied(supply, day or (None if supply.start else only_day), has_energy)

    def _supply(self, start: object, end: object, span: object) -> Supply:
        supply = Supply(
            None if start is None else self.day(start, "start"),
            None if end is None else self._end(end),
        )
        if span is None:
            return supply
        if (both := two_days(str(span))) is None:
            raise CalculationError(
                f"a span is two days, as in 01.10.2026 - 31.12.2026, not {span!r}"
            )
        if any(one and one != other for one, other in zip(supply, both, strict=True)):
            raise CalculationError(f"the span {span!r} differs from the row's start or end")
        return both


def _key(cell: object) -> object:
    cell = content(cell)
    return cell if cell is None or isinstance(cell, str | date) else text_of(cell)
