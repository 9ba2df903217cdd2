"""Accounts for the figures that only restate entered ones: gross prices, shares and sums."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations

from preisblatt.normalize.account import Posting, figure_key
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.collect.figures import Seen
from preisblatt.normalize.enter.lookup import MONTHS, Lookup, Match
from preisblatt.notation.meters import sizes_in
from preisblatt.tariff import ONE, ZERO, Origin, last_digit
from preisblatt.vocabulary import says

MAX_PRICES_IN_A_ROW = 12


def origin_of(match: Match, lookup: Lookup) -> Origin:
    """A figure as the origin of a value, with the twins in its row, which are then taken."""
    figure, factor = match.figure, match.factor
    origin = figure.entry.origin(factor)
    for other in _free_beside(figure, lookup):
        if not origin.gross and fits_rate(figure.value, other.value, VAT_RATES[0]):
            origin.gross = other.entry.printed(factor)
        elif (scale := _monthly_scale(figure.value, other.value)) and not origin.repeats:
            origin.repeats.append(other.entry.printed(factor * scale))
    lookup.taken |= set(map(figure_key, filter(None, (origin.gross, *origin.repeats))))
    return origin


def restated(matches: Sequence[Match], lookup: Lookup) -> Iterator[Posting]:
    """The postings of the prices that follow from the matched ones."""
    used = {match.figure for match in matches}
    in_columns = {(f.setting, f.words, f.value) for f in used if f.setting.printed}
    for row in lookup.rows.values():
        prices = [figure for figure in row if figure.is_price and figure.value]
        known = [f for f in prices if f in used or (f.setting, f.words, f.value) in in_columns]
        in_row = {figure.value for figure in known}
        known += [f for f in prices if f not in known and f.value in in_row and sizes_in(f.words)]
        free = [f for f in prices if f not in known][:MAX_PRICES_IN_A_ROW] if known else []
        yield from (
            Posting(f.entry.key, "twin", "a price printed again") for f in known if f not in used
        )
        for figure in _in_sums(known[:MAX_PRICES_IN_A_ROW], free):
            yield Posting(figure.entry.key, "twin", "a sum or a share of prices")


def _in_sums(known: list[Seen], free: list[Seen]) -> Iterator[Seen]:
    """Free prices that add up to a known one, and those that known ones add up to."""
    for total in known:
        shares = (some for some in _sums(free) if _is_sum(some, total))
        yield from next(shares, ())
    for total in (f for f in free if any(_is_sum(some, f) for some in _sums(known))):
        yield from (f for f in free if f is total or fits_rate(total.value, f.value, VAT_RATES[0]))


def _sums(figures: list[Seen]) -> Iterator[tuple[Seen, ...]]:
    return (some for count in (2, 3, 1) for some in combinations(figures, count))


def _is_sum(some: tuple[Seen, ...], total: Seen) -> bool:
    """One price alone is a sum only where a heading says so."""
    is_headed = len(some) > 1 or any(says("column.total", f.words) for f in (*some, total))
    return is_headed and sum((figure.value for figure in some), ZERO) == total.value


def _free_beside(figure: Seen, lookup: Lookup) -> list[Seen]:
    row = lookup.rows[lookup.row_of[figure]] if figure.is_price else []
    return [f for f in row if f.value and f.is_price and f.entry.key not in lookup.taken]


def _monthly_scale(value: Decimal, other: Decimal) -> Decimal | None:
    """The factor that makes a figure for a month or a year the value itself."""
    if value and abs(other * MONTHS - value) <= MONTHS * last_digit(other) / 2:
        return MONTHS
    return ONE / MONTHS if value and other == value * MONTHS else None
