"""The tariffs at hand, and the one that applies to an operator on a day."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from preisblatt.errors import CalculationError, TariffFileError
from preisblatt.paths import StrPath
from preisblatt.pricing import holds_on, last_day, period, precedence
from preisblatt.store import layout
from preisblatt.store.filing.register import load_register
from preisblatt.store.keeping.tariff_files import load, tariff_paths
from preisblatt.store.queries.checking import advice_on
from preisblatt.store.queries.directory import Directory
from preisblatt.tariff import Tariff, slugify
from preisblatt.validate import revalidate

Source: TypeAlias = Tariff | StrPath
Sources: TypeAlias = Source | Iterable[Source]
"""Tariffs, tariff files or folders of them: one, or several."""
Names: TypeAlias = str | int | Iterable[str | int]
"""Operators by slug, whole name, alias or market partner code: one, or several."""

UNKNOWN = "unknown"


@dataclass(eq=False)
class Entry:
    """One tariff. It is revalidated when first used, as a run seldom needs all of a store."""

    stored: Tariff
    path: Path | None = None

    @cached_property
    def tariff(self) -> Tariff:
        """The tariff with a verdict made anew. The stored one is never trusted."""
        return revalidate(self.stored)

    @cached_property
    def name(self) -> str:
        """The tariff's name in results: `<slug>/<valid_from>.<status>`."""
        return tariff_name(self.stored)

    @property
    def label(self) -> str:
        """The tariff's name in messages: its file, if it has one."""
        return str(self.path or self.name)

    @cached_property
    def objection(self) -> str | None:
        """Why the tariff must not be used unless that is asked for."""
        if self.tariff.usable:
            return None
        objection = f"its verdict is {self.tariff.verdict}, and no person has accepted it"
        advice = advice_on(self.stored, self.tariff)
        return f"{objection} ({advice})" if advice else objection

    def require_usable(self) -> None:
        """Raise CalculationError if something stands against the tariff."""
        if objection := self.objection:
            raise CalculationError(f"{self.label}: {objection}")


def slug_of(tariff: Tariff) -> str:
    """The operator's slug, or a stand-in where the sheet names none."""
    return tariff.operator.slug if tariff.operator else UNKNOWN


def tariff_name(tariff: Tariff) -> str:
    """A tariff's name in exported tables."""
    return f"{slug_of(tariff)}/{tariff.valid_from or 'undated'}.{tariff.status}"


def named(operators: Names | None) -> list[str | int]:
    """Several operators, where a caller may also pass a single one."""
    if isinstance(operators, Iterable) and not isinstance(operators, str):
        return list(operators)
    return [] if operators is None else [operators]


