from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import preisblatt
from preisblatt import CalculationError, calculate
from preisblatt.pricing import Calculator, Span, Terms
from tests.support.folders import SHEETS, needs_shared
from tests.support.prices import (
    decimals,
    made_tariff,
    quantities,
    sigmoid_charges,
    tiered_charges,
)

TARIFF = made_tariff()
AUTUMN = {"start": "2026-10-01", "end": "2026-12-31"}
CENT = Decimal("0.01")
MODELS = {
    "steps": lambda quantity: tiered_charges("rlm", quantity, ["steps"]),
    "zones": lambda quantity: tiered_charges("rlm", quantity, ["zones", "printed_zones"]),
    "sigmoid": sigmoid_charges,
}


def amounts(bill):
    return [str(line.amount) for line in bill.lines]


@needs_shared
def test_wismar_land_for_a_quarter_a_year_and_with_the_discount():
    tariff = preisblatt.read(SHEETS / "published" / "wismar-land-2025.txt")
    year = {"kwh": 24_000, "start": "2025-01-01", "end": "2025-12-31"}
    quarter = year | {"start": "2025-10-01", "period_kwh": 8000}
    bills = [calculate(tariff, **p) for p in (quarter, year, year | {"municipal_discount": 10})]
    assert [str(bill.network) for bill in bills] == ["173.33", "534.96", "481.46"]


def test_the_yearly_energy_picks_the_step_and_the_grundpreis_goes_by_days():
    bill = calculate(TARIFF, kwh=24_000, period_kwh=3000, meter="G4", concession="tariff", **AUTUMN)
    assert amounts(bill) == ["72.10", "3.02", "0.88", "6.60"]  # 48 × 92/365 + 3000 × 0.02
    assert bill.lines[0].working.startswith("48.00 € × 92/365 days + 480.00 € × 3000/24000 kWh")
    assert (bill.notes, bill.as_json()["start"]) == ((), "2026-10-01")


def test_zones_cost_their_average_price_and_capacity_goes_by_days():
    bill = calculate(TARIFF, kwh=3_000_000, kw=800, period_kwh=1_000_000, **AUTUMN)
    assert amounts(bill) == ["4333.33", "3654.79"]  # 13000 / 3, and 14500 × 92/365


def test_the_yearly_energy_decides_whether_the_concession_fee_is_waived():
    point = {"kw": 900, "concession": "special", "period_kwh": 1_000_000, **AUTUMN}
    assert [calculate(TARIFF, kwh=k, **point).concession for k in (5e6, 6e6)] == [300, 0]


@pytest.mark.parametrize(
    ("year", "point", "network", "note"),
    [
        (2026, AUTUMN, "133.08", "shared out by days"),
        (2026, {"start": date(2026, 10, 1)}, "133.08", "shared out by days"),
        (2026, {"end": "02.04.2026"}, "133.08", "shared out by days"),
        (2028, {"start": "2028-10-01", "period_kwh": 0}, "12.07", "1/366"),
        (2026, {**AUTUMN, "period_kwh": 25_000}, "512.10", "more than the yearly kwh"),
        (2026, {"start": "2026-01-01", "period_kwh": 1000}, "68.00", "differs from kwh"),
    ],
)
def test_a_bill_says_how_it_was_shared_out(year, point, network, note):
    bill = calculate(made_tariff(start=f"{year}-01-01"), kwh=24_000, **point)
    assert (str(bill.network), len(bill.notes)) == (network, 1)
    assert note in bill.notes[0]


