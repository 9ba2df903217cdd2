"""What a sheet prices beside the network charges: metering, services and concession fees."""

from decimal import Decimal
from typing import Literal

from pydantic import Field

from preisblatt.tariff.base import (
    ConcessionGroup,
    Customer,
    Device,
    MeterType,
    Model,
    Number,
    Reading,
)
from preisblatt.tariff.origin import Sourced

FeeKind = Literal["operation", "reading", "billing", "device", "service", "other"]
Period = Literal["year", "month", "day", "hour", "event"]

METER_SIZES = tuple(
    Decimal(size)
    for size in (
        *("1.6", "2.5", 4, 6, 10, 16, 25, 40, 65, 100, 160, 250, 400, 650),
        *(1000, 1600, 2500, 4000, 6500, 10000, 12500, 16000, 25000),
    )
)
# KAV § 2: the highest rate in ct/kWh for municipalities of up to so many inhabitants.
CONCESSION_CLASSES = (25_000, 100_000, 500_000, None)
CONCESSION_CEILINGS: dict[ConcessionGroup, tuple[Decimal, ...]] = {
    "cooking": tuple(map(Decimal, ("0.51", "0.61", "0.77", "0.93"))),
    "tariff": tuple(map(Decimal, ("0.22", "0.27", "0.33", "0.40"))),
    "special": (Decimal("0.03"),) * 4,
}
# KAV § 2(5): special contracts above this many kWh a year pay no concession fee.
CONCESSION_FREE_ABOVE = Decimal(5_000_000)


class FeeTerms(Model):
    """A price for metering or a service, and when it is due."""

    kind: FeeKind = "other"
    """`operation` (Messstellenbetrieb), `reading` (Messung), `billing` and `device` enter a
    bill's metering. `service` and `other` never do."""
    label: str = ""
    """The sheet's words for the fee."""
    price: Number
    """Net price in € for each `period`."""
    period: Period | None = None
    """What the price pays for; `event` is each occasion."""
    customer: Customer | None = None
    """The customer class that pays it."""
    area: str | None = None
    """The network area where it holds."""
    meter_from: Number | None = None
    """The smallest meter size (G), inclusive."""
    meter_to: Number | None = None
    """The largest meter size (G), inclusive."""
    meter_types: list[MeterType] = Field(default_factory=list)
    """The meter types it holds for; empty for all."""
    reading: Reading | None = None
    """How often the meter is read."""
    devices: list[Device] = Field(default_factory=list)
    """The devices that the price pays for; with `operation`, beside the meter."""
    includes_reading: bool = False
    """A price for meter operation that pays for the reading too."""
    surcharge: bool = False
    """A price for reading that comes on top of the plain one. One for each `event` and with no
    frequency is due for every reading after the year's first."""
    special: bool = False
    """It is for special equipment (smart meter, high pressure), so a plain fee comes first."""
    left_out: str | None = None
    """Why a `service` or `other` fee enters no bill, as in `a sum of other fees`."""


class Fee(FeeTerms, Sourced):
    """One price for metering or a service. A null condition means that it holds for all."""


class ConcessionTerms(Model):
    """A rate of the Konzessionsabgabe, and who pays it."""

    group: ConcessionGroup
    """`cooking` (and hot water), other `tariff` supply, or `special` contract."""
    price: Number
    """Net rate in ct/kWh."""
    municipality: str | None = None
    """The place or size class in the sheet's words, where its rates differ by it."""
    inhabitants_above: int | None = None
    """The size class starts above this many inhabitants."""
    inhabitants_up_to: int | None = None
    """The size class ends at this many inhabitants, inclusive."""
    area: str | None = None
    """The network area where it holds."""


class ConcessionFee(ConcessionTerms, Sourced):
    """One rate of the Konzessionsabgabe."""
