"""Hands each table to the reader that it is for."""

from collections.abc import Iterator

from preisblatt.extract import Table
from preisblatt.normalize.account import NotUnderstoodError
from preisblatt.normalize.charges import flat, sigmoid
from preisblatt.normalize.charges.candidate import Candidate
from preisblatt.normalize.charges.orientation import tier_candidates
from preisblatt.normalize.fees import concession, metering
from preisblatt.normalize.fees.meters import sizes_in
from preisblatt.normalize.grid import Grid, grids_of
from preisblatt.normalize.gross import is_gross, net_grid
from preisblatt.normalize.harvest import Harvest
from preisblatt.normalize.items import Item, items_of
from preisblatt.normalize.numbers import figures_in
from preisblatt.normalize.outline import Placed
from preisblatt.normalize.setting import ASIDES, Setting, aside_in
from preisblatt.normalize.topics import aside_of, is_rate, names_all_groups, topic_of
from preisblatt.normalize.words import reading_in
from preisblatt.tariff import CENT, last_digit
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_price


def is_price_table(harvest: Harvest, placed: Placed) -> bool:
    """A table of the tariff, as opposed to one in an example."""
    assert isinstance(placed.block, Table)
    grids = [net_grid(grid) for grid in grids_of(placed.block)]
    try:
        found, _ = tier_candidates(placed.block, grids, harvest.setting(placed, grids))
    except NotUnderstoodError:
        found = []
    if any(map(_has_tiers, found)) and not _is_zone_working(grids):
        return True
    texts = [fold(cell.text) for row in placed.block.rows for cell in dict.fromkeys(row)]
    if any(says("cell.sum", text) or says("topic.network", text) for text in texts):
        return False
    if len({reading_in(text) for text in texts} - {None}) > 1:
        return True
    groups = {concession.group_in(text) for text in texts} - {None}
    return len({sizes_in(text) for text in texts} - {None}) > 2 or (
        len(groups) > 1 and topic_of(placed, "") == "concession"
    )


def take_table(harvest: Harvest, placed: Placed) -> None:
    """Read a table, or record why it was left."""
    assert isinstance(placed.block, Table)
    grids = grids_of(placed.block)
    setting = harvest.setting(placed, grids)
    harvest.accounts.append(setting.account)
    if setting.rule.holds == "ignore":
        harvest.leave(setting.account, "the operator file says to ignore it", understood=True)
        return
    try:
        _read_table(
            harvest, placed.block, [net_grid(setting.with_units(grid)) for grid in grids], setting
        )
    except NotUnderstoodError as error:
        aside = aside_of(placed, grids)
        harvest.leave(
            setting.account,
            f"it holds {ASIDES[aside]}" if aside else str(error),
            understood=bool(aside),
        )


def _read_table(harvest: Harvest, table: Table, grids: list[Grid], setting: Setting) -> None:
    worded = (
        c.text
        for row in table.rows
        for c in row
        if says("cell.price", c.text) and says("cell.money", fold(c.text))
    )
    if not grids and (text := next(worded, None)):
        raise NotUnderstoodError(f"the price in {text!r} belongs to no column of prices")
    holds = setting.rule.holds
    header = " ".join(grid.header for grid in grids)
    if (
        harvest.has_formula
        and holds in (None, "charge")
        and _read_parameters(harvest, grids, setting)
    ):
        return
    is_concession = (
        topic_of(setting.placed, header) == "concession" or says("concession.inhabitants", header)
    ) and not says("column.price", header)
    if holds == "charge" or not (holds or is_concession):
        found, grids = tier_candidates(table, grids, setting)
        harvest.candidates += found
        setting.account.holds = "network charge" if found else setting.account.holds
    items = [item for grid in grids for item in items_of(grid)]
    # A table of pressures has decimals too, but neither a currency nor cents.
    if any(item.unit or last_digit(item.entry.value or CENT) <= CENT for item in items):
        _read_items(harvest, items, setting, header)
    read = {entry.text for item in items for entry in (item.entry, item.entry.gross) if entry}
    if strays := [text for text in _loose_prices(grids) if text not in read]:
        raise NotUnderstoodError(f"the price in {strays[0]!r} belongs to no column of prices")


