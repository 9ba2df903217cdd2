"""Charges, fees and rates as a person or another program has read them from a sheet."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from preisblatt.tariff.base import Customer, Model, Number, Quantity, Status
from preisblatt.tariff.charge import SigmoidTerms, charge_key, require_prices_for
from preisblatt.tariff.fee import ConcessionTerms, FeeKind, FeeTerms


class TierPart(Model):
    """One row of a price table, in the units of the tariff file."""

    name: str | None = None
    """The sheet's name for the tier."""
    lower: Number | None = None
    """The lower bound, in kWh a year or kW. It may be left out."""
    up_to: Number | None = None
    """The inclusive upper bound. Left out, it is one less than the next `lower`, or open."""
    base: Number | None = None
    """In € a year. Left out, it is 0, or for zones the sum of the lower zones."""
    covered: Number | None = None
    """The quantity that the base pays for. Left out, it follows from the model."""
    price: Number
    """Net, in ct/kWh for energy and in €/kW a year for capacity."""


class ChargePart(Model):
    """It replaces the charge for its customer, quantity and area."""

    customer: Customer
    """`slp` without load metering, `rlm` with it."""
    quantity: Quantity
    """`energy` is priced in ct/kWh, and `capacity` in €/kW a year."""
    area: str | None = None
    """Only where the sheet prices several network areas."""
    model: Literal["steps", "zones", "sigmoid", "none"]
    """`none` says that the sheet has no such charge, though one was read."""
    top_continues: bool = False
    """The sheet says that the top tier also prices what lies above its bound."""
    tiers: list[TierPart] = Field(default_factory=list)
    """For steps and zones, in rising order."""
    sigmoid: SigmoidTerms | None = None
    """For the model sigmoid."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        require_prices_for(self.model, has_tiers=bool(self.tiers), has_sigmoid=bool(self.sigmoid))
        return self

    @property
    def key(self) -> str:
        """As `Charge.key`."""
        return charge_key(self.customer, self.quantity, self.area)


class FeePart(FeeTerms):
    """One price for metering or a service."""

    kind: FeeKind
    """`operation`, `reading`, `billing` and `device` enter a bill. `service` and `other` do not."""


class Parts(Model):
    """What `preisblatt enter` puts into a tariff. Whatever is left out stays as it was read."""

    operator: Annotated[str, Field(pattern=r"[^\W\d]")] | None = None
    """The operator's name."""
    valid_from: date | None = None
    """The first day on which the prices hold."""
    status: Status | None = None
    """Whether the prices are provisional or final."""
    charges: list[ChargePart] = Field(default_factory=list)
    """The charges to put in; others stay."""
    fees: list[FeePart] | None = None
    """If given, these are all the fees."""
    concession_fees: list[ConcessionTerms] | None = None
    """If given, these are all the rates."""

    @model_validator(mode="after")
    def _has_each_charge_once(self) -> Self:
        keys = [charge.key for charge in self.charges]
        if twice := next((key for key in keys if keys.count(key) > 1), None):
            raise ValueError(f"`charges` has {twice} twice")
        return self

    @property
    def subjects(self) -> set[str]:
        """What they replace: the keys of charges, `fees` and `concession_fees`."""
        lists = (name for name in ("fees", "concession_fees") if getattr(self, name) is not None)
        return {*(charge.key for charge in self.charges), *lists}

    def then(self, later: "Parts") -> "Parts":
        """These parts, with the later ones in the place of those that they replace."""
        given = {name: x for name in Parts.model_fields if (x := getattr(later, name)) is not None}
        charges = {charge.key: charge for charge in (*self.charges, *later.charges)}
        own = {name: getattr(self, name) for name in Parts.model_fields}
        return Parts(**(own | given | {"charges": list(charges.values())}))


class Entry(Parts):
    """Parts that a person has entered for a document."""

    document: str
    """The SHA-256 of the source that they hold for."""
    reason: str
    """Why they were entered."""
    by: str | None = None
    """Who entered them."""
    on: date | None = None
    """The day of the decision."""

    @property
    def parts(self) -> Parts:
        """What was entered, without who did so and why."""
        return Parts(**{name: getattr(self, name) for name in Parts.model_fields})
