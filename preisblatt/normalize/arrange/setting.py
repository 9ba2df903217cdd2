"""A block with all that its readers know besides it: topic, operator's rules, and account."""

from dataclasses import dataclass, field
from functools import cached_property

from preisblatt.extract import Paragraph, Table
from preisblatt.extract.cleaning import clean
from preisblatt.extract.operators import ColumnRole, OperatorFile, TableRule
from preisblatt.normalize.account import TableAccount
from preisblatt.normalize.arrange.areas import Areas
from preisblatt.normalize.arrange.grid import Column, Grid
from preisblatt.normalize.arrange.gridding import grids_of
from preisblatt.normalize.arrange.gross import net_grid
from preisblatt.normalize.arrange.outline import Placed
from preisblatt.vocabulary import first_of, fold, remembered, says, without
from preisblatt.vocabulary.subjects import without_customers

# Prices that a sheet prints beside its main tariff, and how the ledger calls them.
ASIDES = {
    "discount": "a municipal discount",
    "monthly_capacity": "monthly capacity prices",
    "single_point": "special charges for single points",
    "interruptible": "prices for interruptible use",
    "earlier_year": "an earlier year's prices",
    "average": "averages and comparisons",
    "levy": "levies and other figures outside the tariff",
}
TOPICS = ("concession", "metering", "service", "network")
NO_RULE = TableRule(match="-")


@dataclass(slots=True)
class Sheet:
    """What holds for all blocks."""

    blocks: list[Placed]
    areas: Areas
    year: int | None
    text: str
    """The whole sheet's folded text."""
    operator: OperatorFile | None


@dataclass(eq=False)
class Setting:
    """One block of a sheet."""

    placed: Placed
    sheet: Sheet
    rule: TableRule = field(default_factory=lambda: NO_RULE)
    printed: list[Grid] = field(default_factory=list)
    """A table's grids, with their gross columns."""
    account: TableAccount = field(init=False)

    def __post_init__(self) -> None:
        block = self.placed.block
        self.account = TableAccount(self.placed.title, block.place, [])
        if isinstance(block, Table):
            self.account.rows, self.printed = block.texts(), grids_of(block)
            self._apply_rules()
            self.printed = [self.with_units(grid) for grid in self.printed]

    @cached_property
    def grids(self) -> list[Grid]:
        """A table's grids, with net prices only."""
        return [net_grid(grid) for grid in self.printed]

    @cached_property
    def header(self) -> str:
        return " ".join(grid.header for grid in self.printed)

    @cached_property
    def topic(self) -> str | None:
        """What the block is about, by the nearest heading that tells."""
        own = self.placed.folded if isinstance(self.placed.block, Paragraph) else self.header
        own = without("topic.apart", own) if self.printed else own
        if says("topic.concession", own) or says("concession.inhabitants", self.header):
            return "concession"
        named = (
            first_of("topic", TOPICS, without("topic.apart", without_customers(text)))
            for text in self.placed.headings()
        )
        return next(filter(None, named), None)

    @cached_property
    def aside(self) -> str | None:
        """The side price that a heading announces, unless a nearer one says otherwise."""
        for text in self.placed.headings() if not self.rule.holds else ():
            if not says("topic.several", text) and (aside := aside_in(text)):
                return aside
            if first_of("topic", TOPICS[:-1], text):
                break
        return None

    def role_of(self, column: Column) -> ColumnRole | None:
        """The role that the operator file gives a column."""
        roles = (role for phrase, role in self.rule.columns.items() if _holds(column.head, phrase))
        return next(roles, None)

    def with_units(self, grid: Grid) -> Grid:
        """The grid with the units that the operator file gives its columns."""
        for n, column in enumerate(grid.columns):
            for phrase, unit in self.rule.units.items():
                if _holds(column.head, phrase):
                    grid.columns[n] = Column([*column.heads, unit], column.entries)
        return grid

    def _apply_rules(self) -> None:
        """Later rules of the operator file overrule earlier ones."""
        text = " ".join([*self.placed.headings()[:1], self.header])
        said: dict[str, object] = {}
        for rule in self.sheet.operator.tables if self.sheet.operator and self.printed else ():
            if _holds(text, rule.match):
                self.account.rules.append(rule.match)
                said |= rule.model_dump(exclude_defaults=True)
        self.rule = TableRule.model_validate(said) if said else NO_RULE


def _holds(folded: str, phrase: str) -> bool:
    return fold(clean(phrase)) in folded


@remembered
def aside_in(folded: str) -> str | None:
    """Which kind of side price a text announces. "Ohne Rabatt" announces none."""
    return None if says("topic.regular", folded) else first_of("topic", ASIDES, folded)
