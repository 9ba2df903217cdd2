"""Network charges: what a delivery point pays for energy and for capacity."""

from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from preisblatt.tariff.base import (
    CENT,
    ONE,
    ZERO,
    Customer,
    Model,
    Number,
    Quantity,
    cents,
    last_digit,
)
from preisblatt.tariff.origin import Place, Sourced

QUANTITY_UNITS: dict[Quantity, str] = {"energy": "kWh", "capacity": "kW"}
PRICE_UNITS: dict[Quantity, str] = {"energy": "ct/kWh", "capacity": "€/kW"}
EUROS_PER_PRICE_UNIT: dict[Quantity, Decimal] = {"energy": CENT, "capacity": ONE}


class Tier(Sourced):
    """One row of a price table. It costs base + price × (x − covered)."""

    name: str | None = None
    """The sheet's name for the tier."""
    lower: Number | None = None
    """The lower bound as printed, in kWh a year or kW. It is checked, but never priced with."""
    up_to: Number | None
    """The inclusive upper bound in kWh a year or kW; null for an open top."""
    base: Number
    """Fixed part in € a year. For zones without a printed base, the sum of the lower zones."""
    covered: Number = ZERO
    """The quantity that the base pays for, in kWh a year or kW; 0 for steps."""
    price: Number
    """Net price, in ct/kWh for energy and in €/kW a year for capacity."""

    @property
    def step(self) -> Decimal:
        """How far above the bound below it a tier may start: one unit, as `lower` is printed."""
        origin = self.origins.get("lower")
        return max(last_digit(origin.value) * origin.factor, ONE) if origin else ONE


class SigmoidTerms(Model):
    """The price of one unit is transport + local / (1 + (x / turning_point) ^ exponent)."""

    local: Number
    """Briefmarke Ortsverteilnetz, in ct/kWh or €/kW a year."""
    transport: Number
    """Briefmarke Ortstransportnetz, in ct/kWh or €/kW a year."""
    turning_point: Annotated[Number, Field(gt=0)]
    """Wendepunkt, in kWh a year or kW."""
    exponent: Annotated[Number, Field(gt=0, le=100)]
    """The exponent; it has no unit."""
    decimals: Annotated[int, Field(ge=0, le=12)] | None = None
    """The price of one unit is rounded half up to so many decimals before it is multiplied."""


class Sigmoid(SigmoidTerms, Sourced):
    """The price of one unit is transport + local / (1 + (x / turning_point) ^ exponent)."""


def charge_key(customer: Customer, quantity: Quantity, area: str | None) -> str:
    """A charge's name in the path of a value: `slp.energy`, or `Nord/rlm.capacity`."""
    return f"{area + '/' if area else ''}{customer}.{quantity}"


def require_prices_for(model: str, *, has_tiers: bool, has_sigmoid: bool) -> None:
    """Raises ValueError unless a charge has the prices that its model needs, and no others."""
    if (model == "sigmoid") != has_sigmoid:
        raise ValueError("`sigmoid` must be given for the model sigmoid, and only for it")
    if (model in ("steps", "zones")) != has_tiers:
        raise ValueError("`tiers` must be given for steps and zones, and only for them")


class Charge(Model):
    """The prices for one quantity of one customer class in one network area."""

    customer: Customer
    """`slp` without load metering, `rlm` with it."""
    quantity: Quantity
    """`energy`: bounds in kWh a year, prices in ct/kWh. `capacity`: kW, and €/kW a year."""
    area: str | None = None
    """The network area's name, where the sheet prices several."""
    model: Literal["steps", "zones", "sigmoid"]
    """`steps` prices the whole quantity, `zones` the excess, `sigmoid` follows a formula."""
    quantity_unit: str = ""
    """The unit of bounds, covered quantities and the turning point; it follows from `quantity`."""
    price_unit: str = ""
    """The unit of prices; it follows from `quantity`."""
    tiers: list[Tier] = Field(default_factory=list)
    """The tiers in rising order; empty for `sigmoid`."""
    sigmoid: Sigmoid | None = None
    """The formula's parameters; null unless the model is `sigmoid`."""
    top_continues: bool = False
    """The sheet says that the top tier also prices what lies above its bound."""
    place: Place | None = None
    """Where the table starts."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        require_prices_for(self.model, has_tiers=bool(self.tiers), has_sigmoid=bool(self.sigmoid))
        for field, units in (("quantity_unit", QUANTITY_UNITS), ("price_unit", PRICE_UNITS)):
            if getattr(self, field) not in ("", units[self.quantity]):
                raise ValueError(f"`{field}` of {self.quantity} must be {units[self.quantity]}")
            setattr(self, field, units[self.quantity])
        return self

    @property
    def key(self) -> str:
        """Its `charge_key`."""
        return charge_key(self.customer, self.quantity, self.area)

    @property
    def title(self) -> str:
        """The charge's name in a message: `SLP energy`, or `RLM capacity (Nord)`."""
        return f"{self.customer.upper()} {self.quantity}{f' ({self.area})' if self.area else ''}"

    @property
    def euros(self) -> Decimal:
        """Euros in one unit of the price."""
        return EUROS_PER_PRICE_UNIT[self.quantity]

    @property
    def has_derived_bases(self) -> bool:
        """Zones that were read from a sheet which prints no running totals."""
        return (
            self.model == "zones"
            and all("price" in tier.origins for tier in self.tiers)
            and not any("base" in tier.origins for tier in self.tiers[1:])
        )

    def derive_bases(self) -> None:
        """Set each zone's base to the sum of the zones below it."""
        for below, tier in pairwise(self.tiers):
            tier.covered = below.up_to or ZERO
            total = below.base + (tier.covered - below.covered) * below.price * self.euros
            tier.base = cents(total) if total == cents(total) else total.normalize()

    def with_tier(self, index: int, **changes: Any) -> "Charge":
        """A copy with one tier changed. Derived bases follow the change."""
        tiers = [tier.model_copy() for tier in self.tiers]
        tiers[index] = tiers[index].model_copy(update=changes)
        copy = self.model_copy(update={"tiers": tiers})
        if self.has_derived_bases:
            copy.derive_bases()
        return copy
