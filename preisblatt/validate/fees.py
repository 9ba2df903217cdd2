"""Checks that the fees give one answer for one meter, and the concession fees for one place."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator

from preisblatt.errors import CalculationError
from preisblatt.pricing.metering import Meter, metering_lines
from preisblatt.tariff import METER_SIZES, Customer, Fee, Finding, Tariff, plain
from preisblatt.vocabulary.rules import gives

MAX_PROBLEM_LENGTH = 300
METERING_KINDS = ("operation", "reading", "billing", "device")


def ambiguous(tariff: Tariff) -> Iterator[Finding]:
    """Different prices that nothing known tells apart: a heading was missed."""
    groups: dict[Hashable, dict[str, str]] = defaultdict(dict)
    names: dict[Hashable, str] = {}
    fees = {n: f for n, f in enumerate(tariff.fees, 1) if f.kind in METERING_KINDS and f.price}
    counts = Counter(map(_terms, fees.values()))
    for number, fee in fees.items():
        if counts[_terms(fee)] > 1:
            key: Hashable = (_terms(fee), _telling_label(fee))
            groups[key][plain(fee.price.normalize())] = f"fees.{number}.price"
            names[key] = f"The fee {fee.label!r}"
    # A rate for no place cannot be told from one for some place.
    unplaced = {rate.group for rate in tariff.concession_fees if not rate.municipality}
    for number, rate in enumerate(tariff.concession_fees, 1):
        key = (rate.group, None if rate.group in unplaced else rate.municipality, rate.area)
        groups[key][plain(rate.price.normalize())] = f"concession_fees.{number}.price"
        names[key] = f"The concession fee for {rate.group}"
    for key, prices in groups.items():
        if len(prices) > 1:
            message = f"{names[key]} has several prices: {', '.join(prices)}."
            yield Finding(code="ambiguous_fee", message=message, values=list(prices.values()))


def _terms(fee: Fee) -> Hashable:
    meter = (fee.meter_from, fee.meter_to, *fee.meter_types, *fee.devices, fee.special)
    service = (fee.reading, fee.period, fee.surcharge, fee.includes_reading)
    return fee.kind, fee.customer, fee.area, *meter, *service


def overruled(tariff: Tariff) -> Iterator[Finding]:
    """A fee for all customers that none would pay, as each class has its own in its place."""

    def subject(fee: Fee) -> Hashable:
        meter = (fee.meter_from, fee.meter_to, *fee.meter_types, *fee.devices)
        return (fee.kind, fee.area, fee.reading, fee.surcharge, fee.special, *meter)

    classes: dict[Hashable, set[Customer | None]] = defaultdict(set)
    for fee in tariff.fees:
        if fee.kind in ("operation", "reading") and not fee.special:
            classes[subject(fee)].add(fee.customer)
    for number, fee in enumerate(tariff.fees, 1):
        if fee.customer is None and classes.get(subject(fee)) == {None, "slp", "rlm"}:
            message = (
                f"The fee {fee.label!r} would be in no bill, as SLP and RLM each have another "
                "for the same thing."
            )
            yield Finding(code="ambiguous_fee", message=message, values=[f"fees.{number}.price"])


def unbillable(tariff: Tariff) -> Iterator[Finding]:
    """Metering that is priced, yet would be missing from a customer class's bills."""
    operations = [fee for fee in tariff.fees if fee.kind == "operation" and not fee.special]
    sized = [fee for fee in operations if fee.meter_from or fee.meter_to]
    for number, fee in enumerate(tariff.fees, 1):
        rivals = (
            other
            for other in sized
            if None in (other.customer, fee.customer) or other.customer == fee.customer
        )
        if (
            fee.kind == "operation"
            and not fee.special
            and not (fee.meter_from or fee.meter_to)
            and any(rivals)
        ):
            message = (
                f"The fee {fee.label!r} is read as meter operation, but unlike the others it "
                "has no meter size."
            )
            yield Finding(code="unsized_fee", message=message, values=[f"fees.{number}.price"])
    if any(fee.kind in ("operation", "reading") for fee in tariff.fees):
        for customer, area in dict.fromkeys((c.customer, c.area) for c in tariff.charges):
            if problem := _metering_problem(tariff.fees, customer, area):
                message = f"No whole {customer.upper()} bill with a meter comes out: {problem}."
                yield Finding(code="metering_incomplete", message=message)


def _metering_problem(fees: list[Fee], customer: Customer, area: str | None) -> str | None:
    """Why the smallest meter of SLP, or the largest two of RLM, cannot be billed in full."""
    operations = [
        f
        for f in fees
        if f.kind == "operation" and f.customer in (None, customer) and f.area in (None, area)
    ]
    unplaced = [f for f in fees if f.kind == "other" and f.period == "year" and not f.left_out]
    expects_reading = any(fee.kind == "reading" and not fee.surcharge for fee in fees) or unplaced
    problem = "no fee for meter operation was read"
    sizes = {fee.meter_to or fee.meter_from or METER_SIZES[2]: fee for fee in reversed(operations)}
    usual = sorted(sizes, reverse=customer == "rlm")[: 1 if customer == "slp" else 2]
    for size, fee in ((size, sizes[size]) for size in usual):
        meter = Meter(customer, size, area, next(iter(fee.meter_types), None), choose=(fee.label,))
        try:
            lines = metering_lines(fees, meter)
        except CalculationError as error:
            problem = str(error)[:MAX_PROBLEM_LENGTH]
            continue
        if fee.includes_reading or not expects_reading or any(x.kind == "reading" for x in lines):
            return None
        problem = "no fee for its reading was read"
    return problem


def _telling_label(fee: Fee) -> str:
    """Fees for one thing differ only in ways that have names."""
    return (
        fee.label
        if (fee.kind == "device" and not fee.devices) or fee.special or gives(fee.label, "variant")
        else ""
    )