def test_each_day_counts_by_its_own_calendar_year():
    tariff = made_tariff(start="2027-10-01", valid_to=date(2028, 9, 30))
    (line,) = calculate(tariff, kwh=24_000, start="2027-10-01", end="2028-03-31").lines
    assert str(line.amount) == "264.36"
    assert "(92/365 + 91/366) days" in line.working


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ({"start": "2026-10-01", "end": "2027-01-01"}, "does not hold on 2027-01-01"),
        ({"start": "2025-12-31"}, "does not hold on 2025-12-31"),
        ({"end": "2025-12-31"}, "does not hold on 2025-12-31"),
        ({"start": "2026-10-01", "end": "2026-09-30"}, "is before start"),
        ({"start": "soon"}, "start must be a day"),
        ({"period_kwh": 5}, "give its start and end"),
        ({**AUTUMN, "period_kwh": -5}, "period_kwh cannot be negative"),
        ({**AUTUMN, "period_kwh": 5, "kwh": 0}, "kwh is 0"),
        ({"municipal_discount": "10.5"}, "at most 10"),
        ({"municipal_discount": True}, "must be a number"),
    ],
)
def test_a_slip_gets_an_error(point, message):
    with pytest.raises(CalculationError, match=message):
        calculate(TARIFF, **{"kwh": 1000} | point)


def test_a_tariff_without_a_date_prices_no_span():
    with pytest.raises(CalculationError, match="its period is no date"):
        calculate(made_tariff(start=None), kwh=1, **AUTUMN)


def test_the_discount_is_a_line_that_lowers_the_network_charges_and_not_the_vat():
    point = {"kwh": 24_000, "meter": "G4", "concession": "tariff"}
    full, bill = calculate(TARIFF, **point), calculate(TARIFF, **point, municipal_discount=10)
    assert (bill.lines[1].kind, str(bill.lines[1].amount)) == ("discount", "-52.80")
    differences = [str(a - b) for a, b in zip(full.totals, bill.totals, strict=True)]
    assert differences == ["52.80", "0.00", "0.00", "52.80", "0.00", "52.80"]
    assert "VAT is due on the amount before" in bill.notes[0]
    assert calculate(TARIFF, **point, municipal_discount=0) == full


@st.composite
def points(draw, model):
    """A tariff, a point, and its year in two spans."""
    year = draw(st.sampled_from([2026, 2028]))
    first, last = date(year, 1, 1), date(year, 12, 31)
    charges = [draw(MODELS[model](quantity)) for quantity in ("energy", "capacity")]
    tariff = TARIFF.model_copy(update={"charges": charges, "valid_from": first})
    kwh, kw = (draw(quantities(charge)) for charge in charges)
    terms = Terms(
        meter="G100",
        concession=draw(st.sampled_from([None, "special", "tariff"])),
        concession_rate=draw(st.none() | decimals(0, "0.9", 2)),
        municipal_discount=draw(st.none() | decimals(0, 10, 1)),
    )
    cut = draw(st.dates(first, last - timedelta(1)))
    early = draw(st.none() | decimals(0, 1, 3).map(lambda part: part * kwh))
    late = None if early is None else kwh - early
    return tariff, (kwh, kw, terms), [Span(first, cut, early), Span(cut + timedelta(1), last, late)]


@pytest.mark.parametrize("model", MODELS)
@given(data=st.data())
def test_the_parts_of_a_year_add_up_to_the_year_within_a_cent_a_line(model, data):
    tariff, point, spans = data.draw(points(model))
    calculator = Calculator(tariff)
    year, parts = calculator.bill(*point), [calculator.bill(*point, span) for span in spans]
    for whole, *shares in zip(year.lines, *(part.lines for part in parts), strict=True):
        assert abs(sum(line.amount for line in shares) - whole.amount) <= CENT
    assert calculator.bill(*point, Span(spans[0].start, spans[1].end)).totals == year.totals


@pytest.mark.parametrize("model", MODELS)
@given(data=st.data())
def test_the_fast_path_gives_the_amounts_and_notes_of_calculate(model, data):
    tariff, (kwh, kw, terms), spans = data.draw(points(model))
    calculator = Calculator(tariff)
    for span in (None, *spans):
        days = dict(zip(("start", "end", "period_kwh"), span or (), strict=False))
        bill = calculate(tariff, kwh=kwh, kw=kw, **terms._asdict(), **days)
        totals, unconfirmed, notes = calculator.summary(kwh, kw, terms, span)
        assert list(map(str, totals)) == list(map(str, bill.totals))
        assert (unconfirmed, notes) == ([line.kind for line in bill.unconfirmed], bill.notes)
