"""Each check fails on the slip that it is for, and evidence is given only where one would."""

from decimal import Decimal

import pytest

from benchmarks import mutations
from preisblatt import calculate, confirmed_shares, revalidate
from preisblatt.tariff import Correction, values
from tests.support.folders import needs_shared
from tests.support.texts import METERING, RLM, SLP, codes, sheet

EXAMPLE = "Beispiel: 20.000 kWh kosten 474,00 €."
GROSS = METERING.replace("Messung|€/a", "Messung|netto €/a|brutto €/a").replace(
    "4,00\n", "4,00|4,76\n"
)


def evidence(tariff):
    return {value.path: value.origin.evidence for value in values(tariff) if value.origin}


@pytest.mark.parametrize(
    ("right", "wrong", "code"),
    [
        ("2,400", "2,600", "border_jump"),
        ("10.001", "11.001", "bounds_gap"),
        ("10.001", "9.001", "bounds_gap"),
        ("1|0|2.000|12,00|3,000\n", "", "first_bound"),
        ("2.001|10.000", "2.001|", "open_inner_tier"),
        ("36.400,00", "36.500,00", "zone_base"),
        ("14,00", "140,0", "implausible"),
        ("0,300", "0,030", "price_leap"),
        ("von kWh|bis kWh|Sockel", "von MWh|bis MWh|Sockel", "border_jump"),
        ("4,76", "4,86", "gross_mismatch"),
        ("480,00", "48000", "implausible"),
        ("13,00", "1300", "implausible"),
        ("SLP, jährlich|4,00|4,76", "SLP|210,00|249,90", "implausible"),
        ("4,00|4,76", "400|476", "implausible"),
        ("Leistungspreis €/kW", "Leistungspreis €/kW und Monat", "missing_charge"),
    ],
)
def test_a_slip_needs_review(right, wrong, code):
    text = SLP + RLM + GROSS
    assert sheet(text).verdict == "consistent"
    tariff = sheet(text.replace(right, wrong))
    assert tariff.verdict == "review"
    assert code in codes(tariff)


def test_a_bound_printed_twice_changes_no_amount():
    assert sheet(SLP.replace("10.001", "10.000")).verdict == "consistent"


def test_what_confirms_each_value():
    found = evidence(sheet(SLP, RLM, GROSS, EXAMPLE))
    assert found["slp.energy.3.price"] == ["border", "example"]
    assert found["slp.energy.4.price"] == ["border"]
    assert found["slp.energy.1.up_to"] == ["next_bound"]
    assert found["rlm.energy.2.price"] == found["rlm.energy.3.base"] == ["zone_base"]
    assert found["fees.5.price"] == ["gross", "ladder"]


@pytest.mark.parametrize(
    "path", ["rlm.energy.3.price", "slp.energy.4.up_to", "slp.energy.4.base", "fees.1.price"]
)
def test_nothing_confirms_a_value_that_no_check_would_miss(path):
    assert evidence(sheet(SLP, RLM, GROSS, EXAMPLE))[path] == []


def test_derived_bases_confirm_nothing():
    zones = "## SLP\n\nbis kWh|Zonenpreis ct/kWh\n2.000|3,000\n10.000|2,400\n90.000|2,100\n\n"
    assert confirmed_shares(sheet(zones))[0] == (0, 3)
    assert confirmed_shares(sheet(zones, "Beispiel: 5.000 kWh kosten 132,00 €."))[0] == (2, 3)


def test_a_bill_says_which_lines_use_an_unconfirmed_price():
    bill = calculate(sheet(RLM), kwh=7_000_000, kw=900)
    assert [line.kind for line in bill.unconfirmed] == ["energy"]


def test_a_stored_verdict_and_stored_results_are_never_trusted():
    tariff = sheet(SLP, EXAMPLE)
    tariff.charges[0].tiers[2].price = Decimal("2.110")
    again = revalidate(tariff)
    assert (tariff.verdict, again.verdict) == ("verified", "review")
    assert codes(again) == {"not_as_printed", "example_differs"}


def test_a_corrected_value_is_bound_to_its_correction():
    tariff = sheet(RLM)
    top = tariff.charges[0].tiers[2]
    top.price, top.origins["price"].corrected = Decimal("0.31"), True
    assert codes(revalidate(tariff)) == {"not_as_corrected"}
    tariff.corrections = [
        Correction(document="", path="rlm.energy.3.price", value="0.31", reason="x")
    ]
    assert revalidate(tariff).verdict == "consistent"


@needs_shared
def test_nearly_every_changed_tier_price_changes_the_verdict():
    ((caught, tried),) = mutations.measure(1, ["tier price, one digit"]).values()
    assert tried == 78
    assert caught >= 0.95 * tried
