"""Numbers, units, ranges and meter sizes."""

from decimal import Decimal

import pytest

from preisblatt.extract.cleaning import clean
from preisblatt.normalize.arrange.grid import Entry
from preisblatt.normalize.propose.tiers.bounds import parse_bound
from preisblatt.notation.meters import sizes_in
from preisblatt.notation.numbers import cell_figure, figures_in, units_in
from preisblatt.vocabulary import fold
from preisblatt.vocabulary.subjects import customer_in
from tests.support.texts import short


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.234,56", "1234.56"),
        ("1044,00", "1044"),
        ("1.000", "1000"),
        ("1,5 Mio.", "1500000"),
        ("1 Mrd.", "1000000000"),
        ("12,- €", "12"),
        ("€ 12,50", "12.5"),
        ("brutto 5,71 €", "5.71"),
        ("48,00 € (umsatzsteuerfrei)", "48"),
        ("789,001", "789.001"),
        ("3,765²", "3.765"),
        ("3,653)", "3.65"),
        ("396,48b)", "396.48"),
        ("210,00 €/Jahr *", "210"),
        ("1\u2009500\u2009000", "1500000"),
    ],
)
def test_a_cell_gives_its_number(text, value):
    assert short(cell_figure(fold(clean(text))).value) == value


@pytest.mark.parametrize("text", ["12.50", "1.23,4", "1,2,3", "01.01.2026", "G4", "1/12", ""])
def test_what_is_no_german_number_is_not_guessed(text):
    assert cell_figure(fold(text)) is None


@pytest.mark.parametrize(
    ("heading", "kind", "measure", "factor", "period"),
    [
        ("Arbeitspreis Ct pro kWh", "price", "energy", "1", None),
        ("€/MWh", "price", "energy", "0.1", None),
        ("EUR/kWh", "price", "energy", "100", None),
        ("Preis je kWh in Cent", "price", "energy", "1", None),
        ("€/ kW*a", "price", "capacity", "1", "year"),
        ("€/kW p.a.", "price", "capacity", "1", "year"),
        ("EUR/(kWh/h)/a", "price", "capacity", "1", "year"),
        ("€/kW und Monat", "price", "capacity", "1", "month"),
        ("jedes weitere kW (EUR/Jahr)", "price", "capacity", "1", "year"),
        ("(€ / Monat)", "amount", None, "1", "month"),
        ("€ je Vorgang", "amount", None, "1", "event"),
        ("Jahresmenge MWh/a", "quantity", "energy", "1000", "year"),
        ("bis Mio. kWh", "quantity", "energy", "1000000", None),
        ("kWh/h", "quantity", "capacity", "1", None),
    ],
)
def test_a_heading_gives_its_unit(heading, kind, measure, factor, period):
    unit = units_in(fold(heading))[0]
    assert (unit.kind, unit.measure, short(unit.factor), unit.period) == (
        kind,
        measure,
        factor,
        period,
    )


def test_a_sentence_gives_its_figures_and_no_date_or_conversion():
    text = "Ab 01.01.2026: 2 Mio. kWh x 1,86 ct / 100 ct/€ = 37.200,00 €.1"
    found = [(short(f.value), f.unit.kind) for f in figures_in(text) if f.unit]
    assert found == [("2000000", "quantity"), ("1.86", "price"), ("37200", "amount")]


@pytest.mark.parametrize(
    ("text", "lower", "upper"),
    [
        ("0 - 1.000", 0, 1000),
        (">500 - 1.500", 500, 1500),
        ("> 5.000 bis 20.000 kWh", 5000, 20000),
        ("1.000 < W ≤ 4.000", 1000, 4000),
        ("1,5 - 3 Mio.", 1_500_000, 3_000_000),
        ("über 1.500.000", 1_500_000, None),
        ("4.001 und mehr", 4001, None),
        ("bis einschließlich 4.000", None, 4000),
        ("Kleinverbrauch (bis 2.000 kWh)", None, 2000),
        ("darüber", None, None),
    ],
)
def test_a_cell_gives_its_bounds(text, lower, upper):
    bound = parse_bound(Entry(text, fold(text), None, None))
    assert (bound.lower, bound.upper) == (lower, upper)


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [
        ("G2,5-G6", "2.5", "6"),
        ("G2500 bis 6500", "2500", "6500"),
        ("Gaszähler ≥ G40 ≤ G65", "40", "65"),
        ("≤ G25", None, "25"),
        ("< G10", None, "6"),
        ("größer G400", "650", None),
        ("G 650 und größer", "650", None),
        ("G10, G16, G25", "10", "25"),
        ("Zähler-G 1.000", "1000", "1000"),
    ],
)
def test_a_label_gives_its_meter_sizes(text, low, high):
    assert sizes_in(fold(text)) == tuple(size and Decimal(size) for size in (low, high))


@pytest.mark.parametrize(
    ("text", "customer"),
    [
        ("nicht-leistungsgemessene Ausspeisepunkte", "slp"),
        ("ohne registrierende Leistungs- messung", "slp"),
        ("Mit Leistungs-mes-sung", "rlm"),
        ("Lastgangkunden", "rlm"),
        ("mit und ohne Leistungsmessung", "both"),
        ("Leistungspreis", None),
    ],
)
def test_the_negation_is_tested_first(text, customer):
    assert customer_in(fold(text)) == customer
