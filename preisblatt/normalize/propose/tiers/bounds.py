"""Finds the columns that bound the tiers, by their words and by how their figures chain."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import accumulate, pairwise

from preisblatt.normalize.account import NotUnderstoodError
from preisblatt.normalize.arrange.grid import Column, Entry, Grid
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.notation.numbers import (
    FIGURE,
    Unit,
    is_sane,
    parse_number,
    parse_unit,
    without_units,
)
from preisblatt.tariff import ONE, Origin
from preisblatt.vocabulary import pattern, says, source
from preisblatt.vocabulary.figures import is_figure, is_placeholder

_LOW = rf"(?:{source('bound.above')}|{source('bound.from')})"
_HIGH = source("bound.up_to")
_START = r"(?<![\d.,])"
_END = r"\D{0,40}$"
_RANGE = re.compile(
    rf"{_START}{FIGURE} ?(?:-|\.\.\.|…|und(?= {_HIGH})|[<≤]=? ?[a-z]{{1,2}}(?= ?[<≤])"
    rf"|(?={_HIGH})) ?(?:{_HIGH} ?){{0,2}}{FIGURE}{_END}"
)
_FROM = re.compile(
    rf"{_LOW} ?{FIGURE}{_END}|^{FIGURE} ?(?:-|bis|{source('bound.and_more')}|(?:-"
    rf"|bis) ?{source('bound.open')})(?: [km]wh?(?:/\w{{1,4}})?)?$"
)
_UP_TO = re.compile(rf"{_HIGH} ?{FIGURE}{_END}")
_WIDTH = re.compile(rf"{source('bound.width')} {FIGURE}{_END}")
MAX_BOUND_LENGTH = 120


@dataclass(frozen=True, slots=True)
class Bound:
    """What one cell says of a tier's bounds. `plain` is a number that does not say which it is."""

    lower: Decimal | None = None
    upper: Decimal | None = None
    plain: Decimal | None = None
    width: Decimal | None = None
    unit: Unit | None = None

    @property
    def first(self) -> Decimal | None:
        return next((x for x in (self.lower, self.plain, self.upper) if x is not None), None)

    @property
    def last(self) -> Decimal | None:
        return self.upper if self.upper is not None else self.plain


def parse_bound(entry: Entry) -> Bound | None:
    """`0 - 1.000`, `> 500 bis 1,5 Mio.`, `bis 4.000 kWh`, `darüber`; None for anything else."""
    text = entry.folded
    if entry.figure:
        return Bound(plain=entry.figure.value, unit=entry.figure.unit)
    if not text or is_placeholder(text) or pattern("bound.open").fullmatch(text):
        return Bound()
    if len(text) > MAX_BOUND_LENGTH:
        return None
    if match := _RANGE.search(text):
        (lower, low_unit), (upper, unit) = _figure(match.groups()[:3]), _figure(match.groups()[3:])
        if match[5] and not match[2] and lower < 1000 and parse_number(match[1], match[5]) < upper:
            lower = parse_number(match[1], match[5])
        if low_unit and unit and low_unit.scale != unit.scale:
            lower = lower * low_unit.scale / unit.scale
        bound = Bound(lower, upper, unit=unit or low_unit)
    else:
        forms = (("width", _WIDTH), ("lower", _FROM), ("upper", _UP_TO))
        name, match = next(((n, m) for n, form in forms if (m := form.search(text))), ("", None))
        if match is None:
            return Bound() if says("bound.rest", text) else None
        value, unit = _figure(match.groups()[:3] if match[1] else match.groups()[3:])
        sides = {name: value}
        bound = Bound(sides.get("lower"), sides.get("upper"), None, sides.get("width"), unit)
    return bound if all(is_sane(x) for x in (bound.lower, bound.upper, bound.width) if x) else None


def _figure(groups: tuple[str | None, ...]) -> tuple[Decimal, Unit | None]:
    digits, multiplier, unit = groups
    return parse_number(digits or "0", multiplier), parse_unit(unit) if unit else None


