"""Every form of worked example, and the verdict that it leads to."""

import pytest

from tests.support.texts import CONCESSION, METERING, RLM, SLP, codes, sheet

CHAIN = (
    "## Beispiel\n\n"
    "Jahresarbeit 20.000 kWh\n\n"
    "54,00 € + 20.000 kWh x 2,100 ct/kWh / 100 ct/€ = 474,00 €"
)
FORMS = {
    "equation": (CHAIN, ["474.00"]),
    "sentence": (
        "Wer beispielsweise 20.000 kWh abnimmt, zahlt 474 € (564,06 € brutto).",
        ["474", "564.06"],
    ),
    "only a sum": ("20.000 kWh x 2,1 ct + 54,00 € = 474,00 €", ["474.00"]),
    "total first": ("## Beispiel\n\nNetzentgelt: 474,00 €\n\nVerbrauch: 20.000 kWh", ["474.00"]),
    "a whole bill": (
        """## Beispiel: Haushalt mit Zähler G4

Position|Menge|Betrag
Grundpreis|1 Jahr|54,00 €
Arbeitspreis|20.000 kWh|420,00 €
Messstellenbetrieb||13,00 €
Messung||4,00 €
Konzessionsabgabe||44,00 €
Summe netto||535,00 €
Umsatzsteuer|19 %|101,65 €
Summe brutto||636,65 €""",
        ["535.00", "636.65"],
    ),
    "zone by zone": (
        """## Musterrechnung

Angenommen ist eine Jahresarbeit von 7.000 MWh.

Zone|Arbeit in der Zone kWh|ct/kWh|Betrag €
1|2.000.000|0,500|10.000,00
2|4.000.000|0,400|16.000,00
3|1.000.000|0,300|3.000,00
Summe|7.000.001||29.000,00""",
        ["29000.00"],
    ),
    "one in each column": (
        """## Beispiele

|Einheit|Haus|Werk
Jahresarbeit|kWh|20.000|3.000.000
Leistung|kW|-|900
Zähler||G 4|G 100
Messstellenbetrieb|€|13,00|210,00
Messung|€|4,00|250,00
Gesamt|€|491,00|32.160,00""",
        ["491.00", "32160.00"],
    ),
    "energy beside capacity": (
        """## Beispiel

|Arbeit|Leistung
Jahreswert|3.000.000 kWh|900 kW
Vorzonenpreis|10.000,00 €|16.000,00 €
Preis in der Zone|0,400 ct/kWh|17,00 €/kW
Teilentgelt|14.000,00 €|17.700,00 €

Das Netzentgelt beträgt insgesamt 31.700,00 € im Jahr.""",
        ["31700.00"],
    ),
    "one in each row": (
        "## Beispiele\n\n"
        "Kunde|Verbrauch kWh|Netzentgelt €\n"
        "Wohnung|1.000|42,00\n"
        "Haus|20.000|474,00",
        ["42.00", "474.00"],
    ),
    "without the word": (
        """### Anwendung: Betrieb mit 3.000.000 kWh und 900 kW

Arbeit|10.000,00 € + 1.000.000 kWh × 0,400 ct/kWh|14.000,00 €
Leistung|16.000,00 € + 100 kW × 17,00 €/kW|17.700,00 €
Jahresentgelt||31.700,00 €""",
        ["31700.00"],
    ),
}


def full(*examples):
    return sheet(SLP, RLM, METERING, CONCESSION, *examples)


@pytest.mark.parametrize("form", FORMS)
def test_a_form_of_example_is_reproduced(form):
    text, totals = FORMS[form]
    tariff = full(text)
    assert tariff.verdict == "verified"
    assert set(totals) <= {str(r.printed) for example in tariff.examples for r in example.results}


@pytest.mark.parametrize("form", FORMS)
def test_a_total_that_is_off_needs_review(form):
    text, totals = FORMS[form]
    whole = f"{int(totals[-1].split('.')[0]):,}".replace(",", ".")
    assert (
        full(text.replace(whole, whole[:-1] + str((int(whole[-1]) + 3) % 10))).verdict == "review"
    )


def test_an_example_that_adds_up_with_other_prices_is_the_sheets_error():
    tariff = full(
        CHAIN.replace("2,100", "2,000").replace("54,00 € +", "50,00 € +").replace("474", "450")
    )
    total = tariff.examples[0].results[-1]
    assert tariff.verdict == "sheet_error"
    assert (str(total.printed), str(total.computed), total.reproduced) == (
        "450.00",
        "474.00",
        False,
    )


def test_an_example_is_not_blamed_for_a_price_of_another_tier():
    assert codes(full(CHAIN.replace("2,100", "1,900").replace("474", "434"))) == {"example_differs"}


def test_an_example_is_not_blamed_for_a_price_that_the_sheet_prints():
    example = CHAIN.replace("2,100", "1,890").replace("474", "432")
    discount = "## Kommunalrabatt\n\nArbeitspreis|1,890 ct/kWh"
    assert "example_quotes_unused_price" in codes(full(discount, example))


def test_a_price_shown_rounded_is_a_note():
    tariff = sheet(
        SLP.replace("2,100", "2,104"), CHAIN.replace("2,100", "2,10").replace("474,00", "474,80")
    )
    assert tariff.verdict == "verified"
    assert [finding.code for finding in tariff.findings] == ["price_shown_rounded"]


@pytest.mark.parametrize(
    "text", ["## Beispielrechnung\n\nSiehe Bild.", "## Beispiel\n\nGrundpreis: 54,00 €"]
)
def test_an_example_that_is_seen_but_not_understood_needs_review(text):
    assert codes(full(text)) == {"example_not_understood"}


@pytest.mark.parametrize("text", ["Das gilt zum Beispiel für Biogas.", "## Stadt Beispielhausen"])
def test_the_word_alone_is_no_example(text):
    assert full(text).verdict == "consistent"


def test_text_after_an_example_is_read_as_part_of_the_sheet():
    tariff = sheet(
        SLP, CHAIN, "\nDie Konzessionsabgabe für Sondervertragskunden beträgt 0,03 ct/kWh."
    )
    assert [rate.group for rate in tariff.concession_fees] == ["special"]
