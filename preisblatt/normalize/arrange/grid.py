"""A table as columns with headings, units and parsed cells."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal

from preisblatt.extract import Cell
from preisblatt.extract.layout.spans import ENUMERATOR
from preisblatt.notation.numbers import Figure, Unit, units_in, without_units
from preisblatt.tariff import ONE, Origin, Place, Printed
from preisblatt.vocabulary import fold, says, without
from preisblatt.vocabulary.figures import (
    MONEY_UNIT,
    is_figure,
    is_placeholder,
    is_price,
    is_unit,
)

Row = list[Cell]
_LEADING_AMOUNT = re.compile(rf"[\d.]+,\d\d ?{MONEY_UNIT}")


@dataclass(slots=True, eq=False)
class Entry:
    """One cell of a table's body."""

    text: str
    folded: str
    place: Place | None
    figure: Figure | None
    gross: "Entry | None" = None
    repeats: list[Printed] = field(default_factory=list)
    marks: tuple[str, ...] = ()

    @property
    def key(self) -> object:
        """As `figure_key` names it."""
        return id(self.place), self.value

    @property
    def value(self) -> Decimal | None:
        return self.figure.value if self.figure else None

    @property
    def _number(self) -> Decimal:
        return self.figure.value if self.figure else Decimal(0)

    @property
    def is_blank(self) -> bool:
        return not self.text or (not self.figure and is_placeholder(self.text))

    def printed(self, factor: Decimal = ONE) -> Printed:
        return Printed(text=self.text, value=self._number, factor=factor, place=self.place)

    def origin(self, factor: Decimal = ONE) -> Origin:
        """The cell as the origin of a value that is `factor` times its figure."""
        return Origin(
            text=self.text,
            value=self._number,
            factor=factor,
            place=self.place,
            gross=self.gross.printed(factor) if self.gross else None,
            repeats=[r.model_copy(update={"factor": r.factor * factor}) for r in self.repeats],
        )


@dataclass(slots=True, eq=False)
class Column:
    """A column, with its headings from the top down."""

    heads: list[str]
    entries: list[Entry]
    marks: tuple[str, ...] = ()
    """The footnote marks of its headings."""
    head: str = field(init=False)
    """All its headings, folded."""
    units: list[Unit] = field(init=False)
    """The units of its cells, or else of its lowest heading that has any."""

    def __post_init__(self) -> None:
        self.head = fold(" ".join(self.heads))
        own = [e.figure.unit for e in self.entries if e.figure and e.figure.unit]
        in_heads = next(filter(None, (units_in(fold(head)) for head in reversed(self.heads))), [])
        per = bool(self.heads) and says("unit.per", fold(self.heads[-1]))
        if in_heads and not in_heads[0].money and per and says("unit.currency", self.head):
            spanning = units_in(self.head)
            in_heads = spanning if spanning[0].kind == "price" and len(spanning) == 2 else in_heads
        if own and in_heads and own[0] == Unit(in_heads[0].money):
            own = []
        self.units = list(dict.fromkeys(own)) or in_heads

    def part(self, rows: list[int]) -> "Column":
        """The column with only some of its rows."""
        return Column(self.heads, [self.entries[n] for n in rows], self.marks)

    @property
    def name(self) -> str:
        return " ".join(self.heads)

    @property
    def unit(self) -> Unit | None:
        return self.units[0] if self.units else None

    @property
    def values(self) -> list[Decimal | None]:
        return [entry.value for entry in self.entries]

    @property
    def is_numeric(self) -> bool:
        """Most of what it holds are figures."""
        filled = [entry for entry in self.entries if not entry.is_blank]
        return 2 * sum(entry.figure is not None for entry in filled) >= max(len(filled), 1)

    @property
    def has_money(self) -> bool:
        """It holds prices: by its unit, or without one by its decimals."""
        if not any(entry.figure for entry in self.entries):
            return False
        if any(unit.money for unit in self.units):
            return not says("column.identifier", self.head) or any(
                is_price(e.text) for e in self.entries
            )
        unitless = not self.units and not says("meter.size_heading", self.head)
        return unitless and any(entry.figure and is_price(entry.text) for entry in self.entries)


@dataclass(slots=True, eq=False)
class Grid:
    """A run of rows under one header."""

    columns: list[Column]
    sections: list[str]
    """For each row, the title of the group of rows that it is in."""
    title: str
    """The header rows that span the whole table."""
    place: Place | None
    rows: list[Row]
    """The table's rows that it was made from."""
    marks: dict[str, tuple[str, ...]]
    """The footnote marks of each section's title."""

    def __len__(self) -> int:
        return len(self.sections)

    def part(self, rows: list[int]) -> "Grid":
        """The grid with only some of its rows."""
        columns = [column.part(rows) for column in self.columns]
        sections, cells = [self.sections[n] for n in rows], [self.rows[n] for n in rows]
        return replace(self, columns=columns, sections=sections, rows=cells)

    def labels(self, row: int) -> list[Entry]:
        """A row's cells that are words."""
        entries = (column.entries[row] for column in self.columns)
        return list({e.text: e for e in entries if not e.figure and not e.is_blank}.values())

    @property
    def header(self) -> str:
        """The title and all headings, folded."""
        return " ".join([fold(self.title), *(column.head for column in self.columns)])


def is_title(row: Row) -> bool:
    """A row with words in its first cell alone, or with a number and words across the rest."""
    filled = {cell for cell in row if cell.text}
    if (
        len(filled) == 2
        and len(row) > 3
        and row[1] is row[-1]
        and ENUMERATOR.fullmatch(row[0].text)
    ):
        return True
    return len(row) > 1 and len(filled) == 1 and bool(row[0].text) and not is_figure(row[0].text)


def is_body(row: Row) -> bool:
    """A row with a figure, or with a dash where one could be."""
    if any(is_figure(cell.text) for cell in row):
        return True
    rest = [cell.text for cell in row[1:] if cell.text and cell is not row[0]]
    if row[0].text and rest and _LEADING_AMOUNT.match(fold(rest[0])):
        return True
    return bool(rest) and is_placeholder(rest[-1]) and not any(map(is_unit, rest))


def is_nameless(folded: str) -> bool:
    """A heading with no more than a unit and words such as "netto"."""
    return not re.search("[a-z]{3}", without("cell.modifier", without_units(folded)))


def filled_cells(row: Row) -> list[Cell]:
    """A row's cells that have text, each once."""
    return [cell for cell in dict.fromkeys(row) if cell.text]
