from datetime import date
from decimal import Decimal
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from preisblatt import CalculationError, Tariff, calculate
from preisblatt.pricing import Calculator, Terms, holds_on, precedence
from tests.support.prices import accepted, doubtful, flat, made_tariff, zones

TARIFF = made_tariff()
AREAS = Tariff(
    charges=[flat("1", area="Netz Nord"), flat("2", area="Netz Nordost"), flat("3", area="Süd")]
)


def test_a_whole_bill():
    bill = calculate(TARIFF, kwh=24_000, meter="G4", concession="tariff")
    parts = bill.network, bill.metering, bill.concession, bill.net, bill.vat, bill.gross
    assert list(map(str, parts)) == ["528.00", "15.50", "52.80", "596.30", "113.30", "709.60"]
    assert [line.kind for line in bill.lines] == ["energy", "operation", "reading", "concession"]
    assert bill.notes == ()


def test_a_bill_as_json_has_decimals_as_strings():
    content = calculate(TARIFF, kwh=24_000).as_json()
    assert (content["gross"], content["metering"], content["vat_rate"]) == ("628.32", "0.00", "19")
    assert content["lines"][0]["amount"] == "528.00"


@pytest.mark.parametrize("kwh", [24_000, 24_000.0, "24000", " 24000.00 ", Decimal("2.4E+4")])
def test_any_type_of_number_gives_the_same_amount(kwh):
    assert calculate(TARIFF, kwh=kwh).network == 528


def test_a_float_counts_as_it_is_written():
    assert calculate(TARIFF, kwh=0.1).lines[0].working.startswith("24 € + 0.1 kWh")


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ({"kwh": -1}, "kwh cannot be negative"),
        ({"kw": -5}, "kw cannot be negative"),
        ({"kwh": "24.000"}, "ambiguous: write 24000 for thousands"),
        ({"kwh": "2,5"}, "must be a number"),
        ({"kwh": None}, "must be a number"),
        ({"kwh": True}, "must be a number"),
        ({"kwh": float("nan")}, "must be a number below"),
        ({"kwh": "1e999999"}, "must be a number below"),
        ({"customer": "rlm"}, "needs the yearly peak"),
        ({"customer": "home"}, "one of slp, rlm"),
        ({"customer": 1}, "one of slp, rlm"),
        ({"area": "Nord"}, "has no network areas"),
        ({"meter": "G5"}, "meter must be one of G1.6, G2.5"),
        ({"meter_type": "smart"}, "one of bellows, rotary"),
        ({"reading": "weekly"}, "one of yearly"),
        ({"devices": ["router"]}, "one of volume_converter"),
        ({"concession": "none"}, "one of cooking"),
        ({"vat_rate": 119}, "in percent"),
    ],
)
def test_a_slip_gets_an_error_and_no_price(point, message):
    with pytest.raises(CalculationError, match=message):
        calculate(TARIFF, **{"kwh": 1000} | point)


def test_a_peak_makes_the_point_rlm_unless_the_customer_class_is_given():
    assert calculate(TARIFF, kwh=24_000, kw=10).network == 120 + 200
    assert calculate(TARIFF, kwh=24_000, kw=10, customer="SLP").network == 528


def test_a_customer_class_that_the_sheet_lacks_is_an_error():
    with pytest.raises(CalculationError, match="no RLM prices; it has: SLP energy"):
        calculate(Tariff(charges=[flat("2")]), kwh=1, kw=1)


def test_half_an_rlm_tariff_gives_no_bill():
    with pytest.raises(CalculationError, match="0 RLM capacity charges"):
        calculate(Tariff(charges=[zones("rlm", "energy", (None, "1"))]), kwh=1, kw=1)


@pytest.mark.parametrize(("area", "network"), [("netz  NORD", 1), ("ost", 2), ("Su\u0308d", 3)])
def test_a_whole_name_or_any_unique_part_selects_an_area(area, network):
    assert calculate(AREAS, kwh=100, area=area).network == network


@pytest.mark.parametrize("area", [None, "Nord", "West"])
def test_an_unclear_area_lists_the_choices(area):
    with pytest.raises(CalculationError, match="name one of: Netz Nord; Netz Nordost"):
        calculate(AREAS, kwh=100, area=area)


def test_vat_is_the_callers_then_the_sheets_then_assumed_with_a_note():
    assert calculate(TARIFF, kwh=24_000, vat_rate=0).vat == 0
    assert calculate(made_tariff(vat_rate=16), kwh=24_000).vat == Decimal("84.48")
    assumed = calculate(made_tariff(vat_rate=None), kwh=24_000)
    assert (assumed.vat, len(assumed.notes)) == (Decimal("100.32"), 1)
    assert "19 % is assumed" in assumed.notes[0]


@pytest.mark.parametrize(
    ("tariff", "point", "note"),
    [
        (doubtful(), {}, "verdict is review"),
        (made_tariff(upstream_included=False), {}, "upstream networks"),
        (TARIFF, {"devices": "modem"}, "No meter size"),
    ],
)
def test_a_bill_says_what_its_payer_should_know(tariff, point, note):
    (found,) = calculate(tariff, kwh=1000, **point).notes
    assert note in found


def test_an_accepted_tariff_needs_no_note():
    assert calculate(accepted(doubtful()), kwh=1000).notes == ()


TERMS = st.builds(
    dict,
    meter=st.sampled_from([None, "G4", "G 2,5", "G100"]),
    devices=st.sampled_from([(), ("modem",), ("modem", "volume_converter")]),
    concession=st.sampled_from([None, "cooking", "special"]),
)


@given(st.lists(st.tuples(st.integers(0, 1_500_000), st.none() | st.integers(0, 900), TERMS)))
def test_a_calculator_that_is_used_again_gives_the_bills_of_calculate(points):
    calculator = Calculator(TARIFF)
    for kwh, kw, terms in points:
        assert calculator.bill(kwh, kw, Terms(**terms)) == calculate(
            TARIFF, kwh=kwh, kw=kw, **terms
        )


@pytest.mark.parametrize(
    ("start", "end", "day", "holds"),
    [
        ("2026-01-01", None, "2025-12-31", False),
        ("2026-01-01", None, "2026-01-01", True),
        ("2026-07-01", None, "2026-12-31", True),
        ("2026-07-01", None, "2027-01-01", False),
        ("2026-01-01", "2026-06-30", "2026-07-01", False),
        ("2026-10-01", "2027-09-30", "2027-09-30", True),
        (None, None, "2026-01-01", False),
    ],
)
def test_a_tariff_holds_to_its_last_day_or_else_to_the_end_of_its_year(start, end, day, holds):
    assert holds_on(Tariff(valid_from=start, valid_to=end), date.fromisoformat(day)) is holds


def test_a_later_start_comes_first_and_then_the_firmer_status():
    rising = [
        Tariff(valid_from="2026-01-01", status="provisional"),
        Tariff(valid_from="2026-01-01", status="unstated"),
        Tariff(valid_from="2026-01-01", status="final"),
        Tariff(valid_from="2026-07-01", status="provisional"),
    ]
    assert all(precedence(a) < precedence(b) for a, b in pairwise(rising))
