"""Parts a grid that holds several sets of tiers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from preisblatt.normalize.arrange.grid import Grid
from preisblatt.normalize.propose.tiers.bounds import bound_cells, parse_bound


def parts_of(grid: Grid) -> list[Grid]:
    """The sets of tiers beside and under each other."""
    return [part for side in _sides(grid) for part in _parts(side)]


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
