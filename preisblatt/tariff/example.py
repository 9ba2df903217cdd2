"""A sheet's worked example (Beispielrechnung): what it assumes, quotes and prints."""

from typing import Literal

from pydantic import Field

from preisblatt.tariff.base import (
    ConcessionGroup,
    Customer,
    Device,
    MeterType,
    Model,
    Number,
    Quantity,
    Reading,
)
from preisblatt.tariff.origin import Place

Outcome = Literal["reproduced", "quotes_other_prices", "differs", "not_understood"]


class Point(Model):
    """The delivery point of an example, in the arguments of `calculate`."""

    kwh: Number | None = None
    """Energy in kWh a year."""
    kw: Number | None = None
    """The yearly peak in kW."""
    customer: Customer | None = None
    """The customer class."""
    area: str | None = None
    """The network area."""
    meter: str | None = None
    """The meter size, as in `G4`."""
    meter_type: MeterType | None = None
    """The meter type."""
    reading: Reading | None = None
    """How often the meter is read."""
    devices: list[Device] = Field(default_factory=list)
    """Devices beside the meter."""
    choose: list[str] = Field(default_factory=list)
    """Labels of the fees that it takes, where the other arguments leave several."""
    concession: ConcessionGroup | None = None
    """The group for the concession fee."""
    municipality: str | None = None
    """The place or size class for the concession fee."""


class Result(Model):
    """An amount that an example prints."""

    printed: Number
    """The amount in €, with the printed decimals."""
    computed: Number | None = None
    """What the tariff's tables give, in €; null where no part of the bill corresponds."""
    part: str | None = None
    """The part of the bill that the amount is, as in `network charge`."""
    reproduced: bool = False
    """The two agree at the printed precision."""
    line: str = ""
    """The printed line that holds the amount."""
    place: Place | None = None
    """Where it stands."""


class Quote(Model):
    """A unit price that an example quotes."""

    quantity: Quantity
    """`energy` for a price in ct/kWh, `capacity` for one in €/kW a year."""
    printed: Number
    """The price, in ct/kWh or €/kW a year."""
    place: Place | None = None
    """Where it stands."""


class Example(Model):
    """One worked example."""

    title: str = ""
    """Its heading or first line."""
    point: Point = Field(default_factory=Point)
    """The delivery point that it prices."""
    quotes: list[Quote] = Field(default_factory=list)
    """The unit prices that it quotes. No result is ever computed from them."""
    results: list[Result] = Field(default_factory=list)
    """Every amount that it prints, in reading order."""
    outcome: Outcome | None = None
    """What its replay gave; null before validation."""
    place: Place | None = None
    """Where it starts."""
