"""Every shape of a price table gives the same tiers."""

import pytest

from tests.support.texts import (
    CAPACITY_ZONES,
    ENERGY_ZONES,
    RLM,
    SLP,
    SLP_TIERS,
    codes,
    sheet,
    tiers,
)

SLP_SHAPES = {
    "ranges, monthly base": """
Verbrauch kWh|Arbeitspreis ct/kWh|Grundpreis €/Monat
bis 2.000|3,000|1,00
> 2.000 - 10.000|2,400|2,00
> 10.000 - 50.000|2,100|4,50
""",
    "base without a period": """
bis kWh|Grundpreis €|Arbeitspreis ct/kWh
2.000|1,00|3,000
10.000|2,00|2,400
50.000|4,50|2,100
""",
    "tiers in columns": """
Stufe|1|2|3
bis kWh|2.000|10.000|50.000
Grundpreis €/a|12,00|24,00|54,00
Arbeitspreis ct/kWh|3,000|2,400|2,100
""",
    "gross in brackets": """
Verbrauch|Grundpreis €/a|Arbeitspreis ct/kWh
bis 2.000 kWh|12,00 (14,28)|3,000 (3,570)
bis 10.000 kWh|24,00 (28,56)|2,400 (2,856)
bis 50.000 kWh|54,00 (64,26)|2,100 (2,499)
""",
    "gross in brackets, as the heading says": """
Verbrauch|Grundpreis €/a (brutto)|Arbeitspreis ct/kWh (brutto)
bis 2.000 kWh|12,00 (14,28)|3,000 (3,570)
bis 10.000 kWh|24,00 (28,56)|2,400 (2,856)
bis 50.000 kWh|54,00 (64,26)|2,100 (2,499)
""",
    "one unit for net and gross": """
Verbrauch|Grundpreis|Arbeitspreis
bis 2.000 kWh|1,00 (1,19) €/Monat|3,00 (3,57) Cent/kWh
bis 10.000 kWh|2,00 (2,38) €/Monat|2,40 (2,86) Cent/kWh
bis 50.000 kWh|4,50 (5,36) €/Monat|2,10 (2,50) Cent/kWh
""",
    "gross under net": """
kWh||Grundpreis €/a|Arbeitspreis ct/kWh
1 - 2.000|netto|12,00|3,000
|brutto|14,28|3,570
2.001 - 10.000|netto|24,00|2,400
|brutto|28,56|2,856
10.001 - 50.000|netto|54,00|2,100
|brutto|64,26|2,499
""",
    "MWh and euros per MWh": """
von MWh|bis MWh|Grundpreis €/a|Arbeitspreis €/MWh
0|2|12,00|30,00
2|10|24,00|24,00
10|50|54,00|21,00
""",
    "shares and their sum": """
bis kWh|Grundpreis €/a|Ortsnetz ct/kWh|vorgelagertes Netz ct/kWh|gesamt
2.000|12,00|2,600|0,400|3,000
10.000|24,00|2,000|0,400|2,400
50.000|54,00|1,700|0,400|2,100
""",
    "shares without their sum": """
bis kWh|Grundpreis €/a|örtliches Netz ct/kWh|vorgelagertes Netz ct/kWh
2.000|12,00|2,600|0,400
10.000|24,00|2,000|0,400
50.000|54,00|1,700|0,400
""",
    "a share that the price holds": """
bis kWh|Grundpreis €/a|Arbeitspreis ct/kWh|davon vorgel. Netz ct/kWh
2.000|12,00|3,000|0,400
10.000|24,00|2,400|0,400
50.000|54,00|2,100|0,400
""",
    "last year and a discount beside it": """
bis kWh|Grundpreis €/a|Arbeitspreis 2025 ct/kWh|Arbeitspreis 2026 ct/kWh|mit Kommunalrabatt ct/kWh
2.000|12,00|2,800|3,000|2,700
10.000|24,00|2,250|2,400|2,160
50.000|54,00|1,950|2,100|1,890
""",
    "spaces between thousands": """
von kWh|bis kWh|Grundpreis €/a|Arbeitspreis ct/kWh
0|2 000|12,00|3,000
2 001|10 000|24,00|2,400
10 001|50 000|54,00|2,100
""",
    "a note between its rows": """
von kWh|bis kWh|Grundpreis €/a|Arbeitspreis ct/kWh
0|2.000|12,00|3,000
2.001|10.000|24,00|2,400

Formular 12

10.001|50.000|54,00|2,100
""",
}
RLM_SHAPES = {
    "one table, unequal halves": """
bis kWh|Zonenpreis ct/kWh|bis kW|Zonenpreis €/kW
2.000.000|0,500|800|20,00
6.000.000|0,400|2.000|17,00
ohne Limit|0,300|ohne Limit|14,00
""",
    "the covered quantity behind the price": """
Jahresarbeit|Sockelbetrag|zuzüglich
bis 2.000.000 kWh|0,00 €|0,500 ct je kWh
bis 6.000.000 kWh|10.000,00 €|0,400 ct je kWh über 2.000.000 kWh
über 6.000.000 kWh|26.000,00 €|0,300 ct je kWh über 6.000.000 kWh

Leistung|Sockelbetrag|zuzüglich
bis 800 kW|0,00 €|20,00 € je kW über 0 kW
bis 2.000 kW|16.000,00 €|17,00 € je kW über 800 kW
über 2.000 kW|36.400,00 €|14,00 € je kW über 2.000 kW
""",
    "widths in a column of their own": """
Die Zonen werden nacheinander durchlaufen.

Arbeitspreis||
für die ersten|2.000.000 kWh|0,500 ct/kWh
für die nächsten|4.000.000 kWh|0,400 ct/kWh
für alle weiteren kWh||0,300 ct/kWh
Leistungspreis||
für die ersten|800 kW|20,00 €/kW
für die nächsten|1.200 kW|17,00 €/kW
für alle weiteren kW||14,00 €/kW
""",
    "the first and then ranges": """
Zonenpreise|netto
für die ersten 2.000.000 kWh|0,500 ct/kWh
von 2.000.001 bis 6.000.000 kWh|0,400 ct/kWh
über 6.000.000 kWh|0,300 ct/kWh

Zonenpreise|netto
für die ersten 800 kW|20,00 €/kW
von 801 bis 2.000 kW|17,00 €/kW
über 2.000 kW|14,00 €/kW
""",
    "called steps, millions, lower bounds": """
Stufe|bis Mio. kWh|Grundpreis €/a|Arbeitspreis ct/kWh
AB 1|2,0|-|0,500
AB 2|6,0|10.000|0,400
AB 3||26.000|0,300

Stufe|ab kW|Grundpreis €/a|Leistungspreis €/kW
LB 1|0|-|20,00
LB 2|801|16.000|17,00
LB 3|2.001|36.400|14,00
""",
}


