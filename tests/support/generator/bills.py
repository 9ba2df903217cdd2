"""Delivery points that reach every fee of an answer, each with what it must pay."""

from tests.support.generator.answer import concession_amount

POINTS = {"slp": {"kwh": 21_345}, "rlm": {"kwh": 4_321_000, "kw": 1_234}}


def expected_amounts(answer):
    """Yields the arguments of `calculate`, a part of the bill, and its amount."""
    for customer in answer.customers:
        for area in answer.areas:
            point = POINTS[customer] | ({"area": area} if area else {})
            charges = answer.charges_of(customer, area)
            amounts = [c.amount(point["kwh" if c.quantity == "energy" else "kw"]) for c in charges]
            yield point, "network", sum(amounts)
            yield from _metering(answer.fees, customer, point)
            yield from _concession(answer.municipalities, point)


def _metering(fees, customer, point):
    readings = {f: price for (c, f), price in fees.readings.items() if c == customer}
    plain = next(iter(readings.values()))
    for meter in fees.meters:
        for size in (meter.sizes[0], meter.sizes[-1]):
            given = point | {"meter": f"G{size}", "meter_type": meter.type}
            yield given, "metering", meter.price + plain
    meter = fees.meters[0 if customer == "slp" else -1]
    point = point | {"meter": f"G{meter.sizes[1]}", "meter_type": meter.type}
    for frequency, price in readings.items():
        yield point | {"reading": frequency}, "metering", meter.price + price
    for device, price in fees.devices.items():
        yield point | {"devices": [device]}, "metering", meter.price + plain + price


def _concession(municipalities, point):
    for municipality in municipalities:
        place = municipality.name or municipality.inhabitants_up_to - 1
        where = {"municipality": place} if len(municipalities) > 1 else {}
        for group in municipality.rates:
            amount = concession_amount(municipality, group, point["kwh"])
            yield point | where | {"concession": group}, "concession", amount