def _read_parameters(harvest: Harvest, grids: list[Grid], setting: Setting) -> bool:
    items = [item for grid in grids for item in items_of(grid, money_only=False)]
    parameters = sigmoid.parameters_in(items, setting)
    names = {parameter.name for parameter in parameters}
    # Two columns of tiers may be called "Verteilnetz" and "Transportnetz" too.
    if len(names) < 2 or (len(names) == 2 and len(parameters) > 4):
        return False
    setting.account.holds = "sigmoid parameters"
    harvest.parameters += parameters
    return True


def _read_items(harvest: Harvest, items: list[Item], setting: Setting, header: str) -> None:
    placed, account, holds = setting.placed, setting.account, setting.rule.holds
    topic = "concession" if names_all_groups(items) else topic_of(placed, header)
    aside = None if holds else aside_of(placed, []) or aside_in(fold(items[0].corner))
    if (
        aside
        and not (topic == "concession" and aside == "levy")
        and not any(says("topic.metering", i.texts[0]) for i in items)
    ):
        raise NotUnderstoodError(f"it holds {ASIDES[aside]}")
    if all(is_gross(item.texts[1]) or is_gross(item.texts[0]) for item in items):
        raise NotUnderstoodError("it has gross prices and no net ones")
    items = [item for item in items if not _is_beside_the_point(item, harvest.year)]
    rates = [item for item in items if holds == "concession" or is_rate(item, topic)]
    prices = [item for item in items if item not in rates and item.kind == "price"]
    standing = [
        item
        for item in items
        if holds != "fees" and flat.is_standing_charge(item) and (prices or topic != "metering")
    ]
    fees = [item for item in items if item not in (*rates, *prices, *standing)]
    read = [metering.read_fee(item, setting) for item in fees]
    is_flat = all(flat.is_flat_price(item) or topic == "network" for item in prices)
    if prices and (not is_flat or any(entry.fee.kind == "other" for entry in read)):
        raise NotUnderstoodError("it has prices for each kWh or kW, but no tier bounds")
    unplaced = [entry for entry in read if entry.fee.kind == "other"]
    if unplaced and len(unplaced) == len(read) and topic != "service" and holds != "fees":
        raise NotUnderstoodError("nothing tells what its prices are for")
    harvest.candidates += [flat.flat_charge(item, setting) for item in prices]
    harvest.rates += concession.table_rates(rates, setting)
    harvest.standing += [flat.standing_charge(item, setting) for item in standing]
    harvest.fees += read
    account.columns += metering.account_of(fees, read)
    kinds = {"network charge": prices or standing, "concession fees": rates, "fees": fees}
    account.holds = " and ".join(name for name, found in kinds.items() if found) or account.holds


def _is_beside_the_point(item: Item, year: int | None) -> bool:
    """A column of last year's fees, or a gross price whose net twin is missing."""
    column = item.texts[1]
    last_year = year is not None and str(year - 1) in column and str(year) not in column
    return (
        last_year
        or says("topic.earlier_year", column)
        or is_gross(column)
        or item.kind == "percent"
    )


def _loose_prices(grids: list[Grid]) -> Iterator[str]:
    """Prices outside the columns of prices, and prices with words around them."""
    for column in (column for grid in grids for column in grid.columns):
        if column.unit and not column.unit.money:
            continue
        worded = [e for e in column.entries if not e.figure and says("cell.price", e.folded)]
        in_money = [entry for entry in worded if says("cell.money", entry.folded)]
        if column.has_money:
            yield from (entry.text for entry in worded)
        elif 2 * len(in_money) > len(column.entries):
            yield in_money[0].text
        else:
            yield from (
                e.text for e in column.entries if is_price(e.text) and says("cell.money", e.folded)
            )


def _is_zone_working(grids: list[Grid]) -> bool:
    return any(says("column.working", column.head) for grid in grids for column in grid.columns)


def _has_tiers(candidate: Candidate) -> bool:
    """An example's energy and capacity side by side look like two tiers, but for their units."""
    bounds = [o.text for tier in candidate.charge.tiers if (o := tier.origins.get("up_to"))]
    measures = {f.unit.measure for text in bounds for f in figures_in(text) if f.unit}
    return len(candidate.charge.tiers) > 1 and not candidate.doubts and len(measures) < 2
