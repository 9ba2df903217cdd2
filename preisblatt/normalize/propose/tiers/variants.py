"""Chooses among several columns of prices, or of bases, for the same tiers."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations

from preisblatt.normalize.arrange.grid import Column, Entry
from preisblatt.normalize.arrange.gross import is_gross
from preisblatt.normalize.arrange.setting import ASIDES, Setting, aside_in
from preisblatt.normalize.propose.candidate import upstream_in
from preisblatt.notation.numbers import Figure
from preisblatt.tariff import ZERO, last_digit
from preisblatt.validate.parts import MONTHS
from preisblatt.vocabulary import says
from preisblatt.vocabulary.subjects import first_customer

_YEAR = re.compile(r"(?<![\d.,])20\d\d\b|(?<=\d\.\d\d\.)20\d\d")
MAX_SUMMED_COLUMNS = 6
# How the reason starts for which a column is a twin of another, and is not merely set aside.
TWIN = ("a share", "a twelfth", "the same")

Key = tuple[str | None, str | None]
Dropped = dict[Column, str]


def by_audience(columns: list[Column], setting: Setting) -> dict[Key, list[Column]]:
    """Columns by the customer class and area in their headings, where those differ."""
    keys = [(first_customer(c.head), setting.sheet.areas.first(reversed(c.heads))) for c in columns]
    differ = [len({key[n] for key in keys} - {None}) > 1 for n in (0, 1)]
    groups: dict[Key, list[Column]] = {}
    for column, (customer, area) in zip(columns, keys, strict=True):
        groups.setdefault(
            (customer if differ[0] else None, area if differ[1] else None), []
        ).append(column)
    return groups


def main_columns(columns: list[Column], setting: Setting, dropped: Dropped) -> list[Column]:
    """The columns that remain once side prices, parts of a sum and repetitions are set aside."""
    for narrow in (_side_prices, _parts_of_sum, _other_periods, _without_upstream):
        if len(columns) > 1:
            out = dict(narrow(columns, setting))
            if len(out) < len(columns):
                dropped |= out
                columns = [column for column in columns if column not in out]
    upstream = [column for column in columns if upstream_in(column.head) == "only"]
    shares = upstream and any(
        _is_local_share(c) or says("upstream.on_top", c.head) for c in columns
    )
    if len(columns) == 2 and len(upstream) == 1 and shares and columns[0].unit == columns[1].unit:
        dropped |= dict.fromkeys(
            columns, "a share of the price; the local and the upstream one are added"
        )
        return [summed(columns, "inkl. vorgelagerter Netze")]
    return columns


def _side_prices(columns: list[Column], setting: Setting) -> Iterator[tuple[Column, str]]:
    years = {c: int(found[-1]) for c in columns if (found := _YEAR.findall(c.head))}
    year = setting.sheet.year
    wanted = year if year in years.values() else max(years.values(), default=None)
    for column in columns:
        if (aside := aside_in(column.head)) and aside != "levy":
            yield column, ASIDES[aside]
        elif years.get(column, wanted) != wanted:
            yield column, "another year's prices"
        elif says("column.of_which", column.head):
            yield column, "a share of the price"
        elif is_gross(column.head) or says("column.informative", column.head):
            yield column, "a figure for information"


def _agree(pairs: list[tuple[Decimal, Decimal, Decimal]]) -> bool:
    """In most rows the first figure is within the third of the second."""
    telling = [abs(a - b) <= tolerance for a, b, tolerance in pairs if a or b]
    return 2 * sum(telling) > len(telling)


def _figures(column: Column) -> list[Decimal]:
    return [value or ZERO for value in column.values]


def _parts_of_sum(columns: list[Column], _: Setting) -> Iterator[tuple[Column, str]]:
    for total in reversed(columns[:MAX_SUMMED_COLUMNS]):
        others = [
            c for c in columns[:MAX_SUMMED_COLUMNS] if c is not total and c.unit == total.unit
        ]
        for parts in (p for size in range(2, len(others) + 1) for p in combinations(others, size)):
            added = summed(list(parts), "")
            rows = zip(_figures(total), _figures(added), strict=True)
            if _agree([(a, b, last_digit(a)) for a, b in rows]):
                for entry, twin in zip(total.entries, added.entries, strict=True):
                    entry.repeats.append(twin.printed())
                yield from ((part, f"a share of {total.name!r}") for part in parts)
                return


def _other_periods(columns: list[Column], _: Setting) -> Iterator[tuple[Column, str]]:
    """A base printed both for a year and for a month, or twice alike."""
    out: set[Column] = set()
    for first, second in combinations(columns, 2):
        if first in out or second in out:
            continue
        if first.values == second.values and first.unit == second.unit:
            worse = first if upstream_in(second.head) == "included" else second
            out.add(worse)
            yield worse, "the same as another column"
            continue
        for yearly, monthly in ((first, second), (second, first)):
            rows = zip(_figures(yearly), _figures(monthly), strict=True)
            if _agree([(y, m * MONTHS, last_digit(m) * MONTHS / 2) for y, m in rows]):
                for entry, twin in zip(yearly.entries, monthly.entries, strict=True):
                    entry.repeats += [twin.printed(Decimal(MONTHS))] if twin.figure else []
                out.add(monthly)
                yield monthly, f"a twelfth of {yearly.name!r}"


def _without_upstream(columns: list[Column], _: Setting) -> Iterator[tuple[Column, str]]:
    whole = [
        c for c in columns if upstream_in(c.head) == "included" or says("column.total", c.head)
    ]
    excluded = [column for column in columns if upstream_in(column.head) == "excluded"]
    only = any(upstream_in(column.head) == "only" for column in columns)
    for column in columns:
        if (whole and column not in whole) or (column in excluded and not only):
            yield column, "prices without the upstream networks"


def summed(columns: list[Column], heading: str) -> Column:
    """The row-by-row sum of columns that have one unit."""
    entries = []
    for row in zip(*(column.entries for column in columns), strict=True):
        text = " + ".join(entry.text for entry in row if entry.figure)
        figure = Figure(sum((entry.value or ZERO for entry in row), ZERO), columns[0].unit)
        entries.append(Entry(text, text, row[0].place, figure if text else None))
    return Column([heading], entries)


def _is_local_share(column: Column) -> bool:
    return upstream_in(column.head) == "excluded" or says("upstream.local", column.head)
