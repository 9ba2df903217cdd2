"""Puts a person's or another program's reading of whole tables into a tariff."""

import os
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from preisblatt.errors import DecisionError, SheetError
from preisblatt.extract import read_bytes
from preisblatt.normalize.account import SheetFigure
from preisblatt.paths import StrPath
from preisblatt.pipeline import Explanation
from preisblatt.store import layout
from preisblatt.store.composing import Candidate, compose
from preisblatt.store.deciding.revising import revise
from preisblatt.store.deciding.verbs import Decided, file_of
from preisblatt.store.decisions.file import load_decisions, validated
from preisblatt.store.decisions.parts import load_parts, parsed_parts, parts_of, plain_parts
from preisblatt.store.decisions.record import Decisions
from preisblatt.store.keeping.catalog import Catalog, Refusal, load_catalog, stored_location
from preisblatt.store.keeping.tariff_files import load, sha256_of
from preisblatt.store.opening.folder import open_store
from preisblatt.store.opening.reader import Reader, source_of
from preisblatt.store.reading.locations import Location
from preisblatt.tariff import Correction, Entry, Parts, Tariff

GivenParts = Parts | Mapping[str, Any] | StrPath


class Workbench:
    """One document of a store, on which parts can be tried without saving them.

    It takes no lock. Its sheet is extracted once, so that each trial is quick.
    """

    def __init__(self, root: Path, sha: str, location: Location, data: bytes) -> None:
        self.root, self.sha, self.location, self.data = root, sha, location, data

    @classmethod
    def of(cls, store: StrPath, sha: str) -> "Workbench":
        """For a document that the store has read or refused. Raises SheetError."""
        root = Path(store).resolve()
        return cls(root, sha, *source_of(root, load_catalog(root), sha))

    def figures(self) -> list[SheetFigure]:
        """Every figure on the sheet, with the factor that its unit has to the tariff's."""
        try:
            return self._explained(self._decisions().of_kind(Entry, self.sha)).figures
        except SheetError:
            return []

    def trial(self, parts: Parts) -> Tariff:
        """The document's own tariff as it would be with these parts entered, and judged."""
        decisions = self._decisions()
        entry = Entry(**dict(parts), document=self.sha, reason="A trial.")
        entries = [*decisions.of_kind(Entry, self.sha), entry]
        corrections = decisions.of_kind(Correction, self.sha)
        kept = Decisions([*entries, *(c for c in corrections if not _is_replaced(c, parts))])
        tariff = self._explained(entries).tariff
        return compose([Candidate(self.sha, tariff)], kept).current or tariff

    def _decisions(self) -> Decisions:
        return load_decisions(self.root / layout.DECISIONS)

    def _explained(self, entries: Sequence[Entry]) -> Explanation:
        sheet = Reader(self.root).sheet(self.sha, self.location.name, self.data, Catalog(), entries)
        return sheet.explained(remember=True)


def enter(
    file: StrPath,
    parts: GivenParts,
    *,
    reason: str,
    by: str | None = None,
    store: StrPath = "tariffs",
    document: str | None = None,
) -> Decided:
    """Enter charges, fees or rates for a document, for this and every later run.

    `file` is a tariff file in a store, or a sheet, which then goes into `store`. `parts` is a TOML
    or JSON file, or its content. `document` is the start of a SHA-256, to choose one source of a
    merged tariff, or with `file` as the store's folder any document that the store has seen.
    Raises DecisionError.
    """
    given = _parts(parts)
    try:
        benches = _workbenches(Path(file), Path(store), document or "")
        bench = (
            min(benches, key=lambda b: _not_printed(b.trial(given))) if benches[1:] else benches[0]
        )
        signature = {"document": bench.sha, "reason": reason, "by": by, "on": date.today()}
        entry = validated("entry", signature | plain_parts(given))
        bench.trial(given)
    except (ValueError, SheetError) as error:
        raise DecisionError(f"{file}: {str(error).removeprefix(f'{file}: ')}") from None
    with open_store(bench.root) as opened:
        known = opened.catalog.documents.get(bench.sha) or opened.catalog.refusals.setdefault(
            bench.sha, Refusal(stamp="", cause="it was not read")
        )
        known.location = stored_location(opened.root, bench.location)
        # An entry of a whole table stands in for the corrections of its values.
        stale = [
            c
            for c in opened.decisions
            if isinstance(c, Correction)
            and bench.sha.startswith(c.document)
            and _is_replaced(c, given)
        ]
        revise(opened, [entry], stale)
        path = file_of(opened, bench.sha)
    return Decided(
        path if Path(file).is_absolute() else Path(os.path.relpath(path)), load(path), []
    )


def draft(file: StrPath) -> Parts:
    """The present reading of a tariff file or a sheet, as parts to start from."""
    from preisblatt.pipeline import explain

    if Path(file).suffix.lower() == ".json":
        return parts_of(load(file))
    read_bytes(Path(file))
    try:
        return parts_of(explain(file).tariff)
    except SheetError:
        return Parts()


def _parts(parts: GivenParts) -> Parts:
    if isinstance(parts, str | os.PathLike):
        return load_parts(Path(parts))
    try:
        return parts if isinstance(parts, Parts) else parsed_parts(parts, Parts)
    except ValueError as error:
        raise DecisionError(f"parts: {error}") from None


def _workbenches(file: Path, store: Path, start: str) -> list[Workbench]:
    """The documents that a file may mean."""
    if file.is_dir():
        catalog = load_catalog(file)
        root, known = file, [*catalog.documents, *catalog.refusals] if start else []
    elif file.suffix.lower() == ".json":
        root, known = layout.split_path(file)[0], [source.sha256 for source in load(file).sources]
        if not (root / layout.CATALOG).is_file():
            raise ValueError("it lies in no store; `preisblatt ingest` its sheet, and enter there")
    else:
        data = read_bytes(file)
        return [Workbench(store.resolve(), sha256_of(data), Location(file), data)]
    if not (chosen := [sha for sha in dict.fromkeys(known) if sha.startswith(start.lower())]):
        raise ValueError(
            f"it has no document {start}" if start else "give a tariff file or a sheet"
        )
    return [Workbench.of(root, sha) for sha in chosen]


def _not_printed(tariff: Tariff) -> int:
    return sum(finding.code == "not_on_the_sheet" for finding in tariff.findings)


def _is_replaced(correction: Correction, parts: Parts) -> bool:
    starts = tuple(f"{subject}." for subject in parts.subjects)
    is_particular = correction.path in ("operator", "valid_from", "status")
    return correction.path.startswith(starts) or bool(
        is_particular and getattr(parts, correction.path)
    )
