"""The result of a comparison. `model_dump(mode="json")` gives what `diff --json` prints."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, PlainSerializer

from preisblatt.tariff import Status, Tariff, Value, Verdict, plain
from preisblatt.tariff.base import Model

Figure = Annotated[Decimal, PlainSerializer(plain, return_type=str, when_used="json")]
Section = Literal["terms", "charges", "fees", "concession_fees"]


def percent_change(old: Decimal | None, new: Decimal | None) -> Decimal | None:
    """The change in percent of the old figure, to one decimal; None where it has no meaning."""
    if not old or new is None:
        return None
    tenths = ((new - old) * 1000 / abs(old)).to_integral_value(ROUND_HALF_UP)
    return Decimal(int(tenths)).scaleb(-1)


class Change(Model):
    """One thing that is different."""

    section: Section
    kind: Literal["added", "removed", "changed"] = "changed"
    subject: str
    """What it concerns, as in `SLP energy, tier 3`."""
    field: str | None = None
    """The field that changed; null where the whole subject was added or removed."""
    old: str | None = None
    new: str | None = None
    unit: str = ""
    percent: Figure | None = None
    confirmed: bool | None = None
    """Whether the new sheet's arithmetic confirms the new figure; null if none is printed."""

    @classmethod
    def of_value(cls, section: Section, subject: str, old: Value, new: Value) -> Self:
        """The change from one number to another in the same unit."""
        return cls(
            section=section,
            subject=subject,
            field=new.field,
            old=None if old.number is None else plain(old.number),
            new=None if new.number is None else plain(new.number),
            unit=new.unit,
            percent=percent_change(old.number, new.number),
            confirmed=bool(new.origin.evidence) if new.origin else None,
        )

    @classmethod
    def added(cls, section: Section, subject: str, description: str) -> Self:
        return cls(section=section, kind="added", subject=subject, new=description)

    @classmethod
    def removed(cls, section: Section, subject: str, description: str) -> Self:
        return cls(section=section, kind="removed", subject=subject, old=description)


class BillEffect(Model):
    """A typical customer's net bill in € a year under both tariffs."""

    customer: str
    kwh: int
    kw: int | None
    area: str | None
    parts: list[str]
    """What both amounts hold: `network`, `metering`, `concession`."""
    old: Figure | None
    """Null where the tariff cannot price the customer; `notes` says why."""
    new: Figure | None
    difference: Figure | None
    percent: Figure | None
    confirmed: bool
    """The sheets' own arithmetic confirms every price in both bills."""
    notes: list[str]


class Side(Model):
    """Names one tariff of a comparison, and says how far it can be trusted."""

    file: str | None
    operator: str | None
    valid_from: date | None
    status: Status
    verdict: Verdict
    usable: bool

    @classmethod
    def of(cls, tariff: Tariff, file: str | None = None) -> Self:
        return cls(
            file=file,
            operator=tariff.operator.name if tariff.operator else None,
            valid_from=tariff.valid_from,
            status=tariff.status,
            verdict=tariff.verdict,
            usable=tariff.usable,
        )


class TariffDiff(Model):
    """One tariff against another."""

    old: Side
    new: Side
    changes: list[Change]
    bills: list[BillEffect]
    warnings: list[str]
    """Reasons not to take the figures at face value."""


class Comparison(Model):
    """Two files or two folders against each other."""

    pairs: list[TariffDiff] = Field(default_factory=list)
    only_old: list[Side] = Field(default_factory=list)
    only_new: list[Side] = Field(default_factory=list)
    errors: list[str] = Field(default_factory=list)
    """One line for each file in a folder that could not be loaded."""
