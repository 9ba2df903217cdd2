from datetime import date

from preisblatt import calculate
from preisblatt.portfolio.offers import compare
from preisblatt.store.queries.holdings import tariff_name
from tests.support.prices import doubtful, flat, made_tariff

JUNE = date(2026, 6, 1)
FINAL, PROVISIONAL = made_tariff(), made_tariff(status="provisional")
NORTH = doubtful("Netz Nord AG")


def names(tariffs):
    return [tariff_name(tariff) for tariff in tariffs]


def test_a_comparison_lists_each_operator_and_area_cheapest_first():
    areas = made_tariff("Land", charges=[flat("3", area="Ost"), flat("1", area="West")])
    old = made_tariff("Alt", start="2025-01-01")
    comparison = compare([FINAL, PROVISIONAL, areas, NORTH, old], on=JUNE, kwh=24_000, meter="G4")
    offers = comparison.offers
    assert [offer.operator for offer in offers] == ["Land (West)", "Netz Süd GmbH", "Land (Ost)"]
    assert (offers[1].tariff, offers[1].bill) == (FINAL, calculate(FINAL, kwh=24_000, meter="G4"))
    assert "alt has no tariff for 2026-06-01" in comparison.unpriced[0]
    assert "its verdict is review" in comparison.unpriced[1]


def test_an_operator_that_cannot_price_the_point_is_not_listed_as_the_cheapest():
    bare = made_tariff("Ohne Zähler", fees=[])
    comparison = compare([FINAL, bare], on=JUNE, kwh=1000, meter="G4", area="Ost")
    assert names(offer.tariff for offer in comparison.offers) == names([FINAL])
    assert "prices no operation of a G4 meter" in comparison.unpriced[0]
