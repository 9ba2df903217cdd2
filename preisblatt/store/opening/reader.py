"""Knows how a store's documents are to be read today, and takes their readings in."""

from collections.abc import Sequence
from pathlib import Path

from preisblatt.errors import SheetError
from preisblatt.normalize.enter.guidance import Guidance
from preisblatt.store import layout
from preisblatt.store.decisions.record import Decisions
from preisblatt.store.filing.register import load_register
from preisblatt.store.keeping.catalog import Catalog, Refusal, located
from preisblatt.store.keeping.lessons import keep_lessons, store_operators
from preisblatt.store.keeping.readings import Read, Sheet, read_sheet
from preisblatt.store.keeping.tariff_files import sha256_of
from preisblatt.store.opening.folder import Store
from preisblatt.store.opening.recovery import ADOPTED
from preisblatt.store.reading.locations import Location, read_location
from preisblatt.store.reading.stamp import entries_in, is_cross_checked, stamp_of, stamps_for
from preisblatt.tariff import Entry


class Reader:
    """A store's operator files and list. It needs no lock until it takes a reading in."""

    def __init__(
        self, root: Path, operators: Path | None = None, *, cross_check: bool = False
    ) -> None:
        self.root, self.folder, self.cross_check = root, operators, cross_check
        self.operators, self.listed = store_operators(root, operators), load_register(root)
        self.stamps = stamps_for(self.operators, self.listed)

    def sheet(
        self, sha: str, name: str, data: bytes, catalog: Catalog, entries: Sequence[Entry]
    ) -> Sheet:
        """The job of reading a document. It keeps the name under which it was first seen.

        One that was once cross-checked stays so, lest a finding vanish with the flag.
        """
        known, guidance = catalog.documents.get(sha), Guidance(self.listed, entries, sha)
        checked = self.cross_check or bool(known and is_cross_checked(known.stamp))
        name = known.name if known else name
        return Sheet(self.root, name, data, self.stamps, checked, self.operators, guidance)

    def is_new(self, sha: str, catalog: Catalog, entries: Sequence[Entry]) -> bool:
        """The document has no reading or refusal under today's stamp."""
        sheet, known = self.sheet(sha, "", b"", catalog, entries), catalog.documents.get(sha)
        if refusal := catalog.refusals.get(sha):
            return refusal.stamp.removesuffix("x") != sheet.stamp(None).removesuffix("x")
        return known is None or known.stamp != sheet.stamp(known.identity.slug)

    def take(self, sheet: Sheet, read: Read, catalog: Catalog) -> None:
        """Record a reading or a refusal, and the lessons of the document's entries."""
        sha, known = sheet.sha256, catalog.documents.get(sheet.sha256)
        had_entries = known is not None and bool(entries_in(known.stamp))
        if not isinstance(read.entry, Refusal):
            catalog.enter(sha, read.entry)
        else:
            read.entry.location = catalog.refusals[sha].location if sha in catalog.refusals else ()
            catalog.refusals[sha] = read.entry
            if known and had_entries:  # Nothing but its entries had made it a tariff.
                read.entry.location = catalog.documents.pop(sha).location
                (self.root / layout.reading_name(sha, known.stamp)).unlink(missing_ok=True)
        if had_entries or sheet.guidance.entries:
            keep_lessons(self.root, sha, read.lessons, read.operator)


def follow_entries(store: Store, reader: Reader | None = None) -> dict[str, str]:
    """Read anew the documents whose entries have changed, and then those whose lessons have.

    Returns why some of the former could not be.
    """
    changed = _out_of_step(store.catalog, store.decisions)
    if not (changed or reader):
        return {}
    folder = reader.folder if reader else None
    causes = _read_anew(store, reader or Reader(store.root), changed)
    today = Reader(store.root, folder)
    taught = [
        sha
        for sha, known in store.catalog.documents.items()
        if known.stamp.startswith(today.stamps.plain) and sha not in causes
        if today.is_new(sha, store.catalog, store.decisions.of_kind(Entry, sha))
    ]
    _read_anew(store, today, taught)  # A reading whose sheet is gone stands as it is.
    return causes


def _read_anew(store: Store, reader: Reader, documents: list[str]) -> dict[str, str]:
    causes = {}
    for sha in documents:
        try:
            location, data = source_of(store.root, store.catalog, sha)
        except SheetError as error:
            causes[sha] = str(error)
        else:
            entries = store.decisions.of_kind(Entry, sha)
            sheet = reader.sheet(sha, location.name, data, store.catalog, entries)
            reader.take(sheet, read_sheet(sheet), store.catalog)
    return causes


def _out_of_step(catalog: Catalog, decisions: Decisions) -> list[str]:
    """The documents whose entries are not those with which they were read."""
    read = {sha: refusal.stamp for sha, refusal in catalog.refusals.items()}
    read |= {sha: document.stamp for sha, document in catalog.documents.items()}
    wanted = {
        sha: entries_in(stamp_of("", (), decisions.of_kind(Entry, sha), cross_checked=False))
        for sha in read
    }
    return [
        sha
        for sha, stamp in read.items()
        if entries_in(stamp) != wanted[sha] and not stamp.startswith(ADOPTED)
    ]


def source_of(root: Path, catalog: Catalog, sha: str) -> tuple[Location, bytes]:
    """A document from where it was last seen. Raises SheetError if it is not there."""
    known = catalog.documents.get(sha) or catalog.refusals.get(sha)
    if not (known and known.location):
        raise SheetError(
            f"it is not known where the sheet {sha[: layout.SHORT_HASH]} lies; ingest it again"
        )
    location = located(root, known.location)
    data = read_location(location)
    if sha256_of(data) != sha:
        raise SheetError(f"{location}: it has changed since it was read; ingest it again")
    return location, data