class Holdings:
    """Tariffs by operator. Files that cannot be loaded are kept in `damaged`, with the cause."""

    def __init__(self, sources: Sources, *, may_be_empty: bool = False) -> None:
        given = [sources] if isinstance(sources, Tariff | str | os.PathLike) else list(sources)
        self.entries = [Entry(source) for source in given if isinstance(source, Tariff)]
        self.damaged: dict[Path, str] = {}
        paths = [source for source in given if not isinstance(source, Tariff)]
        files = tariff_paths(paths)
        self._stores = _stores_with_lists([*map(Path, paths)], files)
        self.inputs = [*map(Path, paths), *files, *(s / layout.REGISTER for s in self._stores)]
        self._load(files)
        if not (self.entries or may_be_empty):
            nothing = f"{', '.join(map(str, paths)) or 'tariffs'}: no tariff file was found"
            raise TariffFileError(next(iter(self.damaged.values()), nothing))

    @property
    def is_sole(self) -> bool:
        """There is just one tariff, so nobody need say whose or for which day."""
        return len(self.entries) + len(self.damaged) == 1

    @cached_property
    def directory(self) -> Directory:
        """The operators of the tariffs and of their stores' lists. Raises OperatorFileError."""
        tariffs = sorted((entry.stored for entry in self.entries), key=precedence)
        listed = [entry for store in self._stores for entry in load_register(store)]
        return Directory((tariff.operator for tariff in tariffs if tariff.operator), listed)

    @cached_property
    def by_operator(self) -> dict[str, list[Entry]]:
        """The tariffs by their operator's slug. Those that name none are under `UNKNOWN`."""
        found: dict[str, list[Entry]] = {}
        for entry in self.entries:
            found.setdefault(self.directory.owner(slug_of(entry.stored)), []).append(entry)
        return found

    @classmethod
    def of(cls, tariffs: "Sources | Holdings") -> "Holdings":
        """The holdings of these tariffs, unless they are such already."""
        return tariffs if isinstance(tariffs, Holdings) else cls(tariffs)

    def _load(self, paths: list[Path]) -> None:
        for path in {os.path.realpath(path): path for path in paths}.values():
            try:
                self.entries.append(Entry(load(path), path))
            except TariffFileError as error:
                self.damaged[path] = str(error)

    def slugs(self, operators: Names = ()) -> list[str]:
        """The slugs of the named operators, or of all if none is named."""
        return sorted({self.operator(name) for name in named(operators)} or self.by_operator)

    def operator(self, given: str | int) -> str:
        """The slug of the one operator with tariffs that is so named, or a CalculationError."""
        if given in self.by_operator:
            return str(given)
        meant = self.directory.meanings(given) or [slugify(str(given))]
        if len(meant) == 1 and meant[0] not in self.by_operator:
            for path in self.damaged_of(meant[0]):
                raise CalculationError(self.damaged[path])
        known = self.directory.known[self.directory.find(given)]
        if known.slug not in self.by_operator:
            raise CalculationError(f"{known.name} is in {layout.REGISTER}, but has no tariff here")
        if known.contradicts(given) and not self._was_asked_about(known.slug):
            raise CalculationError(
                f"{layout.REGISTER} gives {known.name} the code {known.code}, but its tariffs have "
                f"{', '.join(sorted(known.stored_codes))}; mend the list, or ingest them again"
            )
        return known.slug

    def _was_asked_about(self, slug: str) -> bool:
        """`ingest` has put the doubt to a person, and the verdict tells the answer."""
        findings = (finding for each in self.by_operator[slug] for finding in each.stored.findings)
        return any(finding.code == "which_operator" for finding in findings)

    def in_force(self, slug: str, day: date) -> Entry:
        """The operator's tariff for a day, whatever its verdict. No other ever stands in for it."""
        entries = self.by_operator[slug]
        holding = [entry for entry in entries if holds_on(entry.stored, day)]
        if not holding:
            periods = "; ".join(sorted({period(entry.stored) for entry in entries}))
            raise CalculationError(f"{slug} has no tariff for {day}; it has: {periods}")
        first = max(precedence(entry.stored) for entry in holding)
        chosen, *rivals = (entry for entry in holding if precedence(entry.stored) == first)
        for rival in rivals:
            if rival.stored != chosen.stored:
                raise CalculationError(
                    f"{chosen.label} and {rival.label} both hold on {day}, and differ; give one"
                )
        for path in self.damaged_of(slug):
            if _may_replace(path, chosen, day):
                raise CalculationError(f"{path} may hold on {day}, but cannot be loaded")
        return chosen

    def change_days(self, slug: str) -> list[date]:
        """The days on which one of the operator's tariffs starts, or has just ended."""
        tariffs = [entry.stored for entry in self.by_operator.get(slug, ())]
        firsts = {tariff.valid_from for tariff in tariffs if tariff.valid_from}
        lasts = {last for last in map(last_day, tariffs) if last and last < date.max}
        return sorted(firsts | {last + timedelta(1) for last in lasts})

    def damaged_of(self, slug: str) -> list[Path]:
        """The files in the operator's folders that cannot be loaded."""
        return [path for path in self.damaged if self.directory.owner(path.parent.name) == slug]


def _stores_with_lists(given: list[Path], files: list[Path]) -> list[Path]:
    """The given folders, and the stores that the files lie in, if they have a list of operators."""
    filed = {file.parent: file for file in files if layout.TARIFF_NAME.fullmatch(file.name)}
    folders = [*given, *(layout.split_path(file)[0] for file in filed.values())]
    stores = {os.path.realpath(folder): folder for folder in reversed(folders)}
    return [store for store in stores.values() if (store / layout.REGISTER).exists()]


def _may_replace(damaged: Path, chosen: Entry, day: date) -> bool:
    """A file in a store is named by its first day, which is all that a damaged one tells."""
    try:
        start = date.fromisoformat(damaged.name.partition(".")[0])
    except ValueError:
        return False
    return (chosen.stored.valid_from or start) <= start <= day
