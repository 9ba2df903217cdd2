"""A document that competes for a slot."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from preisblatt.store.composing.likeness import figures
from preisblatt.store.filing.neighbours import Filing
from preisblatt.store.layout import SHORT_HASH
from preisblatt.tariff import Tariff


@dataclass(eq=False)
class Candidate:
    """A document with its own tariff, to which a person's decisions are applied."""

    document: str
    tariff: Tariff
    replaced_by: str | None = None
    """The document that has since been found at this one's path."""
    filing: Filing | None = None
    """What the store makes of its operator, where that is not what was read."""
    copies: list["Candidate"] = field(default_factory=list)
    """The documents that say nothing which this one does not."""

    figures_as_read: frozenset[Hashable] = field(init=False)
    """Its figures before any correction."""

    def __post_init__(self) -> None:
        self.figures_as_read = figures(self.tariff)

    def __str__(self) -> str:
        name = self.tariff.source.name if self.tariff.source else "a tariff file"
        return f"{name} ({self.document[:SHORT_HASH]})"

    @cached_property
    def figures(self) -> frozenset[Hashable]:
        return figures(self.tariff)

    @property
    def twins(self) -> list["Candidate"]:
        """This document, and the copies that have all of its figures."""
        own = (self.figures, self.figures_as_read)
        return [self, *(copy for copy in self.copies if copy.figures in own)]

    @property
    def issued(self) -> date | None:
        return self.tariff.issued

    def why_later_than(self, other: "Candidate") -> str | None:
        """What shows that this document is a later one than the other, if anything does."""
        if self.issued and other.issued and self.issued != other.issued:
            later = self.issued > other.issued
            return f"it was issued on {self.issued}, the other on {other.issued}" if later else None
        documents = {twin.document for twin in self.twins}
        if any(twin.replaced_by in documents for twin in other.twins):
            return "it took the other's place under the same file name"
        return None
