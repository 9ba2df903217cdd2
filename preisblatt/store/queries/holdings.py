"""The tariffs at hand, and the one that applies to an operator on a day."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from preisblatt.errors import CalculationError, TariffFileError
from preisblatt.paths import StrPath
from preisblatt.pricing import holds_on, period, precedence
from preisblatt.pricing.arguments import several
from preisblatt.store.keeping.tariff_files import load, tariff_paths
from preisblatt.store.queries.checking import advice_on
from preisblatt.tariff import Tariff, slugify
from preisblatt.validate import revalidate

Source: TypeAlias = Tariff | StrPath
Sources: TypeAlias = Source | Iterable[Source]
"""Tariffs, tariff files or folders of them: one, or several."""

# So many operators are named in one message. A whole store would fill the screen.
MAX_NAMED = 5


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
    return tariff.operator.slug if tariff.operator else "unknown"


def tariff_name(tariff: Tariff) -> str:
    """A tariff's name in exported tables."""
    return f"{slug_of(tariff)}/{tariff.valid_from or 'undated'}.{tariff.status}"


class Holdings:
    """Tariffs by operator. Files that cannot be loaded are kept in `damaged`, with the cause."""

    def __init__(self, sources: Sources) -> None:
        given = [sources] if isinstance(sources, Tariff | str | os.PathLike) else list(sources)
        self.entries = [Entry(source) for source in given if isinstance(source, Tariff)]
        self.damaged: dict[Path, str] = {}
        paths = [source for source in given if not isinstance(source, Tariff)]
        files = tariff_paths(paths)
        self.inputs = [*map(Path, paths), *files]
        self._load(files)
        if not self.entries:
            nothing = f"{', '.join(map(str, paths)) or 'tariffs'}: no tariff file was found"
            raise TariffFileError(next(iter(self.damaged.values()), nothing))
        self.by_operator: dict[str, list[Entry]] = {}
        self._spellings: dict[str, set[str]] = {}
        for entry in self.entries:
            slug, operator = slug_of(entry.stored), entry.stored.operator
            self.by_operator.setdefault(slug, []).append(entry)
            for spelling in (slug, operator.name if operator else slug):
                self._spellings.setdefault(slugify(spelling), set()).add(slug)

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

    def slugs(self, operators: Iterable[str] = ()) -> list[str]:
        """The slugs of the named operators, or of all if none is named."""
        return sorted({self.operator(name) for name in several(operators)} or self.by_operator)

    def operator(self, given: str) -> str:
        """The slug for a slug or a whole name; case, umlauts and legal form do not count.

        Part of a name is only suggested: "Autal" may mean an operator who is not in the store.
        """
        if given in self.by_operator:
            return given
        wanted = slugify(given)
        found = sorted(self._spellings.get(wanted, ()))
        if len(found) == 1:
            return found[0]
        if found:
            raise CalculationError(f"{given!r} names several operators: {', '.join(found)}")
        for path, cause in self.damaged.items():
            if path.parent.name == wanted:
                raise CalculationError(cause)
        near = sorted(slug for slug in self.by_operator if wanted in slug or slug in wanted)
        hint = f"; similar: {', '.join(near[:MAX_NAMED])}" if near else ""
        raise CalculationError(f"there is no tariff of an operator {given!r}{hint}")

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
        for path in self.damaged:
            if path.parent.name == slug and _may_replace(path, chosen, day):
                raise CalculationError(f"{path} may hold on {day}, but cannot be loaded")
        return chosen


def _may_replace(damaged: Path, chosen: Entry, day: date) -> bool:
    """A file in a store is named by its first day, which is all that a damaged one tells."""
    try:
        start = date.fromisoformat(damaged.name.partition(".")[0])
    except ValueError:
        return False
    return (chosen.stored.valid_from or start) <= start <= day
