"""What the checks found, and what a person decided about it."""

import hashlib
from datetime import date
from typing import Literal

from pydantic import Field

from preisblatt.tariff.base import Model
from preisblatt.tariff.origin import Place, Printed

Severity = Literal["note", "sheet_error", "review"]
FINGERPRINT_LENGTH = 16
# What follows this in a message only spells out what the documents' hashes before it have fixed.
DIFFERENCES = " They differ in: "


class Finding(Model):
    """Something that a person should know about a tariff."""

    code: str
    """The kind of finding, as in `border_jump`."""
    severity: Severity = "review"
    """The verdict that it leads to. A `note` leaves the verdict alone."""
    stage: Literal["reading", "check"] = "check"
    """A `check` finding is made anew from the tariff file. A `reading` one needs the sheet."""
    message: str
    """The finding in plain words, with its figures."""
    values: list[str] = Field(default_factory=list)
    """The paths of the values concerned, as in `slp.energy.3.price`."""
    place: Place | None = None
    """Where on the sheet to look."""
    figures: list[Printed] = Field(default_factory=list)
    """The printed prices that it concerns and that are in no account of the ledger."""

    @property
    def fingerprint(self) -> str:
        """Names this finding with these figures, so that an acceptance covers no other."""
        claim = self.message.partition(DIFFERENCES)[0]
        return hashlib.sha256(f"{self.code}\n{claim}".encode()).hexdigest()[:FINGERPRINT_LENGTH]


class Acceptance(Model):
    """A person's word that certain findings of a certain document have been judged."""

    document: str
    """The `document_id` of the tariff that was judged: the SHA-256 of its source."""
    findings: list[str]
    """The fingerprints of the findings that it covers."""
    reason: str
    """Why the tariff may be used all the same."""
    by: str | None = None
    """Who judged it."""
    on: date | None = None
    """The day of the decision."""


class Correction(Model):
    """A value that a person has set."""

    document: str
    """The SHA-256 of the source that it holds for."""
    path: str
    """What it sets: `operator`, `valid_from`, or a value's path such as `slp.energy.3.price`."""
    value: str | None
    """The new value, in the unit of the field that it sets."""
    was: str | None = None
    """The value as it was read, in the same unit."""
    figure: str | None = None
    """Names the printed figure by its place, so that it is found even under another path."""
    reason: str
    """Why it was set."""
    by: str | None = None
    """Who set it."""
    on: date | None = None
    """The day of the decision."""
