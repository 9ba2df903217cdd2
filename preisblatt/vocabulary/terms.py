"""Looks up the terms of `terms.toml` in folded text."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import TypeVar

Name = TypeVar("Name", bound=str)

# A hyphen inside or at the end of a word part, unless it stands for a left-out part
# ("Arbeits- und Leistungspreis").
_HYPHEN = re.compile(r"(?<=[a-z])- ?(?!(?:und|oder|bzw|sowie)\b|u\.|g ?\d)(?=[a-z])")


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


@cache
def source(term: str) -> str:
    """A term as one regular expression. `{group.name}` in a wording stands for another term."""
    joined = "|".join(_terms()[term])
    return "(?:" + re.sub(r"\{([a-z_]+\.[a-z_]+)\}", lambda other: source(other[1]), joined) + ")"


@cache
def pattern(term: str) -> re.Pattern[str]:
    """A term, compiled."""
    return re.compile(source(term))


def find(term: str, folded: str) -> re.Match[str] | None:
    """The first wording of a term in folded text."""
    return pattern(term).search(folded)


def says(term: str, folded: str) -> bool:
    """Whether folded text holds a wording of a term."""
    return pattern(term).search(folded) is not None


def without(term: str, folded: str) -> str:
    """Folded text with a term's wordings blanked out."""
    return pattern(term).sub(" ", folded)


def first_of(group: str, names: Iterable[Name], folded: str) -> Name | None:
    """The first of a group's terms that the text holds, in the order of `names`."""
    return next((name for name in names if says(f"{group}.{name}", folded)), None)
