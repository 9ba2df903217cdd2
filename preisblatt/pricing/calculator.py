"""The calculator that users call, and that replays the sheets' examples."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import get_args

from preisblatt.errors import CalculationError
from preisblatt.pricing import arguments
from preisblatt.pricing.arguments import Amount, one_of, several
from preisblatt.pricing.bill import Bill, BillLine
from preisblatt.pricing.concession import concession_line
from preisblatt.pricing.metering import Meter, metering_lines
from preisblatt.pricing.network import network_line
from preisblatt.tariff import ConcessionGroup, Customer, Device, MeterType, Reading, Tariff

# Percent. It stands in, with a note on the bill, where a sheet only says "the statutory rate".
STANDARD_VAT_RATE = Decimal(19)
MAX_VAT_RATE = 100


def calculate(
    tariff: Tariff,
    *,
    kwh: Amount,
    kw: Amount | None = None,
    customer: str | None = None,
    area: str | None = None,
    meter: str | None = None,
    meter_type: str | None = None,
    reading: str | None = None,
    devices: Iterable[str] = (),
    concession: str | None = None,
    municipality: str | int | None = None,
    choose: Iterable[str] = (),
    vat_rate: Amount | None = None,
) -> Bill:
    """Price one delivery point for a year, or raise CalculationError.

    `kw` makes the point RLM unless `customer` says otherwise. Without `meter` the bill has no
    metering, and without `concession` no concession fee. `municipality` is part of a name or a
    number of inhabitants. `choose` holds words of fee labels, for when the other arguments leave
    several fees possible. `vat_rate` is in percent and replaces the sheet's.
    """
    energy = arguments.quantity("kwh", kwh)
    peak = None if kw is None else arguments.quantity("kw", kw)
    kind: Customer = one_of(
        "customer", customer or ("slp" if peak is None else "rlm"), get_args(Customer)
    )
    area = _area(tariff, area)
    lines = list(_network_lines(tariff, kind, area, energy, peak))
    notes = list(_tariff_notes(tariff))
    type_ = one_of("meter_type", meter_type, get_args(MeterType)) if meter_type else None
    frequency = one_of("reading", reading, get_args(Reading)) if reading else None
    extras = tuple(one_of("device", name, get_args(Device)) for name in several(devices))
    if meter is not None:
        size = arguments.meter_size(meter)
        point = Meter(kind, size, area, type_, frequency, extras, several(choose))
        lines += metering_lines(tariff.fees, point)
    elif type_ or frequency or extras:
        notes.append("No meter size was given, so the bill has no metering and no devices.")
    if concession is not None:
        group = one_of("concession", concession, get_args(ConcessionGroup))
        place = None if municipality is None else str(municipality)
        lines.append(concession_line(tariff.concession_fees, group, energy, area, place))
    rate = tariff.vat_rate if vat_rate is None else arguments.quantity("vat_rate", vat_rate)
    if rate is None:
        rate = STANDARD_VAT_RATE
        notes.append(f"The sheet names no VAT rate; {rate} % is assumed.")
    if not 0 <= rate <= MAX_VAT_RATE:
        raise CalculationError(f"vat_rate is in percent, and cannot be {rate}")
    return Bill(tuple(lines), rate, tuple(notes))


def _area(tariff: Tariff, given: str | None) -> str | None:
    areas = tariff.areas
    if not areas:
        if given:
            raise CalculationError(f"the sheet has no network areas, so none is called {given!r}")
        return None
    found = arguments.names_matching(given or "", areas)
    if len(found) != 1:
        problem = f"{given!r} does not select one network area" if given else "an area is needed"
        raise CalculationError(f"{problem}; name one of: {'; '.join(found or areas)}")
    return found[0]


def _network_lines(
    tariff: Tariff, customer: Customer, area: str | None, kwh: Decimal, kw: Decimal | None
) -> Iterator[BillLine]:
    charges = [c for c in tariff.charges if c.customer == customer and c.area in (None, area)]
    if not charges:
        offered = ", ".join(charge.title for charge in tariff.charges) or "no network charge"
        raise CalculationError(f"the sheet has no {customer.upper()} prices; it has: {offered}")
    for quantity, amount in (("energy", kwh), ("capacity", kw)):
        found = [charge for charge in charges if charge.quantity == quantity]
        if not found and (customer, quantity) == ("slp", "capacity"):
            continue
        if len(found) != 1:
            raise CalculationError(
                f"the tariff has {len(found)} {customer.upper()} {quantity} charges and needs one"
            )
        if amount is None:
            raise CalculationError(f"{found[0].title} needs the yearly peak: give kw")
        yield network_line(found[0], amount)


def _tariff_notes(tariff: Tariff) -> Iterator[str]:
    if not tariff.usable:
        yield f"The tariff's verdict is {tariff.verdict}, and no person has accepted it."
    if tariff.upstream_included is False:
        yield "The prices leave out the upstream networks, which are charged on top."
