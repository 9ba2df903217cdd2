"""Finds the gross twin of each net price, beside it or under it, and takes it out of the grid."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from preisblatt.normalize.arrange.grid import Column, Entry, Grid, is_nameless
from preisblatt.tariff import CONCESSION_CEILINGS, last_digit
from preisblatt.vocabulary import says, without

# In percent, the usual one first. 16 held in late 2020, and 7 for supplies of gas in 2022 to 2024.
VAT_RATES = (Decimal(19), Decimal(16), Decimal(7))
MAX_ROWS_APART = 4
_BRACKETED_GROSS = re.compile(r" ?\(brutto\)", re.IGNORECASE)
_YEAR = re.compile(r"20\d\d")
_CEILINGS = {None, Decimal(0), *(rate for rates in CONCESSION_CEILINGS.values() for rate in rates)}


def is_gross(folded: str) -> bool:
    """Whether a heading or label announces gross prices alone."""
    return says("vat.gross", folded) and not says("vat.net", folded)


def fits_rate(net: Decimal, gross: Decimal, rate: Decimal) -> bool:
    """Whether one figure is the other with VAT, at their printed precision."""
    factor = 1 + rate / 100
    return abs(net * factor - gross) <= (last_digit(gross) + last_digit(net) * factor) / 2


def net_grid(grid: Grid) -> Grid:
    """The grid without its gross columns and rows. Each net entry points to its twin."""
    return _without_gross_rows(_without_gross_columns(_with_brackets_resolved(grid)))


def _agreement(nets: Sequence[Entry], grosses: Sequence[Entry], rates: Sequence[Decimal]) -> float:
    """The share of pairs in which the second is the first with VAT."""
    pairs = [(n.value, g.value) for n, g in zip(nets, grosses, strict=True) if n.value and g.value]
    agreeing = max(
        sum(net != gross and fits_rate(net, gross, rate) for net, gross in pairs) for rate in rates
    )
    return agreeing / len(pairs) if pairs else 0.0


def _link(nets: Sequence[Entry], grosses: Sequence[Entry]) -> None:
    for net, gross in zip(nets, grosses, strict=True):
        if net.figure and gross.figure:
            net.gross = gross


def _says_gross(column: Column) -> bool:
    """Its lowest heading that takes a side decides: "Nettoentgelt" may span "brutto"."""
    sides = [
        head.casefold()
        for head in column.heads
        if says("vat.gross", head.casefold()) or says("vat.net", head.casefold())
    ]
    in_cells = [entry.folded for entry in column.entries if entry.figure]
    return is_gross(sides[-1]) if sides else all(map(is_gross, in_cells))


def _with_brackets_resolved(grid: Grid) -> Grid:
    """Under "Grundpreis (brutto)", only the figures in brackets are gross."""
    columns = list(grid.columns)
    for n, (net, gross) in enumerate(pairwise(grid.columns)):
        if (
            net.heads == gross.heads
            and _BRACKETED_GROSS.search(net.name)
            and all(entry.text.startswith("(") for entry in gross.entries if entry.figure)
            and _agreement(net.entries, gross.entries, VAT_RATES) > 0.5
        ):
            columns[n] = Column([_BRACKETED_GROSS.sub("", head) for head in net.heads], net.entries)
    return replace(grid, columns=columns)


def _without_gross_columns(grid: Grid) -> Grid:
    priced = [column for column in grid.columns if column.has_money]
    labelled = [column for column in priced if _says_gross(column)]
    nets = [column for column in priced if column not in labelled]
    twins: dict[Column, Column] = {}
    for gross in [*labelled, *nets]:
        is_labelled = gross in labelled
        if not is_labelled and says("vat.net", gross.head) and not says("vat.gross", gross.head):
            continue
        at = priced.index(gross)
        free = [c for c in nets if c is not gross and c not in twins and c not in twins.values()]
        free.sort(key=lambda column: (priced.index(column) > at, abs(priced.index(column) - at)))
        free = [c for c in free if is_labelled or _are_alike(c, gross)]
        rates = VAT_RATES if is_labelled else VAT_RATES[:2]
        net = next((c for c in free if _agreement(c.entries, gross.entries, rates) > 0.5), None)
        if net is None and is_labelled:
            net = next((column for column in free if column.unit == gross.unit), None)
        if net and gross not in twins:
            twins[net] = gross
            _link(net.entries, gross.entries)
    columns = [_named_by_both(c, twins.get(c)) for c in grid.columns if c not in twins.values()]
    return replace(grid, columns=columns)


def _named_by_both(net: Column, gross: Column | None) -> Column:
    """A heading over a net and gross pair may have been put over the gross column alone."""
    if gross is None or len(net.heads) > 1 or len(gross.heads) <= len(net.heads):
        return net
    extra = [
        head
        for head in gross.heads
        if head not in net.heads and not says("vat.gross", head.casefold())
    ]
    return Column([*extra, *net.heads], net.entries, net.marks)


def _without_gross_rows(grid: Grid) -> Grid:
    priced = [column for column in grid.columns if column.has_money]
    if not priced or len(grid) < 2:
        return grid
    rows = [[column.entries[n] for column in priced] for n in range(len(grid))]
    words = [
        " ".join(
            e.folded for c in grid.columns if (e := c.entries[n]) not in rows[n] or not e.figure
        ).strip()
        for n in range(len(grid))
    ]
    labelled = [
        is_gross(" ".join([text, *(e.folded for e in row)]))
        for text, row in zip(words, rows, strict=True)
    ]
    dropped: set[int] = set()
    for n, row in enumerate(rows):
        reach = range(n - 1, max(n - MAX_ROWS_APART, 0) - 1, -1)
        near = [
            m for m in (*reach, n + 1) if m < len(rows) and not labelled[m] and m not in dropped
        ]
        if not labelled[n]:
            near = [m for m in near[:1] if m == n - 1 and _is_same_row(words[m], words[n])]
        net = next((m for m in near if _agreement(rows[m], row, VAT_RATES) > 0.5), None)
        if net is None and labelled[n]:
            name = without("vat.gross", words[n]).split()
            net = next((m for m in near if without("vat.net", words[m]).split() == name), None)
        if net is not None:
            _link(rows[net], row)
            _adopt_labels(grid, net, n)
            dropped.add(n)
    return grid.part([n for n in range(len(grid)) if n not in dropped]) if dropped else grid


def _is_same_row(above: str, below: str) -> bool:
    return not without("vat.net", above).strip() or not below or above == below


def _adopt_labels(grid: Grid, net: int, gross: int) -> None:
    """A label that is centred beside both lines may have come with the gross one."""
    for column in grid.columns:
        if (
            not column.entries[net].text
            and not column.has_money
            and not is_gross(column.entries[gross].folded)
        ):
            column.entries[net] = column.entries[gross]


def _are_alike(net: Column, gross: Column) -> bool:
    """Arithmetic alone is not enough: the concession fee's classes are about 19 % apart too."""
    if all(entry.text.startswith("(") for entry in gross.entries if entry.figure):
        return True
    if set(gross.values) <= _CEILINGS:
        return False
    names = [
        set(re.findall(r"[a-z]+|\d{3,4}", without("vat.side", column.head)))
        for column in (net, gross)
    ]
    if any(map(_YEAR.fullmatch, names[0] ^ names[1])):
        return False  # Prices may well rise by a rate of VAT from one year to the next.
    return is_nameless(net.head) or is_nameless(gross.head) or names[1] <= names[0]
