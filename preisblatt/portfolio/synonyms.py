"""Looks up the headings and values of `synonyms.toml`, and the patterns of `signs.toml`."""

import re
import tomllib
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any

from preisblatt.vocabulary import fold

_NO_LETTER = re.compile(r"[\W_]+")
# `fold` joins words at a hyphen, which would hide the "KA" of "KA-Klasse".
_UNHIDDEN = str.maketrans("\0_", "- ")


def key(text: str) -> str:
    """Text without case, spacing and punctuation, and with umlauts spelled out."""
    return _NO_LETTER.sub("", fold(unicodedata.normalize("NFKC", text)))


def folded(text: str) -> str:
    """Text as the patterns are written."""
    return fold(unicodedata.normalize("NFC", text).replace("-", "\0")).translate(_UNHIDDEN).strip()


@cache
def _data(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath(f"{name}.toml").read_text("utf-8"))


@cache
def sign(group: str, name: str) -> re.Pattern[str]:
    """One list of patterns, as one."""
    return re.compile("|".join(_data("signs")[group][name]), re.MULTILINE)


def topics_of(words: str) -> list[str]:
    """The topics that a folded heading touches."""
    return [topic for topic in _data("signs")["topics"] if sign("topics", topic).search(words)]


@cache
def _meanings() -> dict[str, dict[str, str]]:
    groups = _data("synonyms")
    return {
        group: {key(word): name for name, words in names.items() for word in (name, *words)}
        for group, names in groups.items()
    }


def meaning(group: str, text: str) -> str | None:
    """The name that a text stands for in one group of words."""
    return _meanings()[group].get(key(text))
