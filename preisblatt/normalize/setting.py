"""What the readers of one table know besides the table."""

from dataclasses import dataclass

from preisblatt.extract.cleaning import clean
from preisblatt.extract.operators import ColumnRole, OperatorFile, TableRule
from preisblatt.normalize.account import TableAccount
from preisblatt.normalize.areas import Areas
from preisblatt.normalize.grid import Column, Grid
from preisblatt.normalize.outline import Placed
from preisblatt.vocabulary import fold, says

# Prices that a sheet prints beside its main tariff, and how a finding calls them.
ASIDES = {
    "discount": "a municipal discount",
    "monthly_capacity": "monthly capacity prices",
    "single_point": "special charges for single points",
    "interruptible": "prices for interruptible use",
    "earlier_year": "an earlier year's prices",
    "levy": "levies and other figures outside the tariff",
}


@dataclass(slots=True)
class Setting:
    """A table's place in the sheet, the operator file's word on it, and its account."""

    placed: Placed
    areas: Areas
    year: int | None
    sheet: str
    """The whole sheet's folded text."""
    rule: TableRule
    account: TableAccount

    def role_of(self, column: Column) -> ColumnRole | None:
        """The role that the operator file gives a column."""
        return next(
            (role for phrase, role in self.rule.columns.items() if holds(column.head, phrase)), None
        )

    def with_units(self, grid: Grid) -> Grid:
        """The grid with the units that the operator file gives its columns."""
        for n, column in enumerate(grid.columns):
            for phrase, unit in self.rule.units.items():
                if holds(column.head, phrase):
                    grid.columns[n] = Column([*column.heads, unit], column.entries)
        return grid


def holds(folded: str, phrase: str) -> bool:
    """Whether folded text holds a phrase of an operator file."""
    return fold(clean(phrase)) in folded


def rules_for(operator: OperatorFile | None, placed: Placed, grids: list[Grid]) -> list[TableRule]:
    """The rules of an operator file that match a table."""
    if not (operator and operator.tables and grids):
        return []
    text = " ".join([*placed.headings()[:1], *(grid.header for grid in grids)])
    return [rule for rule in operator.tables if holds(text, rule.match)]


def merged_rule(rules: list[TableRule]) -> TableRule:
    """All that the rules say. Later ones overrule earlier ones."""
    said: dict[str, object] = {}
    for rule in rules:
        said |= rule.model_dump(exclude_defaults=True)
    return TableRule.model_validate({"match": "-", **said})


def aside_in(folded: str) -> str | None:
    """Which kind of side price a heading announces. "Ohne Rabatt" announces none."""
    if says("topic.regular", folded):
        return None
    return next((name for name in ASIDES if says(f"topic.{name}", folded)), None)
