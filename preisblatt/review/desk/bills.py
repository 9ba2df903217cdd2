"""A few metering bills, which show what a tariff's fees come to."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple, get_args

from preisblatt.errors import CalculationError
from preisblatt.pricing.bill import BillLine
from preisblatt.pricing.metering import Meter, metering_lines
from preisblatt.tariff import Device, Fee

HOUSEHOLD_METER, PLANT_METER = Decimal(4), Decimal(250)


class SampleBill(NamedTuple):
    title: str
    lines: list[BillLine]
    error: str = ""

    @property
    def total(self) -> Decimal:
        return sum((line.amount for line in self.lines), Decimal(0))


def sample_bills(fees: list[Fee]) -> list[SampleBill]:
    """The usual meters' bills for a year, in each area that has fees of its own."""
    areas: list[str | None] = list(dict.fromkeys(fee.area for fee in fees if fee.area))
    return [_bill(fees, meter) for area in areas or [None] for meter in _meters(fees, area)]


def _meters(fees: list[Fee], area: str | None) -> Iterator[Meter]:
    devices = tuple(d for d in get_args(Device) if any(d in fee.devices for fee in fees))
    yield Meter("slp", HOUSEHOLD_METER, area, reading="yearly")
    yield Meter("slp", HOUSEHOLD_METER, area, reading="monthly")
    yield Meter("rlm", PLANT_METER, area)
    yield Meter("rlm", PLANT_METER, area, reading="hourly", devices=devices)


def _bill(fees: list[Fee], meter: Meter) -> SampleBill:
    devices = (device.replace("_", " ") for device in meter.devices)
    traits = [f"{meter.customer.upper()} G{meter.size}", meter.area, meter.reading, *devices]
    title = ", ".join(filter(None, traits))
    try:
        return SampleBill(title, metering_lines(fees, meter))
    except CalculationError as error:
        return SampleBill(title, [], str(error))