@pytest.mark.parametrize("shape", SLP_SHAPES)
def test_a_shape_of_steps(shape):
    tariff = sheet("## Kunden ohne Leistungsmessung", SLP_SHAPES[shape])
    assert tiers(tariff, "slp.energy") == SLP_TIERS.rpartition("; ")[0]
    assert tariff.verdict == "consistent"


@pytest.mark.parametrize("shape", RLM_SHAPES)
def test_a_shape_of_zones(shape):
    tariff = sheet("## Kunden mit Leistungsmessung", RLM_SHAPES[shape])
    assert tiers(tariff, "rlm.energy") == ENERGY_ZONES
    assert tiers(tariff, "rlm.capacity") == CAPACITY_ZONES
    assert tariff.verdict == "consistent"


def test_the_halves_of_one_table_may_differ_in_length():
    table = RLM_SHAPES["one table, unequal halves"].replace("|2.000|17", "|darüber|17")
    tariff = sheet("## RLM", table.replace("|ohne Limit|14,00", "||"))
    assert tiers(tariff, "rlm.energy") == ENERGY_ZONES
    assert tiers(tariff, "rlm.capacity") == "800 0 0 20; None 16000 800 17"


def test_a_sockelbetrag_may_be_the_base_of_a_step():
    steps = RLM.replace("10.000,00", "2.000,00").replace("26.000,00", "8.000,00")
    tariff = sheet(steps)
    assert tiers(tariff, "rlm.energy") == "2000000 0 0 0.5; 6000000 2000 0 0.4; None 8000 0 0.3"
    assert [charge.model for charge in tariff.charges] == ["steps", "zones"]


def test_zones_without_bases_or_a_word_on_the_model_need_review():
    table = RLM_SHAPES["one table, unequal halves"].replace("Zonenpreis", "Preis")
    assert codes(sheet("## RLM", table)) == {"model_assumed"}


