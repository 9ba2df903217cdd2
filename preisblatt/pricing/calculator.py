"""The calculator that users call, and that replays the sheets' examples."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from preisblatt.errors import CalculationError
from preisblatt.pricing import arguments
from preisblatt.pricing.arguments import (
    CONCESSION_GROUPS,
    CUSTOMERS,
    DEVICES,
    METER_TYPES,
    READINGS,
    Amount,
    one_of,
    several,
)
from preisblatt.pricing.bill import Bill, BillLine
from preisblatt.pricing.concession import concession_line
from preisblatt.pricing.metering import Meter, metering_lines
from preisblatt.pricing.network import network_line
from preisblatt.tariff import Customer, Tariff

# Percent. It stands in, with a note on the bill, where a sheet only says "the statutory rate".
STANDARD_VAT_RATE = Decimal(19)
MAX_VAT_RATE = 100
# More kinds of meter than a portfolio has, and well under a megabyte.
REMEMBERED_METERS = 1024


class Terms(NamedTuple):
    """The arguments of `calculate` beside the quantities. Many points share them."""

    customer: str | None = None
    area: str | None = None
    meter: str | None = None
    meter_type: str | None = None
    reading: str | None = None
    devices: tuple[str, ...] = ()
    concession: str | None = None
    municipality: str | int | None = None
    choose: tuple[str, ...] = ()
    vat_rate: Amount | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Terms":
        """Terms from keyword arguments, in which a list may also be one name or None."""
        lists = {name: several(given.get(name)) for name in ("devices", "choose")}
        return cls(**{**given, **lists})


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
    terms = Terms(
        customer=customer,
        area=area,
        meter=meter,
        meter_type=meter_type,
        reading=reading,
        devices=several(devices),
        concession=concession,
        municipality=municipality,
        choose=several(choose),
        vat_rate=vat_rate,
    )
    return Calculator(tariff).bill(kwh, kw, terms)


class Calculator:
    """Prices many points with one tariff, which must not change meanwhile.

    `calculate` runs this same code, so a portfolio's amounts cannot differ from a single bill's.
    """

    def __init__(self, tariff: Tariff) -> None:
        self._tariff = tariff
        self._areas = tariff.areas
        self._notes = tuple(_tariff_notes(tariff))
        self._metering: dict[Meter, list[BillLine]] = {}

    def bill(self, kwh: Amount, kw: Amount | None, terms: Terms) -> Bill:
        """The bill of one point, or a CalculationError."""
        energy = arguments.quantity("kwh", kwh)
        peak = None if kw is None else arguments.quantity("kw", kw)
        implied = "slp" if peak is None else "rlm"
        customer = one_of("customer", terms.customer or implied, CUSTOMERS)
        area = _area(self._areas, terms.area)
        lines = list(_network_lines(self._tariff, customer, area, energy, peak))
        notes = list(self._notes)
        if meter := _meter(terms, customer, area):
            lines += self._metering_lines(meter)
        elif terms.meter_type or terms.reading or terms.devices:
            notes.append("No meter size was given, so the bill has no metering and no devices.")
        if terms.concession is not None:
            group = one_of("concession", terms.concession, CONCESSION_GROUPS)
            place = None if terms.municipality is None else str(terms.municipality)
            lines.append(concession_line(self._tariff.concession_fees, group, energy, area, place))
        rate = _vat_rate(self._tariff, terms.vat_rate)
        if rate is None:
            rate = STANDARD_VAT_RATE
            notes.append(f"The sheet names no VAT rate; {rate} % is assumed.")
        return Bill(tuple(lines), rate, tuple(notes))

    def _metering_lines(self, meter: Meter) -> list[BillLine]:
        """Choosing fees is the slowest part of a bill, and a portfolio has few kinds of meter."""
        if (lines := self._metering.get(meter)) is None:
            lines = self._metering[meter] = metering_lines(self._tariff.fees, meter)
        return lines


@lru_cache(maxsize=REMEMBERED_METERS)
def _meter(terms: Terms, customer: Customer, area: str | None) -> Meter | None:
    """The point's meter. Its particulars are checked even where no size is given."""
    type_ = one_of("meter_type", terms.meter_type, METER_TYPES) if terms.meter_type else None
    reading = one_of("reading", terms.reading, READINGS) if terms.reading else None
    devices = tuple(one_of("device", name, DEVICES) for name in terms.devices)
    if terms.meter is None:
        return None
    size = arguments.meter_size(terms.meter)
    return Meter(customer, size, area, type_, reading, devices, terms.choose)


def _vat_rate(tariff: Tariff, given: Amount | None) -> Decimal | None:
    rate = tariff.vat_rate if given is None else arguments.quantity("vat_rate", given)
    if rate is not None and not 0 <= rate <= MAX_VAT_RATE:
        raise CalculationError(f"vat_rate is in percent, and cannot be {rate}")
    return rate


def _area(areas: list[str], given: str | None) -> str | None:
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
