"""Tariffs built by hand and at random, for the tests of pricing and of the exports."""

from datetime import date
from decimal import Decimal
from functools import cache

from hypothesis import strategies as st

import preisblatt
from preisblatt.tariff import (
    Acceptance,
    Charge,
    ConcessionFee,
    Fee,
    Finding,
    Operator,
    Sigmoid,
    Tariff,
    Tier,
    slugify,
)
from tests.support.folders import SAMPLES


def steps(customer, quantity, *rows, **fields):
    """A charge from rows of bound, base and price."""
    tiers = [Tier(up_to=up_to, base=base, price=price) for up_to, base, price in rows]
    return Charge(customer=customer, quantity=quantity, model="steps", tiers=tiers, **fields)


def zones(customer, quantity, *rows, **fields):
    """A charge from rows of bound and price. Each base is the sum of the zones below."""
    tiers = [Tier(up_to=up_to, base=0, price=price) for up_to, price in rows]
    charge = Charge(customer=customer, quantity=quantity, model="zones", tiers=tiers, **fields)
    charge.derive_bases()
    return charge


def sigmoid(quantity, local, transport, turning_point, exponent):
    formula = Sigmoid(
        local=local, transport=transport, turning_point=turning_point, exponent=exponent
    )
    return Charge(customer="rlm", quantity=quantity, model="sigmoid", sigmoid=formula)


def fee(kind, price, label=None, **fields):
    return Fee(
        kind=kind, price=price, label=label or f"{kind} {price}", **{"period": "year"} | fields
    )


def flat(price, **fields):
    return steps("slp", "energy", (None, "0", price), **fields)


def made_tariff(name="Netz Süd GmbH", *, start="2026-01-01", status="final", **fields):
    """A tariff that passes every check. 24,000 kWh cost 528.00 €, and a G4 meter 15.50 €."""
    usual = {
        "vat_rate": 19,
        "charges": [
            steps(
                "slp", "energy", (4000, "24", "2.6"), (50_000, "48", "2"), (1_500_000, "148", "1.8")
            ),
            zones("rlm", "energy", (2_000_000, "0.5"), (None, "0.3")),
            zones("rlm", "capacity", (500, "20"), (None, "15")),
        ],
        "fees": [
            fee("operation", "12.00", meter_from="1.6", meter_to=6),
            fee("operation", "200.00", meter_from=10, meter_to=400),
            fee("reading", "3.50", customer="slp", reading="yearly"),
            fee("reading", "42.00", customer="slp", reading="monthly"),
            fee("reading", "250.00", customer="rlm", reading="daily"),
            fee("reading", "900.00", customer="rlm", reading="hourly"),
            fee("device", "500.00", devices=["volume_converter"]),
            fee("device", "90.00", devices=["modem"]),
            fee("service", "60.00", "Sperrung", period="event"),
        ],
        "concession_fees": [
            ConcessionFee(group=group, price=price)
            for group, price in (("cooking", "0.51"), ("tariff", "0.22"), ("special", "0.03"))
        ],
    }
    head = {
        "operator": Operator(name=name, slug=slugify(name)),
        "valid_from": start and date.fromisoformat(start),
        "status": status,
    }
    return preisblatt.revalidate(Tariff(**head | usual | fields))


def coded(tariff, code):
    """The tariff of a sheet that prints a market partner code."""
    operator = tariff.operator.model_copy(update={"code": code})
    return tariff.model_copy(update={"operator": operator})


def doubtful(*args, **fields):
    """A tariff whose verdict is `review`."""
    doubt = Finding(code="table_not_understood", stage="reading", message="A table is unclear.")
    return made_tariff(*args, findings=[doubt], **fields)


def accepted(tariff):
    findings = [finding.fingerprint for finding in tariff.findings]
    acceptance = Acceptance(document=tariff.document_id, findings=findings, reason="seen")
    return tariff.model_copy(update={"acceptances": [acceptance]})


def stored(folder, *tariffs):
    """Saves tariffs as a store has them, and returns their files."""
    paths = [folder / t.operator.slug / f"{t.valid_from}.{t.status}.json" for t in tariffs]
    for tariff, path in zip(tariffs, paths, strict=True):
        preisblatt.save(tariff, path)
    return paths


@cache
def sample_tariffs():
    """The samples, read once. Tests must not change them."""
    sheets = sorted([*(SAMPLES / "sheets").iterdir(), *(SAMPLES / "faulty").iterdir()])
    return tuple(map(preisblatt.read, sheets))


def decimals(low, high, places):
    """Decimals with exactly so many places."""
    units = st.integers(int(Decimal(low).scaleb(places)), int(Decimal(high).scaleb(places)))
    return units.map(lambda number: Decimal(number).scaleb(-places))


@st.composite
def tiered_charges(draw, customer, quantity, models=("steps", "zones", "printed_zones")):
    """Open-topped charges. `printed_zones` have their bases in whole euros, as some sheets do."""
    model = draw(st.sampled_from(models))
    bounds = [*sorted(draw(st.sets(st.integers(1, 10_000_000), max_size=6))), None]
    prices = [draw(decimals("0.01", 30, 4)) for _ in bounds]
    if model == "steps":
        bases = [draw(decimals(0, 5000, 2)) for _ in bounds]
        return steps(customer, quantity, *zip(bounds, bases, prices, strict=True))
    charge = zones(customer, quantity, *zip(bounds, prices, strict=True))
    if model == "printed_zones":
        for tier in charge.tiers:
            tier.base = tier.base.quantize(1)
    return charge


def sigmoid_charges(quantity):
    price = decimals("0.01", 20, 4)
    shape = st.integers(100, 20_000_000), decimals("0.5", 2, 2)
    return st.builds(sigmoid, st.just(quantity), price, price, *shape)


def quantities(charge):
    """Any quantity, and above all those at and beside a tier's bound."""
    bounds = [tier.up_to for tier in charge.tiers if tier.up_to]
    edges = [bound + Decimal(step) for bound in bounds for step in ("-1", "0", "0.001", "1")]
    return st.sampled_from([Decimal(0), *edges]) | decimals(0, 20_000_000, 1)


@st.composite
def rlm_points(draw):
    """A tariff of any two RLM charges, with an energy and a peak."""
    charges = [
        draw(tiered_charges("rlm", quantity) | sigmoid_charges(quantity))
        for quantity in ("energy", "capacity")
    ]
    return Tariff(charges=charges, vat_rate=19), *(draw(quantities(c)) for c in charges)
