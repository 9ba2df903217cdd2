"""Which operators' prices a store has for a year, and what the others wait for."""

import shlex
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, get_args

from preisblatt.paths import StrPath
from preisblatt.pricing import last_day, period
from preisblatt.store import layout
from preisblatt.store.queries.advice import Step, next_step
from preisblatt.store.queries.checking import advice_on
from preisblatt.store.queries.directory import Known
from preisblatt.store.queries.holdings import UNKNOWN, Entry, Holdings
from preisblatt.store.queries.years import (
    Stretch,
    checked_year,
    damaged_days,
    store_holdings,
    stretches,
)
from preisblatt.tariff import Status, Tariff

State = Literal["waiting", "missing", "provisional", "ready"]
STATES: tuple[State, ...] = get_args(State)
"""A year has the first state that any of its days has."""

UNSTATED = "The sheet does not say whether its prices are provisional or final."
MEND_FILES = "ingest the sheet again, or take away the file that does not belong in the store"


@dataclass(slots=True)
class Coverage:
    """How far one operator's year can be billed."""

    operator: str
    """Its name. A sheet that names none is `Unknown operator`, and has no slug."""
    state: State
    slug: str | None = None
    operator_code: str | None = None
    listed: bool = False
    """It is in the store's `operators.csv`."""
    statuses: list[Status] = field(default_factory=list)
    """Those of the tariffs that apply in the year."""
    files: list[str] = field(default_factory=list)
    """The tariffs that apply in the year or wait."""
    notes: list[str] = field(default_factory=list)
    """Why it is not ready, and what else to know before billing."""
    next_steps: list[str] = field(default_factory=list)
    """What a person can do."""


def coverage(
    store: StrPath | Holdings, year: int, *, warn: Callable[[str], object] = warnings.warn
) -> list[Coverage]:
    """Each operator that is listed, or has a tariff of this year or an earlier one, by name.

    Verdicts are made anew. `warn` gets one line for each file that cannot be loaded.
    """
    year, holdings = checked_year(year), store_holdings(store)
    for line in holdings.damaged.values():
        warn(line)
    rows = [_of_operator(holdings, known, year) for known in _operators(holdings, year)]
    nameless = (
        entry for entry in holdings.by_operator.get(UNKNOWN, ()) if not entry.stored.operator
    )
    return rows + [_of_nameless(entry) for entry in nameless if _may_hold_in(entry.stored, year)]


def _operators(holdings: Holdings, year: int) -> Iterator[Known]:
    directory = holdings.directory
    filed = (path for path in holdings.damaged if layout.TARIFF_NAME.fullmatch(path.name))
    slugs = {directory.owner(path.parent.name) for path in filed}
    known = {slug: Known(slug, slug) for slug in slugs} | directory.known
    for slug in sorted(known):
        firsts = [entry.stored.valid_from for entry in holdings.by_operator.get(slug, ())]
        firsts += damaged_days(holdings, slug).values()
        if known[slug].is_listed or any(day is None or day.year <= year for day in firsts):
            yield known[slug]


def _of_operator(holdings: Holdings, known: Known, year: int) -> Coverage:
    parts = stretches(holdings, known.slug, year)
    state = min(map(_state, parts), key=STATES.index)
    row = Coverage(known.name, state, known.slug, known.code, known.is_listed)
    entries = holdings.by_operator.get(known.slug, [])
    for part in parts:
        if part.entry:
            _add_tariff(row, part.entry, part.days if len(parts) > 1 else None)
        elif part.doubt:
            row.notes.append(f"{part.doubt}.")
            row.next_steps.append(MEND_FILES)
        else:
            row.notes.append(
                f"No tariff for {part.days}." if parts[1:] else _absence(entries, year)
            )
    _add_undated(row, holdings, known.slug)
    return _without_repeats(row)


def _state(part: Stretch) -> State:
    if part.entry is None:
        return "waiting" if part.doubt else "missing"
    if part.entry.objection:
        return "waiting"
    return "provisional" if part.entry.stored.status == "provisional" else "ready"


def _add_tariff(row: Coverage, entry: Entry, days: str | None) -> None:
    tariff = entry.tariff
    row.statuses.append(tariff.status)
    row.files.append(entry.label)
    if days and tariff.status == "provisional":
        row.notes.append(f"Provisional for {days}.")
    if entry.objection:
        _add_findings(row, entry)
        return
    if tariff.status == "unstated":
        row.notes.append(UNSTATED)
    if tariff.verdict in ("review", "sheet_error"):
        row.notes.append(f"A person has accepted its verdict, {tariff.verdict}.")
    if len(customers := {charge.customer for charge in tariff.charges}) == 1:
        row.notes.append(f"It prices {customers.pop().upper()} only.")


def _add_findings(row: Coverage, entry: Entry) -> None:
    """The first finding stands for all. `check` lists them."""
    findings = entry.tariff.open_findings
    more = f" (and {len(findings) - 1} more, which `preisblatt check` lists)" * (len(findings) > 1)
    for finding in findings[:1]:
        row.notes.append(f"{entry.tariff.verdict}: {finding.message}{more}")
        step = advice_on(entry.stored, entry.tariff) or next_step(finding, Path(entry.label))
        row.next_steps.append(str(step))


def _add_undated(row: Coverage, holdings: Holdings, slug: str) -> None:
    """A sheet without a date may be the one that is missing, but holds no prices back."""
    undated = [entry for entry in holdings.by_operator.get(slug, ()) if not entry.stored.valid_from]
    damaged = [path for path, day in damaged_days(holdings, slug).items() if day is None]
    if (undated or damaged) and row.state == "missing":
        row.state = "waiting"
    for entry in undated:
        row.files.append(entry.label)
        row.notes.append(f"{_sheet(entry)} has no date, and may be for this year.")
        row.next_steps.append(_correction(entry, "valid_from", "DAY"))
    for path in damaged:
        row.notes.append(f"{path} cannot be loaded.")
        row.next_steps.append(MEND_FILES)


def _absence(entries: list[Entry], year: int) -> str:
    lasts = (last_day(entry.stored) for entry in entries)
    last = max((day for day in lasts if day and day.year < year), default=None)
    return f"Its last tariff ended on {last}." if last else "No tariff so far."


def _of_nameless(entry: Entry) -> Coverage:
    return Coverage(
        "Unknown operator",
        "waiting",
        statuses=[entry.stored.status],
        files=[entry.label],
        notes=[f"{_sheet(entry)} ({period(entry.stored)}) names no operator."],
        next_steps=[_correction(entry, "operator", "NAME")],
    )


def _may_hold_in(tariff: Tariff, year: int) -> bool:
    first, last = tariff.valid_from, last_day(tariff)
    return first is None or last is None or first.year <= year <= max(first, last).year


def _sheet(entry: Entry) -> str:
    return entry.stored.source.name if entry.stored.source else entry.label


def _correction(entry: Entry, path: str, value: str) -> str:
    command = f"preisblatt correct {shlex.quote(entry.label)} {path} {value} --reason REASON"
    return str(Step(f"set {path}", command))


def _without_repeats(row: Coverage) -> Coverage:
    """A tariff applies twice in a year if a shorter one interrupts it."""
    row.statuses = [*dict.fromkeys(row.statuses)]
    for texts in (row.files, row.notes, row.next_steps):
        texts[:] = dict.fromkeys(texts)
    return row
