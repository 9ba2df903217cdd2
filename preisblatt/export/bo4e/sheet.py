"""What every BO4E price sheet of a tariff shares."""

from decimal import Decimal
from typing import Any, TypeAlias

import bo4e

from preisblatt.pricing import last_day
from preisblatt.tariff import Customer, Status, Tariff, plain

PriceSheet: TypeAlias = (
    bo4e.PreisblattNetznutzung
    | bo4e.PreisblattMessung
    | bo4e.PreisblattHardware
    | bo4e.PreisblattDienstleistung
    | bo4e.PreisblattKonzessionsabgabe
)

BALANCING: dict[Customer | None, bo4e.Bilanzierungsmethode] = {
    "slp": bo4e.Bilanzierungsmethode.SLP,
    "rlm": bo4e.Bilanzierungsmethode.RLM,
}
_STATUS: dict[Status, bo4e.Preisstatus] = {
    "provisional": bo4e.Preisstatus.VORLAEUFIG,
    "final": bo4e.Preisstatus.ENDGUELTIG,
}
# A code's first digits tell who gave it out. 40 to 43 are GS1 Germany's.
_ISSUERS = {
    "98": bo4e.Rollencodetyp.DVGW,
    "99": bo4e.Rollencodetyp.BDEW,
    **dict.fromkeys(("40", "41", "42", "43"), bo4e.Rollencodetyp.GLN),
}


def shared_fields(tariff: Tariff, title: str, **extra: object) -> dict[str, Any]:
    """Title, publisher, period and verdict. `extra` is what else BO4E has no field for."""
    operator = tariff.operator
    code = operator.code if operator else None
    return {
        "bezeichnung": title,
        "sparte": bo4e.Sparte.GAS,
        "preisstatus": _STATUS.get(tariff.status),
        "gueltigkeit": bo4e.Zeitraum(startdatum=tariff.valid_from, enddatum=last_day(tariff)),
        "herausgeber": bo4e.Marktteilnehmer(
            marktrolle=bo4e.Marktrolle.NB,
            rollencodenummer=code,
            rollencodetyp=_ISSUERS.get(code[:2]) if code else None,
            sparte=bo4e.Sparte.GAS,
            geschaeftspartner=bo4e.Geschaeftspartner(
                organisationsname=operator.name if operator else None
            ),
        ),
        "zusatz_attribute": attributes(
            operator=operator and operator.slug,
            verdict=tariff.verdict,
            usable=tariff.usable,
            vat_rate=tariff.vat_rate,
            upstream_included=tariff.upstream_included,
            document=tariff.source and tariff.document_id,
            **extra,
        ),
    }


def attributes(**known: object) -> list[bo4e.ZusatzAttribut]:
    """Name and value pairs, named `preisblatt.…`. What is unknown is left out."""
    return [
        bo4e.ZusatzAttribut(
            name=f"preisblatt.{name}", wert=plain(value) if isinstance(value, Decimal) else value
        )
        for name, value in known.items()
        if value is not None
    ]
