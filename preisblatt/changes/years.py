"""Compares two years within one store, by a typical bill at each operator."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal

from pydantic import Field

from preisblatt.changes.bills import TYPICAL_CUSTOMERS, TypicalCustomer, bill_effects
from preisblatt.changes.results import Figure
from preisblatt.changes.tariffs import doubts
from preisblatt.errors import CalculationError, StoreError
from preisblatt.paths import StrPath
from preisblatt.pricing.arguments import one_of
from preisblatt.store.queries.directory import Known
from preisblatt.store.queries.holdings import Entry, Holdings, Names
from preisblatt.store.queries.years import Stretch, checked_year, store_holdings, stretches
from preisblatt.tariff import Status
from preisblatt.tariff.base import Model

SORTS = ("operator", "percent", "change", "old", "new")
CUSTOMERS = {each.name.lower().replace(" ", "_"): [each] for each in TYPICAL_CUSTOMERS} | {
    "all": [*TYPICAL_CUSTOMERS]
}


class YearChange(Model):
    """A typical customer's net bill in € a year at one operator, in two years."""

    operator: str
    area: str | None = None
    customer: str
    old: Figure | None = None
    """Null where there is no bill; `notes` says why."""
    new: Figure | None = None
    change: Figure | None = None
    percent: Figure | None = None
    parts: list[str] = Field(default_factory=list)
    """What both amounts hold: `network`, `metering`, `concession`."""
    confirmed: bool | None = None
    """The sheets' own arithmetic confirms every price in both bills."""
    old_status: Status | None = None
    new_status: Status | None = None
    notes: list[str] = Field(default_factory=list)
    old_file: str | None = None
    new_file: str | None = None
    slug: str
    operator_code: str | None = None


def diff_years(
    store: StrPath | Holdings,
    old: int,
    new: int,
    *,
    customer: str | TypicalCustomer = "house",
    operators: Names = (),
    sort: str = "operator",
    include_unaccepted: bool = False,
    warn: Callable[[str], object] = warnings.warn,
) -> list[YearChange]:
    """One row for each operator that has a tariff in either year, and each of its network areas.

    A year counts with the last tariff that applies in it. `customer` is one of `CUSTOMERS`, or your
    own. A figure in `sort` puts the greatest first, and rows without it last. `warn` gets one line
    for each file that cannot be loaded or names no operator.
    """
    years, order = (checked_year(old), checked_year(new)), one_of("sort", sort, SORTS)
    if old == new:
        raise CalculationError(f"give two different years, not {old} twice")
    customers = [customer] if isinstance(customer, TypicalCustomer) else _typical(customer)
    holdings = store_holdings(store)
    for line in _passed_over(holdings):
        warn(line)
    rows: list[YearChange] = []
    for slug in holdings.slugs(operators):
        sides = {year: stretches(holdings, slug, year) for year in years}
        known = holdings.directory.known.get(slug)
        if known and any(part.entry or part.doubt for parts in sides.values() for part in parts):
            rows += _rows(known, sides, customers, include_unaccepted)
    if not rows:
        raise StoreError(f"{holdings.inputs[0]}: no tariff is for {old} or {new}")
    return rows if order == "operator" else sorted(rows, key=lambda row: _rank(row, order))


def _typical(name: str) -> list[TypicalCustomer]:
    return CUSTOMERS[one_of("customer", name, [*CUSTOMERS])]


def _passed_over(holdings: Holdings) -> Iterator[str]:
    yield from holdings.damaged.values()
    for entry in holdings.entries:
        if not (entry.stored.operator and entry.stored.valid_from):
            lack = "date" if entry.stored.operator else "operator"
            yield f"{entry.label}: left out: it has no {lack}"


def _rows(
    known: Known,
    sides: dict[int, list[Stretch]],
    customers: Sequence[TypicalCustomer],
    include_unaccepted: bool,
) -> Iterator[YearChange]:
    notes: list[str] = []
    old, new = (_last(year, parts, notes) for year, parts in sides.items())
    head = YearChange(
        operator=known.name,
        customer="",
        slug=known.slug,
        operator_code=known.code,
        old_status=old.stored.status if old else None,
        new_status=new.stored.status if new else None,
        old_file=old.label if old else None,
        new_file=new.label if new else None,
    )
    pair = (old.tariff, new.tariff) if old and new else None
    for year, entry in zip(sides, (old, new), strict=True):
        if entry and entry.objection and not include_unaccepted:
            notes.append(f"{year}: {entry.objection}.")
            pair = None
    if pair:
        notes += doubts(*pair)
    for customer in customers:
        row = head.model_copy(update={"customer": customer.name, "notes": [*notes]})
        effects = [*bill_effects(*pair, [customer])] if pair else []
        if pair and not effects:
            row.notes.append(f"Neither tariff prices {customer.kind.upper()}.")
        if not effects:
            yield row
        for effect in effects:
            figures = effect.model_dump(include={"area", "old", "new", "percent", "parts"})
            figures |= {"change": effect.difference, "notes": [*notes, *effect.notes]}
            yield row.model_copy(update=figures | {"confirmed": effect.confirmed})


def _last(year: int, parts: list[Stretch], notes: list[str]) -> Entry | None:
    """The year's last tariff. What a person should know of that choice goes into `notes`."""
    *_, last = None, *(part for part in parts if part.entry or part.doubt)
    if last is None:
        notes.append(f"No tariff for {year}.")
    elif last.doubt:
        notes.append(f"{last.doubt}.")
    elif len(parts) > 1:
        notes.append(f"{year} counts with its prices of {last.days}.")
    return last.entry if last else None


def _rank(row: YearChange, name: str) -> tuple[bool, Decimal, Decimal]:
    """Percentages are rounded, so the amounts decide between equal ones."""
    figure: Decimal | None = getattr(row, name)
    exact = row.change / row.old if row.change and row.old else Decimal(0)
    return figure is None, -(figure or Decimal(0)), -exact