@dataclass(slots=True, eq=False)
class Bounds:
    """The bounds of a table's tiers in the printed unit, and the one or two columns they are in."""

    columns: list[Column]
    lowers: list[Decimal | None]
    uppers: list[Decimal | None]
    why: str
    units: list[Unit] = field(default_factory=list)
    derived: bool = False
    """The upper bounds are not printed, but follow from lower bounds or widths."""

    @property
    def head(self) -> str:
        return " ".join(column.head for column in self.columns)

    def origin(self, side: str, row: int, scale: int) -> Origin | None:
        """The origin of a tier's `lower` or `up_to`."""
        value = (self.lowers if side == "lower" else self.uppers)[row]
        if value is None or (self.derived and side != "lower"):
            return None
        entries = [column.entries[row] for column in self.columns]
        entry = entries[-1] if side != "lower" and entries[-1].text else entries[0]
        return Origin(text=entry.text, value=value, factor=Decimal(scale), place=entry.place)


def bound_cells(column: Column) -> list[Bound] | None:
    """The column's cells as bounds, unless it holds something else."""
    if any(unit.money or unit.percent for unit in column.units):
        return None
    cells: list[Bound] = []
    for entry in column.entries:
        bound = parse_bound(entry)
        if (
            bound is None
            and cells
            and entry is column.entries[-1]
            and not any(map(str.isdigit, entry.text))
        ):
            bound = Bound()  # Words in place of the last bound say that there is none.
        if bound is None or (bound.unit and not bound.unit.measure):
            return None
        cells.append(bound)
    is_ordinal = [cell.first for cell in cells] == list(range(1, len(cells) + 1))
    named = bool(column.units) or says("column.lower", column.head) or any(c.unit for c in cells)
    if is_ordinal and (len(cells) > 1 or not named):
        return None
    return cells if any(cell.first is not None or cell.width for cell in cells) else None


def find_bounds(grid: Grid, setting: Setting) -> list[Bounds]:
    """Each set of bounds in the grid, from left to right."""
    parsed = [
        (column, cells)
        for column in grid.columns
        if setting.role_of(column) in (None, "lower", "upper", "bounds")
        if not says("column.identifier", column.head) or column.units
        if (cells := bound_cells(column))
    ]
    found: list[Bounds] = []
    while parsed:
        column, cells = parsed.pop(0)
        bounds = (
            _pair(column, cells, *parsed[0], setting)
            if parsed and _near(grid, column, parsed[0][0])
            else None
        )
        if bounds:
            cells = cells + parsed.pop(0)[1]
        elif not (found and _repeats_bounds(cells, found[-1])):
            bounds = _single(column, cells, setting)
        if bounds:
            in_cells = [cell.unit for cell in cells if cell.unit]
            bounds.units = in_cells or [unit for c in reversed(bounds.columns) for unit in c.units]
            found.append(bounds)
    if any(bounds.derived for bounds in found) and (
        broken := next(filter(_has_odd_bound, grid.columns), None)
    ):
        raise NotUnderstoodError(f"some bounds in the column {broken.name!r} cannot be read")
    return found


def _has_odd_bound(column: Column) -> bool:
    """Bounds must not be derived from another column because one of these is not understood."""
    cells = [] if column.has_money else [(e.text, parse_bound(e)) for e in column.entries]
    uppers = sum(bool(bound and bound.upper) for _, bound in cells)
    return uppers > 1 and any(
        bound is None and any(map(str.isdigit, text)) for text, bound in cells
    )


def _near(grid: Grid, left: Column, right: Column) -> bool:
    between = grid.columns[grid.columns.index(left) + 1 : grid.columns.index(right)]
    return not any(column.is_numeric for column in between)


