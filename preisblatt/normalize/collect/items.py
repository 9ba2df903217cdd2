"""Single prices of a table, each with the words of its row, its column and its footnotes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from preisblatt.normalize.arrange.grid import Column, Entry, Grid
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.collect.headings import telling_heads
from preisblatt.notation.numbers import Unit, per_measure, units_in
from preisblatt.tariff import METER_SIZES
from preisblatt.vocabulary import fold, says

# An empty label repeats one that stands at most so many rows above it.
MAX_ROWS_UNDER_LABEL = 30
MAX_EARLIER = 12
_FROM_SIZE = re.compile(r"\bG ?\d.*")
_CODE = re.compile(r"[A-Z]{1,4}-?(\d{2,6})")


@dataclass(slots=True, eq=False)
class Item:
    """A figure, and all the words that may tell what it is."""

    entry: Entry
    unit: Unit | None
    setting: Setting
    row: str
    """Its row's labels, or its clause."""
    heads: list[str] = field(default_factory=list)
    """The headings that tell its column from the other columns of prices, from the top down."""
    shared: list[str] = field(default_factory=list)
    """The headings that all columns of prices have."""
    section: str = ""
    corner: str = ""
    """The headings of the label columns, and the table's title."""
    earlier: list[str] = field(default_factory=list)
    """The table's earlier sections, or the sentence's other clauses, the nearest first."""
    above: list[str] = field(default_factory=list)
    """The labels of the rows above it, or the paragraph's earlier sentences."""
    marks: tuple[str, ...] = ()
    line: object = None
    """Equal for the items of one row."""
    lane: object = None
    """Equal for the items of one column."""
    spans_rows: bool = False
    """It is alone in its column, as the text of a merged cell is."""
    spans_columns: bool = False
    worded: bool = False
    """It stands in a sentence, which is a weaker source than a table."""

    @property
    def column(self) -> str:
        return " ".join([*self.shared, *self.heads])

    @property
    def texts(self) -> list[str]:
        """Row, column, section and corner, folded."""
        return [fold(text) for text in (self.row, self.column, self.section, self.corner)]

    @property
    def kind(self) -> str | None:
        return self.unit.kind if self.unit else None


def items_of(grid: Grid, setting: Setting, *, money_only: bool = True) -> list[Item]:
    """An item for each cell in a grid's columns of prices, or in all columns of figures."""
    valued = [c for c in grid.columns if c.has_money or (not money_only and c.is_numeric)]
    words = [c for c in grid.columns if c not in valued and not _holds_codes(c)]
    sections = [section for section, _ in groupby(grid.sections)]
    found = []
    for column, (heads, shared) in zip(valued, telling_heads(valued), strict=True):
        own = _label_columns(grid, column, words, valued)
        first = own or [c for c in grid.columns[:1] if c in words]
        corner = " ".join(dict.fromkeys([grid.title, *(h for c in first for h in c.heads)])).strip()
        labels = _labels(own, len(grid))
        for row, entry in enumerate(column.entries):
            if entry.is_blank:
                continue
            section = grid.sections[row]
            item = Item(entry, None, setting, labels[row], heads, shared, section, corner)
            item.unit = _unit(item, column, money_only=money_only)
            item.earlier = sections[: sections.index(section)][::-1][:MAX_EARLIER]
            item.above = labels[max(row - MAX_EARLIER, 0) : row][::-1]
            item.marks = (*entry.marks, *(m for c in own for m in c.entries[row].marks))
            item.marks += (*column.marks, *grid.marks.get(section, ()))
            item.line, item.lane = (id(grid), row, id(own[0]) if own else 0), id(column)
            item.spans_rows = len(grid) > 2 and sum(bool(e.text) for e in column.entries) == 1
            item.spans_columns = (
                len(valued) > 2 and sum(bool(c.entries[row].text) for c in valued) == 1
            )
            found.append((row, item))
    return [item for _, item in sorted(found, key=lambda pair: pair[0])]


