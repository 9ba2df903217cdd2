"""A store's decisions, and those among them that concern one document."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import TypeVar

from preisblatt.store.layout import SHORT_HASH
from preisblatt.tariff import Acceptance, Correction, Entry
from preisblatt.tariff.base import Model


class Withdrawal(Model):
    """A person's word that a document is not to be used."""

    document: str
    reason: str
    by: str | None = None
    on: date | None = None


Decision = Correction | Entry | Acceptance | Withdrawal
Kind = TypeVar("Kind", Correction, Entry, Acceptance, Withdrawal)


class Decisions:
    """Decisions by document. A decision may name its document by the start of the hash."""

    def __init__(self, decisions: Iterable[Decision] = ()) -> None:
        self._by_start: dict[str, list[Decision]] = defaultdict(list)
        for decision in decisions:
            self._by_start[decision.document[:SHORT_HASH]].append(decision)

    def __iter__(self) -> Iterator[Decision]:
        for decisions in self._by_start.values():
            yield from decisions

    def on(self, document: str) -> list[Decision]:
        """The decisions on a document, each with its full hash."""
        return [
            decision.model_copy(update={"document": document})
            for decision in self._by_start.get(document[:SHORT_HASH], ())
            if document.startswith(decision.document)
        ]

    def of_kind(self, kind: type[Kind], document: str) -> list[Kind]:
        """The decisions of one kind on a document."""
        return [decision for decision in self.on(document) if isinstance(decision, kind)]
