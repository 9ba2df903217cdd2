"""Fees are read so that whole bills come out right."""

from decimal import Decimal

import pytest

from preisblatt import CalculationError, calculate
from tests.support.texts import CONCESSION, METERING, RLM, SLP, codes, sheet

HOUSE = {"kwh": 20_000, "meter": "G4"}
PLANT = {"kwh": 3_000_000, "kw": 900, "meter": "G100"}
READINGS = METERING[METERING.index("Messung|€/a") :]
CASES = {
    "plain": (METERING, HOUSE, "17.00"),
    "plain RLM is not hourly": (METERING, PLANT, "460.00"),
    "hourly with a device": (
        METERING,
        PLANT | {"reading": "hourly", "devices": ["volume_converter"]},
        "1590.00",
    ),
    "a ladder of lower sizes": (
        "Zähler|Messstellenbetrieb €/a\nab G 2,5|13,00\nab G 10|35,00\nab G 160|400,00\n\n"
        + READINGS,
        PLANT,
        "285.00",
    ),
    "headings one space apart": (
        "Zähler      Messstellenbetrieb €/a Ablesung (jährlich) €/a\n"
        "G4/G6                        13,00                    4,00\n"
        "G10 - G25                    35,00                    4,00\n\n"
        "Messung|€/a\nRLM, täglich|250,00",
        HOUSE,
        "17.00",
    ),
    "the class after each price": (
        "Zähler|Messstellenbetrieb €/a\nG4 - G100|13,00\n\n"
        "Die Messung kostet 2,80 €/a ohne Leistungsmessung und 210,00 €/a mit Leistungsmessung.",
        HOUSE,
        "15.80",
    ),
    "the frequency after each price": (
        "Zähler|Messstellenbetrieb €/a\nG4 - G100|13,00\n\n"
        "Die Messung kostet 2,80 €/a mit jährlicher und 210,00 €/a mit täglicher Ablesung.",
        PLANT,
        "223.00",
    ),
    "a ladder of upper sizes": (
        "Zähler|Messstellenbetrieb €/a\nbis G 6|13,00\nbis G 100|35,00\n\n" + READINGS,
        HOUSE,
        "17.00",
    ),
    "monthly prices": (
        "Zähler|Messstellenbetrieb €/Monat\nG4 - G100|1,10\n\n" + READINGS,
        HOUSE,
        "17.20",
    ),
    "meter and device in one price": (
        "## Messstellenbetrieb in €/a\n\n"
        "Größe|Zähler allein|Zähler mit Mengenumwerter\n"
        "G4 - G6|13,00|513,00\n"
        "G10 - G100|35,00|535,00\n\n"
        "" + READINGS,
        PLANT | {"devices": ["volume_converter"]},
        "785.00",
    ),
    "reading included": (
        "## Messstellenbetrieb inklusive Messung\n\n"
        "Zähler|SLP, jährliche Ablesung €/a|RLM €/a\n"
        "G4 - G6|17,50|-\n"
        "G10 - G100|41,00|490,00",
        HOUSE,
        "17.50",
    ),
    "a surcharge for hourly data": (
        METERING.replace("RLM, stündlich", "RLM, Zuschlag für stündliche Daten"),
        PLANT | {"reading": "hourly"},
        "1360.00",
    ),
    "a reading out of turn": (
        METERING + "\nLeistung|€ je Ablesung\nAblesung am Wochenende|31,00",
        HOUSE,
        "17.00",
    ),
    "readings in a sentence": (
        "Zähler|Messstellenbetrieb €/a\n"
        "G4 - G100|13,00\n\n"
        "Die Messung kostet bei Profilkunden 4,20 €/a (jährliche Ablesung) und bei "
        "gemessenen Kunden 264,00 €/a.",
        PLANT,
        "277.00",
    ),
    "frequencies under a unit": (
        "Zähler|Messstellenbetrieb €/a\n"
        "G4 - G100|13,00\n\n"
        "Messung SLP in €/a||Messung RLM in €/a\n"
        "jährlich|monatlich|täglich\n"
        "4,00|48,00|250,00",
        HOUSE,
        "17.00",
    ),
    "titles of rows in lower case": (
        "Zähler        Messstellenbetrieb €/a    Messung €/a\n"
        "ohne Lastgangmessung\n"
        "G4 - G100                      13,00           4,00\n"
        "mit Lastgangmessung\n"
        "G40 - G100                    210,00         250,00",
        PLANT,
        "460.00",
    ),
    "remote reading is no modem": (
        METERING.replace("RLM, täglich", "Fernauslesung des Lastgangs"),
        PLANT,
        "460.00",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_metering_of_a_bill(case):
    text, point, amount = CASES[case]
    tariff = sheet(SLP, RLM, "## Messentgelte\n", text)
    assert calculate(tariff, **point).metering == Decimal(amount)
    assert tariff.verdict == "consistent"


def test_a_meter_type_is_asked_for_where_it_changes_the_price():
    types = (
        "Bauart|Größe|€/a\n"
        "Balgengaszähler|G4 - G6|13,00\n"
        "|G10 - G100|90,00\n"
        "Drehkolbenzähler|G40 - G100|300,00\n\n"
        ""
    )
    tariff = sheet(SLP, RLM, "## Messstellenbetrieb\n", types + READINGS)
    assert calculate(tariff, **PLANT, meter_type="bellows").metering == 340
    with pytest.raises(CalculationError, match=r"give the meter type.*90\.00.*300\.00"):
        calculate(tariff, **PLANT)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (("RLM, täglich|250,00\nRLM, stündlich|900,00", ""), "metering_incomplete"),
        (("G10 - G25|", "G2,5 - G6|"), "ambiguous_fee"),
        (("G10 - G25|", "Lastgangkunden|"), "unsized_fee"),
    ],
)
def test_metering_that_gives_no_sure_bill_needs_review(change, code):
    assert code in codes(sheet(SLP, RLM, METERING.replace(*change)))


