"""Reads German gas network price sheets into tariffs, and proves each by its own example."""

from preisblatt.errors import (
    CalculationError,
    OperatorFileError,
    PreisblattError,
    SheetError,
    TariffFileError,
)
from preisblatt.pipeline import explain, read, tables
from preisblatt.pricing import Bill, BillLine, calculate
from preisblatt.store import load, save
from preisblatt.tariff import Tariff
from preisblatt.validate import revalidate
from preisblatt.version import __version__

__all__ = [
    "Bill",
    "BillLine",
    "CalculationError",
    "OperatorFileError",
    "PreisblattError",
    "SheetError",
    "Tariff",
    "TariffFileError",
    "__version__",
    "calculate",
    "explain",
    "load",
    "read",
    "revalidate",
    "save",
    "tables",
]
