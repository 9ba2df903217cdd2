"""Every price is in one account, and what is promised and missing is a finding."""

from dataclasses import replace

import pytest

import preisblatt
from preisblatt import pipeline
from preisblatt.extract import extract
from preisblatt.extract.pdf import second_reader
from preisblatt.tariff import Place
from tests.support.texts import CONCESSION, METERING, RLM, SLP, codes, sheet, text_of, tiers

EXAMPLE = "Wer zum Beispiel 20.000 kWh verbraucht, zahlt 54,00 € + 420,00 € = 474,00 €."
FLAT_RLM = "Arbeitspreis|0,43 ct/kWh\nLeistungspreis|13,90 €/kW"


def ledger(tmp_path, *parts):
    (tmp_path / "sheet.txt").write_text(text_of(*parts), "utf-8")
    return preisblatt.explain(tmp_path / "sheet.txt").ledger


def test_each_price_of_a_plain_sheet_is_a_value_once(tmp_path):
    entries = ledger(tmp_path, SLP, RLM, METERING, CONCESSION)
    assert {entry.account for entry in entries} == {"value"}
    assert len(entries) == len({entry.reason for entry in entries}) == 8 + 12 + 8 + 3


@pytest.mark.parametrize(
    ("addition", "text", "account"),
    [
        ("## Messstellenbetrieb\n\nZähler|netto €/a|brutto €/a\nG4|10,00|11,90", "11,90", "twin"),
        ("## Sonstige Entgelte\n\nEine Sperrung kostet 61,00 €.", "61,00 €", "aside"),
        (EXAMPLE, "420,00 €", "example"),
        ("Für Klasse B gelten 1,77 ct/kWh.", "1,77 ct/kWh", "open"),
    ],
)
def test_the_account_of_a_price(addition, text, account, tmp_path):
    entries = ledger(tmp_path, SLP, addition)
    assert [entry.account for entry in entries if entry.text == text] == [account]


def test_an_open_price_is_a_finding_at_its_place():
    (finding,) = sheet(SLP, "Für Klasse B gelten 1,77 ct/kWh.").open_findings
    assert (finding.code, finding.severity) == ("price_not_understood", "review")
    assert [(figure.text, figure.place.line) for figure in finding.figures] == [("1,77 ct/kWh", 15)]


def test_a_section_after_an_example_is_no_part_of_it():
    heading = "## Großabnehmer mit Leistungsmessung (über 1,5 Mio. kWh oder über 500 kW)\n"
    tariff = sheet(SLP, EXAMPLE, heading, FLAT_RLM)
    assert (tiers(tariff, "rlm.energy"), tariff.verdict) == ("None 0 0 0.43", "verified")


def test_a_price_that_an_example_does_not_use_is_a_doubt():
    tariff = sheet(SLP, "## Beispiel\n", FLAT_RLM + "\n", EXAMPLE)
    assert codes(tariff) == {"price_not_understood"}


def test_an_example_may_show_its_average_price():
    assert sheet(SLP, EXAMPLE[:-1] + ", im Mittel 2,37 ct/kWh.").verdict == "verified"


@pytest.mark.parametrize(
    ("addition", "code"),
    [
        ("## Messstellenbetrieb\n\n## Hinweise\n\nAlle Preise sind netto.", "empty_section"),
        (METERING.replace("G2,5 - G6|13,00\n", ""), "unpriced_point"),
        (METERING.replace("G10 - G25|35,00\n", ""), "unpriced_point"),
        (METERING.replace("210,00", "21,00"), "fee_order"),
        (METERING.replace("Mengenumwerter", "Mengenumwerter SLP"), "unpriced_point"),
        (METERING + "SLP, halbjährlich|8,00", "unpriced_point"),
        (METERING.replace("RLM, täglich", "Preisabschlag RLM, täglich"), "unpriced_point"),
        (METERING.replace("480,00", "80,00\nModem|480,00"), "fee_order"),
        (METERING + "\nAbrechnung|€/a\nSLP|9,00", "unpriced_point"),
        (METERING + CONCESSION + "Sonstige Tarifkunden in Auwald|0,27 ct/kWh", "ambiguous_fee"),
        (
            METERING + "\nDas Entgelt für vierteljährliche Ablesung ist ein anderes.",
            "unpriced_point",
        ),
        (METERING.replace("SLP, monatlich", "SLP, monatlich, mindestens"), "table_not_understood"),
    ],
)
def test_fees_that_do_not_price_what_the_sheet_names(addition, code):
    assert code in codes(sheet(SLP, RLM, addition))


def test_a_price_under_a_heading_in_kwh_is_still_in_the_ledger(tmp_path):
    table = "## Tafel\n\nKlasse|Menge kWh/a\nArbeitspreis (ct/kWh)|2,706"
    assert "2,706" in [entry.text for entry in ledger(tmp_path, RLM, table)]


def test_the_electricity_part_is_set_aside(tmp_path):
    power = "## Netzentgelte Strom\n\nEbene|Arbeitspreis ct/kWh\nNiederspannung|8,12\n"
    parts = (power, "## Netzentgelte Gas\n", SLP)
    assert [e.account for e in ledger(tmp_path, *parts) if e.text == "8,12"] == ["aside"]
    assert sheet(*parts).verdict == "consistent"


@pytest.mark.parametrize(("price", "verdict"), [("0,27", "review"), ("0,22", "consistent")])
def test_a_second_reader_lifts_no_doubt_by_losing_a_price(price, verdict, monkeypatch):
    def document(row):
        read = extract(text_of(SLP, f"## Tafel\n\nArt|ct/kWh\n{row}").encode(), "sheet")
        for cell in (cell for table in read.tables for cells in table.rows for cell in cells):
            cell.place = Place(page=1)
        return replace(read, format="pdf")

    second = document(f"KA sonstige Tarifkunden|{price}")
    monkeypatch.setattr(pipeline.reading, "extract", lambda *_, **__: document("B|0,22"))
    monkeypatch.setattr(second_reader, "second_documents", lambda *_: [second])
    assert pipeline.read_data(b"%PDF", "sheet.pdf", []).verdict == verdict
