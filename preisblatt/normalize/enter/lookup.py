"""Finds the printed figure behind a value that was entered in the tariff's unit."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from preisblatt.extract import Table
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.collect.figures import Seen
from preisblatt.notation.numbers import Unit, figures_in
from preisblatt.tariff import ONE, Period
from preisblatt.vocabulary import says

Kind = Literal["energy", "capacity", "amount", "bound", "plain"]
MONTHS = Decimal(12)
# From the printed period to the entered one. The price of a yearly reading is that of each one.
PERIODS: dict[tuple[object, object], Decimal] = {("month", "year"): MONTHS, ("year", "event"): ONE}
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
    rivals: tuple[Seen, ...] = ()
    """The equal figures that the value may just as well stand for."""


class Lookup:
    """The figures of a sheet, and which are taken. Those in `unlikely` blocks come last."""

    def __init__(self, figures: Sequence[Seen], unlikely: Collection[Setting]) -> None:
        self.taken: set[object] = set()
        self.rows: dict[object, list[Seen]] = {}
        self.row_of = dict(_with_rows(figures))
        self._unlikely = unlikely
        self._by_value: dict[Decimal, list[Seen]] = {}
        self._factors = {ONE, *(f for factors in OTHER_FACTORS.values() for f in factors)}
        for figure in figures:
            self._by_value.setdefault(figure.value, []).append(figure)
            self.rows.setdefault(self.row_of[figure], []).append(figure)
            if figure.unit:
                self._factors |= {figure.unit.factor, figure.unit.factor * MONTHS}

    def homes(self, wanted: Iterable[Wanted]) -> Counter[Setting]:
        """For each block, how many of some values it prints."""
        each = ({m.figure.setting for m in self._matches(w, ONE)} for w in set(wanted) if w.number)
        return Counter(setting for settings in each for setting in settings)

    def single(
        self, wanted: Wanted, homes: Counter[Setting], hint: Callable[[Seen], int]
    ) -> Match | None:
        """The match for a value that stands by itself. `hint` rates a figure's words."""

        def fit(match: Match) -> tuple[int, ...]:
            figure = match.figure
            is_likely = figure.setting not in self._unlikely
            row = self.rows[self.row_of[figure]] if wanted.kind == "amount" else ()
            is_base = any(f.unit and f.unit.kind == "quantity" for f in row)
            is_alike = _is_alike(figure, wanted) and not is_base
            in_period = not figure.unit or figure.unit.period in (None, wanted.period, "month")
            return (
                is_likely,
                in_period or wanted.kind != "amount",
                hint(figure),
                is_alike,
                homes[figure.setting] > 1,
            )

        matches = [m for m in self._matches(wanted, ONE) if wanted.number or m.figure.is_price]
        best = max(map(fit, matches), default=None)
        equals = [match for match in matches if fit(match) == best]
        found = self._take(equals, lambda match: (self._is_free(match),))
        return found and found._replace(rivals=tuple(m.figure for m in equals if m != found))

    def column(
        self,
        wanted: Sequence[Wanted | None],
        homes: Counter[Setting],
        beside: Sequence[Match | None],
    ) -> list[Match | None]:
        """A match for each value, near its row's others. All have one unit, or the sheet's."""
        given = {w for w in wanted if w and w.number}
        factors = OTHER_FACTORS[next(iter(given)).kind] if len(given) > 1 else ()
        fitting = (f for f in (ONE, *factors) if all(any(self._matches(w, f)) for w in given))
        assumed = next(fitting, ONE)
        each = ({_column(match) for match in self._matches(w, assumed)} for w in given)
        columns = Counter(column for own in each for column in own)

        def best(one: Wanted, near: Match | None) -> Match | None:
            def fit(match: Match) -> tuple[int, ...]:
                figure = match.figure
                return (
                    bool(near and near.figure.setting is figure.setting),
                    figure.setting not in self._unlikely,
                    bool(near and self.row_of[near.figure] == self.row_of[figure]),
                    homes[figure.setting],
                    columns[_column(match)],
                    self._is_free(match),
                    _is_alike(figure, one),
                    says("column.total", figure.words),
                )

            # Zeros are everywhere, so only one that stands right here is this one.
            matches = self._matches(one, assumed)
            return self._take(
                [m for m in matches if one.number or all(fit(m)[n] for n in (2, 5, 6))], fit
            )

        return [w and best(w, near) for w, near in zip(wanted, beside, strict=True)]

    def _is_free(self, match: Match) -> bool:
        return match.figure.entry.key not in self.taken

    def _take(self, matches: list[Match], fit: Callable[[Match], tuple[int, ...]]) -> Match | None:
        best = max(matches, key=fit, default=None)
        self.taken |= {best.figure.entry.key} if best else set()
        return best

    def _matches(self, wanted: Wanted, assumed: Decimal) -> Iterator[Match]:
        for factor in sorted(self._factors, key=lambda factor: (factor != assumed, factor)):
            for figure in self._by_value.get(wanted.number / factor, ()):
                if factor == _factor(figure, wanted, assumed):
                    yield Match(figure, factor)


def _column(match: Match) -> tuple[Setting, str]:
    return match.figure.setting, match.figure.words


def _is_alike(figure: Seen, wanted: Wanted) -> bool:
    return figure.is_price == (wanted.kind not in ("bound", "plain"))


def _factor(figure: Seen, wanted: Wanted, assumed: Decimal) -> Decimal | None:
    """What turns a figure into the wanted unit; None if it is printed as something else.

    A heading's or neighbour's unit of quite another kind is no unit of this figure.
    """
    own = next((printed.unit for printed in figures_in(figure.entry.text)), None)
    unit = figure.unit if _is_of_kind(figure.unit, wanted.kind) else own
    if unit is None:
        return assumed
    if not _is_of_kind(unit, wanted.kind):
        return None
    if wanted.kind == "bound":
        return unit.factor
    if wanted.kind == "amount":
        if unit.period in (None, wanted.period) or wanted.period is None:
            return unit.factor * (ONE if unit.period else assumed)
        scale = PERIODS.get((unit.period, wanted.period))
        return scale and unit.factor * scale
    if not unit.measure:
        return assumed
    return unit.factor * (MONTHS if unit.period == "month" and wanted.kind == "capacity" else ONE)


def _is_of_kind(unit: Unit | None, kind: Kind) -> bool:
    if unit is None or unit.percent or kind == "plain":
        return unit is None
    return not unit.money if kind == "bound" else bool(unit.money) and unit.measure in (None, kind)


def _with_rows(figures: Sequence[Seen]) -> Iterator[tuple[Seen, object]]:
    rows: dict[int, int] = {}
    for block in dict.fromkeys(figure.setting.placed.block for figure in figures):
        for row in block.rows if isinstance(block, Table) else ():
            rows |= {id(cell.place): id(row) for cell in row if cell.place}
    for figure in figures:
        yield figure, rows.get(id(figure.entry.place), id(figure.entry.place))
