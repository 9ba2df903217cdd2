"""Reads a table of tiers into charges."""

from collections.abc import Iterator
from decimal import Decimal

from preisblatt.extract import Table
from preisblatt.normalize.account import Account, NotUnderstoodError, Posting, doubt
from preisblatt.normalize.arrange.grid import Column, Grid
from preisblatt.normalize.arrange.gridding import grids_of, transposed
from preisblatt.normalize.arrange.gross import net_grid
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.propose.candidate import Candidate, candidate, customer_of
from preisblatt.normalize.propose.tiers.bounds import Bounds, find_bounds
from preisblatt.normalize.propose.tiers.model import Reading, decide
from preisblatt.normalize.propose.tiers.parting import parts_of
from preisblatt.normalize.propose.tiers.roles import (
    Group,
    account_of,
    bounds_quantity,
    hand_out_columns,
    unit_for,
)
from preisblatt.normalize.propose.tiers.variants import TWIN, Dropped, by_audience, main_columns
from preisblatt.notation.meters import sizes_in
from preisblatt.notation.numbers import Unit, units_in
from preisblatt.tariff import CENT, ONE, ZERO, Charge, Finding, Tier
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.subjects import quantity_in

# The longest real tables have about twenty.
MAX_TIERS = 100
MAX_TURNED_ROWS = 30


def table_tiers(table: Table, setting: Setting) -> list[Candidate]:
    """The charges with tiers in a table's rows, or else in its columns."""
    problem = None
    for turned in (False, True):
        setting.account.columns.clear()
        try:
            grids = _turned(table, setting) if turned else setting.grids
            if found := [charge for grid in grids for charge in _read_grid(grid, setting)]:
                return found
        except NotUnderstoodError as error:
            problem = problem or error
    if problem:
        raise problem
    return []


def _turned(table: Table, setting: Setting) -> list[Grid]:
    if not 1 < len(table.rows) <= MAX_TURNED_ROWS or len(table.rows[0]) <= 2:
        return []
    if sum(bool(sizes_in(fold(row[0].text))) for row in table.rows) > 1:
        return []
    if not says("unit.measure", fold(" ".join(cell.text for row in table.rows for cell in row))):
        return []
    return [net_grid(setting.with_units(grid)) for grid in grids_of(transposed(table))]


def _read_grid(grid: Grid, setting: Setting) -> Iterator[Candidate]:
    labels = grid.columns[0].entries + grid.labels(len(grid) - 1)
    parts = [] if any(says("cell.sum", entry.folded) for entry in labels) else parts_of(grid)
    for part in parts:
        words = [part.sections[0], grid.title, part.columns[0].name]
        if len(parts) > 1:
            words += [entry.text for entry in part.labels(0)]
        yield from _read_part(part, setting, [word for word in words if word])


def _read_part(grid: Grid, setting: Setting, words: list[str]) -> Iterator[Candidate]:
    hint = setting.rule.quantity or next(filter(None, (quantity_in(fold(w)) for w in words)), None)
    groups = [Group(bounds, bounds_quantity(bounds, hint)) for bounds in find_bounds(grid, setting)]
    if not groups:
        return
    if len(grid) > MAX_TIERS:
        raise NotUnderstoodError(f"it has more than {MAX_TIERS} tiers")
    dropped: Dropped = {}
    strangers = hand_out_columns(grid, groups, setting, hint, dropped)
    found = [c for group in groups for c in _read_group(grid, group, setting, words, dropped)]
    if not found:
        return
    for column in (column for column in strangers if not column.has_money):
        message = (
            f"The column {column.name!r} of the table {setting.account.title!r} was not understood."
        )
        found[0].doubts.append(doubt("unknown_column", message, grid.place))
    for column in (c for c in grid.columns if c in dropped or setting.role_of(c) == "ignore"):
        reason = dropped.get(column, "the operator file says to ignore it")
        account: Account = "twin" if reason.startswith(TWIN) else "aside"
        entries = (e for entry in column.entries for e in (entry, entry.gross) if e and e.value)
        found[0].beside += [Posting(entry.key, account, reason) for entry in entries]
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
        rows = [n for n, entry in enumerate(prices[0].entries) if entry.figure]
        reading = _best_reading(
            bare, own_bases, group, rows, setting, f"{grid.header} {_labels(grid)}"
        )
        found = candidate(reading.charge, setting, own, "the reader of tables")
        found.take(reading)
        found.doubts += _odd_cells(prices[0], [*own_bases, *group.columns["covered"]], group.bounds)
        # Amounts that the model explains otherwise, such as each full zone's, are twins.
        unused = (e for c in own_bases for e in c.entries if e.value and reading.explains_amounts)
        found.beside += [Posting(entry.key, "twin", reading.why) for entry in unused]
        if bare.quantity == "capacity" and prices[0].unit and prices[0].unit.period == "month":
            found.aside = "monthly_capacity"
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
            continue
        own_unit = entry.figure.unit if entry.figure else None
        if own_unit and own_unit.period and own_unit.kind == "amount" and quantity == "energy":
            raise NotUnderstoodError(f"the column {price.name!r} mixes prices and amounts")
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
    if not tiers:
        raise NotUnderstoodError(f"there is no price under {price.name!r}")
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
    bare: Charge, bases: list[Column], group: Group, rows: list[int], setting: Setting, header: str
) -> Reading:
    words = setting.placed.surroundings(header)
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
    base, covered = (c and c.part(rows) for c in (next(iter(bases), None), covered))
    return decide(bare, base, covered, words, setting.rule.model)


def _odd_cells(price: Column, others: list[Column], bounds: Bounds) -> Iterator[Finding]:
    """A cell that is no number puts itself in doubt, and not its table.

    Words in the last row's price only say that the table ends there.
    """
    rows = zip(price.entries[:-1], bounds.lowers, bounds.uppers, strict=False)
    odd = [entry for entry, low, high in rows if not entry.figure and (entry.text or low or high)]
    for entry in (e for column in (price, *others) for e in column.entries if not e.figure):
        is_last = any(entry is column.entries[-1] for column in (price, *others))
        ends = is_last and not price.entries[-1].figure and not says("cell.price", entry.text)
        if entry in odd or not (entry.is_blank or ends):
            message = f"{entry.text!r} stands where a tier needs a number."
            yield doubt("cell_not_understood", message, entry.place or price.entries[0].place)
