"""What lies where in a store. All but the current tariffs and the decisions is hidden.

Names are built from slugs, dates and hashes alone, so no text of a sheet can lead elsewhere.
"""

import re
from datetime import date
from pathlib import Path
from typing import NamedTuple, Self

from preisblatt.tariff import Status, Tariff

DECISIONS = "decisions.toml"
OPERATOR_FILES = "operators"
REGISTER = "operators.csv"
STATE = ".preisblatt"
CATALOG = f"{STATE}/catalog"
LOCK = f"{STATE}/lock"
READINGS = f"{STATE}/readings"
DISPLACED = f"{STATE}/displaced"
SUPERSEDED = ".superseded"
NO_OPERATOR = "unknown-operator"
NO_DATE = "undated"
# Hex digits by which a person names a document. 48 bits do not collide within one store.
SHORT_HASH = 12

TARIFF_NAME = re.compile(
    rf"(\d{{4}}-\d\d-\d\d|{NO_DATE})\.(provisional|final|unstated)(\.[0-9a-f]+)?\.json"
)
READING_NAME = re.compile(r"(?P<document>[0-9a-f]{64})\.(?P<stamp>[0-9a-z]+)")


class Identity(NamedTuple):
    """What makes documents belong to one tariff."""

    slug: str | None
    valid_from: date | None
    status: Status

    @classmethod
    def of(cls, tariff: Tariff) -> Self:
        return cls(
            tariff.operator.slug if tariff.operator else None, tariff.valid_from, tariff.status
        )


def slot_name(identity: Identity, document: str) -> str:
    """The path of a current tariff within its store.

    Nothing shows that two sheets without an operator or a date belong together, so the hash in
    their names keeps them apart.
    """
    slug, valid_from, status = identity
    apart = "" if slug and valid_from else f".{document[:SHORT_HASH]}"
    return f"{slug or NO_OPERATOR}/{valid_from or NO_DATE}.{status}{apart}.json"


def superseded_name(slot: str, document: str) -> str:
    """Where a document is kept that is not the current one of its slot."""
    folder, name = slot.split("/")
    valid_from, status, *_ = name.split(".")
    return f"{folder}/{SUPERSEDED}/{valid_from}.{status}.{document[:SHORT_HASH]}.json"


def reading_name(document: str, stamp: str) -> str:
    """Where a document's tariff is kept as it was read, before any decision or merge."""
    return f"{READINGS}/{document}.{stamp}"


def split_path(tariff_path: Path) -> tuple[Path, str]:
    """The folder that would be a tariff file's store, and the file's name within it."""
    path = tariff_path.resolve()
    depth = 3 if path.parent.name == SUPERSEDED else 2
    root = Path(*path.parts[:-depth] or [path.anchor])
    return root, path.relative_to(root).as_posix()
