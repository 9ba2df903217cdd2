"""Looks up the headings and values of `synonyms.toml`."""

import re
import tomllib
import unicodedata
from functools import cache
from importlib.resources import files

from preisblatt.vocabulary import fold

_NO_LETTER = re.compile(r"[\W_]+")


def key(text: str) -> str:
    """Text without case, spacing and punctuation, and with umlauts spelled out."""
    return _NO_LETTER.sub("", fold(unicodedata.normalize("NFKC", text)))


@cache
def _meanings() -> dict[str, dict[str, str]]:
    groups = tomllib.loads(files(__package__).joinpath("synonyms.toml").read_text("utf-8"))
    return {
        group: {key(word): name for name, words in names.items() for word in (name, *words)}
        for group, names in groups.items()
    }


def meaning(group: str, text: str) -> str | None:
    """The name that a text stands for in one group of words."""
    return _meanings()[group].get(key(text))
