"""Chooses the tariffs of an export by operator, date and verdict."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import get_args

from preisblatt.errors import CalculationError
from preisblatt.pricing import holds_on, precedence
from preisblatt.pricing.arguments import one_of, several
from preisblatt.store.queries.holdings import Entry, Holdings, Names, Sources
from preisblatt.tariff import Tariff, Verdict


@dataclass(slots=True)
class Selection:
    """The chosen tariffs, revalidated and in order of operator and date. It iterates over them."""

    tariffs: list[Tariff] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """One line for each tariff that was wanted, but whose findings nobody has accepted."""
    errors: list[str] = field(default_factory=list)
    """One line for each file that cannot be loaded, and each operator whose tariff is in doubt."""
    inputs: list[Path] = field(default_factory=list)
    """Every file and folder that was read."""

    def __iter__(self) -> Iterator[Tariff]:
        return iter(self.tariffs)


def select(
    sources: Sources,
    *,
    operators: Names = (),
    on: date | None = None,
    verdicts: Iterable[str] = (),
    include_unaccepted: bool = False,
    warn: Callable[[str], object] = warnings.warn,
) -> Selection:
    """Load, revalidate and choose tariffs.

    `operators` are slugs, names, aliases or codes. `on` keeps each one's tariff for that day. One
    with an unaccepted `review` or `sheet_error` is left out unless it is asked for, with
    `include_unaccepted` or by naming its verdict in `verdicts`. `warn` gets one line for each
    tariff that is left out, and for each error.
    """
    holdings = Holdings(sources)
    wanted = [one_of("verdict", verdict, get_args(Verdict)) for verdict in several(verdicts)]
    selection = Selection(errors=[*holdings.damaged.values()], inputs=holdings.inputs)
    for slug in holdings.slugs(operators):
        try:
            entries = _entries(holdings, slug, on)
        except CalculationError as error:
            selection.errors.append(str(error))
            continue
        for entry in entries:
            if wanted and entry.tariff.verdict not in wanted:
                continue
            if entry.objection and not (include_unaccepted or wanted):
                selection.left_out.append(f"{entry.label}: left out: {entry.objection}")
            else:
                selection.tariffs.append(entry.tariff)
    for line in (*selection.errors, *selection.left_out):
        warn(line)
    return selection


def _entries(holdings: Holdings, slug: str, day: date | None) -> list[Entry]:
    entries = holdings.by_operator[slug]
    if day is None:
        return sorted(entries, key=lambda entry: precedence(entry.stored))
    if any(holds_on(entry.stored, day) for entry in entries):
        return [holdings.in_force(slug, day)]
    return []
