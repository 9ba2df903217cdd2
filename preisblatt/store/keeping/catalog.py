"""A store's memory: which documents it has read, and which files it has made of them.

It saves work and holds no price. `opening.recovery` rebuilds it from the store's other files.
"""

import json
import os
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from preisblatt.paths import StrPath
from preisblatt.store import layout
from preisblatt.store.keeping.tariff_files import load, write_atomically
from preisblatt.store.layout import Identity
from preisblatt.store.reading.locations import Location
from preisblatt.tariff import Operator, Source, Tariff, Verdict
from preisblatt.tariff.base import Model
from preisblatt.validate import Share

Role = Literal["current", "part", "copy", "superseded", "rival", "withdrawn"]
Sha256 = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]
# A catalog may come from somebody else's checkout, so its names cannot lead out of the store.
StoredName = Annotated[
    str, Field(pattern=r"^[a-z0-9-]+/(\.superseded/)?[a-z0-9-]+(\.[a-z0-9]+)+\.json$")
]


class Document(Model):
    """A document that has a reading in the store."""

    name: str
    """The name under which it was first seen."""
    stamp: str = Field(pattern=r"^[0-9a-z]+$")
    """Names the product and the operator files that read it."""
    identity: Identity
    """Operator, date and status as they were read."""
    operator: Operator | None = None
    """What tells its operator from another of a like name."""
    location: tuple[str, ...] = ()
    """Where it was last seen: a path relative to the store, and then members of archives."""
    replaced_by: str | None = None
    """The document that has since been found at that location."""
    made_of: list[str] = Field(default_factory=list)
    """Its sources, if it stands in for a merged tariff whose readings the store lacks."""


def describe(tariff: Tariff, stamp: str) -> Document:
    """The catalog's entry for a reading."""
    sources = tariff.sources
    return Document(
        name=sources[0].name if sources else "its sheet",
        stamp=stamp,
        identity=Identity.of(tariff),
        operator=tariff.operator,
        made_of=[source.sha256 for source in sources] if tariff.further_sources else [],
    )


class Refusal(Model):
    """A document that is no price sheet. It is not read again under the same stamp."""

    stamp: str
    cause: str
    location: tuple[str, ...] = ()
    """As a document's. It is empty for a file that only lay beside the sheets, such as a README."""


class Summary(Model):
    """What a run reports of a current tariff without loading it."""

    identity: Identity
    verdict: Verdict
    usable: bool
    confirmed_prices: Share
    confirmed_fees: Share
    open_findings: list[str]
    remarks: list[str]
    typical_amounts: dict[str, dict[int, Decimal]]


class Slot(Model):
    """The files for one operator, date and status."""

    inputs: str = ""
    """A digest of the readings and decisions that they were made of."""
    files: dict[StoredName, str] = Field(default_factory=dict)
    """The digest of each file as it was written."""
    roles: dict[str, Role] = Field(default_factory=dict)
    summary: Summary | None = None


class Catalog(Model):
    """Documents and refusals by their SHA-256, and slots by the current tariff's name."""

    documents: dict[Sha256, Document] = Field(default_factory=dict)
    refusals: dict[Sha256, Refusal] = Field(default_factory=dict)
    slots: dict[StoredName, Slot] = Field(default_factory=dict)

    def enter(self, sha: str, document: Document) -> None:
        """Record a new reading, and keep what is known of the document's whereabouts."""
        if known := self.documents.get(sha):
            document.location, document.replaced_by = known.location, known.replaced_by
        elif refusal := self.refusals.get(sha):
            document.location = refusal.location
        self.documents[sha] = document
        self.refusals.pop(sha, None)


def load_catalog(root: Path) -> Catalog:
    """A store's catalog. One that is missing or damaged is an empty one."""
    try:
        return Catalog.model_validate(json.loads((root / layout.CATALOG).read_bytes()))
    except (FileNotFoundError, ValueError, RecursionError):
        return Catalog()


def save_catalog(root: Path, catalog: Catalog) -> None:
    """Write the catalog with one entry a line, which version control can merge."""
    sections = []
    for section, entries in catalog.model_dump().items():
        lines = (f'"{key}": {json.dumps(entries[key], default=str)}' for key in sorted(entries))
        sections.append(f'"{section}": {{\n' + ",\n".join(lines) + "\n}")
    write_atomically(root / layout.CATALOG, ("{" + ",\n".join(sections) + "}\n").encode())


def stored_location(root: Path, location: Location) -> tuple[str, ...]:
    """A location relative to a resolved store, so that the two can move together."""
    path = os.path.realpath(location.path)
    try:
        path = os.path.relpath(path, root)
    except ValueError:  # Windows has no relative path to another drive.
        return (path, *location.members)
    return (path.replace(os.sep, "/"), *location.members)


def located(root: Path, stored: tuple[str, ...]) -> Location:
    """The location that `stored_location` has recorded."""
    return Location((root / stored[0]).resolve(), stored[1:])


def source_locations(tariff_path: StrPath) -> dict[str, Location]:
    """Where each source of a stored tariff was last ingested from, by its SHA-256.

    A source that the store has not seen is left out. The file there may have changed since.
    """
    return locations_of(Path(tariff_path), load(tariff_path).sources)


def locations_of(tariff_path: Path, sources: Iterable[Source]) -> dict[str, Location]:
    """As `source_locations`, for a caller that knows the tariff's sources."""
    root, _ = layout.split_path(tariff_path)
    if not (root / layout.CATALOG).is_file():
        return {}
    state = (root / layout.CATALOG).stat()
    documents = _documents(root, (state.st_ino, state.st_mtime_ns, state.st_size))
    found = {}
    for source in sources:
        if source.sha256 in documents and documents[source.sha256].location:
            found[source.sha256] = located(root, documents[source.sha256].location)
    return found


@lru_cache(maxsize=1)
def _documents(root: Path, file_state: tuple[int, int, int]) -> dict[str, Document]:
    """Asking for each tariff of a store in turn loads its catalog once."""
    return load_catalog(root).documents
