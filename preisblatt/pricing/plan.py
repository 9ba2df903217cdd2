"""The prices that a tariff has for one kind of point, before any quantity is known."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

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
)
from preisblatt.pricing.bill import BillLine
from preisblatt.pricing.concession import Rate, Supply, concession_rate, head_count
from preisblatt.pricing.discount import discount_note, discount_percent
from preisblatt.pricing.metering import Meter, metering_lines
from preisblatt.pricing.terms import Terms
from preisblatt.tariff import Charge, Customer, Tariff

# Percent. It stands in, with a note on the bill, where a sheet only says "the statutory rate".
STANDARD_VAT_RATE = Decimal(19)
MAX_VAT_RATE = 100


class Plan(NamedTuple):
    """All that is chosen for a bill. What is left is arithmetic."""

    charges: tuple[Charge, ...]
    """For energy, and perhaps for capacity."""
    metering: tuple[BillLine, ...]
    concession: Rate | None
    discount: Decimal
    vat_rate: Decimal
    notes: tuple[str, ...]


class Planner:
    """Chooses among the prices of one tariff, which must not change meanwhile."""

    def __init__(self, tariff: Tariff) -> None:
        self._tariff = tariff
        self._areas = tariff.areas
        self._notes = tuple(_tariff_notes(tariff))
        self._metering: dict[Meter, tuple[BillLine, ...]] = {}

    def plan(self, terms: Terms, has_peak: bool, is_large: bool) -> Plan:
        """`is_large` says that the energy is above the limit of the concession fee."""
        customer = one_of("customer", terms.customer or ("rlm" if has_peak else "slp"), CUSTOMERS)
        area = _area(self._areas, terms.area)
        charges = tuple(_charges(self._tariff, customer, area, has_peak))
        notes = list(self._notes)
        meter = _meter(terms, customer, area)
        metering = self._metering_lines(meter) if meter else ()
        if not meter and (terms.meter_type or terms.reading or terms.devices):
            notes.append("No meter size was given, so the bill has no metering and no devices.")
        if concession := _concession(self._tariff, terms, area, is_large):
            notes += concession.notes
        if discount := discount_percent(terms.municipal_discount):
            notes.append(discount_note(discount))
        rate = _vat_rate(self._tariff, terms.vat_rate)
        if rate is None:
            rate = STANDARD_VAT_RATE
            notes.append(f"The sheet names no VAT rate; {rate} % is assumed.")
        return Plan(charges, metering, concession, discount, rate, tuple(notes))

    def _metering_lines(self, meter: Meter) -> tuple[BillLine, ...]:
        """Choosing fees is the slowest part of a bill, and a portfolio has few kinds of meter."""
        if (lines := self._metering.get(meter)) is None:
            lines = self._metering[meter] = tuple(metering_lines(self._tariff.fees, meter))
        return lines


def _concession(tariff: Tariff, terms: Terms, area: str | None, is_large: bool) -> Rate | None:
    if terms.inhabitants is not None and not head_count(str(terms.inhabitants)):
        raise CalculationError(f"inhabitants must be a whole number, not {terms.inhabitants!r}")
    if terms.concession is None and terms.concession_rate is None:
        return None
    given = terms.concession
    group = None if given is None else one_of("concession", given, CONCESSION_GROUPS)
    places = tuple(str(p) for p in (terms.municipality, terms.inhabitants) if p is not None)
    supply = Supply(group, area, places, is_large)
    return concession_rate(tariff.concession_fees, supply, terms.concession_rate)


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


def _charges(
    tariff: Tariff, customer: Customer, area: str | None, has_peak: bool
) -> Iterator[Charge]:
    charges = [c for c in tariff.charges if c.customer == customer and c.area in (None, area)]
    if not charges:
        offered = ", ".join(charge.title for charge in tariff.charges) or "no network charge"
        raise CalculationError(f"the sheet has no {customer.upper()} prices; it has: {offered}")
    for quantity in ("energy", "capacity"):
        found = [charge for charge in charges if charge.quantity == quantity]
        if not found and (customer, quantity) == ("slp", "capacity"):
            continue
        if len(found) != 1:
            raise CalculationError(
                f"the tariff has {len(found)} {customer.upper()} {quantity} charges and needs one"
            )
        if quantity == "capacity" and not has_peak:
            raise CalculationError(f"{found[0].title} needs the yearly peak: give kw")
        yield found[0]


def _tariff_notes(tariff: Tariff) -> Iterator[str]:
    if not tariff.usable:
        yield f"The tariff's verdict is {tariff.verdict}, and no person has accepted it."
    if tariff.upstream_included is False:
        yield "The prices leave out the upstream networks, which are charged on top."
