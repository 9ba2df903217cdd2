"""The record of a reading: what each table and each price was taken for."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

from preisblatt.tariff import Finding, Place, Printed, Severity

Account = Literal["value", "twin", "example", "aside", "open"]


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


@dataclass(frozen=True, slots=True)
class LedgerEntry:
    """One price of a sheet, and its account."""

    text: str
    value: Decimal
    place: Place | None
    account: Account
    reason: str
    """The path of the value, or why the price is set aside or open."""

    def printed(self) -> Printed:
        return Printed(text=self.text, value=self.value, place=self.place)


class SheetFigure(NamedTuple):
    """Any figure of a sheet, price or not, with what its printed unit says."""

    text: str
    value: Decimal
    place: Place | None
    factor: Decimal
    """Turns `value` into kWh, kW, ct/kWh, €/kW or €."""
    period: str | None
    """The time that it is for, where its unit names one, as in `month`."""
    row: str = ""
    """In a table, the cells on its left, as printed."""
    column: str = ""
    """In a table, its column's headings, as printed."""
    before: str = ""
    """The text before it in its own cell or paragraph, as printed."""
    section: str = ""
    """The title that it stands under."""


class Posting(NamedTuple):
    """A reader's word on the account of the figure with this key."""

    key: object
    account: Account
    reason: str = ""


def figure_key(printed: Printed) -> object:
    """Names one figure. Cells on one line have equal places, but each has an object of its own."""
    return id(printed.place), printed.value


class NotUnderstoodError(Exception):
    """A table looks like what a reader is for, but cannot be read as that. It says why."""


def doubt(
    code: str, message: str, place: Place | None = None, severity: Severity = "review"
) -> Finding:
    """A finding that only the sheet can give, and that `check` therefore keeps."""
    return Finding(code=code, severity=severity, stage="reading", message=message, place=place)
