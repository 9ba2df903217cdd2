"""One operator's calendar year, in stretches of days that each have one answer."""

from datetime import MAXYEAR, date, timedelta
from pathlib import Path
from typing import NamedTuple

from preisblatt.errors import CalculationError, StoreError
from preisblatt.paths import StrPath
from preisblatt.pricing import holds_on
from preisblatt.store import layout
from preisblatt.store.queries.holdings import Entry, Holdings


class Stretch(NamedTuple):
    """Days with the tariff that applies, with a doubt as to which does, or with neither."""

    first: date
    last: date
    entry: Entry | None = None
    doubt: str | None = None

    @property
    def days(self) -> str:
        return f"{self.first} to {self.last}"


def store_holdings(store: StrPath | Holdings) -> Holdings:
    """A store's tariffs and operators. It may have a list and no tariff yet."""
    if isinstance(store, Holdings):
        return store
    if not Path(store).is_dir():
        cause = "it is no folder" if Path(store).exists() else "there is no such folder"
        raise StoreError(f"{store}: {cause}; give the folder that `preisblatt ingest` writes to")
    holdings = Holdings(store, may_be_empty=True)
    if not (holdings.entries or holdings.damaged or holdings.directory.known):
        raise StoreError(f"{store}: it holds no tariff file, and no operator in {layout.REGISTER}")
    return holdings


def checked_year(year: int) -> int:
    """A year with all its digits: 27 would find nothing, and look like a true answer."""
    if type(year) is not int or not 1000 <= year <= MAXYEAR:
        raise CalculationError(f"a year has four digits, such as 2027, not {year!r}")
    return year


def damaged_days(holdings: Holdings, slug: str) -> dict[Path, date | None]:
    """The first day of each of the operator's damaged tariff files, as their names give it."""
    named = (path for path in holdings.damaged_of(slug) if layout.TARIFF_NAME.fullmatch(path.name))
    return {path: _day(path.name.partition(".")[0]) for path in named}


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text)
    except ValueError:
        return None


def stretches(holdings: Holdings, slug: str, year: int) -> list[Stretch]:
    """The whole year in order, by the rules that `calc` follows."""
    damaged = {path: day for path, day in damaged_days(holdings, slug).items() if day}
    changes = {date(year, 1, 1), *holdings.change_days(slug), *damaged.values()}
    firsts = sorted(day for day in changes if day.year == year)
    lasts = [*(day - timedelta(1) for day in firsts[1:]), date(year, 12, 31)]
    found: list[Stretch] = []
    for first, last in zip(firsts, lasts, strict=True):
        stretch = Stretch(first, last, *_answer(holdings, slug, first, damaged))
        if found and found[-1][2:] == stretch[2:]:
            stretch = stretch._replace(first=found.pop().first)
        found.append(stretch)
    return found


def _answer(
    holdings: Holdings, slug: str, day: date, damaged: dict[Path, date]
) -> tuple[Entry | None, str | None]:
    if any(holds_on(entry.stored, day) for entry in holdings.by_operator.get(slug, ())):
        try:
            return holdings.in_force(slug, day), None
        except CalculationError as error:
            return None, str(error)
    begun = (path for path, first in damaged.items() if first.year == day.year and first <= day)
    return None, next((f"{path} cannot be loaded" for path in begun), None)
