"""Makes the catalog agree with the store's files, whatever was killed, deleted or copied in."""

import os
from collections.abc import Iterator
from pathlib import Path

from preisblatt.errors import TariffFileError
from preisblatt.store import layout
from preisblatt.store.decisions.file import add_decisions, load_decisions
from preisblatt.store.decisions.record import Decision
from preisblatt.store.keeping.catalog import Catalog, Slot, describe
from preisblatt.store.keeping.tariff_files import DRAFT_NAME, digest, load, save
from preisblatt.tariff import Tariff
from preisblatt.validate import revalidate

# The stamp of a reading that was taken from a tariff file. No run has it, so the sheet is read
# again as soon as it is seen.
ADOPTED = "adopted"


def recover(root: Path, catalog: Catalog, stamps: tuple[str, ...]) -> None:
    """Update the catalog. Readings that a killed run left under one of `stamps` are taken over."""
    names = list(_sweep(root))
    readings = _readings(root)
    _forget_lost_readings(catalog, readings)
    for sha, stamp in sorted(readings):
        known = catalog.documents.get(sha)
        if known is None or (not known.stamp.startswith(stamps) and stamp.startswith(stamps)):
            _take_over(root, catalog, sha, stamp)
    listed = {name for slot in catalog.slots.values() for name in slot.files}
    for name in sorted(set(names) - listed):
        _adopt(root, catalog, name)


def remove_old_readings(root: Path, catalog: Catalog) -> None:
    """Delete each reading that a newer one of the same document has replaced."""
    for sha, stamp in replaced_readings(root, catalog):
        (root / layout.reading_name(sha, stamp)).unlink()


def replaced_readings(root: Path, catalog: Catalog) -> list[tuple[str, str]]:
    """The document and stamp of each reading that is not the catalog's."""
    known = catalog.documents
    return sorted(
        (s, stamp) for s, stamp in _readings(root) if s in known and known[s].stamp != stamp
    )


def _sweep(root: Path) -> Iterator[str]:
    """Delete the drafts of killed runs, and name the files that look like current tariffs."""
    for folder in _entries(root):
        for name in _entries(root / folder):
            if name == layout.SUPERSEDED or f"{folder}/{name}" == layout.DISPLACED:
                _entries(root / folder / name)
            elif layout.TARIFF_NAME.fullmatch(name):
                yield f"{folder}/{name}"


def _entries(folder: Path) -> list[str]:
    """The names in a folder, after its drafts are deleted."""
    try:
        names = os.listdir(folder)  # noqa: PTH208 (a Path for each name takes most of the time)
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return []
    for draft in filter(DRAFT_NAME.fullmatch, names):
        (folder / draft).unlink(missing_ok=True)
    return [name for name in names if not DRAFT_NAME.fullmatch(name)]


def _readings(root: Path) -> set[tuple[str, str]]:
    matches = map(layout.READING_NAME.fullmatch, _entries(root / layout.READINGS))
    return {(match["document"], match["stamp"]) for match in matches if match}


def _forget_lost_readings(catalog: Catalog, readings: set[tuple[str, str]]) -> None:
    """Their slots are forgotten too, so that the tariff files are adopted and not removed."""
    lost = {sha for sha, known in catalog.documents.items() if (sha, known.stamp) not in readings}
    for sha in lost:
        del catalog.documents[sha]
    for name, slot in list(catalog.slots.items()):
        if not slot.roles.keys() <= catalog.documents.keys():
            del catalog.slots[name]


def _take_over(root: Path, catalog: Catalog, sha: str, stamp: str) -> None:
    try:
        document = describe(load(root / layout.reading_name(sha, stamp)), stamp)
    except TariffFileError:
        return
    catalog.enter(sha, document)


def _adopt(root: Path, catalog: Catalog, name: str) -> None:
    """Take a tariff file that the catalog lacks for a document, so that it is never overrun."""
    try:
        tariff = revalidate(load(root / name))
    except TariffFileError:
        return
    content = digest((root / name).read_bytes())
    sha = tariff.document_id if tariff.source else content
    document = describe(tariff, ADOPTED)
    if layout.slot_name(document.identity, sha) != name:
        return
    if not set(document.made_of or [sha]) <= catalog.documents.keys():
        _import_decisions(root / layout.DECISIONS, tariff)
        save(tariff, root / layout.reading_name(sha, ADOPTED))
        catalog.documents.setdefault(sha, document)
    is_edited = any(finding.code == "not_as_printed" for finding in tariff.findings)
    slot = catalog.slots.setdefault(name, Slot())
    slot.inputs, slot.files[name] = "", "" if is_edited else content


def _import_decisions(path: Path, tariff: Tariff) -> None:
    """A tariff file that came without its store brings the decisions that it embeds."""
    recorded = load_decisions(path)
    embedded: list[Decision] = [*tariff.entries, *tariff.corrections, *tariff.acceptances]
    if new := [decision for decision in embedded if not recorded.on(decision.document)]:
        add_decisions(path, new)
