"""Prices each row with the tariff that applies to it. A bad row gets its error."""

from collections.abc import Iterator
from datetime import date
from functools import cache

from preisblatt.errors import CalculationError, PortfolioError
from preisblatt.portfolio.headings import RESULTS
from preisblatt.portfolio.points import Points, Row
from preisblatt.portfolio.rows import RowReader
from preisblatt.pricing import Bill, Calculator
from preisblatt.pricing.bill import TOTALS
from preisblatt.store.queries.holdings import Entry, Holdings

Result = tuple[object, ...]
"""One row's cells under `RESULTS`."""

ERROR = RESULTS.index("error")


class Pricer:
    """Prices the rows of one table."""

    def __init__(self, holdings: Holdings, reader: RowReader, include_unaccepted: bool) -> None:
        self._holdings = holdings
        self._reader = reader
        self._include_unaccepted = include_unaccepted
        self._slug = cache(self._find_slug)
        self._entry = cache(self._find_entry)
        self._calculator = cache(lambda entry: Calculator(entry.tariff))

    def results(self, points: Points) -> Iterator[Result]:
        """One result for each row, in order."""
        self._require_columns(points)
        for index, row in enumerate(points.rows):
            fault = points.faults.get(index)
            yield _failed(None, fault) if fault else self._result(row)

    def _require_columns(self, points: Points) -> None:
        """Say once what would be wrong with every row."""
        if "kwh" not in self._reader.fields:
            raise PortfolioError("no column is in kWh or MWh; call the yearly energy 'kwh'")
        needed = {"operator": self._holdings.by_operator, "date": self._holdings.entries}
        for name, choices in needed.items():
            if len(choices) + len(self._holdings.damaged) > 1 and not self._reader.gives(name):
                found = ", ".join(str(heading) for heading in points.headings)
                raise PortfolioError(
                    f"no column gives the {name}; add one or give --{name}. It has: {found}"
                )

    def _result(self, row: Row) -> Result:
        entry = None
        try:
            entry = self._entry(self._slug(self._reader.operator(row)), self._reader.day(row))
            if not self._include_unaccepted:
                entry.require_usable()
            return _priced(entry, self._calculator(entry).bill(*self._reader.point(row)))
        except CalculationError as error:
            return _failed(entry, str(error))

    def _find_slug(self, operator: str | None) -> str:
        if operator is not None:
            return self._holdings.operator(operator)
        if self._reader.gives("operator"):
            raise CalculationError("operator is empty")
        return next(iter(self._holdings.by_operator))

    def _find_entry(self, slug: str, day: date | None) -> Entry:
        if day is not None:
            return self._holdings.in_force(slug, day)
        if self._reader.gives("date"):
            raise CalculationError("date is empty")
        return self._holdings.entries[0]


def _priced(entry: Entry, bill: Bill) -> Result:
    unconfirmed = ", ".join({line.kind: None for line in bill.lines if not line.confirmed})
    notes = " ".join(bill.notes)
    return *bill.totals, entry.name, entry.tariff.verdict, None, unconfirmed or None, notes or None


def _failed(entry: Entry | None, error: str) -> Result:
    tariff = (entry.name, entry.tariff.verdict) if entry else (None, None)
    return *[None] * len(TOTALS), *tariff, error, None, None
