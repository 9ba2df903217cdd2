"""Looks up the terms of `terms.toml` in folded text."""

import re
import tomllib
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, TypeVar

from preisblatt.vocabulary.triggers import triggers

Name = TypeVar("Name", bound=str)
Lookup = TypeVar("Lookup", bound=Callable[..., Any])
REMEMBERED_TEXTS = 8192
_remembering: list[Any] = []

# A hyphen inside or at the end of a word part, unless it stands for a left-out part
# ("Arbeits- und Leistungspreis").
_HYPHEN = re.compile(r"(?<=[a-z])- ?(?!(?:und|oder|bzw|sowie)\b|u\.|g ?\d)(?=[a-z])")


def remembered(lookup: Lookup) -> Lookup:
    """A table repeats its headings for every row, so a lookup's answers are kept for a while."""
    keeping = lru_cache(REMEMBERED_TEXTS)(lookup)
    _remembering.append(keeping)
    return keeping  # type: ignore[return-value]


def forget() -> None:
    """Drop all remembered answers, so that no sheet's text outlives its reading."""
    for lookup in _remembering:
        lookup.cache_clear()


@remembered
def fold(text: str) -> str:
    """Text as terms are written: lower case, umlauts spelled out, broken words mended."""
    text = text.casefold()
    if not text.isascii():
        text = text.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
    return _HYPHEN.sub("", text) if "-" in text else text


@cache
def _terms() -> dict[str, list[str]]:
    groups = tomllib.loads(files(__package__).joinpath("terms.toml").read_text("utf-8"))
    return {f"{group}.{name}": words for group in groups for name, words in groups[group].items()}


def wordings_of(term: str) -> list[str]:
    """A term's wordings, in their order."""
    return _terms()[term]


def wordings(term: str) -> list[str]:
    """A term's entries as they are written."""
    return _terms()[term]


@cache
def source(term: str) -> str:
    """A term as one regular expression."""
    return expanded(wordings_of(term))


def expanded(wordings: list[str]) -> str:
    """Wordings as one regular expression. `{group.name}` in them stands for a term."""
    joined = "|".join(wordings)
    return "(?:" + re.sub(r"\{([a-z_]+\.[a-z_]+)\}", lambda other: source(other[1]), joined) + ")"


@cache
def pattern(term: str) -> re.Pattern[str]:
    """A term, compiled."""
    return re.compile(source(term))


@cache
def _triggers(term: str) -> tuple[str, ...]:
    return triggers(source(term))


def _may_hold(term: str, folded: str) -> bool:
    for word in _triggers(term):  # noqa: SIM110 (the loop takes half the time)
        if word in folded:
            return True
    return False


def find(term: str, folded: str) -> re.Match[str] | None:
    """The first wording of a term in folded text."""
    return pattern(term).search(folded) if _may_hold(term, folded) else None


@remembered
def says(term: str, folded: str) -> bool:
    """Whether folded text holds a wording of a term."""
    return _may_hold(term, folded) and pattern(term).search(folded) is not None


@remembered
def without(term: str, folded: str) -> str:
    """Folded text with a term's wordings blanked out."""
    return pattern(term).sub(" ", folded) if _may_hold(term, folded) else folded


def first_of(group: str, names: Iterable[Name], folded: str) -> Name | None:
    """The first of a group's terms that the text holds, in the order of `names`."""
    return next((name for name in names if says(f"{group}.{name}", folded)), None)
