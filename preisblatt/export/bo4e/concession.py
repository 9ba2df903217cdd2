"""Concession fees as PreisblattKonzessionsabgabe."""

from collections.abc import Iterator

import bo4e

from preisblatt.export.bo4e.sheet import shared_fields
from preisblatt.tariff import (
    CONCESSION_CEILINGS,
    CONCESSION_CLASSES,
    CONCESSION_FREE_ABOVE,
    ZERO,
    ConcessionFee,
    Tariff,
)

_GROUPS = {"cooking": "G_KOWA", "tariff": "G_TARIF"}
# BO4E's names for CONCESSION_CLASSES.
_CLASSES = ("25000", "100000", "500000", "G_500000")
_TITLES = {
    "cooking": "Kochen und Warmwasser",
    "tariff": "sonstige Tariflieferung",
    "special": "Sondervertrag",
}


def concession_sheets(tariff: Tariff) -> Iterator[bo4e.PreisblattKonzessionsabgabe]:
    """One object for each rate."""
    for rate in tariff.concession_fees:
        title = ", ".join(
            filter(None, ("Konzessionsabgabe", _TITLES[rate.group], rate.municipality))
        )
        conditions = rate.model_dump(exclude={"origins", "price"})
        yield bo4e.PreisblattKonzessionsabgabe(
            **shared_fields(tariff, title, **conditions),
            kundengruppe_k_a=_customer_group(rate),
            preispositionen=[_position(rate)],
        )


def _customer_group(rate: ConcessionFee) -> bo4e.KundengruppeKA | None:
    if rate.group == "special":
        return bo4e.KundengruppeKA.G_SONDERKUNDE
    index = _size_class(rate)
    return (
        None if index is None else bo4e.KundengruppeKA(f"{_GROUPS[rate.group]}_{_CLASSES[index]}")
    )


def _size_class(rate: ConcessionFee) -> int | None:
    """The class that the sheet names, or else the one whose legal ceiling the rate is."""
    if rate.inhabitants_up_to and rate.inhabitants_up_to in CONCESSION_CLASSES:
        return CONCESSION_CLASSES.index(rate.inhabitants_up_to)
    if rate.inhabitants_above == CONCESSION_CLASSES[-2]:
        return len(CONCESSION_CLASSES) - 1
    ceilings = CONCESSION_CEILINGS[rate.group]
    return ceilings.index(rate.price) if rate.price in ceilings else None


def _position(rate: ConcessionFee) -> bo4e.Preisposition:
    tiers = [bo4e.Preisstaffel(preis=rate.price, staffelgrenze_von=ZERO)]
    if rate.group == "special":
        tiers[0].staffelgrenze_bis = CONCESSION_FREE_ABOVE
        tiers.append(bo4e.Preisstaffel(preis=ZERO, staffelgrenze_von=CONCESSION_FREE_ABOVE + 1))
    return bo4e.Preisposition(
        berechnungsmethode=bo4e.Kalkulationsmethode.STUFEN,
        leistungstyp=bo4e.Leistungstyp.KONZESSIONS_ABGABE,
        leistungsbezeichnung="Konzessionsabgabe",
        preiseinheit=bo4e.Waehrungseinheit.CT,
        bezugsgroesse=bo4e.Mengeneinheit.KWH,
        zonungsgroesse=bo4e.Bemessungsgroesse.WIRKARBEIT_TH,
        preisstaffeln=tiers,
    )
