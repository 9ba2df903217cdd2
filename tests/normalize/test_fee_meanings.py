"""What fees mean together, as the bills show."""

from decimal import Decimal

import pytest

import preisblatt
from tests.support.texts import RLM, SLP, sheet

METERS = """
## Messstellenbetrieb und Messung

Zähler|Messstellenbetrieb €/a
G2,5 - G6|13,00
G10 - G25|35,00
G40 - G400|210,00

"""
USUAL = "Messung|€/a\nSLP, jährlich|4,00\nRLM, täglich|250,00\n"
HOUSE = {"kwh": 20_000, "meter": "G4"}
MONTHLY = HOUSE | {"reading": "monthly"}
PLANT = {"kwh": 3_000_000, "kw": 900, "meter": "G100"}
HOURLY = PLANT | {"reading": "hourly"}

CASES = {
    "twelve times a year": (USUAL + "SLP, 12 x jährlich|48,00", MONTHLY, "61.00"),
    "a surcharge in a row": (USUAL + "Zuschlag stündliche Daten|600,00", HOURLY, "1060.00"),
    "a surcharge in a sentence": (
        USUAL + "\nBei stündlicher Auslesung erhöht sich das Entgelt um 600,00 €/a.",
        HOURLY,
        "1060.00",
    ),
    "a replacement in a sentence": (
        USUAL + "\nBei stündlicher Auslesung erhöht sich das Entgelt auf 600,00 €/a.",
        HOURLY,
        "810.00",
    ),
    "a footnote that denies an addition": (
        USUAL + "RLM, stündlich*|900,00\n\n* Das tägliche Entgelt wird daneben nicht berechnet.",
        HOURLY,
        "1110.00",
    ),
    "a gross price in brackets before the unit": (
        USUAL + "\nJe Jahr: Mengenumwerter 515,00 (612,85) €; Modem 78,00 (92,82) €",
        PLANT | {"devices": ["volume_converter"]},
        "975.00",
    ),
    "a footnote on both fees that multiplies them": (
        "Leistung|€/a\nMessung SLP*|4,00\nAbrechnung SLP*|9,00\nMessung RLM|250,00\n"
        "Abrechnung RLM|108,00\n\n* Einmal im Jahr. "
        "Bei monatlichem Turnus fallen beide Entgelte zwölfmal an.",
        MONTHLY,
        "169.00",
    ),
    "a footnote on both fees that multiplies one": (
        "Leistung|€/a\nMessung SLP*|4,00\nAbrechnung SLP*|9,00\nMessung RLM|250,00\n"
        "Abrechnung RLM|108,00\n\n* Einmal im Jahr. Bei monatlicher Ablesung vervielfacht sich "
        "das Entgelt für die Messung. Das Abrechnungsentgelt bleibt gleich.",
        MONTHLY,
        "70.00",
    ),
    "prices that are due monthly": (
        "Die Messung berechnen wir monatlich:\n\nMessung|€ je Monat\nSLP|0,30\nRLM|20,00",
        HOUSE,
        "16.60",
    ),
    "a bare euro sign among other units": (
        "Leistung|netto|Einheit\nMengenumwerter|480,00|€/a\nMessung SLP je Ablesung|4,00|€\n"
        "Messung RLM|21,00|€/Monat",
        MONTHLY,
        "61.00",
    ),
    "words in the cells of prices": (
        "SLP, jährlich|Messung 4,00 €/a|Abrechnung 9,00 €/a\n"
        "RLM, täglich|Messung 250,00 €/a|Abrechnung 108,00 €/a",
        PLANT,
        "568.00",
    ),
    "a fee for each billing": (
        USUAL + "\nDie Abrechnung kostet 9,00 € je Abrechnung.",
        HOUSE,
        "26.00",
    ),
    "failed remote reading": (
        USUAL + "\nIst eine Fernauslesung nicht möglich, kostet die Ablesung 80,00 € je Ablesung.",
        PLANT,
        "460.00",
    ),
    "a list that comes on top of the meter as a whole": (
        "Für die Messung berechnen wir zusätzlich:\n\n- RLM, täglich: 250,00 € im Jahr\n\n"
        "- RLM, stündlich: 900,00 € im Jahr\n\n- SLP, jährlich: 4,00 € im Jahr",
        HOURLY,
        "1110.00",
    ),
    "a fee for each billing, under hourly reading": (
        USUAL + "RLM, stündlich|900,00\n\nDer Preis je Abrechnung beträgt 9,00 €. Nicht "
        "leistungsgemessene Punkte werden einmal abgerechnet.",
        HOURLY,
        "1218.00",
    ),
    "billing under its heading": (
        USUAL + "\n## Abrechnung\n\nSLP, bei jährlicher Ablesung|10,00 €/a\nRLM|140,00 €/a",
        HOUSE,
        "27.00",
    ),
    "a footnote with a part for each class": (
        "Kunden|Messung €/a*\nSLP|4,00\nRLM|250,00\n\n* SLP: eine Ablesung im Jahr, RLM: täglich",
        HOUSE,
        "17.00",
    ),
    "a remark on the table before": (
        "Messung|€/a\nSLP, jährlich|4,00\n\nDas Entgelt wird je Ablesung berechnet.\n\n"
        "RLM|netto\nMessung|250,00\nMengenumwerter|400,00",
        PLANT | {"devices": ["volume_converter"]},
        "860.00",
    ),
    "a column of VAT": (
        "Messung|netto €/a|19 % USt\nSLP, jährlich|4,00|0,76\nRLM, täglich|250,00|47,50",
        HOUSE,
        "17.00",
    ),
    "prices parted by bars": (
        USUAL + "\nAufpreise je Jahr: Datenlogger 144,00 € · stündlich statt täglich 720,00 €",
        HOURLY,
        "1180.00",
    ),
    "hourly reading that is called special": (
        USUAL + "RLM, Sonderauslesung stündlich|900,00",
        HOURLY,
        "1110.00",
    ),
    "a price that falls to another": (
        "Messung|€/a\nSLP, jährlich|4,00\nRLM, stündlich|900,00\n\nBei täglicher Auslesung "
        "ermäßigt sich das Entgelt auf netto 250,00 € im Jahr.",
        PLANT | {"reading": "daily"},
        "460.00",
    ),
    "one header for both classes": (
        "Messung netto €/a|Messung brutto €/a\n\n### ohne Leistungsmessung\n\njährlich|4,00|4,76"
        "\n\n### mit Leistungsmessung\n\ntäglich|250,00|297,50",
        PLANT,
        "460.00",
    ),
    "two footnotes on one line": (
        "Messung|€/a\nSLP*|4,00\nRLM**|250,00\n\n* eine Ablesung im Jahr ** Daten täglich",
        HOUSE,
        "17.00",
    ),
    "one price instead of another": (
        USUAL + "\nBei stündlicher Auslesung beträgt die Messung 900,00 €/a statt 250,00 €/a.",
        HOURLY,
        "1110.00",
    ),
    "two prices in the first row's cell": (
        "Messung RLM:|192,00 €/Jahr (Daten täglich) oder 756,00 €/Jahr (Daten stündlich)\n"
        "Messung SLP:|4,00 €/Jahr",
        HOURLY,
        "966.00",
    ),
    "a surcharge where reading has no price": (
        "Bei stündlicher Übermittlung (RLM) berechnen wir einen Aufschlag von 720,00 €/a.",
        PLANT,
        "210.00",
    ),
    "each further reading": (USUAL + "SLP, jede weitere Ablesung|3,00", MONTHLY, "50.00"),
    "the price for each reading": (
        USUAL + "\nBei kürzerem Turnus fällt das Entgelt für die Messung je Ablesung an.",
        MONTHLY,
        "61.00",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_metering_of_a_bill(case):
    fees, point, amount = CASES[case]
    tariff = sheet(SLP, RLM, METERS + fees)
    assert preisblatt.calculate(tariff, **point).metering == Decimal(amount)
    assert tariff.verdict == "consistent"


def test_a_rate_in_brackets_has_the_words_in_them():
    text = (
        "Die Konzessionsabgabe beträgt für Tarifkunden 0,22 ct/kWh (bei Verwendung nur zum Kochen "
        "und für Warmwasser 0,51 ct/kWh) und für Sondervertragskunden 0,03 ct/kWh."
    )
    rates = [(rate.group, str(rate.price)) for rate in sheet(SLP, text).concession_fees]
    assert rates == [("tariff", "0.22"), ("cooking", "0.51"), ("special", "0.03")]


def test_a_footnote_names_the_towns_of_its_own_size_class():
    table = (
        "## Konzessionsabgabe\n\nGemeinde|Kochen ct/kWh\nbis 25.000 Einwohner|0,51\n"
        "bis 100.000 Einwohner*|0,61\n\n* Stadt Auwald. Alle übrigen haben bis 25.000 Einwohner."
    )
    point = {"kwh": 1000, "concession": "cooking", "municipality": "Auwald"}
    assert preisblatt.calculate(sheet(SLP, table), **point).concession == Decimal("6.10")


def test_an_article_number_is_no_meter_size():
    fees = "Tarif|Messung|€/a\nG401|SLP, jährlich|4,00\nG402|RLM, täglich|250,00"
    assert preisblatt.calculate(sheet(SLP, RLM, METERS + fees), **HOUSE).metering == 17


def test_rates_without_words_take_the_groups_of_those_before_them():
    text = (
        "Die Konzessionsabgabe beträgt in Auwald 0,61 ct/kWh für Kochgas und 0,27 ct/kWh für "
        "sonstige Tarife, in Berg 0,51 ct/kWh bzw. 0,22 ct/kWh."
    )
    groups = [rate.group for rate in sheet(SLP, text).concession_fees]
    assert groups == ["cooking", "tariff", "cooking", "tariff"]


def test_an_addition_beside_a_denial_that_no_rule_explains_is_a_doubt():
    note = (
        "RLM, stündlich*|900,00\n\n* Zusätzlich zum Grundentgelt wird dieser Preis nicht erhoben."
    )
    assert [f.code for f in sheet(SLP, RLM, METERS + USUAL + note).open_findings] == [
        "fee_relation"
    ]


def test_a_caption_gives_each_class_its_own_reading():
    fees = (
        "## Messstellenbetrieb einschließlich Messung\n\n"
        "Die Preise enthalten bei SLP die jährliche Ablesung, bei RLM die tägliche Auslesung.\n\n"
        "Zähler|SLP €/Jahr|RLM €/Jahr\nG2,5 bis G25|19,80|-\nG40 bis G100|188,00|655,00"
    )
    readings = {(fee.customer, fee.reading) for fee in sheet(SLP, RLM, fees).fees}
    assert readings == {("slp", "yearly"), ("rlm", "daily")}


def test_an_example_with_a_space_in_its_quantity():
    example = "## Beispiel\n\n22 000 kWh × 2,100 ct/kWh + 54,00 € = 516,00 €"
    assert sheet(SLP, example).verdict == "verified"


def test_a_low_billing_fee_for_load_meters_needs_its_period():
    billing = "\n## Abrechnung\n\nKunde|€\nSLP|9,00\nRLM|12,00"
    tariff = sheet(SLP, RLM, METERS + USUAL + billing)
    assert [finding.code for finding in tariff.open_findings] == ["period_assumed"]


def test_a_households_reading_is_not_billed_to_a_load_meter():
    fees = (
        "## Zähler in €/Jahr\n\nZähler|Messstellenbetrieb|Messung\nG4 - G25|24,00|2,40\n"
        "G40 - G65|108,00|2,40\nmit Leistungsmessung:||\nG100 - G250|276,00|180,00"
    )
    with pytest.raises(preisblatt.CalculationError, match="reading"):
        preisblatt.calculate(sheet(SLP, RLM, fees), **PLANT | {"meter": "G40"})


def test_a_bundle_of_devices_far_below_one_of_them_is_a_finding():
    devices = "\nGerät|€/a\nMengenumwerter|517,20\nMengenumwerter mit Datenspeicher|136,80"
    tariff = sheet(SLP, RLM, METERS + USUAL + devices)
    assert [finding.code for finding in tariff.open_findings] == ["fee_order"]


def test_a_ditto_mark_repeats_the_meters_type():
    fees = 'Zähler|Größe|Messstellenbetrieb €/a\nBalgengaszähler|G4 - G6|14,00\n"|G10 - G25|32,00'
    assert [fee.meter_types for fee in sheet(SLP, fees).fees] == [["bellows"], ["bellows"]]


@pytest.mark.parametrize(("year", "verdict"), [(2026, "consistent"), (2027, "review")])
def test_a_column_of_fees_from_the_sheets_own_first_day(year, verdict):
    fees = f"## Messstellenbetrieb\n\nZähler|ab 01.01.{year} €/a\nG4 - G6|13,00\nG10 - G25|35,00"
    assert sheet(SLP, fees).verdict == verdict


def test_a_footnote_that_says_something_unknown_of_billing_is_a_doubt():
    fees = (
        "Leistung|€/a\nMessung SLP*|4,00\nAbrechnung SLP*|9,00\nMessung RLM|250,00\n"
        "Abrechnung RLM|108,00\n\n* Einmal im Jahr. Bei monatlicher Ablesung vervielfacht sich "
        "das Entgelt für die Messung. Die Rechnung kommt trotzdem erst zu Silvester."
    )
    tariff = sheet(SLP, RLM, METERS + fees)
    assert [finding.code for finding in tariff.open_findings] == ["fee_relation"]
