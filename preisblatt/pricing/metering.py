"""Chooses the fees for meter operation, reading, billing and devices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from preisblatt.errors import CalculationError
from preisblatt.pricing.arguments import comparable
from preisblatt.pricing.bill import BillLine, is_confirmed
from preisblatt.tariff import Customer, Device, Fee, MeterType, Reading, plain

PERIODS_IN_A_YEAR = {"year": 1, "month": 12, "day": 365, "hour": 8760}
READINGS_IN_A_YEAR = {
    "yearly": 1,
    "half_yearly": 2,
    "quarterly": 4,
    "monthly": 12,
    "daily": 365,
    "hourly": 8760,
}
# What a point gets when it asks for nothing, best first. None is a fee that names no frequency.
PLAIN_READINGS: dict[Customer, tuple[Reading | None, ...]] = {
    "slp": ("yearly", None),
    "rlm": (None, "daily", "monthly", "hourly"),
}
NAMES = {"operation": "meter operation", "reading": "reading", "billing": "billing"}


@dataclass(frozen=True, slots=True)
class Meter:
    """A delivery point's metering equipment and service."""

    customer: Customer
    size: Decimal
    area: str | None = None
    type: MeterType | None = None
    reading: Reading | None = None
    devices: tuple[Device, ...] = ()
    choose: tuple[str, ...] = ()

    def __str__(self) -> str:
        kind = f" {self.type}" if self.type else ""
        return f"a G{self.size}{kind} meter at an {self.customer.upper()} point"


def yearly_price(fee: Fee, reading: Reading | None = None) -> Decimal:
    """A fee in € a year. A price for each reading counts as often as the meter is read."""
    if fee.period == "event":
        count = READINGS_IN_A_YEAR[fee.reading or reading or "yearly"]
        if fee.kind == "billing":
            count = min(count, READINGS_IN_A_YEAR["monthly"])  # No one is billed every hour.
        return fee.price * (count - (fee.surcharge and fee.reading is None))
    return fee.price * PERIODS_IN_A_YEAR[fee.period or "year"]


def metering_lines(fees: Sequence[Fee], meter: Meter) -> list[BillLine]:
    """The bill lines for a meter and its devices."""
    usual: Reading = "yearly" if meter.customer == "slp" else "monthly"
    return [
        BillLine(
            "metering",
            fee.kind,
            f"{NAMES.get(fee.kind, fee.kind).capitalize()}: {fee.label}",
            f"{plain(fee.price)} €/{fee.period or 'year'}",
            yearly_price(fee, meter.reading or usual),
            is_confirmed(fee.origins.get("price")),
        )
        for fee in metering_fees(fees, meter)
    ]


def metering_fees(fees: Sequence[Fee], meter: Meter) -> list[Fee]:
    """The fees that a meter and its devices pay."""
    chosen = _meter_fees(fees, meter)
    paid = [device for fee in chosen for device in fee.devices]
    return chosen + _device_fees(fees, meter, paid)


def _meter_fees(fees: Sequence[Fee], meter: Meter) -> list[Fee]:
    fitting = [fee for fee in fees if fee.kind in NAMES and _fits(fee, meter)]
    operations = [fee for fee in fitting if fee.kind == "operation"]
    if not operations:
        offered = _listed([fee for fee in fees if fee.kind == "operation"]) or "none"
        raise CalculationError(f"the sheet prices no operation of {meter}; it has: {offered}")
    operations = _preferring(_chosen(operations, meter), lambda fee: not fee.special)
    by_reading = [fee for fee in operations if fee.reading]
    if by_reading:
        operations = _for_reading(operations, meter) or operations
    operations = _preferring(operations, lambda fee: fee.customer is not None)
    apart = {device for fee in fees if fee.kind == "device" for device in fee.devices}
    operations = _preferring(operations, lambda fee: set(meter.devices) - apart <= set(fee.devices))
    operation = _only(_with_devices(operations, meter), meter, "meter operation")
    chosen = [operation, *_reading_fees(fees, fitting, operation, meter)]
    billing = [fee for fee in fitting if fee.kind == "billing"]
    if plain_fees := [fee for fee in billing if not fee.surcharge]:
        found = _for_reading(plain_fees, meter) or _for_reading(plain_fees, meter, plain=True)
        chosen.append(_only(found or plain_fees, meter, "billing"))
    if extras := _surcharges(billing, meter):
        chosen.append(_only(extras, meter, "billing"))
    return chosen


def _surcharges(fees: Sequence[Fee], meter: Meter) -> list[Fee]:
    """What the frequency costs on top: by its own price, or by one for each further reading."""
    extras = [fee for fee in fees if fee.surcharge and meter.reading]
    further = meter.reading in ("half_yearly", "quarterly", "monthly")
    return [fee for fee in extras if fee.reading == meter.reading] or [
        fee for fee in extras if further and fee.period == "event" and fee.reading is None
    ]


