"""The sheets in ../shared, read in place and scored by the script that comes with them."""

import re
import runpy
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest

import preisblatt
from tests.support.folders import SHARED, SHEETS, needs_shared
from tests.support.texts import figures, read_text

pytestmark = needs_shared

PUBLISHED = {
    "bitterfeld-wolfen-2026": "Netzgesellschaft Bitterfeld-Wolfen",
    "greifswald-2025": "Stadtwerke Greifswald",
    "wilhelmshaven-2025": "GEW Wilhelmshaven",
    "wismar-land-2025": "Gasversorgung Wismar Land",
    "wittenberge-2025": "Stadtwerke Wittenberge",
}


def published(name):
    return (SHEETS / "published" / f"{name}.txt").read_text("utf-8")


@pytest.mark.parametrize(
    "folder",
    [
        *("published", "retyped", "invented", "foreign", "small", "large", "converted"),
        *("small-faults", "identity"),
    ],
)
def test_every_sheet_is_right(folder):
    command = [sys.executable, SHARED / "score.py", SHEETS / folder]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout + run.stderr


def test_what_a_sheet_shows_is_read_or_named_as_a_doubt():
    """Only a correction in the margin and a formula without a result may stay open."""
    kinds = ("no reader took them", "a formula without a result")
    score = runpy.run_path(str(SHARED / "score.py"))
    cases = list(score["cases"]([SHEETS / "appearance"]))
    outcomes = {case[0]: score["judge"](case) for case in cases}
    left = {sheet: found for sheet, found in outcomes.items() if found[0] != "right"}
    assert cases
    assert len(left) <= len(kinds), left
    for sheet, (outcome, reasons) in left.items():
        assert outcome in ("flagged", "noisy"), (sheet.name, reasons)
        messages = " ".join(finding.message for finding in preisblatt.read(sheet).open_findings)
        assert any(kind in messages for kind in kinds), (sheet.name, messages)


@pytest.mark.parametrize(("name", "operator"), PUBLISHED.items())
def test_another_operator_and_year_read_alike_without_an_operator_file(name, operator):
    text, year = published(name), int(name[-4:])
    other = re.sub(r"\b202[456]\b", lambda found: str(int(found[0]) + 5), text)
    original, renamed = read_text(text), read_text(other.replace(operator, "Gasnetz Irgendwo"))

    assert original.source.parser == original.operator.slug
    assert renamed.source.parser == "general"
    assert renamed.operator.slug == "gasnetz-irgendwo"
    assert renamed.valid_from == date(year + 5, 1, 1)
    assert (renamed.status, renamed.verdict) == (original.status, original.verdict)
    assert figures(renamed) | {"who": None} == figures(original) | {"who": None}


def test_wittenberge_shows_both_totals_and_the_quoted_prices():
    tariff = read_text(published("wittenberge-2025"))
    (finding,) = tariff.open_findings
    assert finding.severity == "sheet_error"
    for figure in ("351.47", "358.32", "1.362", "1.376", "34.80", "38.40"):
        assert figure in finding.message
    reproduced = {r.printed for e in tariff.examples for r in e.results if r.reproduced}
    assert {Decimal("9095.00"), Decimal("94090.00")} <= reproduced


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("netze-odr-2025-strom-netz", "electricity"),
        ("stadtwerke-wernigerode-2025-strom-retail", "electricity"),
        ("stadtwerke-straubing-2025-gas-retail", "retail gas tariff"),
        ("stadtwerke-lemgo-2025-no-text", "retail|electricity"),
    ],
)
def test_a_refusal_says_what_the_document_seems_to_be(name, cause):
    with pytest.raises(preisblatt.SheetError, match=f"{name}.pdf: .*{cause}"):
        preisblatt.read(SHEETS / "foreign" / f"{name}.pdf")


@pytest.mark.parametrize(
    ("label", "prices"),
    [
        ("Mittelspannungsnetz", "16,53 8,59 191,79 1,58 31,97 1,58"),
        ("Speicherheizung Bestand", "1,54 1,83 - - - -"),
        ("Lastgangzählung Mittelspannung", "562,10 (668,90)"),
        ("Zweitarifmessung Niederspannung", "18,12 (21,56)"),
        ("Zusätzlicher Wandlersatz Niederspannung", "42,12 (50,12)"),
        ("Unabhängig vom Jahresverbrauch", "0,277 (0,3296) 0,816 (0,9710)"),
        ("bis 25.000 Einwohner", "1,32 1,57 0,61 0,73 0,11 0,13"),
    ],
)
def test_a_word_export_gives_whole_rows(label, prices):
    tables = preisblatt.tables(SHEETS / "foreign" / "netze-odr-2025-strom-netz.pdf")
    rows = [[cell for cell in row if cell] for table in tables for row in table]
    count = len(prices.split())
    assert prices.split() in [row[1 : 1 + count] for row in rows if row[0].startswith(label)]


@pytest.mark.parametrize("name", ["greifswald-2025--open", "wismar-land-2025--bands"])
def test_the_second_reader_agrees_on_the_prices(name):
    tariff = preisblatt.read(SHEETS / "published" / f"{name}.pdf", cross_check=True)
    prices = [tier.origins["price"] for charge in tariff.charges for tier in charge.tiers]
    assert tariff.verdict == "verified"
    assert "camelot" in tariff.source.readers
    assert sum(origin.second_reading == "agrees" for origin in prices) >= len(prices) - 1