def _pair(
    left: Column, lows: list[Bound], right: Column, highs: list[Bound], setting: Setting
) -> Bounds | None:
    ranges = [n for n, cell in enumerate(lows) if None not in (cell.lower, cell.upper)]
    if any(None not in (cell.lower, cell.upper) for cell in highs) or any(
        right.entries[n].text for n in ranges
    ):
        return None
    lowers = [cell.lower if cell.lower is not None else cell.plain for cell in lows]
    uppers = [lows[n].upper if n in ranges else cell.last for n, cell in enumerate(highs)]
    links = [
        (up, low) for up, low in zip(uppers, lowers[1:], strict=False) if None not in (up, low)
    ]
    chained = sum(0 <= low - up <= 1 for up, low in links if up is not None and low is not None)
    roles = setting.role_of(left), setting.role_of(right)
    if 2 * chained > len(links):
        why = "each tier starts where the one before it ends"
    elif roles == ("lower", "upper") or (
        says("column.lower", left.head) and says("column.upper", right.head)
    ):
        why = "the headings say so"
    else:
        return None
    # "bis 1.000" and "über 500.000" may stand in either column, or across both.
    uppers[0] = lows[0].upper if uppers[0] is None else uppers[0]
    lowers[-1] = highs[-1].lower if lowers[-1] is None else lowers[-1]
    return Bounds([left, right], lowers, uppers, why)


def _repeats_bounds(cells: list[Bound], bounds: Bounds) -> bool:
    """A column of covered quantities repeats each tier's upper bound in the next row, and one
    of widths follows from them."""
    if any(cell.first != cell.plain for cell in cells):
        return False
    values = [cell.plain for cell in cells]
    widths = [high and high - (low or 0) for low, high in pairwise([None, *bounds.uppers])]
    covered = not values[0] and (values[1:] == bounds.uppers[:-1] or not any(values))
    return len(cells) > 1 and (covered or values[:-1] == widths[:-1])


def _single(column: Column, cells: list[Bound], setting: Setting) -> Bounds | None:
    role, head = setting.role_of(column), without_units(column.head)
    if not role and says("column.covered", head):
        return None
    if any(cell.width for cell in cells[1:]) or says("column.width", head):
        return _from_widths(column, cells)
    # "Die ersten 500 kW" before "von 501 bis 1.200 kW" is an upper bound like any other.
    lowers, uppers = [cell.lower for cell in cells], [cell.width or cell.last for cell in cells]
    worded = any(cell.plain is None and (cell.width or cell.first is not None) for cell in cells)
    has_unit = bool(column.units) or any(cell.unit for cell in cells)
    if (
        worded
        and not has_unit
        and not role
        and not all(is_figure(e.text) or not any(map(str.isdigit, e.text)) for e in column.entries)
    ):
        return None
    if worded and any(uppers[:-1] or uppers):
        return Bounds([column], lowers, uppers, "its cells give ranges")
    starts = [cell.first for cell in cells]
    says_upper = role == "upper" or (not role and says("column.upper", head))
    if (
        worded
        or role == "lower"
        or (not says_upper and starts[0] is not None and starts[0] <= 1 and has_unit)
    ):
        return _from_lowers(column, starts) if len(cells) > 1 or worded else None
    if says_upper or (
        has_unit and _rises(uppers) and len(cells) > 1 and not says("column.in_zone", head)
    ):
        return Bounds([column], lowers, uppers, "it gives rising upper bounds")
    return None


def _rises(values: list[Decimal | None]) -> bool:
    return all(a is not None and (b is None or a < b) for a, b in pairwise(values))


def _from_lowers(column: Column, lowers: list[Decimal | None]) -> Bounds:
    """The tier below ends one unit before "ab 1.001", but right at "über 1.000"."""
    uppers: list[Decimal | None] = []
    for lower, entry in zip(lowers[1:], column.entries[1:], strict=True):
        if lower is None:
            raise NotUnderstoodError(f"a tier has no bound in the column {column.name!r}")
        uppers.append(
            lower if says("bound.above", f"{column.head} {entry.folded}") else lower - ONE
        )
    return Bounds([column], lowers, [*uppers, None], "it gives rising lower bounds", derived=True)


def _from_widths(column: Column, cells: list[Bound]) -> Bounds:
    if any(cell.upper for cell in cells[1:]):
        raise NotUnderstoodError(f"the column {column.name!r} mixes widths and bounds")
    widths = [cell.width or cell.last for cell in cells]
    closed = [width for width in widths if width]
    if len(closed) < len(cells) - 1:
        raise NotUnderstoodError(f"a zone has no width in the column {column.name!r}")
    uppers: list[Decimal | None] = [*accumulate(closed), None][: len(cells)]
    return Bounds([column], [None] * len(cells), uppers, "it gives the zones' widths", derived=True)
