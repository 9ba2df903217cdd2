"""Single prices with the words around them, from a table's cells or from a sentence."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from preisblatt.extract import Paragraph
from preisblatt.normalize.grid import Column, Entry, Grid
from preisblatt.normalize.numbers import Unit, figures_in, units_in
from preisblatt.normalize.words import sentences
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_price

# The words within this many characters of a price in a sentence may speak of it.
REACH = 250
_BRACKET = re.compile(r"\([^()]{1,80}\)")


@dataclass(slots=True, eq=False)
class Item:
    """A figure, and what its row, its column and its table call it."""

    entry: Entry
    unit: Unit | None
    row: str
    heads: list[str] = field(default_factory=list)
    section: str = ""
    corner: str = ""
    """The headings of the label columns, and the table's title."""
    after: str = ""
    """In a sentence, the words between this figure and the next."""

    @property
    def column(self) -> str:
        return " ".join(self.heads)

    @property
    def texts(self) -> list[str]:
        """Row, column, section and corner, folded."""
        return [fold(text) for text in (self.row, self.column, self.section, self.corner)]

    @property
    def kind(self) -> str | None:
        return self.unit.kind if self.unit else None


def items_of(grid: Grid, *, money_only: bool = True) -> list[Item]:
    """An item for each figure in a grid's columns of prices, or in all columns of figures."""
    valued = [c for c in grid.columns if c.has_money or (not money_only and c.is_numeric)]
    words = [c for c in grid.columns if c not in valued and not says("column.identifier", c.head)]
    found = []
    for column in valued:
        own = _label_columns(grid, column, words, valued)
        corner = " ".join(
            dict.fromkeys([grid.title, *(head for c in own for head in c.heads)])
        ).strip()
        for row, entry in enumerate(column.entries):
            if entry.figure:
                label = " ".join(dict.fromkeys(filter(None, (_label(c, row, own) for c in own))))
                units = (
                    [entry.figure.unit, *column.units[:1]]
                    if len(column.units) == 1 or entry.figure.unit
                    else []
                )
                units += [
                    u
                    for text in (label, grid.sections[row], column.name, corner)
                    for u in units_in(fold(text))[:1]
                    if u.money or not money_only
                ]
                unit = _combined([unit for unit in units if unit])
                found.append(
                    (row, Item(entry, unit, label, column.heads, grid.sections[row], corner))
                )
    return [item for _, item in sorted(found, key=lambda pair: pair[0])]


def _combined(units: list[Unit]) -> Unit | None:
    """The nearest unit. A bare € takes what it is for from a farther one."""
    if units and units[0] == Unit(units[0].money):
        return next(
            (unit for unit in units if unit.money == units[0].money and unit != units[0]), units[0]
        )
    return units[0] if units else None


def _label_columns(
    grid: Grid, column: Column, words: list[Column], valued: list[Column]
) -> list[Column]:
    """A price's label columns: where tables stand side by side, those since the last prices."""
    at = grid.columns.index(column)
    own: list[Column] = []
    for n, other in enumerate(grid.columns[:at]):
        if other in words and any(entry.text for entry in other.entries):
            own = [other] if grid.columns[n - 1] in valued and n else [*own, other]
    trailing = grid.columns[grid.columns.index(valued[-1]) + 1 :]
    return own + [
        c for c in trailing if c in words and (not own or says("column.condition", c.head))
    ]


def _label(column: Column, row: int, labels: list[Column]) -> str:
    """A cell's words. An empty first cell repeats the one above; "G 4" under "ab" is "ab G 4"."""
    entry = column.entries[row]
    if not entry.text and column is labels[0] and any(c.entries[row].text for c in labels[1:]):
        entry = next((e for e in reversed(column.entries[max(row - 30, 0) : row]) if e.text), entry)
    if entry.is_blank:
        return ""
    text = entry.text
    if text[0].isdigit() and says("meter.size_heading", column.head):
        text = f"G {text}"
    side = column.heads[-1].split()[-1].lower() if column.heads else ""
    return (
        f"{side} {text}"
        if side in ("von", "ab", "bis") and text[:1] == "G" and len(text) < 9
        else text
    )


def items_in(paragraph: Paragraph) -> Iterator[list[Item]]:
    """For each sentence with prices, an item for each. Its `row` holds the words before it."""
    for offset, sentence in sentences(paragraph.text):
        figures = [f for f in figures_in(sentence) if f.unit and f.unit.money]
        edges = [
            0,
            *(edge for figure in figures for edge in (figure.start, figure.end)),
            len(sentence),
        ]
        items = []
        for n, figure in enumerate(figures):
            text = sentence[figure.start : figure.end]
            before = sentence[edges[2 * n] : figure.start][-REACH:].strip(" ,;:-•")
            after = sentence[figure.end : edges[2 * n + 3]][:REACH].strip()
            # A bracket after a price speaks of that price, and not of the next.
            before = before[len(_aside(before)) if n else 0 :].strip(" ,;")
            before = f"{before} {_aside(after)}".strip()
            entry = Entry(text, fold(text), paragraph.line_at(offset + figure.start).place, figure)
            items.append(
                Item(entry, figure.unit, before, corner=sentence[: REACH * 2], after=after)
            )
        if items:
            yield _without_gross(items)


def _without_gross(items: list[Item]) -> list[Item]:
    """ "58,00 € (69,02 € brutto)" is one price."""
    kept: list[Item] = []
    for item in items:
        between = fold(f"{item.row} {item.after[:12]}")
        twin = (
            kept and len(item.row) < 30 and says("vat.gross", between) and is_price(item.entry.text)
        )
        if (
            twin
            and not kept[-1].entry.gross
            and (item.entry.value or 0) > (kept[-1].entry.value or 0)
        ):
            kept[-1].entry.gross, kept[-1].after = item.entry, item.after
        else:
            kept.append(item)
    return kept


def _aside(words: str) -> str:
    bracket = _BRACKET.match(words)
    return bracket[0] if bracket else ""
