"""Tariffs as BO4E price sheets. Importing this package loads `bo4e`, which takes a second."""

import json
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

import bo4e

from preisblatt.export.bo4e.concession import concession_sheets
from preisblatt.export.bo4e.fees import fee_sheets
from preisblatt.export.bo4e.network import network_sheets
from preisblatt.export.bo4e.sheet import PriceSheet
from preisblatt.tariff import Tariff, plain

__all__ = ["CAVEAT", "to_bo4e", "to_bo4e_json"]

CAVEAT = (
    f"BO4E {bo4e.__version__}: bounds are inclusive and prices net. BO4E cannot hold worked "
    "examples, findings, evidence, places on the sheet or rounding rules; they are left out. The "
    "verdict, VAT rate, network area, municipality, meter sizes of a service and G1.6 are only "
    "in zusatzAttribute, which other tools may pass over."
)


def to_bo4e(tariffs: Iterable[Tariff]) -> list[PriceSheet]:
    """Objects for network use, metering, devices, services and concession fees."""
    return [
        sheet
        for tariff in tariffs
        for sheet in (*network_sheets(tariff), *fee_sheets(tariff), *concession_sheets(tariff))
    ]


def to_bo4e_json(tariffs: Iterable[Tariff]) -> str:
    """One JSON list of the objects. `_typ` tells each one's class."""
    content = [sheet.model_dump(by_alias=True, exclude_none=True) for sheet in to_bo4e(tariffs)]
    return json.dumps(content, indent=1, ensure_ascii=False, default=_spelled) + "\n"


def _spelled(value: Decimal | date) -> str:
    """bo4e's own encoder may write `1.5E+6`, which not every reader takes."""
    return plain(value) if isinstance(value, Decimal) else value.isoformat()
