"""What two tariffs cost the same few customers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from preisblatt.changes.results import BillEffect, percent_change
from preisblatt.errors import CalculationError
from preisblatt.pricing import Bill, calculate
from preisblatt.pricing.arguments import comparable
from preisblatt.tariff import ConcessionGroup, Customer, MeterType, Tariff


@dataclass(frozen=True, slots=True)
class TypicalCustomer:
    """A delivery point, in the arguments of `calculate`."""

    name: str
    kwh: int
    kw: int | None
    meter: str
    meter_type: MeterType
    concession: ConcessionGroup

    @property
    def kind(self) -> Customer:
        return "slp" if self.kw is None else "rlm"


# Round figures that fall into different tiers of most sheets. They are no statistic.
TYPICAL_CUSTOMERS = (
    TypicalCustomer("Flat", 7_000, None, "G4", "bellows", "tariff"),
    TypicalCustomer("House", 20_000, None, "G4", "bellows", "tariff"),
    TypicalCustomer("Business", 150_000, None, "G16", "bellows", "special"),
    TypicalCustomer("Factory", 3_000_000, 1_200, "G100", "rotary", "special"),
    TypicalCustomer("Large plant", 20_000_000, 5_000, "G400", "turbine", "special"),
)


def bill_effects(
    old: Tariff, new: Tariff, customers: Sequence[TypicalCustomer]
) -> Iterator[BillEffect]:
    """One effect for each network area and each customer whose class a tariff prices."""
    priced = {charge.customer for tariff in (old, new) for charge in tariff.charges}
    areas = {comparable(area): area for area in (*old.areas, *new.areas)}
    for area in areas.values() if areas else (None,):
        yield from (_effect(old, new, c, area) for c in customers if c.kind in priced)


def _effect(old: Tariff, new: Tariff, customer: TypicalCustomer, area: str | None) -> BillEffect:
    """Both bills hold the same parts, so that a fee that one sheet lacks is not a saving."""
    sides = {"old": old, "new": new}
    arguments: dict[str, Any] = {"kwh": customer.kwh, "kw": customer.kw}
    bills, notes = _bills(sides, area, arguments)
    sides = {side: sides[side] for side in bills}
    parts = ["network"]
    for part, more in _further_parts(customer).items():
        fuller, problems = _bills(sides, area, arguments | more)
        if problems:
            notes.append(f"{part} is left out: {problems[-1]}")
        else:
            bills, arguments, parts = fuller, arguments | more, [*parts, part]
    before, after = (bills[side].net if side in bills else None for side in ("old", "new"))
    return BillEffect(
        customer=customer.name,
        kwh=customer.kwh,
        kw=customer.kw,
        area=area,
        parts=parts if bills else [],
        old=before,
        new=after,
        difference=None if before is None or after is None else after - before,
        percent=percent_change(before, after),
        confirmed=bool(bills) and not any(bill.unconfirmed for bill in bills.values()),
        notes=notes,
    )


def _further_parts(customer: TypicalCustomer) -> dict[str, dict[str, str]]:
    return {
        "metering": {"meter": customer.meter, "meter_type": customer.meter_type},
        "concession": {"concession": customer.concession},
    }


def _bills(
    sides: dict[str, Tariff], area: str | None, arguments: dict[str, Any]
) -> tuple[dict[str, Bill], list[str]]:
    """The bills that can be made, and why the others cannot."""
    bills, problems = {}, []
    for side, tariff in sides.items():
        try:
            bills[side] = calculate(tariff, area=_own_area(tariff, area), **arguments)
        except CalculationError as error:
            problems.append(f"in the {side} tariff, {error}")
    return bills, problems


def _own_area(tariff: Tariff, area: str | None) -> str | None:
    """A tariff without areas holds in all. `calculate` would take `Nord` for `Nordost`."""
    if area is None or not tariff.areas:
        return None
    if comparable(area) not in map(comparable, tariff.areas):
        raise CalculationError(f"there is no network area {area!r}")
    return area
