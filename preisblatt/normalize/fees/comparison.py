"""What only a comparison of all the sheet's fees tells about each."""

from collections import defaultdict
from collections.abc import Hashable
from itertools import pairwise

from preisblatt.normalize.fees.metering import ReadFee
from preisblatt.normalize.words import customer_in
from preisblatt.tariff import METER_SIZES, Customer, Fee, Reading

IMPLIED_CUSTOMER: dict[Reading | None, Customer] = {
    "yearly": "slp",
    "half_yearly": "slp",
    "quarterly": "slp",
    "daily": "rlm",
    "hourly": "rlm",
}


def settle_fees(read: list[ReadFee], areas: list[str]) -> list[Fee]:
    """The sheet's fees, each once."""
    fees = [entry.fee for entry in read]
    if any(not entry.is_total and entry.fee.kind == "operation" for entry in read):
        for entry in read:
            if entry.is_total:
                entry.fee.kind, entry.fee.period = "other", None
    if len({fee.area for fee in fees} - {None}) < 2 or not areas:
        for fee in fees:
            fee.area = None
    _tell_customers_apart(read)
    _find_extra_readings(fees)
    _find_all_in_fees(fees)
    _close_ladders(read)
    return _distinct(fees)


def _tell_customers_apart(read: list[ReadFee]) -> None:
    """A heading's class holds for its fees, unless one of them is for the other class.

    Where the outline is lost, fees of one kind that follow an SLP heading and then an RLM heading
    are each for their own class.
    """
    mixed = {
        e.heading
        for e in read
        if e.heading and e.says_customer and e.fee.customer != customer_in(e.heading)
    }
    for entry in read:
        if entry.heading in mixed and not entry.says_customer:
            entry.fee.customer = entry.likely_customer = None
    for kind in ("operation", "reading", "billing"):
        entries = [entry for entry in read if entry.fee.kind == kind]
        parted = {entry.likely_customer for entry in entries if not entry.says_customer} >= {
            "slp",
            "rlm",
        }
        for entry in entries:
            fee = entry.fee
            implied = IMPLIED_CUSTOMER.get(fee.reading) if parted or kind != "operation" else None
            fee.customer = fee.customer or implied or (entry.likely_customer if parted else None)


def _find_extra_readings(fees: list[Fee]) -> None:
    """Beside a yearly price for reading, a price for each reading is for one out of turn."""
    readings = [fee for fee in fees if fee.kind == "reading"]
    if any(fee.period == "year" and fee.customer != "rlm" for fee in readings):
        for fee in readings:
            if fee.period == "event" and fee.reading is None:
                fee.kind = "service"


def _find_all_in_fees(fees: list[Fee]) -> None:
    """Prices by meter size, with no other for the meter, pay for its operation too."""
    for customer in ("slp", "rlm", None):
        own = [fee for fee in fees if customer in (None, fee.customer) or fee.customer is None]
        sized = [fee for fee in own if fee.kind == "reading" and (fee.meter_from or fee.meter_to)]
        by_size = len({fee.price for fee in sized}) > len({fee.reading for fee in sized})
        if by_size and not any(fee.kind == "operation" for fee in own):
            read_apart = any(fee.kind == "reading" and fee not in sized for fee in own)
            for fee in sized:
                fee.kind, fee.includes_reading = "operation", not read_apart


def _close_ladders(read: list[ReadFee]) -> None:
    """In "ab G 2,5", "ab G 10", "ab G 40", each range ends where the next starts. So for "bis"."""
    ladders: dict[Hashable, list[Fee]] = defaultdict(list)
    for entry in read:
        fee = entry.fee
        if (fee.meter_from is None) != (fee.meter_to is None):
            traits = (fee.kind, fee.customer, fee.area, fee.reading, fee.special, *fee.meter_types)
            ladders[entry.column, fee.meter_to is None, traits].append(fee)
    for fees in ladders.values():
        steps = sorted({fee.meter_from or fee.meter_to or METER_SIZES[0] for fee in fees})
        for low, high in pairwise(steps):
            between = [size for size in METER_SIZES if low < size < high]
            for fee in fees:
                if fee.meter_from == low and fee.meter_to is None:
                    fee.meter_to = max(between, default=low)
                elif fee.meter_to == high and fee.meter_from is None:
                    fee.meter_from = min(between, default=high)


def _distinct(fees: list[Fee]) -> list[Fee]:
    """A fee that is printed twice is kept once, with its second printing as evidence."""
    distinct: dict[str, Fee] = {}
    for fee in fees:
        first = distinct.setdefault(fee.model_dump_json(exclude={"origins"}), fee)
        if first is not fee:
            first.origins["price"].repeats.append(fee.origins["price"].printed())
    return list(distinct.values())