@pytest.mark.parametrize(
    "text",
    [
        "Nr.|KA ct/kWh\n1|0,51\n2|0,22\n3|0,03",
        "a) Kochen und Warmwasser|0,51 Ct\n"
        "b) sonstige Tariflieferungen|0,22 Ct\n"
        "c) Sonderverträge|0,03 Ct",
        "Sie beträgt 0,51 ct/kWh für Kochen, 0,22 ct/kWh für sonstige Tarifkunden und 0,03 "
        "ct/kWh für Sondervertragskunden.",
        "Wir erheben für Kochen 0,51 Cent, für übrige Tariflieferungen 0,22 Cent und für "
        "Sondervertragskunden 0,03 Cent.",
        "Gruppe|ct/kWh\n"
        "Kochen|0,51\n"
        "Tarif|0,22\n"
        "Sondervertrag|0,03\n"
        "Sondervertrag über 5 Mio. kWh|0,00",
    ],
)
def test_the_concession_fees(text):
    tariff = sheet(SLP, "## Konzessionsabgabe\n", text)
    rates = {rate.group: str(rate.price) for rate in tariff.concession_fees}
    assert rates == {"cooking": "0.51", "tariff": "0.22", "special": "0.03"}
    assert tariff.verdict == "consistent"


@pytest.mark.parametrize(("municipality", "amount"), [(8000, 44), ("60.000", 54), ("bis 25", 44)])
def test_size_classes_are_not_taken_for_net_and_gross(municipality, amount):
    table = (
        "ct/kWh|bis 25.000 Einwohner|bis 100.000 Einwohner\nKochen|0,51|0,61\nSonstige|0,22|0,27"
    )
    tariff = sheet(SLP, "## Konzessionsabgabe\n", table)
    assert (
        calculate(tariff, kwh=20_000, concession="tariff", municipality=municipality).concession
        == amount
    )


def test_a_concession_rate_that_was_passed_over_needs_review():
    assert "price_not_understood" in codes(sheet(SLP, "Die Konzessionsabgabe liegt bei 0,22."))


def test_the_three_groups_are_concession_fees_under_any_heading():
    tariff = sheet(SLP, CONCESSION.replace("Konzessionsabgabe", "Abgaben und Steuern"))
    assert [str(rate.price) for rate in tariff.concession_fees] == ["0.51", "0.22", "0.03"]
    assert tariff.verdict == "consistent"


def test_a_fee_that_no_customer_would_pay_needs_review():
    table = "## Messstellenbetrieb\n\nZähler|€/a|SLP €/a|RLM €/a\nG4 - G100|11,36|3,42|230,31"
    assert "ambiguous_fee" in codes(sheet(SLP, RLM, table))


def test_a_row_with_last_years_price_is_set_aside():
    table = "## Messstellenbetrieb inkl. Messung\n\nArt|G2,5 - G6|G10 - G25\n"
    tariff = sheet(
        SLP, table + "Zähler 2026|11,68 €/a|30,66 €/a\nZähler Vorjahr|12,41 €/a|32,12 €/a"
    )
    assert [str(fee.price) for fee in tariff.fees] == ["11.68", "30.66"]
