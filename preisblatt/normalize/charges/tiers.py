"""Reads a table of tiers: which column is what, and the charges that they give."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise

from preisblatt.normalize.account import ColumnAccount, NotUnderstoodError, doubt
from preisblatt.normalize.charges.bounds import Bounds, bound_cells, find_bounds, parse_bound
from preisblatt.normalize.charges.candidate import Candidate, candidate, customer_of
from preisblatt.normalize.charges.model import Reading, decide
from preisblatt.normalize.charges.variants import Dropped, by_audience, main_columns
from preisblatt.normalize.grid import Column, Grid
from preisblatt.normalize.numbers import Unit, units_in, without_units
from preisblatt.normalize.setting import Setting
from preisblatt.normalize.words import quantity_in
from preisblatt.tariff import CENT, ONE, ZERO, Charge, Quantity, Tier, last_digit
from preisblatt.vocabulary import fold, says

# The longest real tables have about twenty.
MAX_TIERS = 100


@dataclass(slots=True, eq=False)
class _Group:
    """One set of bounds, and the columns that it bounds."""

    bounds: Bounds
    quantity: Quantity | None
    columns: dict[str, list[Column]] = field(
        default_factory=lambda: {"price": [], "base": [], "covered": []}
    )


def read_tiers(grid: Grid, setting: Setting) -> tuple[list[Candidate], list[Grid]]:
    """The charges in a grid, and its groups of rows that are no tiers. Raises NotUnderstoodError."""
    if any(
        says("cell.sum", entry.folded)
        for entry in grid.columns[0].entries + grid.labels(len(grid) - 1)
    ):
        return [], [grid]
    found: list[Candidate] = []
    rest = []
    parts = [part for side in _sides(grid) for part in _parts(side)]
    for part in parts:
        words = [part.sections[0], grid.title]
        if len(parts) > 1:
            words += [entry.text for entry in part.labels(0)]
        charges = list(_read_part(part, setting, [word for word in words if word]))
        found += charges
        rest += [] if charges else [part]
    return found, rest if found else [grid]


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


def _read_part(grid: Grid, setting: Setting, words: list[str]) -> Iterator[Candidate]:
    hint = setting.rule.quantity or next(filter(None, (quantity_in(fold(w)) for w in words)), None)
    groups = [
        _Group(bounds, _bounds_quantity(bounds, hint)) for bounds in find_bounds(grid, setting)
    ]
    if not groups:
        return
    if len(grid) > MAX_TIERS:
        raise NotUnderstoodError(f"it has more than {MAX_TIERS} tiers")
    strangers = _hand_out_columns(grid, groups, setting, hint)
    for group in groups:
        _find_price_among_amounts(group)
    dropped: Dropped = {}
    found = [c for group in groups for c in _read_group(grid, group, setting, words, dropped)]
    if not found:
        return
    for column in strangers:
        message = (
            f"The column {column.name!r} of the table {setting.account.title!r} was not understood."
        )
        found[0].doubts.append(doubt("unknown_column", message, grid.place))
    setting.account.columns += _account(grid, groups, dropped, strangers)
    yield from found


def _unit_for(units: list[Unit], quantity: Quantity | None) -> Unit | None:
    """A heading such as "kWh bzw. kW" has a unit for each quantity."""
    return next((unit for unit in units if unit.measure == quantity), units[0] if units else None)


def _bounds_quantity(bounds: Bounds, hint: Quantity | None) -> Quantity | None:
    unit = _unit_for(bounds.units, hint)
    return unit.measure if unit else quantity_in(bounds.head)


def _role(column: Column, setting: Setting) -> str | None:
    """By the operator file, else by the unit, else by the lowest heading that names a role."""
    if role := setting.role_of(column):
        return role
    if not column.is_numeric and not column.has_money:
        is_empty = all(entry.is_blank for entry in column.entries)
        return "covered" if is_empty and says("column.covered", column.head) else "label"
    kind = column.unit.kind if column.unit else None
    if kind == "percent":
        return "ignore"
    if kind == "price":
        return "price"
    if kind == "quantity":
        return "ignore" if says("column.width", column.head) else "covered"
    for head in (without_units(fold(head)) for head in reversed(column.heads)):
        if says("column.price", head) and (
            kind is None or (column.unit and column.unit.money == CENT)
        ):
            return "price"
        if kind is None and says("column.covered", head):
            return "covered"
        if says("column.base", head):
            return "base"
    if kind == "amount":
        return "ignore" if says("column.informative", column.head) else "base"
    ordinal = all(value is None or (value == int(value) and value < 100) for value in column.values)
    return "label" if ordinal or says("column.identifier", column.head) else None


def _hand_out_columns(
    grid: Grid, groups: list[_Group], setting: Setting, hint: Quantity | None
) -> list[Column]:
    """Give each column to the bounds on its left, or to those of its quantity. Returns the rest."""
    strangers = []
    current = groups[0]
    for column in grid.columns:
        if own := next((group for group in groups if column in group.bounds.columns), None):
            twice = own.quantity == current.quantity and not any(current.columns.values())
            current = current if twice else own
            continue
        role = _role(column, setting) or _neighbours_role(column, grid, setting)
        if role is None:
            strangers.append(column)
        elif role in current.columns:
            unit = _unit_for(column.units, current.quantity or hint)
            quantity = (unit.measure if unit else None) or (
                quantity_in(column.head) if len(groups) > 1 else None
            )
            fitting = [
                g
                for g in (current, *groups)
                if quantity in (None, g.quantity) or g.quantity is None
            ]
            if not fitting and role == "price":
                raise NotUnderstoodError(
                    f"the prices under {column.name!r} have no bounds of their own"
                )
            (fitting or [current])[0].columns[role].append(column)
    return strangers


def _read_group(
    grid: Grid, group: _Group, setting: Setting, words: list[str], dropped: Dropped
) -> Iterator[Candidate]:
    bases = by_audience(group.columns["base"], setting)
    for key, columns in by_audience(group.columns["price"], setting).items():
        prices = main_columns(columns, setting, dropped)
        if len(prices) > 1:
            names = " and ".join(repr(column.name) for column in prices[:2])
            raise NotUnderstoodError(f"nothing tells which of {names} is the price")
        own_bases = main_columns(bases.get(key) or bases.get((None, None), []), setting, dropped)
        own = [
            *reversed(prices[0].heads),
            *words,
            *(h for c in group.bounds.columns for h in c.heads),
        ]
        bare = _bare_charge(grid, group, prices[0], setting, own)
        reading = _best_reading(bare, own_bases, group, setting, f"{grid.header} {_labels(grid)}")
        found = candidate(reading.charge, setting, own)
        if bare.quantity == "capacity" and prices[0].unit and prices[0].unit.period == "month":
            found.aside = "monthly_capacity"
        _note_reading(found, reading, setting)
        yield found


def _labels(grid: Grid) -> str:
    return " ".join(entry.folded for entry in grid.labels(0))


def _bare_charge(
    grid: Grid, group: _Group, price: Column, setting: Setting, own: list[str]
) -> Charge:
    """A charge whose tiers have bounds and prices, but no bases yet."""
    around = [fold(grid.title), *setting.placed.headings()[:1], *setting.placed.before[-1:]]
    stated = [unit for text in around for unit in units_in(text)]
    unit = _unit_for([u for u in price.units if u.measure], group.quantity)
    quantity = (
        setting.rule.quantity or (unit.measure if unit else group.quantity)
        or next(filter(None, map(quantity_in, [price.head, *around])), None)
    )  # fmt: skip
    if quantity is None:
        raise NotUnderstoodError("nothing tells whether it prices energy or capacity")
    unit = unit or next((u for u in stated if u.kind == "price" and u.measure == quantity), None)
    measure = _unit_for(group.bounds.units, quantity)
    scale = measure.scale if measure else 1
    names = _name_column(grid, group)
    tiers = []
    for row, entry in enumerate(price.entries):
        if entry.value is None:
            raise NotUnderstoodError(
                f"row {row + 1} has no price under {price.name!r}, but {entry.text!r}"
            )
        own_unit = entry.figure.unit if entry.figure else None
        factor = (own_unit if own_unit and own_unit.measure else unit or Unit(ONE)).factor
        origins = {side: group.bounds.origin(side, row, scale) for side in ("lower", "up_to")}
        lower, upper = (
            _scaled(side[row], scale) for side in (group.bounds.lowers, group.bounds.uppers)
        )
        tier = Tier(lower=lower, up_to=upper, base=ZERO * CENT, price=entry.value * factor)
        tier.name = (names.entries[row].text or None) if names else None
        tier.origins = {side: o for side, o in origins.items() if o} | {
            "price": entry.origin(factor)
        }
        tiers.append(tier)
    customer = customer_of(
        setting, [*own, *(tier.name or "" for tier in tiers[:1])], quantity, tiers
    )
    if customer is None:
        raise NotUnderstoodError("nothing tells whether it is for SLP or RLM customers")
    return Charge(
        customer=customer, quantity=quantity, model="steps", tiers=tiers, place=grid.place
    )


def _scaled(bound: Decimal | None, scale: int) -> Decimal | None:
    if bound is None:
        return None
    scaled = bound * scale
    return scaled.quantize(ONE) if scaled == int(scaled) else scaled


def _name_column(grid: Grid, group: _Group) -> Column | None:
    before = grid.columns[: grid.columns.index(group.bounds.columns[0])]
    return next(
        (c for c in reversed(before) if not c.has_money and all(e.text for e in c.entries)), None
    )


def _best_reading(
    bare: Charge, bases: list[Column], group: _Group, setting: Setting, header: str
) -> Reading:
    placed = setting.placed
    words = " ".join([header, *placed.headings(), *placed.before[-4:], *placed.after[:3]])
    for column in (*bases, *group.columns["covered"]):
        if stray := next((e.text for e in column.entries if not e.figure and not e.is_blank), None):
            raise NotUnderstoodError(f"{stray!r} under {column.name!r} is no number")
    covered = next(iter(group.columns["covered"]), None)
    if len(bases) > 1:
        bases = [
            c for c in bases if says("column.running_total", c.head) and any(c.values)
        ] or bases
        standing = [
            c
            for c in group.columns["base"]
            if says("column.standing_charge", c.head) and any(c.values)
        ]
        if len(bases) > 1 or (standing and bases != standing):
            names = " and ".join(repr(column.name) for column in group.columns["base"][:2])
            raise NotUnderstoodError(f"nothing tells which of {names} is the base")
    return decide(bare, next(iter(bases), None), covered, words, setting.rule.model)


def _note_reading(found: Candidate, reading: Reading, setting: Setting) -> None:
    charge, title = reading.charge, setting.account.title
    found.alternative = reading.alternative
    setting.account.reasons.append(f"{charge.title} is {charge.model}: {reading.why}")
    if reading.assumed and not says("model.zones", setting.sheet):
        message = f"{charge.title}: nothing in the table {title!r} tells steps from zones; zones are assumed."
        found.assumption = doubt("model_assumed", message, charge.place)
    if reading.overrules_period:
        message = f"{charge.title}: the bases fit the tier borders only for another period than the printed one."
        found.doubts.append(doubt("period_overruled", message, charge.place, "note"))


def _account(
    grid: Grid, groups: list[_Group], dropped: Dropped, strangers: list[Column]
) -> Iterator[ColumnAccount]:
    roles = {
        column: role
        for group in groups
        for role, columns in group.columns.items()
        for column in columns
    }
    bounds = {column: group.bounds for group in groups for column in group.bounds.columns}
    for column in grid.columns:
        if column in bounds:
            yield ColumnAccount(column.name, "bounds", bounds[column].why)
        elif column in dropped:
            yield ColumnAccount(column.name, "not used", dropped[column])
        elif column in roles:
            why = "its unit says so" if column.unit else "its heading says so"
            twin = "; a gross column is its twin" if any(e.gross for e in column.entries) else ""
            yield ColumnAccount(column.name, roles[column], why + twin)
        elif column in strangers:
            yield ColumnAccount(column.name, "not understood", "it has no known heading or unit")
        else:
            yield ColumnAccount(column.name, "label", "it holds no price and no bound")


def _find_price_among_amounts(group: _Group) -> None:
    """A capacity price may be headed "€/a" alone. It is the column that is not called a base."""
    amounts = group.columns["base"]
    unnamed = [column for column in amounts if not says("column.base", column.head)]
    if group.quantity != "capacity" or group.columns["price"] or len(unnamed) != 1:
        return
    if len(amounts) > 1 or says("column.price", unnamed[0].head):
        amounts.remove(unnamed[0])
        group.columns["price"].append(unnamed[0])


def _neighbours_role(column: Column, grid: Grid, setting: Setting) -> str | None:
    """A column such as "gesamt" takes role and unit from a neighbour with the same decimals."""

    def decimals(of: Column) -> set[Decimal]:
        return {last_digit(value) for value in of.values if value}

    at = grid.columns.index(column)
    near = (grid.columns[n] for n in (at - 1, at + 1, at - 2, at + 2) if 0 <= n < len(grid.columns))
    for other in near:
        if column.heads and other.unit and other.unit.money and decimals(other) == decimals(column):
            column.units = other.units
            return _role(other, setting)
    return None
