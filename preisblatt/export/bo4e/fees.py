"""Fees as PreisblattMessung, PreisblattHardware and PreisblattDienstleistung.

Each object holds one fee, so that prices which are alternatives are never added up.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from typing import Any

import bo4e
from bo4e import Dienstleistungstyp, Geraetetyp, Leistungstyp, Mengeneinheit, Zaehlertyp

from preisblatt.export.bo4e.sheet import BALANCING, PriceSheet, shared_fields
from preisblatt.pricing.arguments import CUSTOMERS
from preisblatt.tariff import METER_SIZES, Device, Fee, MeterType, Period, Reading, Tariff

# By value, since the member for G2,5 is misspelt.
_SIZES = {Decimal(size.value[1:].replace("KOMMA", ".")): size for size in bo4e.Zaehlergroesse}
_METER_TYPES: dict[MeterType, Zaehlertyp] = {
    "bellows": Zaehlertyp.BALGENGASZAEHLER,
    "rotary": Zaehlertyp.DREHKOLBENZAEHLER,
    "turbine": Zaehlertyp.TURBINENRADGASZAEHLER,
    "ultrasonic": Zaehlertyp.ULTRASCHALLGASZAEHLER,
}
_DEVICES: dict[Device, Geraetetyp] = {
    "volume_converter": Geraetetyp.MENGENUMWERTER,
    "data_logger": Geraetetyp.DATENLOGGER,
    "modem": Geraetetyp.MODEM,
}
_READINGS: dict[Reading | None, Dienstleistungstyp] = {
    "yearly": Dienstleistungstyp.ABLESUNG_JAEHRLICH,
    "half_yearly": Dienstleistungstyp.ABLESUNG_HALBJAEHRLICH,
    "quarterly": Dienstleistungstyp.ABLESUNG_VIERTELJAEHRLICH,
    "monthly": Dienstleistungstyp.ABLESUNG_MONATLICH,
    "daily": Dienstleistungstyp.DATENBEREITSTELLUNG_TAEGLICH,
    "hourly": Dienstleistungstyp.DATENBEREITSTELLUNG_STUENDLICH,
}
_PERIODS: dict[Period | None, Mengeneinheit] = {
    "year": Mengeneinheit.JAHR,
    "month": Mengeneinheit.MONAT,
    "day": Mengeneinheit.TAG,
    "hour": Mengeneinheit.STUNDE,
}
_KINDS = {
    "operation": Leistungstyp.MESSSTELLENBETRIEB,
    "device": Leistungstyp.MESSSTELLENBETRIEB,
    "reading": Leistungstyp.MESSDIENSTLEISTUNG,
    "billing": Leistungstyp.ABRECHNUNG,
    "service": Leistungstyp.DIENSTLEISTUNG,
    "other": Leistungstyp.SONSTIGER_PREIS,
}
# Services that BO4E has a name for, by the words of their labels.
_SERVICES = {
    Leistungstyp.SPERRUNG: r"\b(sperrung|sperren|unterbrechung|unterbrechen)\b",
    Leistungstyp.ENTSPERRUNG: r"\b(entsperr|wiederherstell|wiederaufnahme|wiederinbetrieb)",
    Leistungstyp.MAHNKOSTEN: r"\bmahn",
    Leistungstyp.INKASSOKOSTEN: r"inkasso",
    Leistungstyp.ABLESUNG_ZUSAETZLICH: r"(sonder|kontroll|zwischen|zusatz|zusätzliche )ablesung",
}
# A label with one of these prices an attempt or a notice, and not the service that it names.
_NOT_THE_SERVICE = re.compile(r"erfolglos|vergeblich|versuch|storn|rücknahme|androh|ankündig")


def fee_sheets(tariff: Tariff) -> Iterator[PriceSheet]:
    """The objects for all fees, in the sheet's order."""
    for fee in tariff.fees:
        if fee.kind == "operation":
            yield from _meters(tariff, fee)
        elif fee.kind == "device":
            yield _hardware(tariff, fee)
        else:
            yield _service(tariff, fee)


