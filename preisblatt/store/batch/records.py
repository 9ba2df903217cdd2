"""What a run says of each input file, and of itself."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from preisblatt.store.keeping.catalog import Role
from preisblatt.store.reading.locations import Location
from preisblatt.tariff import Verdict
from preisblatt.validate import Share

Outcome = Role | Literal["refused", "skipped"]


class Progress(NamedTuple):
    """How far a run is. It is `waiting` while another one holds the store.

    `ocr` counts the pages of one sheet, and comes between the steps of `reading`.
    """

    stage: Literal["waiting", "reading", "ocr", "writing"]
    done: int = 0
    total: int = 0


@dataclass(frozen=True, slots=True)
class IngestRecord:
    """What became of one input file."""

    source: Location
    sha256: str | None
    outcome: Outcome
    read: bool = False
    """This run read the document; otherwise an earlier one had."""
    error: str | None = None
    """Why it was refused or skipped."""
    tariff: Path | None = None
    """The file that holds its prices: the current tariff, or the one kept beside it."""
    verdict: Verdict | None = None
    """The verdict of the current tariff, if the document is in it."""
    usable: bool = False
    confirmed_prices: Share | None = None
    confirmed_fees: Share | None = None
    open_findings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class IngestRun:
    """One record for each input file, in the order of their paths."""

    records: list[IngestRecord]
    warnings: list[str]
    """What concerns the store, and no input of this run."""
    errors: list[str]
    """Tariffs of earlier runs that had to be written anew, and could not be."""

    @property
    def failed(self) -> bool:
        """A file was refused, or a tariff could not be written."""
        return bool(self.errors) or any(record.outcome == "refused" for record in self.records)

    @property
    def tariffs(self) -> dict[Path, IngestRecord]:
        """The current tariffs that the inputs went into, each with one of its records."""
        return {r.tariff: r for r in self.records if r.tariff and r.verdict}

    @property
    def verdicts(self) -> Counter[Verdict]:
        """How many of those tariffs have each verdict."""
        return Counter(record.verdict for record in self.tariffs.values() if record.verdict)
