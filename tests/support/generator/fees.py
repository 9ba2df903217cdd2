"""Draws the prices beside the network charges."""

from decimal import Decimal

from tests.support.generator import names
from tests.support.generator.answer import Fees, MeterClass, Municipality
from tests.support.generator.notation import rounded

SIZE_CLASSES = (
    (("2,5", "4", "6"), "bellows", (9, 18)),
    (("10", "16", "25"), "bellows", (25, 60)),
    (("40", "65", "100"), "rotary", (110, 220)),
    (("160", "250", "400"), "rotary", (240, 420)),
    (("650", "1000", "1600"), "turbine", (450, 900)),
)
SLP_READINGS = {"yearly": 1, "half_yearly": 2, "quarterly": 4, "monthly": 12}
DEVICES = {"volume_converter": (280, 720), "data_logger": (80, 240), "modem": (40, 120)}
SERVICES = (
    "Unterbrechung der Anschlussnutzung",
    "Wiederherstellung der Anschlussnutzung",
    "Erfolglose Anfahrt",
)
CEILINGS = {25_000: ("0.51", "0.22"), 100_000: ("0.61", "0.27"), 500_000: ("0.77", "0.33")}


def random_fees(rng, customers):
    devices = rng.sample(list(DEVICES), rng.randint(0, 3))
    services = SERVICES[: rng.choice((0, 0, 2, 3))]
    return Fees(
        meters=_meters(rng),
        readings=_readings(rng, customers),
        devices={device: rounded(rng.uniform(*DEVICES[device])) for device in devices},
        services={service: rounded(rng.uniform(35, 95)) for service in services},
    )


def _meters(rng):
    typed = rng.random() < 0.3
    meters = [
        MeterClass(sizes, kind if typed else None, rounded(rng.uniform(*span)))
        for sizes, kind, span in SIZE_CLASSES[: rng.randint(4, 5)]
    ]
    if typed:
        meters.insert(2, MeterClass(SIZE_CLASSES[2][0], "bellows", rounded(rng.uniform(70, 105))))
    return meters


def _readings(rng, customers):
    readings = {}
    if "slp" in customers:
        once = rounded(rng.uniform(2, 8))
        for frequency, times in list(SLP_READINGS.items())[: rng.choice((1, 4, 4))]:
            readings["slp", frequency] = once * times
    if "rlm" in customers:
        readings["rlm", "daily"] = rounded(rng.uniform(120, 380))
        if rng.random() < 0.6:
            readings["rlm", "hourly"] = rounded(rng.uniform(600, 1900))
    return readings


def random_municipalities(rng):
    """None, one without a name, or several that differ in size."""
    count = rng.choice((0, 1, 1, 1, 2, 3))
    sizes = [rng.choice(list(CEILINGS))] if count == 1 else list(CEILINGS)[:count]
    towns = names.some_towns(rng, count) if count > 1 and rng.random() < 0.5 else [None] * count
    return [Municipality(town, size, _rates(size)) for town, size in zip(towns, sizes, strict=True)]


def _rates(size):
    cooking, tariff = CEILINGS[size]
    return {"cooking": Decimal(cooking), "tariff": Decimal(tariff), "special": Decimal("0.03")}
