"""Tries a table with its tiers in rows, and then with its tiers in columns."""

from preisblatt.extract import Table
from preisblatt.normalize.account import NotUnderstoodError
from preisblatt.normalize.charges.candidate import Candidate
from preisblatt.normalize.charges.tiers import read_tiers
from preisblatt.normalize.grid import Grid, grids_of, transposed
from preisblatt.normalize.gross import net_grid
from preisblatt.normalize.setting import Setting
from preisblatt.vocabulary import fold, says

MAX_TURNED_ROWS = 30


def tier_candidates(
    table: Table, grids: list[Grid], setting: Setting
) -> tuple[list[Candidate], list[Grid]]:
    """The charges of a table with tiers in its rows or else in its columns, and what remains."""
    problem = None
    for turned in (False, True):
        setting.account.reasons.clear()
        setting.account.columns.clear()
        try:
            read = [
                read_tiers(grid, setting) for grid in (_turned(table, setting) if turned else grids)
            ]
        except NotUnderstoodError as error:
            problem = problem if turned else error
            continue
        if found := [candidate for charges, _ in read for candidate in charges]:
            setting.account.reasons += ["its tiers stand in columns"] * turned
            return found, [grid for _, rest in read for grid in rest]
    if problem:
        raise problem
    return [], grids


def _turned(table: Table, setting: Setting) -> list[Grid]:
    if not 1 < len(table.rows) <= MAX_TURNED_ROWS or len(table.rows[0]) <= 2:
        return []
    if not says("unit.measure", fold(" ".join(cell.text for row in table.rows for cell in row))):
        return []
    return [net_grid(setting.with_units(grid)) for grid in grids_of(transposed(table))]