def _reading_fees(
    fees: Sequence[Fee], fitting: Sequence[Fee], operation: Fee, meter: Meter
) -> list[Fee]:
    readings = [fee for fee in fitting if fee.kind == "reading"]
    plain_fees = [fee for fee in readings if not fee.surcharge]
    extras = _surcharges(readings, meter)
    is_plain = meter.reading in (None, "yearly" if meter.customer == "slp" else "daily")
    if operation.includes_reading and (
        operation.reading == meter.reading or (is_plain and not operation.reading)
    ):
        return []
    if operation.includes_reading and meter.reading is None:
        return []
    found = _for_reading(plain_fees, meter)
    if found and (not extras or found[0].reading == meter.reading):
        return [_only(found, meter, "reading")]
    if extras:
        usual = [] if operation.includes_reading else _for_reading(plain_fees, meter, plain=True)
        return [_only(group, meter, "reading") for group in (usual, extras) if group]
    offered = [f for f in fees if f.kind == "reading" and f.customer in (None, meter.customer)]
    if is_plain and all(fee.surcharge for fee in offered):
        return []
    raise CalculationError(
        f"the sheet prices no {meter.reading or 'plain'} reading of {meter}; "
        f"it has: {_listed(offered) or 'none'}"
    )


def _for_reading(fees: Sequence[Fee], meter: Meter, *, plain: bool = False) -> list[Fee]:
    """The fees for the frequency asked for, or for the customer class's plain service."""
    if plain or meter.reading is None:
        wanted = PLAIN_READINGS[meter.customer]
    elif meter.reading in PLAIN_READINGS[meter.customer] and meter.reading != "hourly":
        wanted = (meter.reading, None)
    else:
        wanted = (meter.reading,)
    for reading in wanted:
        if found := [fee for fee in fees if fee.reading == reading]:
            return found
    if not plain and meter.reading not in (None, "daily", "hourly"):
        return [fee for fee in fees if fee.period == "event" and fee.reading is None]
    return []


def _device_fees(fees: Sequence[Fee], meter: Meter, paid: list[Device]) -> list[Fee]:
    """One fee for each device. A fee that covers several of them is charged once."""
    on_offer = [fee for fee in fees if fee.kind == "device" and _fits(fee, meter)]
    chosen: list[Fee] = []
    for device in meter.devices:
        if device in paid or any(device in fee.devices for fee in chosen):
            continue
        found = [fee for fee in on_offer if device in fee.devices]
        if not found:
            raise CalculationError(
                f"the sheet prices no {device} for {meter}; it has: {_listed(on_offer) or 'none'}"
            )
        chosen.append(_only(_with_devices(found, meter), meter, device))
    return chosen


def _with_devices(fees: list[Fee], meter: Meter) -> list[Fee]:
    """The fees that cover most of the point's devices, and if possible no others."""
    wanted = set(meter.devices)
    fees = _preferring(fees, lambda fee: wanted >= set(fee.devices))
    fits = [(len(wanted.intersection(fee.devices)), -len(fee.devices)) for fee in fees]
    best = max(fits)
    return [fee for fee, fit in zip(fees, fits, strict=True) if fit == best]


def _fits(fee: Fee, meter: Meter) -> bool:
    return (
        fee.customer in (None, meter.customer)
        and fee.area in (None, meter.area)
        and (fee.meter_from is None or fee.meter_from <= meter.size)
        and (fee.meter_to is None or meter.size <= fee.meter_to)
        and (not fee.meter_types or meter.type is None or meter.type in fee.meter_types)
    )


def _only(fees: list[Fee], meter: Meter, what: str) -> Fee:
    """The one fee that applies, the more specific before the more general."""
    fees = _chosen(fees, meter)
    if len(fees) > 1:
        fees = _preferring(fees, lambda fee: not fee.special)
        fees = _preferring(fees, lambda fee: fee.customer is not None)
        fees = _preferring(fees, lambda fee: fee.area is not None)
        fees = _preferring(fees, lambda fee: bool(meter.type and fee.meter_types))
        fees = _preferring(fees, lambda fee: not fee.includes_reading)
        fees = _preferring(fees, lambda fee: fee.period == "year")
    if len({yearly_price(fee, "monthly") for fee in fees}) > 1:
        by_type = meter.type is None and len({tuple(fee.meter_types) for fee in fees}) > 1
        way = "give the meter type" if by_type else "choose one by words of its label"
        raise CalculationError(f"{what} of {meter} has several prices; {way}: {_listed(fees)}")
    return next((fee for fee in fees if is_confirmed(fee.origins.get("price"))), fees[0])


def _chosen(fees: list[Fee], meter: Meter) -> list[Fee]:
    if not (words := [comparable(word) for word in meter.choose]):
        return fees
    fees = _preferring(fees, lambda fee: comparable(fee.label) in words)
    return _preferring(fees, lambda fee: any(word in comparable(fee.label) for word in words))


def _preferring(fees: list[Fee], test: Callable[[Fee], bool]) -> list[Fee]:
    return [fee for fee in fees if test(fee)] or fees


def _listed(fees: Sequence[Fee]) -> str:
    def describe(fee: Fee) -> str:
        traits = [*fee.meter_types, *fee.devices, *filter(None, [fee.reading])]
        return f"{fee.label} ({', '.join([*traits, f'{plain(fee.price)} €'])})"

    return "; ".join(dict.fromkeys(map(describe, fees)))
