"""Which column of a table of tiers is what."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from preisblatt.normalize.account import ColumnAccount, NotUnderstoodError
from preisblatt.normalize.arrange.grid import Column, Grid
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.propose.tiers.bounds import Bounds
from preisblatt.normalize.propose.tiers.variants import Dropped
from preisblatt.notation.numbers import Unit, without_units
from preisblatt.tariff import CENT, Quantity, last_digit
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.subjects import quantity_in


@dataclass(slots=True, eq=False)
class Group:
    """One set of bounds, and the columns that it bounds."""

    bounds: Bounds
    quantity: Quantity | None
    columns: dict[str, list[Column]] = field(
        default_factory=lambda: {"price": [], "base": [], "covered": []}
    )


def hand_out_columns(
    grid: Grid, groups: list[Group], setting: Setting, hint: Quantity | None, dropped: Dropped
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
        elif role == "informative":
            dropped[column] = "a figure for information"
        elif role in current.columns:
            unit = unit_for(column.units, current.quantity or hint)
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
    for group in groups:
        _find_price_among_amounts(group)
    return strangers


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
        is_width = says("column.width", column.head) or says("column.upper", column.head)
        return "ignore" if is_width and column.values[0] else "covered"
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
        return "informative" if says("column.informative", column.head) else "base"
    ordinal = all(value is None or (value == int(value) and value < 100) for value in column.values)
    numbers = [value for value in column.values if value]
    ordinal |= len(numbers) > 1 and all(b - a in (1, 10) for a, b in pairwise(numbers))
    return "label" if ordinal or says("column.identifier", column.head) else None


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


def _find_price_among_amounts(group: Group) -> None:
    """A capacity price may be headed "€/a" alone. It is the column that is not called a base."""
    amounts = group.columns["base"]
    unnamed = [column for column in amounts if not says("column.base", column.head)]
    if group.quantity != "capacity" or group.columns["price"] or len(unnamed) != 1:
        return
    if len(amounts) > 1 or says("column.price", unnamed[0].head):
        amounts.remove(unnamed[0])
        group.columns["price"].append(unnamed[0])


def unit_for(units: list[Unit], quantity: Quantity | None) -> Unit | None:
    """A heading such as "kWh bzw. kW" has a unit for each quantity."""
    return next((unit for unit in units if unit.measure == quantity), units[0] if units else None)


def bounds_quantity(bounds: Bounds, hint: Quantity | None) -> Quantity | None:
    unit = unit_for(bounds.units, hint)
    return unit.measure if unit else quantity_in(bounds.head)


def account_of(
    grid: Grid, groups: list[Group], dropped: Dropped, strangers: list[Column]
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
