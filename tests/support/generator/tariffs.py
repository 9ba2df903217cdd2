"""Draws a coherent tariff: the charge barely jumps at any tier border."""

from datetime import date
from decimal import Decimal

from tests.support.generator import names
from tests.support.generator.answer import EUROS, ZERO, Answer, Charge, Sigmoid, Tier
from tests.support.generator.fees import random_fees, random_municipalities
from tests.support.generator.notation import rounded

MILLION = 1_000_000
BOUNDS = {
    ("slp", "energy"): (1_000, 2_000, 4_000, 10_000, 25_000, 50_000, 100_000, 300_000, MILLION),
    ("rlm", "energy"): tuple(n * 100_000 for n in (15, 20, 30, 50, 75, 100, 150, 250, 500, 1000)),
    ("rlm", "capacity"): (500, 800, 1_000, 1_500, 2_200, 3_000, 5_000, 7_500, 10_000, 20_000),
}
TOPS = {
    ("slp", "energy"): (1_500_000, 1_500_000, 2_000_000, None),
    ("rlm", "energy"): (None, None, 300 * MILLION, 1000 * MILLION),
    ("rlm", "capacity"): (None, None, 75_000, 100_000),
}
FIRST_PRICES = {
    ("slp", "energy"): (1.6, 3.4),
    ("rlm", "energy"): (0.35, 0.85),
    ("rlm", "capacity"): (14, 32),
}
PLACES = {
    ("slp", "energy"): (2, 3, 3, 4),
    ("rlm", "energy"): (3, 4),
    ("rlm", "capacity"): (2, 2, 3),
}
MODELS = {
    "slp": ("steps",) * 8 + ("zones", "flat"),
    "rlm": ("zones",) * 6 + ("steps", "steps", "sigmoid", "sigmoid", "flat"),
}
QUANTITIES = {"slp": ("energy",), "rlm": ("energy", "capacity")}


def random_answer(rng, seed):
    customers = rng.choice([("slp", "rlm")] * 4 + [("rlm", "slp")] * 4 + [("slp",), ("rlm",)])
    areas = _areas(rng)
    charges = []
    for customer in customers:
        model = rng.choice(MODELS[customer])
        for quantity in QUANTITIES[customer]:
            charges += _charges(rng, (customer, quantity), model, areas)
    return Answer(
        operator=names.operator(rng, seed),
        valid_from=date(rng.randint(2024, 2027), rng.choice((1,) * 9 + (7,)), 1),
        status=rng.choice(("provisional", "final", "unstated")),
        charges=charges,
        fees=random_fees(rng, customers),
        municipalities=random_municipalities(rng),
    )


def _areas(rng):
    if rng.random() > 0.15:
        return [None]
    return rng.choice((["Nord", "Süd"], ["Ost", "West"], names.some_towns(rng, rng.randint(2, 3))))


def _charges(rng, key, model, areas):
    """One charge for each area. They share their bounds."""
    if model == "sigmoid":
        return [Charge(*key, area, model, sigmoid=_sigmoid(rng, key)) for area in areas]
    bounds = [None]
    if model != "flat":
        bounds = [*sorted(rng.sample(BOUNDS[key], rng.randint(2, 8))), rng.choice(TOPS[key])]
    # Three decimals keep each full SLP zone to whole cents.
    places = 3 if (key[0], model) == ("slp", "zones") else rng.choice(PLACES[key])
    charges = []
    for area in areas:
        prices = _prices(rng, key, len(bounds), places)
        if model == "zones":
            charges.append(Charge(*key, area, "zones", _zones(bounds, prices, key)))
        else:
            first = 12 * rounded(rng.uniform(0.5, 4)) if key[0] == "slp" else ZERO
            charges.append(Charge(*key, area, "steps", _steps(bounds, prices, key, first)))
    return charges


def _prices(rng, key, count, places):
    price, prices = rng.uniform(*FIRST_PRICES[key]), []
    for _ in range(count):
        prices.append(rounded(price, places))
        price *= rng.uniform(0.84, 0.97)
    return prices


def _zones(bounds, prices, key):
    tiers, base, covered = [], ZERO, 0
    for bound, price in zip(bounds, prices, strict=True):
        tiers.append(Tier(bound, base, covered, price))
        if bound:
            base, covered = rounded(base + (bound - covered) * price * EUROS[key[1]]), bound
    return tiers


def _steps(bounds, prices, key, first_base):
    """Each base is twelve times a whole number of cents, so a sheet may print it by the month."""
    tiers = [Tier(bounds[0], first_base, 0, prices[0])]
    for bound, price in zip(bounds[1:], prices[1:], strict=True):
        below = tiers[-1]
        seamless = below.base + below.up_to * (below.price - price) * EUROS[key[1]]
        tiers.append(Tier(bound, 12 * rounded(seamless / 12), 0, price))
    return tiers


def _sigmoid(rng, key):
    total, share = rng.uniform(*FIRST_PRICES[key]), rng.uniform(0.2, 0.45)
    energy = key[1] == "energy"
    places = 4 if energy else 2
    return Sigmoid(
        transport=rounded(total * share, places),
        local=rounded(total * (1 - share), places),
        turning_point=Decimal(
            rng.randint(3_000, 15_000) * 1000 if energy else rng.randint(900, 7000)
        ),
        exponent=rounded(rng.uniform(0.7, 1.6)),
    )
