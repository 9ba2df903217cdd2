"""One tariff in layouts that are no tidy table."""

import pytest

from tests.support.texts import (
    METERING,
    RLM,
    SLP,
    SLP_TIERS,
    codes,
    read_text,
    sheet,
    text_of,
    tiers,
)

TITLE = "## Kunden ohne Leistungsmessung\n"
ROWS = [
    ("0", "2.000", "12,00", "3,000"),
    ("2.001", "10.000", "24,00", "2,400"),
    ("10.001", "50.000", "54,00", "2,100"),
    ("50.001", "1.500.000", "154,00", "1,900"),
]


def each(line, joint="\n"):
    return joint.join(line.format(*row, n=n) for n, row in enumerate(ROWS, 1))


def read(layout):
    """In a layout, ¦ stands for a bar."""
    return read_text(text_of(TITLE, layout).replace("¦", "|"))


POSITIONS = "Pos.|Bezeichnung|von kWh|bis kWh|Preis|Einheit\n"
PRICE_ROW = "11{n}0|Arbeitspreis Staffel {n}|{0}|{1}|{3}|ct/kWh"
BASE_ROW = "12{n}0|Grundpreis Staffel {n}|{0}|{1}|{2}|EUR/Jahr"
LAYOUTS = {
    "blocks of labels and values": each(
        "Stufe {n}\nJahresmenge: {0} bis {1} kWh\nGrundpreis: {2} €/Jahr\nArbeitspreis: {3} ct/kWh",
        "\n\n",
    ),
    "single spaces": "Stufe von kWh bis kWh Grundpreis €/a Arbeitspreis ct/kWh\n"
    + each("{n} {0} {1} {2} {3}"),
    "one column after another": "\n\n".join(
        f"{head}\n{each(cell)}"
        for head, cell in [
            ("von kWh", "{0}"),
            ("bis kWh", "{1}"),
            ("Grundpreis €/a", "{2}"),
            ("Arbeitspreis ct/kWh", "{3}"),
        ]
    ),
    "sentences": each("Bis {1} kWh zahlen Sie {3} ct/kWh und {2} € im Jahr.", " "),
    "a report with rules of dashes": "von kWh    bis kWh   Grundpreis €/a   Arbeitspreis ct/kWh\n"
    "------- ---------- ---------------- ---------------------\n"
    + each("{0:>7} {1:>10} {2:>16} {3:>21}"),
    "a grid of typed rules": "+----+----+----+\n¦ Jahresmenge ¦ Grundpreis ¦ Arbeitspreis ¦\n"
    "¦ in kWh ¦ €/a ¦ ct/kWh ¦\n+====+====+====+\n"
    + each("¦ {0} -- {1} ¦ {2} ¦ {3} ¦\n+----+----+----+"),
    "single spaces and named tiers": "Stufe Menge kWh Grundpreis €/a Arbeitspreis ct/kWh\n"
    + each("Stufe {n} bis {1} {2} {3}"),
    "single spaces, tiers across": "\n".join(
        f"{label} {each(cell, ' ')}"
        for label, cell in [
            ("Menge bis (kWh)", "{1}"),
            ("Grundpreis (€/a)", "{2}"),
            ("Arbeitspreis (ct/kWh)", "{3}"),
        ]
    ),
    "a schedule of charges": "Nr.|Gegenstand|Maßstab|Entgelt\n"
    + each(
        "1.{n}|bei einem Verbrauch bis {1} kWh||\n1.{n}.1|Grundpreis|je Jahr|{2} EUR\n"
        "1.{n}.2|Arbeitspreis|je kWh|{3} ct"
    ),
    "bars between the cells alone": "bis kWh ¦ Grundpreis €/a ¦ Arbeitspreis ct/kWh\n"
    "-----+-----+-----\n" + each("{1} ¦ {2} ¦ {3}"),
    "unknown headings": "Klasse|von|bis|Pauschale|Satz\n" + each("K{n}|{0}|{1}|{2}|{3}"),
    "positions tier by tier": POSITIONS + each(f"{PRICE_ROW}\n{BASE_ROW}"),
    "positions, prices first": f"{POSITIONS}{each(PRICE_ROW)}\n{each(BASE_ROW)}",
    "a range in one of two columns": "von kWh|bis kWh|Grundpreis €/a|Arbeitspreis ct/kWh\n"
    + each("{0} -|{1}|{2}|{3}").replace("-|1.500.000", "- 1.500.000|"),
    "a column of units beside the price": "von kWh|bis kWh|Grundpreis €/a|Preis|Einheit\n"
    + each("{0}|{1}|{2}|{3}|ct/kWh"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_tiers_are_found(layout):
    tariff = read(LAYOUTS[layout])
    assert (tiers(tariff, "slp.energy"), tariff.verdict) == (SLP_TIERS, "consistent")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_slip_in_any_layout_needs_review(layout):
    assert read(LAYOUTS[layout].replace("2,400", "2,900")).verdict == "review"


def test_an_odd_cell_puts_itself_in_doubt_and_not_its_table():
    tariff = sheet(SLP.replace("12,00", "s. u."))
    assert "cell_not_understood" in codes(tariff)
    assert tiers(tariff, "slp.energy").endswith(SLP_TIERS.partition(";")[2])


def test_a_dash_with_a_currency_sign_is_no_base():
    table = "bis kWh|Grundpreis|Arbeitspreis ct/kWh\n2.000|- €|3,000\n10.000|12,00 €|2,400"
    tariff = sheet(TITLE, table)
    assert (tiers(tariff, "slp.energy"), codes(tariff)) == ("2000 0 0 3; 10000 12 0 2.4", set())


def test_a_bound_without_a_unit_is_not_lent_to_the_next_table():
    tables = """
Jahresarbeit|Sockelbetrag|zuzüglich
bis 2.000.000 kWh|-|0,500 ct je kWh
über 2.000.000 bis 6.000.000 kWh|10.000,00 EUR|0,400 ct je kWh über 2.000.000 kWh

Jahreshöchstleistung|Sockelbetrag|zuzüglich
bis 800 kW|-|20,00 EUR je kW
über 800 bis 2.000 kW|16.000,00 EUR|17,00 EUR je kW über 800 kW
"""
    tariff = sheet("## Kunden mit Leistungsmessung", tables)
    assert tiers(tariff, "rlm.capacity") == "800 0 0 20; 2000 16000 800 17"
    assert tariff.verdict == "consistent"


FORMULAS = {
    "letters": """
Preis = A / (1 + (x / B)^C) + D

Parameter|Arbeit|Leistung
A|0,39 ct/kWh|14,60 €/kW
B|7.000.000 kWh|3.000 kW
C|0,90|1,10
D|0,15 ct/kWh|6,50 €/kW
""",
    "fractions on several lines": """
0,39 ct/kWh

AP(W) = + 0,15 ct/kWh

1 + (W / 7.000.000 kWh)^0,90

14,60 €/kW

LP(P) = + 6,50 €/kW

1 + (P / 3.000 kW)^1,10
""",
    "equations in turn": """
Briefmarke Ortsverteilnetz AOV = 0,39 ct/kWh LOV = 14,60 €/kW

Briefmarke Ortstransportnetz AOT = 0,15 ct/kWh LOT = 6,50 €/kW

Wendepunkt WPA = 7.000.000 kWh WPL = 3.000 kW

Exponent C = 0,90 D = 1,10
""",
    "figures in the formula": """
Arbeitspreis in ct/kWh = 0,15 + 0,39 / [1 + (W / 7.000.000)^0,90]

Leistungspreis in €/kW = 6,50 + 14,60 / [1 + (P / 3.000)^1,10]
""",
}


@pytest.mark.parametrize("form", FORMULAS)
@pytest.mark.parametrize(
    ("rounding", "decimals"),
    [("", None), ("Die spezifischen Preise werden auf vier Nachkommastellen gerundet.", 4)],
)
def test_a_sigmoid_is_found(form, rounding, decimals):
    tariff = sheet("## Kunden mit Leistungsmessung", FORMULAS[form], rounding)
    read = [
        (str(s.local), str(s.transport), s.turning_point, str(s.exponent), s.decimals)
        for s in (charge.sigmoid for charge in tariff.charges)
    ]
    assert read == [
        ("0.39", "0.15", 7_000_000, "0.90", decimals),
        ("14.60", "6.50", 3_000, "1.10", decimals),
    ]
    assert tariff.verdict == "consistent"


def test_tables_side_by_side_belong_to_the_areas_above_them():
    header = "bis kWh|Grundpreis €/a|Arbeitspreis ct/kWh"
    rows = "2.000|12,00|3,000|4.000|10,00|2,000\n9.000|24,00|2,400|8.000|30,00|1,500"
    tariff = sheet(TITLE, "### Netzgebiet Au Netzgebiet Berg\n", f"{header}|{header}\n{rows}")
    read = [(charge.area, str(charge.tiers[0].price)) for charge in tariff.charges]
    assert read == [("Netzgebiet Au", "3.000"), ("Netzgebiet Berg", "2.000")]


@pytest.mark.parametrize(
    ("text", "totals"),
    [
        ("Bei 20.000 kWh beträgt das Netzentgelt 474,00 €.", ["474.00"]),
        (
            "## Beispiele\n\n20.000 kWh x 2,100 ct = 420,00 € 5.000 kWh x 2,400 ct = 120,00 €\n\n"
            "mit Grundpreis 474,00 € mit Grundpreis 144,00 €",
            ["474.00", "144.00"],
        ),
    ],
)
def test_examples_without_a_title_or_in_one_another(text, totals):
    tariff = sheet(SLP, text)
    assert [str(example.results[-1].printed) for example in tariff.examples] == totals
    assert tariff.verdict == "verified"


def test_a_workbook_that_a_converter_wrote_with_decimal_points():
    rows = "NaN|2000|12.0|3.05\nNaN|10000|25.0|2.4\nNaN|50000|55.0|2.1\nNaN|1500000|155.0|1.9"
    tariff = sheet(TITLE, f"Unnamed: 0|bis kWh|Grundpreis €/a|Arbeitspreis ct/kWh\n{rows}")
    assert tiers(tariff, "slp.energy").startswith("2000 12 0 3.05; 10000 25 0 2.4")


def test_a_flat_price_is_the_sum_of_its_shares():
    table = "Preis|eigenes Netz|Netz davor|zusammen\nArbeitspreis ct/kWh|1,337|0,081|1,418"
    tariff = sheet(TITLE, table)
    assert (tiers(tariff, "slp.energy"), codes(tariff)) == ("None 0 0 1.418", set())


def test_an_example_worked_zone_by_zone_is_no_table_of_tiers():
    zones = "bis kWh|Zonenpreis ct/kWh\n4.000|3,000\n20.000|2,000\n1.500.000|1,000\n"
    example = (
        "## Rechenbeispiel: 35.000 kWh\n\nTeil|Menge|Preis|EUR\n"
        "Zone 1|4.000 kWh|3,000 ct/kWh|120,00\n"
        "Zone 2|16.000 kWh|2,000 ct/kWh|320,00\nZone 3|15.000 kWh|1,000 ct/kWh|150,00\n"
        "Netzentgelt pro Jahr|||590,00"
    )
    assert sheet(TITLE, zones, example).verdict == "verified"


def test_a_unit_in_the_corner_is_that_of_the_prices():
    table = "Arbeitspreis in ct/kWh|netto\nfür die ersten 4.000 kWh|3,000\n"
    table += "für alle weiteren kWh|2,000"
    assert tiers(sheet(TITLE, table), "slp.energy") == "4000 0 0 3; None 120 4000 2"


def test_a_class_that_titles_the_last_rows_is_no_part_of_a_label():
    rows = [
        ("Zähler bis G 6", "17,20 EUR/a"),
        ("Zähler G 10 bis G 100", "39,40 EUR/a"),
        ("Leistungsmessung (mit Fernauslesung, tägliche Datenübermittlung)", ""),
        ("Zähler bis G 100", "612,00 EUR/a"),
        ("Zähler ab G 160", "798,00 EUR/a"),
    ]
    table = "\n".join(f"{label:80}{price:>12}".rstrip() for label, price in rows)
    tariff = sheet(SLP, RLM, "## Messstellenbetrieb ohne Leistungsmessung\n", table)
    assert [fee.customer for fee in tariff.fees[2:]] == ["rlm", "rlm"]


def test_this_years_prices_are_no_gross_prices_of_last_years():
    header = "bis kWh|Grundpreis €/a|Arbeitspreis ct/kWh 2025|Arbeitspreis ct/kWh 2026\n"
    tariff = sheet(TITLE, header + "2.000|12,00|2,521|3,000\n10.000|24,00|2,017|2,400")
    assert tiers(tariff, "slp.energy") == "2000 12 0 3; 10000 24 0 2.4"


def test_blocks_of_tiers_hold_together_under_many_small_headings():
    tiers = [("0", "2.000", "3,000", "12,00"), ("2.001", "10.000", "2,400", "24,00")]
    tiers += [("10.001", "50.000", "2,100", "54,00"), ("50.001", "1.500.000", "1,900", "154,00")]
    block = "### Gruppe\n\n### {} bis {} kWh\n\n"
    block += "### Arbeitspreis\n\n{} ct/kWh\n\n### Grundpreis\n\n{} €/a"
    tariff = sheet("## Standardlastprofil (SLP)", *(block.format(*tier) for tier in tiers))
    assert ([t.base for t in tariff.charges[0].tiers], tariff.verdict) == (
        [12, 24, 54, 154],
        "consistent",
    )


def test_a_justified_line_that_opens_a_sentence_is_no_table():
    text = "## Abrechnung\n\nDas|Entgelt|beträgt|für|jede|Abrechnung|9,00 Euro|im\n\nJahr."
    fees = sheet(SLP, METERING, text).fees
    assert [str(fee.price) for fee in fees if fee.kind == "billing"] == ["9.00"]


def test_concession_rates_in_a_list_of_prices_are_no_zones():
    rows = (
        "## Entgelte und Abgaben\n\nPos.|Art|Bezeichnung|Einheit|Preis\n"
        "6.1|Konzessionsabgabe|Tarifkunden, nur Kochen|ct/kWh|0,51\n"
        "6.2|Konzessionsabgabe|Tarifkunden, sonstige|ct/kWh|0,22\n"
        "6.3|Konzessionsabgabe|Sondervertragskunden bis 5 Mio. kWh/a|ct/kWh|0,03"
    )
    tariff = sheet(SLP, RLM, rows)
    assert (len(tariff.concession_fees), tariff.verdict) == (3, "consistent")


def test_a_sentence_on_disconnections_is_no_part_of_the_example_before_it():
    text = "Beispiel: 20.000 kWh × 2,100 ct/kWh + 54,00 € = 474,00 €. Die Sperrung kostet 48,00 €."
    assert sheet(SLP, text).verdict == "verified"


def test_a_row_that_numbers_the_columns_is_no_tier():
    tariff = sheet(SLP.replace("ct/kWh\n", "ct/kWh\n(1)|(2)|(3)|(4)|(5)\n"))
    assert (len(tariff.charges[0].tiers), tariff.verdict) == (4, "consistent")
