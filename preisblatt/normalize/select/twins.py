"""Tells the fees that only say again what others say: gross prices, totals and monthly shares."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import combinations

from preisblatt.normalize.account import Posting
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.propose.fees.fee import ProposedFee
from preisblatt.pricing.metering import PERIODS_IN_A_YEAR
from preisblatt.tariff import Fee

MAX_PARTS = 8


def without_twins(proposed: list[ProposedFee]) -> tuple[list[ProposedFee], list[Posting]]:
    """The fees without gross ones. Totals and shares stay on record, and enter no bill."""
    postings = list(_gross_prices(proposed))
    posted = {posting.key for posting in postings}
    proposed = [entry for entry in proposed if entry.item.entry.key not in posted]
    rows: dict[object, list[ProposedFee]] = defaultdict(list)
    columns: dict[object, list[ProposedFee]] = defaultdict(list)
    for entry in proposed:
        rows[entry.item.line].append(entry)
        columns[entry.item.lane].append(entry)
    for row in rows.values():
        postings += _other_periods(row)
    for column in sorted(columns.values(), key=lambda column: -column[0].fee.price):
        across = {entry: _parts(entry, rows[entry.item.line]) for entry in column}
        # One row may add up by chance. A column that does not say so must add up throughout.
        is_sum = all(parts or len(rows[e.item.line]) < 3 for e, parts in across.items())
        for n, entry in enumerate(column):
            parts = across[entry] if is_sum or _is_named_total(entry) else ()
            if not parts and "total" in entry.meaning.anywhere("relation", "row"):
                parts = _parts(entry, column[max(n - MAX_PARTS // 2, 0) : n])
            if parts and not entry.aside:
                postings.append(_as_total(entry, parts))
    return proposed, postings


def _subject(fee: Fee) -> Hashable:
    meter = (fee.meter_from, fee.meter_to, *fee.meter_types, *fee.devices, fee.special)
    return fee.kind, fee.customer, fee.area, fee.reading, *meter


def _gross_prices(proposed: list[ProposedFee]) -> Iterator[Posting]:
    """A table of gross fees may stand apart from the net one, and need not say what it is."""
    nets: dict[Hashable, list[ProposedFee]] = defaultdict(list)
    labelled = {e for e in proposed if not e.item.entry.gross and e.meaning.get("vat") == ["gross"]}
    for entry in sorted(proposed, key=lambda entry: entry in labelled):
        fee, key = entry.fee, entry.item.entry.key
        free = [e for e in nets[_subject(fee)][-MAX_PARTS:] if not e.fee.origins["price"].gross]
        fitting = (e for e in free if fee.price and fits_rate(e.fee.price, fee.price, VAT_RATES[0]))
        net = next(fitting, free[0] if entry in labelled and free and not entry.aside else None)
        if net and (entry in labelled or net.item.row == entry.item.row):
            net.fee.origins["price"].gross = fee.origins["price"].printed()
            yield Posting(key, "twin", "a gross price")
        elif entry in labelled:
            reason = entry.aside or "it has gross prices and no net ones"
            yield Posting(key, "aside" if entry.aside else "open", reason)
        else:
            nets[_subject(fee)].append(entry)


def _retire(entry: ProposedFee, reason: str) -> Posting:
    entry.fee.kind, entry.role, entry.aside = "other", "other", reason
    return Posting(entry.item.entry.key, "twin", reason)


def _other_periods(row: list[ProposedFee]) -> Iterator[Posting]:
    yearly = {_subject(e.fee): e.fee for e in row if e.fee.period == "year" and not e.aside}
    for entry in row:
        if entry.fee.period in ("month", "day") and (fee := yearly.get(_subject(entry.fee))):
            twin = entry.fee.origins["price"].printed()
            count = PERIODS_IN_A_YEAR[entry.fee.period]
            counts = (count, count + (entry.fee.period == "day"))  # A leap year has a day more.
            twin.factor *= min(counts, key=lambda n: abs(n * entry.fee.price - fee.price))
            fee.origins["price"].repeats.append(twin)
            yield _retire(entry, "the same fee for another period")


def _parts(total: ProposedFee, line: list[ProposedFee]) -> tuple[ProposedFee, ...]:
    """The fees of different kinds that add up to one, or that one calls itself the sum of."""
    is_named = _is_named_total(total)
    others = [e for e in line if e is not total and not e.aside and not _is_named_total(e)][
        :MAX_PARTS
    ]
    for size in range(2 - is_named, min(len(others), MAX_PARTS // 2) + 1):
        for parts in combinations(others, size):
            distinct = len({(e.role, *e.fee.devices) for e in parts}) == size
            if distinct and sum(entry.fee.price for entry in parts) == total.fee.price:
                return parts
    # The checks then report that they do not add up.
    return tuple(others) if is_named and len({e.role for e in others}) == len(others) > 1 else ()


def _is_named_total(entry: ProposedFee) -> bool:
    return "total" in entry.meaning.anywhere("relation", "column", "row")


def _as_total(total: ProposedFee, parts: tuple[ProposedFee, ...]) -> Posting:
    is_first = not any(entry.fee.origins["price"].total for entry in parts)
    for entry in parts:
        entry.relations -= {"further"} if len(parts) > 1 else set()
        entry.fee.includes_reading &= all(part.role != "reading" for part in parts)
        if is_first:
            entry.fee.origins["price"].total = total.fee.origins["price"].printed()
    return _retire(total, "a sum of other fees")