def _meters(tariff: Tariff, fee: Fee) -> Iterator[bo4e.PreisblattMessung]:
    """BO4E knows no ranges, so each customer class, size and type gets its own object."""
    customers = [fee.customer] if fee.customer else CUSTOMERS
    types: list[Zaehlertyp | None] = [_METER_TYPES[name] for name in fee.meter_types]
    included = _READINGS.get(fee.reading) if fee.includes_reading else None
    for customer, size, type_ in product(customers, _sizes(fee), types or [None]):
        yield bo4e.PreisblattMessung(
            **_fields(tariff, fee, meter_size=size),
            bilanzierungsmethode=BALANCING[customer],
            zaehler=bo4e.Zaehler(
                sparte=bo4e.Sparte.GAS, zaehlergroesse=_SIZES.get(size), zaehlertyp=type_
            ),
            inklusive_dienstleistungen=[included] if included else None,
            inklusive_geraete=[bo4e.Geraet(geraetetyp=_DEVICES[d]) for d in fee.devices] or None,
        )


def _sizes(fee: Fee) -> list[Decimal]:
    """The sizes in a fee's range. One that BO4E lacks counts only where the sheet names it."""
    low, high = fee.meter_from or METER_SIZES[0], fee.meter_to or METER_SIZES[-1]
    named = (fee.meter_from, fee.meter_to)
    sizes = [size for size in METER_SIZES if low <= size <= high]
    return [size for size in sizes if size in _SIZES or size in named] or [low]


def _hardware(tariff: Tariff, fee: Fee) -> bo4e.PreisblattHardware:
    first, *others = [_DEVICES[name] for name in fee.devices] or [Geraetetyp.SONSTIGES_GERAET]
    return bo4e.PreisblattHardware(
        **_fields(tariff, fee, **_meter_range(fee)),
        bilanzierungsmethode=BALANCING.get(fee.customer),
        basisgeraet=bo4e.Geraet(geraetetyp=first, bezeichnung=fee.label),
        inklusive_geraete=[bo4e.Geraet(geraetetyp=other) for other in others] or None,
    )


def _service(tariff: Tariff, fee: Fee) -> bo4e.PreisblattDienstleistung:
    named = Dienstleistungstyp.__members__.get(_kind(fee).value)
    return bo4e.PreisblattDienstleistung(
        **_fields(tariff, fee, **_meter_range(fee), left_out=fee.left_out),
        bilanzierungsmethode=BALANCING.get(fee.customer),
        basisdienstleistung=_READINGS.get(fee.reading) if fee.kind == "reading" else named,
    )


def _meter_range(fee: Fee) -> dict[str, object]:
    types = [_METER_TYPES[name].value for name in fee.meter_types]
    return {"meter_from": fee.meter_from, "meter_to": fee.meter_to, "meter_types": types or None}


def _fields(tariff: Tariff, fee: Fee, **extra: object) -> dict[str, Any]:
    flags = {
        name: True for name in ("includes_reading", "surcharge", "special") if getattr(fee, name)
    }
    # A bill takes a metering fee without a period as yearly, and so must the export.
    period = fee.period or (None if fee.kind in ("service", "other") else "year")
    position = bo4e.Preisposition(
        leistungstyp=_kind(fee),
        leistungsbezeichnung=fee.label,
        preiseinheit=bo4e.Waehrungseinheit.EUR,
        bezugsgroesse=Mengeneinheit.STUECK,
        zeitbasis=_PERIODS.get(period),
        preisstaffeln=[bo4e.Preisstaffel(preis=fee.price)],
    )
    shared = shared_fields(tariff, fee.label, area=fee.area, reading=fee.reading, **flags, **extra)
    return shared | {"preispositionen": [position]}


def _kind(fee: Fee) -> Leistungstyp:
    """A service gets a name of BO4E's only where its label leaves no doubt."""
    label = fee.label.casefold()
    if fee.kind == "service" and not _NOT_THE_SERVICE.search(label):
        named = [kind for kind, words in _SERVICES.items() if re.search(words, label)]
        if len(named) == 1:
            return named[0]
    return _KINDS[fee.kind]
