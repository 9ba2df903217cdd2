"""The steps of a run: survey the inputs, read what is new, publish what has changed."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from preisblatt.paths import StrPath
from preisblatt.store.batch.records import IngestRun, Progress
from preisblatt.store.batch.reporting import Diary, Reporter, first_of_each
from preisblatt.store.keeping.catalog import stored_location
from preisblatt.store.keeping.readings import Sheet, read_sheet
from preisblatt.store.layout import SHORT_HASH
from preisblatt.store.limits import SECONDS_FOR_A_SHEET
from preisblatt.store.opening.folder import Store, open_store
from preisblatt.store.opening.reader import Reader, follow_entries
from preisblatt.store.publishing.slots import publish
from preisblatt.store.reading.inputs import Input, contents, survey
from preisblatt.store.reading.jobs import Failure
from preisblatt.store.reading.pool import Pool, available_cores
from preisblatt.tariff import Entry


def ingest(
    paths: StrPath | Iterable[StrPath],
    output: StrPath = "tariffs",
    *,
    jobs: int | None = None,
    operators: StrPath | None = None,
    cross_check: bool = False,
    timeout: float = SECONDS_FOR_A_SHEET,
    progress: Callable[[Progress], None] = lambda _: None,
) -> IngestRun:
    """Read files, folders and ZIP archives into the store `output`, doing only what is new.

    `jobs` is the number of workers, by default one for each core. With 0, sheets are read in this
    process, with no limit on time or memory. `timeout` is in seconds for one sheet.

    A bad sheet is a record, and never an exception. A bad operator or decisions file raises a
    PreisblattError, and a full disk an OSError; the next run completes the work.
    """
    if (jobs is not None and jobs < 0) or not timeout > 0:
        raise ValueError("jobs must not be negative, and timeout must be positive")
    named = [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(p) for p in paths]
    reader = Reader(
        Path(output).resolve(),
        None if operators is None else Path(operators),
        cross_check=cross_check,
    )
    size = available_cores() if jobs is None else jobs
    with (
        open_store(Path(output), reader.stamps, lambda: progress(Progress("waiting"))) as store,
        Pool(size, timeout, lambda page: progress(Progress("ocr", *page))) as pool,
    ):
        inputs = survey(named, store.root)
        run = _Run(store, pool, reader, progress)
        run.read(inputs)
        run.note_locations(inputs)
        for sha, cause in follow_entries(store, reader).items():
            run.diary.warnings.append(
                f"the entries for {sha[:SHORT_HASH]} were not applied: {cause}"
            )
        store.carry_decisions_over()
        run.publish(inputs)
        result = Reporter(store, run.diary, Path(output), named).report(inputs)
        run.note_refusals(result)
        return result


@dataclass
class _Run:
    store: Store
    pool: Pool
    reader: Reader
    progress: Callable[[Progress], None]
    diary: Diary = field(default_factory=Diary)

    def read(self, inputs: Sequence[Input]) -> None:
        """Read each document that has no reading or refusal under today's stamp."""
        catalog = self.store.catalog
        catalog.refusals = {
            s: r for s, r in catalog.refusals.items() if r.location or r.stamp in self.reader.stamps
        }
        wanted = {sha: item for sha, item in first_of_each(inputs).items() if self._is_new(sha)}
        results = self.pool.run(read_sheet, self._sheets(wanted))
        for done, (sheet, result) in enumerate(results, 1):
            self.diary.read.add(sheet.sha256)
            if isinstance(result, Failure):
                self.diary.failed_documents[sheet.sha256] = result.cause
            else:
                self.reader.take(sheet, result, catalog)
            self.progress(Progress("reading", done, len(wanted)))
        for sha in wanted.keys() - self.diary.read:
            self.diary.failed_documents[sha] = "it changed during the run"

    def note_locations(self, inputs: Sequence[Input]) -> None:
        """Record where each document lies, and which ones have given way to another."""
        documents = self.store.catalog.documents
        found = {
            stored_location(self.store.root, item.location): item.sha256
            for item in inputs
            if item.sha256 in documents
        }
        first = {sha: location for location, sha in sorted(found.items(), reverse=True)}
        for sha, document in documents.items():
            if sha in first:
                document.replaced_by = None
                if found.get(document.location) != sha:
                    document.location = first[sha]
            elif document.location in found:
                document.replaced_by = found[document.location]

    def note_refusals(self, result: IngestRun) -> None:
        """Record where the files lie that should have been sheets, for a person to look at."""
        for record in result.records:
            refusal = self.store.catalog.refusals.get(record.sha256 or "")
            if refusal and record.outcome == "refused":
                refusal.location = stored_location(self.store.root, record.source)

    def publish(self, inputs: Sequence[Input]) -> None:
        """Write the tariff files that are out of date."""
        homes = {sha: name for name, slot in self.store.catalog.slots.items() for sha in slot.roles}
        due = self.store.due({item.sha256 for item in inputs if item.sha256})
        # A tariff that moves is written to its new slot before its old one is cleared.
        results = chain(
            self.pool.run(publish, [order for order in due if order.documents]),
            self.pool.run(publish, [order for order in due if not order.documents]),
        )
        for done, (order, result) in enumerate(results, 1):
            if isinstance(result, Failure):
                self.diary.failed_slots[order.name] = result.cause
            else:
                self.store.enter(order.name, result.slot)
                left = sorted(
                    {homes[sha] for sha in order.documents if sha in homes} - {order.name}
                )
                moves = [
                    f"it has moved from {name} to {order.name}, with its decisions" for name in left
                ]
                self.diary.slot_warnings[order.name] = [*moves, *result.warnings]
            self.progress(Progress("writing", done, len(due)))

    def _is_new(self, sha: str) -> bool:
        return self.reader.is_new(sha, self.store.catalog, self.store.decisions.of_kind(Entry, sha))

    def _sheets(self, wanted: dict[str, Input]) -> Iterator[Sheet]:
        """Each file is opened once, however many of the documents it holds."""
        pending = dict(wanted)
        for path in sorted({item.location.path for item in wanted.values()}):
            for found, data in contents(path):
                if found.sha256 and (item := pending.pop(found.sha256, None)):
                    sha, catalog = found.sha256, self.store.catalog
                    entries = self.store.decisions.of_kind(Entry, sha)
                    yield self.reader.sheet(sha, item.location.name, data, catalog, entries)
