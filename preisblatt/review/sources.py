"""Finds the documents that a tariff was read from. Only their SHA-256 identifies them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from preisblatt.errors import SheetError
from preisblatt.store import Location, read_location
from preisblatt.store.keeping.tariff_files import sha256_of
from preisblatt.store.reading.inputs import contents
from preisblatt.tariff import Source

State = Literal["in_place", "moved", "changed", "missing"]


@dataclass(frozen=True, slots=True)
class Whereabouts:
    """What has become of a source."""

    source: Source
    state: State
    notice: str | None = None
    """What the reader should know, unless the source lies where it did."""
    data: bytes | None = None
    """The very bytes that the tariff was read from. Other bytes are never shown."""


class SourceFinder:
    """Looks where a source was ingested from, then beside the tariff, then in some folders."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = folders

    def find(self, source: Source, recorded: Location | None, tariff_file: Path) -> Whereabouts:
        beside = Location(tariff_file.parent / Path(source.name).name)
        expected = recorded or beside
        there = _content(expected)
        if there is not None and sha256_of(there) == source.sha256:
            return Whereabouts(source, "in_place", data=there)
        copy, data = next(self._copies(source, beside), (None, None))
        if there is not None:
            return Whereabouts(source, "changed", _changed(expected, copy), data)
        if copy and recorded:
            return Whereabouts(source, "moved", f"{recorded} has moved to {copy}.", data)
        if copy:
            return Whereabouts(source, "in_place", data=data)
        return Whereabouts(source, "missing", _missing(source, recorded))

    def _copies(self, source: Source, beside: Location) -> Iterator[tuple[Location, bytes]]:
        for location in filter(None, (beside, self._by_digest.get(source.sha256))):
            data = _content(location)
            if data is not None and sha256_of(data) == source.sha256:
                yield location, data

    @cached_property
    def _by_digest(self) -> dict[str, Location]:
        """The documents in the folders and their archives, read once if a source is sought."""
        files = (file for folder in self._folders for file in sorted(folder.rglob("*")))
        found = (document for file in files if file.is_file() for document, _ in contents(file))
        return {document.sha256: document.location for document in found if document.sha256}


def _content(location: Location) -> bytes | None:
    try:
        return read_location(location)
    except SheetError:
        return None


def _changed(location: Location, copy: Location | None) -> str:
    shown = f"The old version is shown from {copy}." if copy else "It is not shown."
    return (
        f"{location} has changed since the tariff was read from it, so its prices may be others "
        f"now. {shown} Ingest it again."
    )


def _missing(source: Source, recorded: Location | None) -> str:
    what = (
        f"{recorded} has moved, was deleted or cannot be read."
        if recorded
        else f"There is no record of where {source.name} lies."
    )
    return f"{what} Name a folder that holds it with --sources."
