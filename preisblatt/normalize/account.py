"""The record of a reading: how each table was understood, and what stayed in doubt."""

from dataclasses import dataclass, field

from preisblatt.tariff import Finding, Place, Severity


@dataclass(slots=True)
class ColumnAccount:
    """What a column was taken for, and why."""

    heading: str
    role: str
    why: str


@dataclass(slots=True)
class TableAccount:
    """What a table was taken for, and why."""

    title: str
    place: Place | None
    rows: list[list[str]]
    holds: str = "no prices"
    reasons: list[str] = field(default_factory=list)
    columns: list[ColumnAccount] = field(default_factory=list)
    rules: list[str] = field(default_factory=list)
    """The `match` of each rule of the operator file that applies."""


class NotUnderstoodError(Exception):
    """A table looks like what a reader is for, but cannot be read as that. It says why."""


def doubt(
    code: str, message: str, place: Place | None = None, severity: Severity = "review"
) -> Finding:
    """A finding that only the sheet can give, and that `check` therefore keeps."""
    return Finding(code=code, severity=severity, stage="reading", message=message, place=place)
