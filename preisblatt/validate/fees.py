"""Checks that the fees give one answer for one meter, and the concession fees for one place."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from preisblatt.tariff import Finding, Tariff, plain

METERING_KINDS = ("operation", "reading", "billing", "device")


def ambiguous(tariff: Tariff) -> Iterator[Finding]:
    """Different prices that nothing tells apart, not even their labels: a heading was missed."""
    groups: dict[Hashable, dict[str, str]] = defaultdict(dict)
    names: dict[Hashable, str] = {}
    for number, fee in enumerate(tariff.fees, 1):
        if fee.kind in METERING_KINDS:
            key: Hashable = (
                *(fee.kind, fee.label, fee.customer, fee.area, fee.meter_from, fee.meter_to),
                *(fee.reading, fee.period, fee.surcharge, fee.special, fee.includes_reading),
            )
            groups[key][plain(fee.price.normalize())] = f"fees.{number}.price"
            names[key] = f"The fee {fee.label!r}"
    for number, rate in enumerate(tariff.concession_fees, 1):
        key = (rate.group, rate.municipality, rate.area)
        groups[key][plain(rate.price.normalize())] = f"concession_fees.{number}.price"
        names[key] = f"The concession fee for {rate.group}"
    for key, prices in groups.items():
        if len(prices) > 1:
            message = f"{names[key]} has several prices: {', '.join(prices)}."
            yield Finding(code="ambiguous_fee", message=message, values=list(prices.values()))