def in_words(grid: Grid, setting: Setting) -> Iterator[Item]:
    """The cells outside the columns of prices, as items whose text may hold prices of its own."""
    for column in (column for column in grid.columns if not column.has_money):
        for row, entry in enumerate(column.entries):
            if says("cell.money", entry.folded):
                labels = " ".join(e.text for e in grid.labels(row) if e.text != entry.text)
                item = Item(entry, column.unit, setting, labels, shared=column.heads)
                yield replace(item, section=grid.sections[row], corner=grid.title)


def _holds_codes(column: Column) -> bool:
    """Article numbers say nothing of a price, though "G401" looks like a meter's size."""
    codes = [_CODE.fullmatch(entry.text) for entry in column.entries if entry.text]
    odd = sum(int(code[1]) not in METER_SIZES for code in codes if code)
    return says("column.identifier", column.head) or (all(codes) and 2 * odd > len(codes) > 1)


def _unit(item: Item, column: Column, *, money_only: bool) -> Unit | None:
    """The nearest unit. A bare € takes what it is for from a farther one."""
    own = item.entry.figure.unit if item.entry.figure else None
    units = [own, *column.units[:1] * (len(column.units) == 1)]
    for text in (item.row, item.section, column.name, item.corner):
        units += [u for u in units_in(fold(text))[:1] if u.money or not money_only]
    farther = list(filter(None, units))
    nearest = farther.pop(0) if farther else None
    if nearest and nearest.kind == "amount" and (measure := per_measure(fold(item.row))):
        return replace(measure, money=nearest.money, period=nearest.period)
    if nearest and nearest == Unit(nearest.money):
        return next((u for u in farther if u.money == nearest.money and u != nearest), nearest)
    return nearest


def _label_columns(
    grid: Grid, column: Column, words: list[Column], valued: list[Column]
) -> list[Column]:
    """A price's label columns: where tables stand side by side, those since the last prices."""
    own: list[Column] = []
    after_prices = False
    for other in grid.columns[: grid.columns.index(column)]:
        if other in words and not all(entry.is_blank for entry in other.entries):
            own, after_prices = [other] if after_prices else [*own, other], False
        after_prices = after_prices or other in valued
    trailing = grid.columns[grid.columns.index(valued[-1]) + 1 :]
    return own + [
        c for c in trailing if c in words and (not own or says("column.condition", c.head))
    ]


def _labels(columns: list[Column], count: int) -> list[str]:
    """Each row's words. A label beside a cycle such as the frequencies holds for all of it."""
    texts = [[_label(column, row, columns) for row in range(count)] for column in columns]
    last = texts[-1] if len(texts) > 1 else []
    cycle = last.index(last[0], 1) if last and last[0] in last[1:] else 0
    if cycle > 1 and all(last) and last == last[:cycle] * (count // cycle):
        for n, column in enumerate(texts[:-1]):
            runs = (column[at - at % cycle :][:cycle] for at in range(count))
            texts[n] = [" ".join(dict.fromkeys(filter(None, run))) for run in runs]
    return [" ".join(dict.fromkeys(filter(None, (t[row] for t in texts)))) for row in range(count)]


def _label(column: Column, row: int, labels: list[Column]) -> str:
    """A cell's words. Empty first cells repeat those above; "G 4" under "ab" is "ab G 4"."""
    entry = column.entries[row]
    at, texts = labels.index(column), [c.entries[row].text for c in labels]
    if not any(texts[: at + 1]) and any(texts[at + 1 :]):
        above = column.entries[max(row - MAX_ROWS_UNDER_LABEL, 0) : row]
        entry = next((e for e in reversed(above) if e.text), entry)
    text = "" if entry.is_blank else entry.text
    if says("cell.ditto", entry.folded):
        texts = [
            e.text for e in column.entries[:row] if e.text and not says("cell.ditto", e.folded)
        ]
        text = _FROM_SIZE.sub("", "".join(texts[-1:]))
    if text[:1].isdigit() and says("meter.size_heading", column.head):
        text = f"G {text}"
    side = column.heads[-1].split()[-1].lower() if column.heads else ""
    is_bound = side in ("von", "ab", "bis") and text[:1] == "G" and len(text) < len("G 10.000 ")
    return f"{side} {text}" if is_bound else text
