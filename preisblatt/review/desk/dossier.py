"""One case, opened: its tariff and its documents."""

import threading
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from preisblatt.errors import DecisionError
from preisblatt.normalize.account import SheetFigure
from preisblatt.review.desk.cases import Case, Queue
from preisblatt.review.sources import SourceFinder, Whereabouts
from preisblatt.store import layout, load
from preisblatt.store.deciding import Workbench
from preisblatt.store.opening.reader import source_of
from preisblatt.tariff import Parts, Tariff
from preisblatt.validate import revalidate

# A request waits for the extraction that another has begun, which for a scan takes seconds.
_READING: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)


class OutdatedError(DecisionError):
    """What the user has looked at is no longer what the store holds."""

    def __init__(self, what: str) -> None:
        super().__init__(f"{what} changed since this page was opened; load it again")


@dataclass(frozen=True)
class Dossier:
    queue: Queue
    case: Case

    @property
    def root(self) -> Path:
        return self.queue.root

    @property
    def file(self) -> Path:
        """The current tariff, or the store's folder for a refused file."""
        return self.root / (self.case.slot or "")

    @cached_property
    def tariff(self) -> Tariff:
        """For a refused file, what would stay of its reading beside any entry."""
        if self.case.slot:
            return revalidate(load(self.file))
        reading = self.trial(self.case.document, Parts())
        return reading.model_copy(update={"entries": []})

    @property
    def documents(self) -> list[str]:
        """Those that the tariff is made of."""
        return [source.sha256 for source in self.tariff.sources] or [self.case.document]

    def file_of(self, document: str) -> Path:
        """The tariff file that holds one of the case's documents."""
        assert self.case.slot
        kept = layout.superseded_name(self.case.slot, document)
        return (
            self.root / kept
            if kept in self.queue.catalog.slots[self.case.slot].files
            else self.file
        )

    def sources(self, tariff: Tariff) -> dict[int | None, Whereabouts]:
        """A tariff's documents, keyed as `Place.source` counts them."""
        finder = SourceFinder(())
        numbered = [(None, tariff.source), *enumerate(tariff.further_sources)]
        return {
            index: finder.find(source, self.queue.location(source.sha256), self.file)
            for index, source in numbered
            if source
        }

    def figures(self, document: str) -> list[SheetFigure]:
        """Every figure of a document. Raises SheetError if it is no longer there."""
        with _READING[document]:
            return self._workbench(document).figures()

    def trial(self, document: str, parts: Parts) -> Tariff:
        """A document's own tariff, were these parts entered. Raises SheetError."""
        with _READING[document]:
            return self._workbench(document).trial(parts)

    def _workbench(self, document: str) -> Workbench:
        return Workbench(self.root, document, *source_of(self.root, self.queue.catalog, document))
