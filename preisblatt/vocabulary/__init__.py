"""The German of price sheets. `terms.toml` holds the words; this package looks them up."""

from preisblatt.vocabulary.terms import (
    find,
    first_of,
    fold,
    forget,
    pattern,
    remembered,
    says,
    source,
    without,
    wordings,
)

__all__ = [
    "find",
    "first_of",
    "fold",
    "forget",
    "pattern",
    "remembered",
    "says",
    "source",
    "without",
    "wordings",
]
