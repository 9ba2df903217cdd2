"""Reads a table of tiers into charges."""

from collections.abc import Iterator
from decimal import Decimal

from preisblatt.normalize.account import NotUnderstoodError, doubt
from preisblatt.normalize.charges.bounds import find_bounds
from preisblatt.normalize.charges.candidate import Candidate, candidate, customer_of
from preisblatt.normalize.charges.model import Reading, decide
from preisblatt.normalize.charges.parting import parts_of
from preisblatt.normalize.charges.roles import (
    Group,
    account_of,
    bounds_quantity,
    hand_out_columns,
    unit_for,
)
from preisblatt.normalize.charges.variants import Dropped, by_audience, main_columns
from preisblatt.normalize.grid import Column, Grid
from preisblatt.normalize.numbers import Unit, units_in
from preisblatt.normalize.setting import Setting
from preisblatt.normalize.words import quantity_in
from preisblatt.tariff import CENT, ONE, ZERO, Charge, Tier
from preisblatt.vocabulary import fold, says

# The longest real tables have about twenty.
MAX_TIERS = 100


def read_tiers(grid: Grid, setting: Setting) -> tuple[list[Candidate], list[Grid]]:
    """The charges in a grid, and its parts that are no tiers. Raises NotUnderstoodError."""
    if any(
        says("cell.sum", entry.folded)
        for entry in grid.columns[0].entries + grid.labels(len(grid) - 1)
    ):
        return [], [grid]
    found: list[Candidate] = []
    rest = []
    parts = parts_of(grid)
    for part in parts:
        words = [part.sections[0], grid.title]
        if len(parts) > 1:
            words += [entry.text for entry in part.labels(0)]
        charges = list(_read_part(part, setting, [word for word in words if word]))
        found += charges
        rest += [] if charges else [part]
    return found, rest if found else [grid]


def _read_part(grid: Grid, setting: Setting, words: list[str]) -> Iterator[Candidate]:
    hint = setting.rule.quantity or next(filter(None, (quantity_in(fold(w)) for w in words)), None)
    groups = [Group(bounds, bounds_quantity(bounds, hint)) for bounds in find_bounds(grid, setting)]
    if not groups:
        return
    if len(grid) > MAX_TIERS:
        raise NotUnderstoodError(f"it has more than {MAX_TIERS} tiers")
    strangers = hand_out_columns(grid, groups, setting, hint)
    dropped: Dropped = {}
    found = [c for group in groups for c in _read_group(grid, group, setting, words, dropped)]
    if not found:
        return
    for column in strangers:
        message = (
            f"The column {column.name!r} of the table {setting.account.title!r} was not understood."
        )
        found[0].doubts.append(doubt("unknown_column", message, grid.place))
    setting.account.columns += account_of(grid, groups, dropped, strangers)
    yield from found


def _read_group(
    grid: Grid, group: Group, setting: Setting, words: list[str], dropped: Dropped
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
    grid: Grid, group: Group, price: Column, setting: Setting, own: list[str]
) -> Charge:
    """A charge whose tiers have bounds and prices, but no bases yet."""
    around = [fold(grid.title), *setting.placed.headings()[:1], *setting.placed.before[-1:]]
    stated = [unit for text in around for unit in units_in(text)]
    unit = unit_for([u for u in price.units if u.measure], group.quantity)
    quantity = (
        setting.rule.quantity or (unit.measure if unit else group.quantity)
        or next(filter(None, map(quantity_in, [price.head, *around])), None)
    )  # fmt: skip
    if quantity is None:
        raise NotUnderstoodError("nothing tells whether it prices energy or capacity")
    unit = unit or next((u for u in stated if u.kind == "price" and u.measure == quantity), None)
    measure = unit_for(group.bounds.units, quantity)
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


def _name_column(grid: Grid, group: Group) -> Column | None:
    before = grid.columns[: grid.columns.index(group.bounds.columns[0])]
    return next(
        (c for c in reversed(before) if not c.has_money and all(e.text for e in c.entries)), None
    )


def _best_reading(
    bare: Charge, bases: list[Column], group: Group, setting: Setting, header: str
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
        message = (
            f"{charge.title}: nothing in the table {title!r} tells steps from zones; zones are "
            "assumed."
        )
        found.assumption = doubt("model_assumed", message, charge.place)
    if reading.overrules_period:
        message = (
            f"{charge.title}: the bases fit the tier borders only for another period than the "
            "printed one."
        )
        found.doubts.append(doubt("period_overruled", message, charge.place, "note"))
