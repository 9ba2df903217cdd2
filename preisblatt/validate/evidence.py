"""What confirms each value. A check counts only where it would fail if the value were wrong."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from preisblatt.errors import CalculationError
from preisblatt.pricing import tier_index
from preisblatt.tariff import (
    Charge,
    Evidence,
    Example,
    Tariff,
    Value,
    charge_values,
    last_digit,
    values,
)
from preisblatt.validate.parts import bill_of, parts_of, priced_charges
from preisblatt.validate.relations import Relation

# A value is tried this much too high and too low. A value of 0 is tried as 1, and one that
# OCR engines dispute as one more and one less in its last digit.
SLIP = Decimal("0.05")
PRICE_FIELDS = ("price", "base", "local", "transport", "turning_point", "exponent")


class Share(NamedTuple):
    """How many of some prices the sheet's own arithmetic confirms."""

    confirmed: int
    total: int

    @property
    def ratio(self) -> float:
        return self.confirmed / self.total if self.total else 0.0

    def __str__(self) -> str:
        return f"{self.confirmed} of {self.total}"


def confirmed_shares(tariff: Tariff) -> tuple[Share, Share]:
    """The confirmed shares of the network prices and of the fees. Derived bases do not count."""
    counts = {True: [0, 0], False: [0, 0]}
    for value in values(tariff):
        if value.field in PRICE_FIELDS and value.number and (value.origin or value.field != "base"):
            count = counts[value.path.startswith(("fees.", "concession_fees."))]
            count[0] += bool(value.origin and value.origin.evidence)
            count[1] += 1
    return Share(*counts[False]), Share(*counts[True])


def credit_relation(relation: Relation, by_path: dict[str, Value]) -> None:
    """Record a relation that holds as evidence for the values that it pins down."""
    for path in relation.paths:
        _credit(by_path[path], relation.evidence, relation.holds)


def credit_example(tariff: Tariff, example: Example) -> None:
    """Record a reproduced example as evidence for the values that its results depend on."""
    for charge, quantity in priced_charges(tariff, example.point):
        holds = partial(
            _still_reproduces, tariff, example, charge if charge.has_derived_bases else None
        )
        for value in _values_used(charge, quantity):
            _credit(value, "example", holds)
        if charge.has_derived_bases:
            charge.derive_bases()
    if example.point.meter or example.point.concession:
        workings = " ".join(
            x.working for x in bill_of(tariff, example.point).lines if x.part != "network"
        )
        for value in values(tariff):
            if (
                value.path.startswith(("fees.", "concession_fees."))
                and f"{value.number} " in workings
            ):
                _credit(value, "example", partial(_still_reproduces, tariff, example, None))


def _values_used(charge: Charge, quantity: Decimal) -> Iterator[Value]:
    reached = tier_index(charge, quantity) if charge.tiers else 0
    used = charge.tiers[0 if charge.model == "zones" else reached : reached + 1]
    for value in charge_values(charge):
        in_use = charge.sigmoid or any(value.holder is tier for tier in used)
        priced = value.field in PRICE_FIELDS or (
            value.field == "up_to" and charge.has_derived_bases
        )
        if in_use and priced:
            yield value


def _still_reproduces(tariff: Tariff, example: Example, derived: Charge | None) -> bool:
    if derived:
        derived.derive_bases()
    try:
        parts = {part.name: part for part in reversed(parts_of(tariff, example.point))}
    except CalculationError:
        return False
    return all(r.part in parts and parts[r.part].gives(r.printed) for r in example.results)


def _credit(value: Value, evidence: Evidence, holds: Callable[[], bool]) -> None:
    origin, right = value.origin, value.number
    if origin is None or right is None or evidence in origin.evidence:
        return
    fields = vars(value.holder)
    slip = last_digit(origin.value) * origin.factor if origin.ocr == "disputed" else right * SLIP
    try:
        for wrong in (right + slip, right - slip) if right else (Decimal(1),):
            fields[value.field] = wrong
            if holds():
                return
    finally:
        fields[value.field] = right
    origin.evidence.append(evidence)
