from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from preisblatt import CalculationError, Tariff, calculate
from preisblatt.pricing import amount, tier_index, unit_price
from preisblatt.tariff import Origin
from tests.support.prices import (
    flat,
    made_tariff,
    quantities,
    rlm_points,
    sigmoid,
    sigmoid_charges,
    steps,
    tiered_charges,
    zones,
)

TARIFF = made_tariff()


@pytest.mark.parametrize(
    ("kwh", "tier", "network"),
    [
        (0, 1, "24.00"),
        (4000, 1, "128.00"),
        ("4000.5", 2, "128.01"),
        (24_000, 2, "528.00"),
        (50_001, 3, "1048.02"),
        (1_500_000, 3, "27148.00"),
    ],
)
def test_steps_price_the_whole_quantity_in_the_first_tier_that_reaches_it(kwh, tier, network):
    bill = calculate(TARIFF, kwh=kwh)
    assert (bill.lines[0].label, str(bill.network)) == (f"SLP energy, tier {tier}", network)


def test_zones_price_only_the_excess():
    bill = calculate(TARIFF, kwh=3_000_000, kw=800)
    assert [(line.working, str(line.amount)) for line in bill.lines] == [
        ("10000.00 € + (3000000 − 2000000) kWh × 0.3 ct/kWh", "13000.00"),
        ("10000.00 € + (800 − 500) kW × 15 €/kW", "14500.00"),
    ]


def test_above_a_closed_top_is_an_error_that_names_the_way_out():
    with pytest.raises(CalculationError, match=r"ends at 1500000 kWh; give the peak in kW"):
        calculate(TARIFF, kwh="1500000.01")


def test_a_top_tier_that_continues_prices_what_lies_above_it():
    charge = steps("slp", "energy", (1000, "0", "3"), (2000, "10", "2"), top_continues=True)
    assert amount(charge, Decimal(5000)) == 110


@pytest.mark.parametrize(("kw", "euros"), [(0, 0), (1000, 9000), (3000, 15_000)])
def test_sigmoid(kw, euros):
    assert amount(sigmoid("capacity", 10, 4, 1000, 2), Decimal(kw)) == euros


@pytest.mark.parametrize(
    ("price", "network"), [("0.5", "0.01"), ("2.5", "0.03"), ("0.4999", "0.00")]
)
def test_a_line_is_rounded_half_up(price, network):
    assert str(calculate(Tariff(charges=[flat(price)]), kwh=1).network) == network


def test_each_line_is_rounded_before_the_sum():
    charges = [zones("rlm", "energy", (None, "0.5")), zones("rlm", "capacity", (None, "0.005"))]
    assert calculate(Tariff(charges=charges), kwh=1, kw=1).network == Decimal("0.02")


def test_a_zone_without_a_printed_base_is_only_as_confirmed_as_the_zones_below():
    charge = zones("slp", "energy", (1000, "3"), (2000, "2"), (None, "1"))
    for tier, evidence in zip(charge.tiers, (["example"], [], ["example"]), strict=True):
        tier.origins["price"] = Origin(text="", value=tier.price, evidence=evidence)
    bills = [calculate(Tariff(charges=[charge]), kwh=kwh) for kwh in (500, 1500, 2500)]
    assert [len(bill.unconfirmed) for bill in bills] == [0, 1, 1]


def test_a_step_needs_both_its_price_and_its_base_confirmed():
    charge = steps("slp", "energy", (None, "10", "2"))
    tariff, confirmed = Tariff(charges=[charge]), Origin(text="", value=2, evidence=["gross"])
    charge.tiers[0].origins["price"] = confirmed
    assert calculate(tariff, kwh=1).unconfirmed
    charge.tiers[0].origins["base"] = confirmed
    assert not calculate(tariff, kwh=1).unconfirmed


@given(st.data(), tiered_charges("slp", "energy"))
def test_a_quantity_lies_within_the_bounds_of_its_tier(data, charge):
    kwh = data.draw(quantities(charge))
    index = tier_index(charge, kwh)
    assert all(tier.up_to < kwh for tier in charge.tiers[:index])
    assert charge.tiers[index].up_to is None or kwh <= charge.tiers[index].up_to


@given(st.data(), tiered_charges("slp", "energy", models=["zones"]))
def test_zones_cost_the_sum_of_their_slices(data, charge):
    kwh = data.draw(quantities(charge))
    tops = [Fraction(min(tier.up_to or kwh, kwh)) for tier in charge.tiers]
    slices = zip(charge.tiers, [0, *tops], tops, strict=False)
    exact_cents = sum(Fraction(tier.price) * (top - bottom) for tier, bottom, top in slices)
    bill = calculate(Tariff(charges=[charge]), kwh=kwh)
    assert bill.network * 100 == floor(exact_cents + Fraction(1, 2))


@given(st.data(), tiered_charges("rlm", "capacity", models=["zones"]))
def test_zones_never_cost_less_for_more(data, charge):
    less, more = sorted(data.draw(quantities(charge)) for _ in range(2))
    assert amount(charge, less) <= amount(charge, more)


@given(st.data(), sigmoid_charges("energy"))
def test_a_sigmoid_price_falls_from_both_stamps_towards_the_transport_stamp(data, charge):
    formula = charge.sigmoid
    less, more = sorted(data.draw(quantities(charge)) for _ in range(2))
    ceiling = formula.transport + formula.local
    assert formula.transport < unit_price(formula, more) <= unit_price(formula, less) <= ceiling
    assert unit_price(formula, formula.turning_point) == formula.transport + formula.local / 2


@given(rlm_points())
def test_a_bill_adds_up_in_whole_cents(point):
    tariff, kwh, kw = point
    bill = calculate(tariff, kwh=kwh, kw=kw)
    assert bill.net == sum(line.amount for line in bill.lines) == bill.network
    assert bill.vat * 100 == floor(Fraction(bill.net) * 19 + Fraction(1, 2))
    assert bill.gross == bill.net + bill.vat
    assert {total.as_tuple().exponent for total in bill.totals} == {-2}


@given(rlm_points())
def test_a_tariff_prices_the_same_after_a_round_trip_through_json(point):
    tariff, kwh, kw = point
    again = Tariff.model_validate_json(tariff.model_dump_json())
    assert calculate(again, kwh=kwh, kw=kw) == calculate(tariff, kwh=kwh, kw=kw)
