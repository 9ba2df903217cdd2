"""Parts a grid that holds several sets of tiers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from preisblatt.normalize.arrange.grid import Grid
from preisblatt.normalize.propose.tiers.bounds import bound_cells, parse_bound
from preisblatt.vocabulary import says


def parts_of(grid: Grid) -> list[Grid]:
    """The sets of tiers beside and under each other."""
    return [part for side in _sides(grid) for part in _parts(_pivoted(side))]


def _pivoted(grid: Grid) -> Grid:
    """A list of positions gives a tier's price and its base a row each, with the same bounds."""
    priced = [column for column in grid.columns if column.has_money]
    if len(priced) != 1 or {unit.kind for unit in priced[0].units} != {"price", "amount"}:
        return grid
    named = (column for column in grid.columns if not says("column.identifier", column.head))
    bounds = [column for column in named if bound_cells(column)][-2:]
    rows: dict[str, dict[tuple[str, ...], int]] = {"price": {}, "amount": {}}
    key: tuple[str, ...] = ()
    for n, entry in enumerate(priced[0].entries):
        key = own if any(own := tuple(column.entries[n].text for column in bounds)) else key
        unit = entry.figure.unit if entry.figure else None
        if not unit or unit.kind not in rows or rows[unit.kind].setdefault(key, n) != n:
            return grid
    if rows["price"].keys() != rows["amount"].keys():
        return grid
    prices, bases = ([rows[kind][key] for key in rows["price"]] for kind in rows)
    tiers = grid.part(list(map(min, prices, bases)))
    others = [
        c for c, whole in zip(tiers.columns, grid.columns, strict=True) if whole not in priced
    ]
    return replace(tiers, columns=[*others, priced[0].part(bases), priced[0].part(prices)])


def _sides(grid: Grid) -> list[Grid]:
    """Energy and capacity in one table need not have their tiers in the same rows."""
    priced = [n for n, column in enumerate(grid.columns) if column.has_money]
    filled = {
        n: {r for r, entry in enumerate(grid.columns[n].entries) if entry.text} for n in priced
    }
    for left, right in pairwise(priced):
        rows = [
            set().union(*(filled[n] for n in priced if (n <= left) == first))
            for first in (True, False)
        ]
        if rows[0] != rows[1] and any(map(bound_cells, grid.columns[left + 1 : right])):
            sides = zip((grid.columns[: left + 1], grid.columns[left + 1 :]), rows, strict=True)
            return [replace(grid, columns=columns).part(sorted(own)) for columns, own in sides]
    return [grid]


def _parts(grid: Grid) -> Iterator[Grid]:
    """Runs of rows with rising bounds. One table may list energy, then capacity, or two areas."""
    starts = [n for n, (a, b) in enumerate(pairwise(grid.sections), 1) if a != b]
    for column in grid.columns:
        cells = None if column.has_money else [parse_bound(entry) for entry in column.entries]
        firsts = [cell.first if cell else None for cell in cells or []]
        if sum(x is not None for x in firsts) > len(grid) / 2 and not any(
            c and c.width for c in cells or []
        ):
            known = [(n, x) for n, x in enumerate(firsts) if x is not None]
            drops = [n for (_, a), (n, b) in pairwise(known) if b < a]
            if bound_cells(column) or drops:
                starts = [n for n in starts if n in drops or firsts[n] is None] + drops
                break
    cuts = [0, *sorted(set(starts)), len(grid)]
    if len(cuts) == 2 or (len(cuts) - 1) * 2 > len(grid) + 1:
        yield grid
    else:
        yield from (grid.part(list(range(a, b))) for a, b in pairwise(cuts))
