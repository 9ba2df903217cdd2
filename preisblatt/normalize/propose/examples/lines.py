"""An example as lines of quantities, unit prices and amounts, whatever its form."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from preisblatt.extract import Paragraph
from preisblatt.normalize.arrange.grid import Column, Entry, Grid, Row
from preisblatt.normalize.arrange.gridding import grids_of
from preisblatt.normalize.arrange.outline import Placed
from preisblatt.notation.numbers import Figure, Unit, figures_in, units_in
from preisblatt.tariff import CENT, ONE, Place, last_digit
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.rules import parse
from preisblatt.vocabulary.sentences import sentences
from preisblatt.vocabulary.subjects import quantity_in

LABEL_LENGTH = 70
EUROS = Unit(ONE)


@dataclass(frozen=True, slots=True)
class Mention:
    """A figure of an example, in the tariff's units."""

    kind: str
    """`energy`, `capacity`, `amount`, `energy_price` or `capacity_price`."""
    value: Decimal
    label: str
    """The folded words before it, or its row's and column's."""
    place: Place | None

    @property
    def is_share(self) -> bool:
        """A quantity that is a bound or a part of the input."""
        return says("example.limit", self.label) or says("example.share", self.label[-45:])

    @property
    def is_input(self) -> bool:
        """A quantity that is introduced as the delivery point's."""
        return (
            not self.is_share
            and says("example.input", self.label)
            and not self.label.rstrip().endswith(("(", "+", "*", "×", "·", " x"))
        )


@dataclass(frozen=True, slots=True)
class Line:
    """A sentence, an equation or a table's row."""

    text: str
    mentions: tuple[Mention, ...]
    placed: Placed

    def values(self, kind: str) -> list[Decimal]:
        return [mention.value for mention in self.mentions if mention.kind == kind]


def lines_of(placed: Placed) -> list[Line]:
    """The lines of a paragraph, or the rows of a table."""
    if isinstance(placed.block, Paragraph):
        return list(_paragraph_lines(placed.block, placed))
    grids = grids_of(placed.block)
    body = {
        id(row): line for g in grids for row, line in zip(g.rows, row_lines(g, placed), strict=True)
    }
    return [body.get(id(row)) or _text_line(row, placed) for row in placed.block.rows]


def _text_line(row: Row, placed: Placed) -> Line:
    """A row without a cell of figures. It may hold an equation, or state the inputs."""
    cells = [cell for cell in dict.fromkeys(row) if cell.text]
    text = " ".join(cell.text for cell in cells)
    return Line(text, tuple(_in_text(text, cells[0].place if cells else None)), placed)


def _paragraph_lines(paragraph: Paragraph, placed: Placed) -> Iterator[Line]:
    for offset, text in sentences(paragraph.text):
        if offset and "kW" not in text and parse(text).get("pays") == ["service"]:
            continue  # The paragraph goes on to other things.
        found = []
        for figure, label in _labelled(text):
            place = paragraph.line_at(offset + figure.start).place
            found += _mention(
                figure.value, figure.unit or _implied(figure, label, text), label, place
            )
        yield Line(text, tuple(found), placed)


def _labelled(text: str) -> Iterator[tuple[Figure, str]]:
    """Each figure with the words since the last figure that had a unit."""
    start = 0
    for figure in figures_in(text):
        yield figure, fold(text[start : figure.start][-LABEL_LENGTH:])
        if figure.unit:
            start = figure.end - 1


def _in_text(text: str, place: Place | None, prefix: str = "") -> Iterator[Mention]:
    for figure, label in _labelled(text):
        yield from _mention(
            figure.value, figure.unit or _implied(figure, label, text), prefix + label, place
        )


def _implied(figure: Figure, label: str, text: str) -> Unit | None:
    """An equation may end in an amount without a unit, and a label may hold its figure's."""
    if label.rstrip().endswith(("]", ")", "]:", "):")) and (units := units_in(label[-20:])):
        return units[0] if figure.end >= len(text.rstrip(" .")) else None
    is_result = label.rstrip().endswith("=") and figure.end >= len(text.rstrip(" ."))
    return EUROS if is_result and last_digit(figure.value) == CENT else None


def _mention(value: Decimal, unit: Unit | None, label: str, place: Place | None) -> list[Mention]:
    if unit is None or unit.percent:
        return []
    kind = {"amount": "amount", "price": f"{unit.measure}_price", "quantity": unit.measure}[
        unit.kind
    ]
    return [Mention(kind, value * unit.factor, label, place)] if kind else []


def row_lines(grid: Grid, placed: Placed, only: Column | None = None) -> Iterator[Line]:
    """A line for each row; with `only`, from the labels and that one column of figures."""
    for row in range(len(grid)):
        columns = [c for c in grid.columns if only in (None, c) or not c.is_numeric]
        entries = [(column, column.entries[row]) for column in columns if column.entries[row].text]
        label = " ".join(entry.folded for entry in grid.labels(row))
        found: list[Mention] = []
        for column, entry in {
            entry.text + column.head: (column, entry) for column, entry in entries
        }.values():
            if only not in (None, column):
                continue
            if entry.figure:
                unit = _cell_unit(entry, column, label)
                found += _mention(
                    entry.figure.value, unit, f"{column.head} {label}".strip(), entry.place
                )
            else:
                prefix = "" if column is columns[0] else f"{columns[0].entries[row].folded} "
                found += _in_text(entry.text, entry.place, prefix[:LABEL_LENGTH])
        yield Line(
            "  ".join(dict.fromkeys(entry.text for _, entry in entries)), tuple(found), placed
        )


def _cell_unit(entry: Entry, column: Column, label: str) -> Unit | None:
    """Its own, its column's or its row's. Without any, two decimals are euros."""
    assert entry.figure
    if entry.figure.unit:
        return entry.figure.unit
    of_row = [] if any(figure.unit for figure in figures_in(label)) else units_in(label)
    of_column = units_in(column.head)
    if len(of_column) > 1 and (quantity := quantity_in(label)):
        of_column.sort(key=lambda unit: unit.measure != quantity)
    if len(of_row) > 1 and entry.figure.value == int(entry.figure.value):
        of_row = sorted(of_row, key=lambda unit: bool(unit.money))  # As in "(kWh; ct/kWh)".
    units = [*of_column[:1], *of_row]
    if units:
        return units[0]
    in_column = (
        column.unit
        if column.unit and len(column.units) == 1 and column.unit.kind == "amount"
        else None
    )
    return (in_column or EUROS) if last_digit(entry.figure.value) == CENT else None
