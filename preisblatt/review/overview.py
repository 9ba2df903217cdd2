"""The list that the page opens with."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Self

from preisblatt.review.labels import UNREADABLE, VERDICTS
from preisblatt.review.lacking import lacking
from preisblatt.review.sheet import worst_first
from preisblatt.tariff import Tariff, slugify
from preisblatt.validate import Share, confirmed_shares

# Hex digits of the path's hash that keep equally named tariff files apart.
NAME_HASH_LENGTH = 8


@dataclass(frozen=True, slots=True)
class Entry:
    """One row of the list."""

    file: Path
    operator: str
    verdict: str
    headline: str
    """The worst finding, or why the file cannot be loaded."""
    valid_from: date | None = None
    status: str = ""
    accepted: bool = False
    corrected: bool = False
    entered: bool = False
    findings: int = 0
    prices: Share | None = None
    fees: Share | None = None
    lacks: tuple[str, ...] = ()
    """The titles of the usual charges that it does not have."""

    @classmethod
    def of(cls, file: Path, tariff: Tariff) -> Self:
        """The row of a validated tariff."""
        findings = [finding for finding in worst_first(tariff) if finding.severity != "note"]
        prices, fees = confirmed_shares(tariff)
        return cls(
            file=file,
            operator=tariff.operator.name if tariff.operator else "Unknown operator",
            verdict=tariff.verdict,
            headline=findings[0].message if findings else "",
            valid_from=tariff.valid_from,
            status=tariff.status,
            accepted=bool(findings) and tariff.usable,
            corrected=bool(tariff.corrections),
            entered=bool(tariff.entries),
            findings=len(findings),
            prices=prices,
            fees=fees,
            lacks=tuple(charge.title for charge in lacking(tariff)),
        )

    @classmethod
    def unreadable(cls, file: Path, error: str) -> Self:
        return cls(file=file, operator=file.name, verdict=UNREADABLE, headline=error)

    @property
    def rank(self) -> int:
        """Lower is worse. Within a verdict, what is still open comes before what was accepted."""
        return 2 * list(VERDICTS).index(self.verdict) + self.accepted

    @property
    def name(self) -> str:
        """The sheet's anchor and file name: ASCII, and the same in each run."""
        digest = hashlib.sha256(os.fsencode(self.file)).hexdigest()[:NAME_HASH_LENGTH]
        return f"{slugify(self.operator)}-{self.valid_from or 'undated'}-{digest}"


def in_order(entries: Iterable[Entry]) -> list[Entry]:
    """Worst verdict first, then by operator and date."""
    return sorted(
        entries, key=lambda e: (e.rank, slugify(e.operator), e.valid_from or date.min, e.file)
    )
