"""Finds the printed figure behind a value that was entered in the tariff's unit."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import combinations
from typing import Literal, NamedTuple

from preisblatt.extract import Table
from preisblatt.normalize.account import Posting
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.collect.figures import Seen
from preisblatt.tariff import ONE, ZERO, Origin, Period, last_digit

Kind = Literal["energy", "capacity", "amount", "bound", "plain"]
MONTHS = Decimal(12)
MAX_SUMMANDS = 12
# What a column without a known unit may be printed in: €/kWh or €/MWh, a month, MWh or GWh.
OTHER_FACTORS: dict[Kind, tuple[Decimal, ...]] = {
    "energy": (Decimal(100), Decimal("0.1")),
    "capacity": (MONTHS, Decimal("0.001")),
    "amount": (MONTHS,),
    "bound": (Decimal(1000), Decimal(10**6)),
    "plain": (),
}


class Wanted(NamedTuple):
    """A value, and what it is: a price for energy or capacity, an amount, a bound or a number."""

    number: Decimal
    kind: Kind
    period: Period | None = "year"


class Match(NamedTuple):
    figure: Seen
    factor: Decimal


class Lookup:
    """The figures of a sheet, and which are taken. Of two that fit alike, the first is."""

    def __init__(self, figures: Sequence[Seen]) -> None:
        self.taken: set[object] = set()
        self.postings: list[Posting] = []
        self._by_value: dict[Decimal, list[Seen]] = {}
        self._rows: dict[object, list[Seen]] = {}
        self._row_of = {id(figure): row for figure, row in _with_rows(figures)}
        self._factors = {ONE, *(f for factors in OTHER_FACTORS.values() for f in factors)}
        for figure in figures:
            self._by_value.setdefault(figure.value, []).append(figure)
            self._rows.setdefault(self._row_of[id(figure)], []).append(figure)
            self._factors |= (
                {figure.unit.factor, figure.unit.factor * MONTHS} if figure.unit else set()
            )

    def homes(self, wanted: Iterable[Wanted]) -> Counter[Setting]:
        """For each block, how many of some values it prints."""
        each = ({m.figure.setting for m in self._matches(w, ONE)} for w in set(wanted) if w.number)
        return Counter(setting for settings in each for setting in settings)

    def column(
        self,
        wanted: Sequence[Wanted | None],
        homes: Counter[Setting],
        beside: Sequence[Match | None],
    ) -> list[Match | None]:
        """A match for each value, near its row's others. All have one unit, or the sheet's."""
        given = [w for w in wanted if w and w.number]
        factors = OTHER_FACTORS[given[0].kind] if len(set(given)) > 1 else ()
        found = {f: sum(any(self._matches(w, f)) for w in given) for f in (ONE, *factors)}
        assumed = next((f for f in found if found[f] == len(given)), ONE)
        pairs = zip(wanted, beside, strict=True)
        return [w and self._best(w, assumed, homes, near) for w, near in pairs]

    def origin(self, match: Match) -> Origin:
        """A figure as the origin of a value, with the twins that stand in its row."""
        figure, factor = match
        origin = figure.entry.origin(factor)
        others = [f for f in self._rows[self._row_of[id(figure)]] if f.entry.key not in self.taken]
        others = [f for f in others if f.value and f.is_price] if figure.is_price else []
        for other in others:
            if not origin.gross and any(
                fits_rate(figure.value, other.value, r) for r in VAT_RATES[:1]
            ):
                origin.gross = other.entry.printed(factor)
            elif (scale := _monthly_scale(figure.value, other.value)) and not origin.repeats:
                origin.repeats.append(other.entry.printed(factor * scale))
        shares = (
            pair for pair in combinations(others, 2) if sum(f.value for f in pair) == figure.value
        )
        self.postings += [
            Posting(f.entry.key, "twin", "a share of a price") for f in next(shares, ())
        ]
        twins = filter(None, (origin.gross, *origin.repeats))
        self.taken |= {(id(twin.place), twin.value) for twin in twins}
        return origin

    def sums(self) -> Iterator[Posting]:
        """The prices that only add up taken ones in their row, without or with VAT."""
        for row in self._rows.values():
            prices = [figure for figure in row if figure.is_price and figure.value]
            parts = [f.value for f in prices if f.entry.key in self.taken][:MAX_SUMMANDS]
            totals = {sum(some, ZERO) for n in (2, 3) for some in combinations(parts, n)}
            totals &= {figure.value for figure in prices}
            for figure in (f for f in prices if f.entry.key not in self.taken):
                if any(
                    t == figure.value or fits_rate(t, figure.value, VAT_RATES[0]) for t in totals
                ):
                    yield Posting(figure.entry.key, "twin", "a sum of other prices")

    def _best(
        self, wanted: Wanted, assumed: Decimal, homes: Counter[Setting], near: Match | None
    ) -> Match | None:
        row = near and self._row_of[id(near.figure)]

        def fit(match: Match) -> tuple[int, ...]:
            figure = match.figure
            is_alike = figure.is_price == (wanted.kind not in ("bound", "plain"))
            is_free = figure.entry.key not in self.taken
            return is_free, homes[figure.setting], self._row_of[id(figure)] == row, is_alike

        matches = list(self._matches(wanted, assumed))
        if not wanted.number:
            # Zeros are everywhere, so only one that stands right here is this one.
            matches = [m for m in matches if fit(m)[0] and all(fit(m)[2:])]
        elif homes and near:
            matches = [m for m in matches if m.figure.setting is near.figure.setting] or matches
        best = max(matches, key=fit, default=None)
        self.taken |= {best.figure.entry.key} if best else set()
        return best

    def _matches(self, wanted: Wanted, assumed: Decimal) -> Iterator[Match]:
        for factor in sorted(self._factors, key=lambda factor: (factor != assumed, factor)):
            for figure in self._by_value.get(wanted.number / factor, ()):
                if factor == _factor(figure, wanted, assumed):
                    yield Match(figure, factor)


def _factor(figure: Seen, wanted: Wanted, assumed: Decimal) -> Decimal | None:
    """What turns a figure into the wanted unit; None if it is printed as something else."""
    unit = figure.unit
    if unit is None:
        return assumed
    if wanted.kind == "plain" or unit.percent or bool(unit.money) == (wanted.kind == "bound"):
        return None
    if wanted.kind == "bound":
        return unit.factor
    if wanted.kind == "amount":
        if unit.period in (None, wanted.period) or wanted.period is None:
            return unit.factor * assumed if not unit.measure else None
        is_monthly = (unit.period, wanted.period) == ("month", "year") and not unit.measure
        return unit.factor * MONTHS if is_monthly else None
    if not unit.measure:
        return assumed
    months = MONTHS if unit.period == "month" and wanted.kind == "capacity" else ONE
    return unit.factor * months if unit.measure == wanted.kind else None


def _monthly_scale(value: Decimal, other: Decimal) -> Decimal | None:
    """The factor that makes a figure for a month or a year the value itself."""
    if value and abs(other * MONTHS - value) <= MONTHS * last_digit(other) / 2:
        return MONTHS
    return ONE / MONTHS if value and other == value * MONTHS else None


def _with_rows(figures: Sequence[Seen]) -> Iterator[tuple[Seen, object]]:
    rows: dict[int, int] = {}
    for block in dict.fromkeys(figure.setting.placed.block for figure in figures):
        for row in block.rows if isinstance(block, Table) else ():
            rows |= {id(cell.place): id(row) for cell in row if cell.place}
    for figure in figures:
        yield figure, rows.get(id(figure.entry.place), id(figure.entry.place))
