"""Prices each row with the tariffs that apply to it. A bad row gets its error."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache

from preisblatt.errors import CalculationError, PortfolioError
from preisblatt.notation.measures import VOLUME
from preisblatt.portfolio.headings import RESULTS
from preisblatt.portfolio.operators import OperatorReader
from preisblatt.portfolio.points import IN_CUBIC_METRES, Points, Row, text_in
from preisblatt.portfolio.rows import Point, RowReader
from preisblatt.portfolio.rules import CODE
from preisblatt.portfolio.stretches import Timeline
from preisblatt.portfolio.supply import Billed, Supply
from preisblatt.portfolio.totals import total_rows
from preisblatt.pricing import Calculator, Span
from preisblatt.pricing.bill import NO_CENTS, TOTALS, Totals, joined_notes
from preisblatt.pricing.calculator import Summary
from preisblatt.store.queries.holdings import Entry, Holdings

Result = tuple[object, ...]
"""One row's cells under `RESULTS`."""

ERROR, NOTES = RESULTS.index("error"), RESULTS.index("notes")
TOTAL = "The row is the total of other rows, and is not priced."
UNPROVEN_TOTAL = "the row looks like a total of other rows, and is not priced"
NAMESAKE = "The row is labelled like a total, but is described like a point and priced as one."
_DESCRIBING = ("meter", "customer", "concession", "start", "end", "span")


class Pricer:
    """Prices the rows of one table."""

    def __init__(self, holdings: Holdings, reader: RowReader, include_unaccepted: bool) -> None:
        self._holdings = holdings
        self._reader = reader
        self._include_unaccepted = include_unaccepted
        is_implied = holdings.is_sole and not reader.gives("date")
        self._only_day = holdings.entries[0].stored.valid_from if is_implied else None
        self._entry = cache(self._find_entry)
        self._timeline = cache(lambda slug: Timeline(holdings, slug))
        self._named = cache(_named)
        self._calculator = cache(lambda entry: Calculator(entry.tariff))

    def results(self, points: Points) -> Iterator[Result]:
        """One result for each row, in order."""
        self._require_columns(points)
        operators = OperatorReader(self._holdings, self._reader, points)
        fields = self._reader.fields
        describing = [fields[name].column for name in _DESCRIBING if name in fields]
        totals = total_rows(points.rows, self._reader.energy, describing)
        remarks = {index: [*texts] for index, texts in points.remarks.items()}
        for unused in self._reader.accounts.unused:
            for index in unused.rows:
                remarks.setdefault(index, []).append(unused.note)
        for index, row in enumerate(points.rows):
            notes, total = remarks.get(index, []), totals.get(index)
            if fault := points.faults.get(index):
                yield _unpriced((), fault, [])
            elif total == "total":
                yield _unpriced((), None, [TOTAL])
            elif total == "unproven":
                yield _unpriced((), UNPROVEN_TOTAL, [])
            else:
                yield self._result(row, operators, [*notes, NAMESAKE] if total else notes)

    def _require_columns(self, points: Points) -> None:
        """Say once what would be wrong with every row."""
        reader, holdings = self._reader, self._holdings
        if "kwh" not in reader.fields:
            if VOLUME.search(text_in([points.headings, *points.rows[:1]])):
                raise PortfolioError(IN_CUBIC_METRES)
            raise PortfolioError("no column is in kWh or MWh; call the yearly energy 'kwh'")
        has_days = reader.days.asked or any(map(reader.gives, ("date", "start", "span")))
        for name, choices, is_given in (
            ("operator", holdings.by_operator, reader.gives("operator") or reader.gives(CODE)),
            ("date", holdings.entries, has_days),
        ):
            if len(choices) + len(holdings.damaged) > 1 and not is_given:
                found = ", ".join(str(heading) for heading in points.headings)
                raise PortfolioError(
                    f"no column gives the {name}; add one or give --{name}. It has: {found}"
                )

    def _result(self, row: Row, operators: OperatorReader, remarks: list[str]) -> Result:
        entries: Sequence[Entry] = ()
        try:
            supply, billed = self._reader.billed(row, self._only_day)
            if not billed.is_supplied:
                notes = " ".join((*billed.notes, *remarks))
                return *[NO_CENTS] * len(TOTALS), None, None, None, None, notes
            slug, doubts = operators.read(row)
            entries, spans = self._tariffs(slug, supply, billed)
            if not self._include_unaccepted:
                for entry in entries:
                    entry.require_usable()
            point = self._reader.point(row, supply, billed)
            totals, kinds, more = self._summary(entries, spans, point)
        except CalculationError as error:
            return _unpriced(entries, str(error), remarks)
        unconfirmed = ", ".join(dict.fromkeys(kinds))
        notes = " ".join((*doubts, *point.notes, *more, *remarks))
        return *totals, *self._named(*entries), None, unconfirmed or None, notes or None

    def _tariffs(
        self, slug: str, supply: Supply, billed: Billed
    ) -> tuple[Sequence[Entry], Sequence[Span]]:
        try:
            if billed.span:
                return self._timeline(slug).split(billed.span)
            return (self._entry(slug, billed.day),), ()
        except CalculationError as error:
            first = billed.span.start if billed.span else billed.day
            if self._reader.days.asked or not first or first != supply.start:
                raise
            raise CalculationError(f"{error}. --from and --to limit the days to price") from None

    def _summary(self, entries: Sequence[Entry], spans: Sequence[Span], point: Point) -> Summary:
        kwh, kw, terms, span, _ = point
        if span is None or len(entries) == 1:
            return self._calculator(entries[0]).summary(kwh, kw, terms, span)
        if span.kwh is not None:
            spans = [span.within(part.start, part.end) for part in spans]
        parts = [
            self._calculator(entry).summary(kwh, kw, terms, part)
            for entry, part in zip(entries, spans, strict=True)
        ]
        return Summary(
            Totals.added(part.totals for part in parts),
            [kind for part in parts for kind in part.unconfirmed],
            joined_notes([part.notes for part in parts], span),
        )

    def _find_entry(self, slug: str, day: date | None) -> Entry:
        if day is not None:
            return self._holdings.in_force(slug, day)
        if self._reader.gives("date") or not self._holdings.is_sole:
            raise CalculationError("date is empty")
        return self._holdings.entries[0]


def _named(*entries: Entry) -> tuple[str | None, str | None]:
    """The cells under `tariff` and `verdict`."""
    verdicts = dict.fromkeys(entry.tariff.verdict for entry in entries)
    return ", ".join(entry.name for entry in entries) or None, ", ".join(verdicts) or None


def _unpriced(entries: Sequence[Entry], error: str | None, notes: list[str]) -> Result:
    return *[None] * len(TOTALS), *_named(*entries), error, None, " ".join(notes) or None
