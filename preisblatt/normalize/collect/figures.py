"""Every figure of a sheet in reading order, wherever it stands."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from preisblatt.extract import Cell, Paragraph
from preisblatt.normalize.account import SheetFigure
from preisblatt.normalize.arrange.grid import Column, Entry
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.notation.meters import sizes_in
from preisblatt.notation.numbers import Figure, Unit, figures_in, units_in
from preisblatt.tariff import CENT, ONE, Origin, Place, last_digit
from preisblatt.vocabulary import fold, says

# In characters: the words before a figure that may speak of it.
REACH = 80
# In kWh or kW. A smaller figure with decimals is no bound, whatever its column's unit.
MIN_BOUND = 20
_YEAR = re.compile(r"20[12]\d")
_DIGIT = re.compile(r"\d")
# A meter size, a paragraph of a law, and a measure that prices are not given in.
_NAME_BEFORE = re.compile(r"(?:\bg ?-?|\bg ?[\d,]+ ?(?:bis|-)|§|\babs\.|\bnr\.|\bziffer) ?$")
_MEASURE_AFTER = re.compile(
    r" ?(?:m?bar|m3|m\b|uhr|°|km|prozent|mio|mrd|[kmg]wh?\b)", re.IGNORECASE
)


@dataclass(frozen=True, slots=True, eq=False)
class Seen:
    """A figure, with the unit that it or its column has."""

    entry: Entry
    value: Decimal
    unit: Unit | None
    words: str
    """The folded words before it, or its column's headings."""
    setting: Setting
    row: str = ""
    """In a table, the folded cells on its left."""
    left: tuple[Cell, ...] = ()
    """In a table, the cells on its left."""
    column: Column | None = None
    before: str = ""
    """The text before it in its own cell or paragraph, as printed."""

    @property
    def is_price(self) -> bool:
        """An amount of money or a rate: by its unit, or without one by its decimals."""
        return bool(self.unit.money) if self.unit else last_digit(self.value) <= CENT

    @property
    def is_a_meters(self) -> bool:
        """It stands with the metering fees, though it may fit a tier by chance."""
        return self.setting.topic == "metering" or bool(sizes_in(self.row or self.words[-30:]))

    def shown(self) -> SheetFigure:
        factor, period = (self.unit.factor, self.unit.period) if self.unit else (ONE, None)
        return SheetFigure(
            self.entry.text,
            self.value,
            self.entry.place,
            factor,
            period,
            row=" ".join(dict.fromkeys(cell.text for cell in self.left if not _is_price(cell))),
            column=self.column.name if self.column else "",
            before=self.before,
            section=self.setting.placed.title,
        )

    def origin(self, factor: int = 1) -> Origin:
        """The figure as the origin of a value, in the tariff's unit and times `factor`."""
        return self.entry.origin((self.unit.factor if self.unit else ONE) * factor)


def figures_of(setting: Setting) -> list[Seen]:
    """A paragraph's figures, or a table's, row by row."""
    block = setting.placed.block
    if isinstance(block, Paragraph):
        found = _figures(block.text)
        return [_seen(block.text, f, block.line_at(f.start).place, "", setting) for f in found]
    body = {id(row): (g, n) for g in setting.printed for n, row in enumerate(g.rows)}
    done: set[Cell] = set()
    figures: list[Seen] = []
    for row in block.rows:
        grid, at = body.get(id(row), (None, 0))
        for n, cell in enumerate(row):
            if cell not in done and _DIGIT.search(cell.text):
                done.add(cell)
                figures += _in_cell(row[: n + 1], grid.columns[n] if grid else None, at, setting)
    return figures


def _in_cell(row: list[Cell], column: Column | None, at: int, setting: Setting) -> Iterator[Seen]:
    label, cell, left = row[0], row[-1], " ".join(fold(c.text) for c in row[:-1])
    entry = column.entries[at] if column else None
    if column and entry and entry.figure:
        if says("column.identifier", column.head) and not (column.units or column.has_money):
            return
        unit = _cell_unit(entry.figure, column, "" if cell is label else label.text)
        is_own = column.has_money or entry.figure.unit or "," in cell.text
        unit = unit if is_own or not (unit and unit.money) else None
        yield Seen(
            entry, entry.figure.value, unit, column.head, setting, left, tuple(row[:-1]), column
        )
        return
    figures = list(_figures(cell.text))
    # Several prices in one cell may be rows that ran together, whose words cannot be told apart.
    beside = () if sum(last_digit(f.value) <= CENT for f in figures) > 1 else tuple(row[:-1])
    for figure in figures:
        seen = _seen(cell.text, figure, cell.place, column.head if column else "", setting)
        lent = _cell_unit(figure, column, label.text) if column and cell is not label else None
        is_bound = lent and lent.kind == "quantity" and not says("cell.money", fold(cell.text))
        yield replace(
            seen,
            row=left,
            left=beside,
            column=column,
            unit=lent if is_bound else seen.unit,
        )


def _is_price(cell: Cell) -> bool:
    """A neighbour's price, and the words in its cell, say nothing of a figure."""
    return any(last_digit(figure.value) <= CENT for figure in _figures(cell.text))


def _cell_unit(figure: Figure, column: Column, label: str) -> Unit | None:
    """A cell's own unit, or else its column's, or else its row's."""
    unit = figure.unit or (column.unit if len(column.units) == 1 else None)
    if unit and unit == Unit(unit.money) and column.unit and column.unit.money:
        return column.unit
    of_row = None if _DIGIT.search(label) else next(iter(units_in(fold(label))), None)
    unit = unit or of_row
    if figure.unit or not unit or unit.kind != "quantity":
        return unit
    if of_row and of_row.money:
        return of_row
    is_small = figure.value < (MIN_BOUND if unit.scale == 1 else 1) and figure.value % 1
    return None if is_small else unit


def _figures(text: str) -> Iterator[Figure]:
    for figure in figures_in(text) if _DIGIT.search(text) else ():
        is_name = _NAME_BEFORE.search(text[max(figure.start - 14, 0) : figure.start].lower())
        is_name = is_name or _YEAR.fullmatch(text[figure.start : figure.end].split()[0])
        is_money = figure.unit and last_digit(figure.value) <= CENT
        if is_money or not (
            is_name or (not figure.unit and _MEASURE_AFTER.match(text, figure.end))
        ):
            yield figure


def _seen(text: str, figure: Figure, place: Place | None, head: str, setting: Setting) -> Seen:
    own, before = text[figure.start : figure.end], text[max(figure.start - REACH, 0) : figure.start]
    entry = Entry(own, own.lower(), place, figure)
    return Seen(
        entry,
        figure.value,
        figure.unit,
        f"{head} {fold(before)}",
        setting,
        before=text[: figure.start],
    )