@pytest.mark.parametrize("name", ["Grundpreis", "fixe Entgeltkomponente"])
@pytest.mark.parametrize("between", ["|", ": "])
def test_a_flat_price_with_its_base(name, between):
    tariff = sheet(
        "## SLP-Kunden\n", f"{name}{between}4,50 €/Monat", f"Arbeitspreis{between}2,37 ct/kWh"
    )
    assert tiers(tariff, "slp.energy") == "None 54 0 2.37"


def test_areas_are_told_apart_by_their_headings():
    dearer = SLP.replace("12,00", "22,00").replace("24,00", "34,00").replace("54,00", "64,00")
    tariff = sheet("# Endgültige Preise - Netzgebiet Geest", SLP, "# Netzgebiet Marsch", dearer)
    assert tariff.areas == ["Netzgebiet Geest", "Netzgebiet Marsch"]
    assert [charge.tiers[0].base for charge in tariff.charges] == [12, 22]


def test_two_tables_for_one_charge_need_review():
    assert "rival_tables" in codes(sheet(SLP, SLP.replace("3,000", "3,010")))


def test_a_side_table_is_recorded_and_left_out():
    tariff = sheet(
        SLP, SLP.replace("Kunden ohne Leistungsmessung", "Kommunalrabatt").replace("3,0", "2,7")
    )
    assert (tiers(tariff, "slp.energy"), tariff.verdict) == (SLP_TIERS, "consistent")
    assert [(t.understood, t.reason) for t in tariff.unread_tables] == [
        (True, "it holds a municipal discount")
    ]


@pytest.mark.parametrize(
    ("addition", "code"),
    [
        ("## Tafel\n\nKlasse|Satz\nA|1,25 ct/kWh\nB|1,10 ct/kWh", "table_not_understood"),
        ("## Kunden mit Leistungsmessung\n\nSiehe die Abbildung.", "missing_customer"),
        ("Weitere Sätze sind 1,25 und 1,10 sowie 0,95 im Jahr.", "price_not_understood"),
        ("Preis|Hinweis\netwa 1,25 Cent|alt\netwa 1,10 Cent|neu", "price_not_understood"),
        ("Zusätzlich gilt ein Grundpreis von 30,00 €/a.", "stray_base"),
    ],
)
def test_a_price_that_is_not_understood_is_never_dropped_in_silence(addition, code):
    assert code in codes(sheet(SLP, addition))


def test_an_unexplained_upstream_column_is_not_added_on_a_guess():
    table = SLP_SHAPES["a share that the price holds"].replace("davon ", "")
    assert "table_not_understood" in codes(sheet("## SLP", table))


def test_a_footnote_digit_run_into_a_price_needs_review():
    assert codes(sheet(SLP.replace("1,900", "1,9002"))) == {"stray_digit"}


@pytest.mark.parametrize(
    "parameters",
    [
        """
Parameter|Arbeit|Leistung
Briefmarke Ortstransportnetz BMOT|0,15 ct/kWh|6,50 €/kW
Briefmarke Ortsverteilnetz BMOV|0,39 ct/kWh|14,60 €/kW
Wendepunkt|7.000 MWh|3.000 kW
Exponent|0,90|1,10
""",
        """
Briefmarke Transportnetz Arbeit: 0,15 ct/kWh

Briefmarke Verteilnetz Arbeit: 0,39 ct/kWh

Wendepunkt Arbeit: 7.000.000 kWh

Exponent Arbeit: 0,90

Briefmarke Transportnetz Leistung: 6,50 €/kW

Briefmarke Verteilnetz Leistung: 14,60 €/kW

Wendepunkt Leistung: 3.000 kW

Exponent Leistung: 1,10
""",
    ],
)
def test_the_sigmoid_parameters(parameters):
    tariff = sheet("## Kunden mit Leistungsmessung", parameters)
    read = [
        c.sigmoid.model_dump(mode="json", exclude={"origins"}, exclude_none=True)
        for c in tariff.charges
    ]
    assert read == [
        {"local": "0.39", "transport": "0.15", "turning_point": "7000000", "exponent": "0.90"},
        {"local": "14.60", "transport": "6.50", "turning_point": "3000", "exponent": "1.10"},
    ]
    assert tariff.verdict == "consistent"
