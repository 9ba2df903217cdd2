"""Network charges as PreisblattNetznutzung."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

import bo4e
from bo4e import Kalkulationsmethode, Leistungstyp, Mengeneinheit, Waehrungseinheit

from preisblatt.export.bo4e.sheet import BALANCING, attributes, shared_fields
from preisblatt.pricing import tier_amount
from preisblatt.pricing.arguments import CUSTOMERS
from preisblatt.tariff import ZERO, Charge, Sigmoid, Tariff, cents, last_digit

_GROUPS = {"slp": bo4e.Kundengruppe.SLP_G_STANDARD, "rlm": bo4e.Kundengruppe.RLM}
_ZONING = {
    "energy": bo4e.Bemessungsgroesse.WIRKARBEIT_TH,
    "capacity": bo4e.Bemessungsgroesse.LEISTUNG_TH,
}


def network_sheets(tariff: Tariff) -> Iterator[bo4e.PreisblattNetznutzung]:
    """One object for each area and customer class. Its positions add up to the network charge."""
    areas: Sequence[str | None] = tariff.areas
    for area in areas or [None]:
        for customer in CUSTOMERS:
            charges = [
                c for c in tariff.charges if c.customer == customer and c.area in (None, area)
            ]
            if charges:
                title = f"Netznutzung {customer.upper()}{f', {area}' if area else ''}"
                yield bo4e.PreisblattNetznutzung(
                    **shared_fields(tariff, title, area=area),
                    bilanzierungsmethode=BALANCING[customer],
                    kundengruppe=_GROUPS[customer],
                    preispositionen=[p for charge in charges for p in _positions(charge)],
                )


def _positions(charge: Charge) -> Iterator[bo4e.Preisposition]:
    if charge.sigmoid:
        yield _unit_prices(charge, Kalkulationsmethode.SIGMOID, [_formula(charge, charge.sigmoid)])
        return
    prices = _tiers(charge, [tier.price for tier in charge.tiers])
    if _is_sum_of_zones(charge):
        yield _unit_prices(charge, Kalkulationsmethode.ZONEN, prices)
        return
    # base + price × (x − covered) is exactly (base − price × covered) + price × x.
    fixed = [_trimmed(tier_amount(charge, tier, ZERO)) for tier in charge.tiers]
    yield _unit_prices(charge, Kalkulationsmethode.STUFEN, prices)
    if any(fixed):
        yield _fixed_parts(charge, _tiers(charge, fixed))


def _is_sum_of_zones(charge: Charge) -> bool:
    """Whether slices give our amounts. A Sockelbetrag that was rounded is enough to say no."""
    first = charge.tiers[0]
    return (
        charge.model == "zones"
        and not (first.base or first.covered)
        and all(
            tier.covered == below.up_to and tier.base == tier_amount(charge, below, tier.covered)
            for below, tier in pairwise(charge.tiers)
        )
    )


def _trimmed(amount: Decimal) -> Decimal:
    """The same amount with two decimals, or with as many as it needs."""
    return cents(amount) if amount == cents(amount) else amount.normalize()


def _tiers(charge: Charge, prices: Sequence[Decimal]) -> list[bo4e.Preisstaffel]:
    """Bounds as BO4E wants them: 0 to 1000, 1001 to 2000. A top that continues is open."""
    tops = [tier.up_to for tier in charge.tiers]
    if charge.top_continues:
        tops[-1] = None
    return [
        bo4e.Preisstaffel(
            bezeichnung=tier.name,
            preis=price,
            staffelgrenze_von=_bottom(tier.lower, below),
            staffelgrenze_bis=top,
        )
        for tier, price, below, top in zip(
            charge.tiers, prices, [None, *tops[:-1]], tops, strict=True
        )
    ]


def _bottom(printed: Decimal | None, top_below: Decimal | None) -> Decimal:
    if top_below is None:
        return ZERO
    following = top_below + last_digit(top_below)
    return printed if printed and top_below < printed <= following else following


def _formula(charge: Charge, sigmoid: Sigmoid) -> bo4e.Preisstaffel:
    """BO4E documents A and D in euros, and sheets print an energy price in cents."""
    shift = 2 if charge.quantity == "energy" else 0
    parameters = bo4e.Sigmoidparameter(
        A=sigmoid.local.scaleb(-shift),
        B=sigmoid.turning_point,
        C=sigmoid.exponent,
        D=sigmoid.transport.scaleb(-shift),
        zusatz_attribute=attributes(
            unit_a_d="€/kWh" if shift else charge.price_unit,
            unit_b=charge.quantity_unit,
            decimals=None if sigmoid.decimals is None else sigmoid.decimals + shift,
        ),
    )
    return bo4e.Preisstaffel(staffelgrenze_von=ZERO, sigmoidparameter=parameters)


def _unit_prices(
    charge: Charge, method: Kalkulationsmethode, tiers: list[bo4e.Preisstaffel]
) -> bo4e.Preisposition:
    position = bo4e.Preisposition(
        berechnungsmethode=method, zonungsgroesse=_ZONING[charge.quantity], preisstaffeln=tiers
    )
    if charge.quantity == "energy":
        position.leistungstyp = Leistungstyp.ARBEITSPREIS_WIRKARBEIT
        position.leistungsbezeichnung = "Arbeitspreis"
        position.preiseinheit = Waehrungseinheit.EUR if charge.sigmoid else Waehrungseinheit.CT
        position.bezugsgroesse = Mengeneinheit.KWH
    else:
        position.leistungstyp = Leistungstyp.LEISTUNGSPREIS_WIRKLEISTUNG
        position.leistungsbezeichnung = "Leistungspreis"
        position.preiseinheit, position.bezugsgroesse = Waehrungseinheit.EUR, Mengeneinheit.KW
        position.zeitbasis = Mengeneinheit.JAHR
    return position


def _fixed_parts(charge: Charge, tiers: list[bo4e.Preisstaffel]) -> bo4e.Preisposition:
    if charge.quantity == "capacity":
        kind, title = Leistungstyp.GRUNDPREIS_LEISTUNG, "Grundpreis Leistung"
    elif charge.customer == "rlm":
        kind, title = Leistungstyp.GRUNDPREIS_ARBEIT, "Grundpreis Arbeit"
    else:
        kind, title = Leistungstyp.GRUNDPREIS, "Grundpreis"
    return bo4e.Preisposition(
        berechnungsmethode=Kalkulationsmethode.STUFEN,
        leistungstyp=kind,
        leistungsbezeichnung=title,
        preiseinheit=Waehrungseinheit.EUR,
        zeitbasis=Mengeneinheit.JAHR,
        zonungsgroesse=_ZONING[charge.quantity],
        preisstaffeln=tiers,
    )
