"""Reads German gas network price sheets into tariffs, and proves each by its own example.

The names below are imported when first used, so that a command loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from preisblatt.errors import (
    CalculationError,
    DecisionError,
    ExportError,
    OperatorFileError,
    PortfolioError,
    PreisblattError,
    SheetError,
    StoreError,
    TariffFileError,
)
from preisblatt.version import __version__

if TYPE_CHECKING:
    from preisblatt.changes import diff, diff_years
    from preisblatt.export import to_frames
    from preisblatt.pipeline import explain, read, tables
    from preisblatt.portfolio import compare, price_portfolio
    from preisblatt.pricing import Bill, BillLine, calculate
    from preisblatt.review import report
    from preisblatt.store import accept, check, correct, enter, ingest, load, save, withdraw
    from preisblatt.store.queries.readiness import coverage
    from preisblatt.store.queries.selection import select
    from preisblatt.tariff import Tariff
    from preisblatt.validate import confirmed_shares, revalidate

_HOMES = {
    "changes": "diff diff_years",
    "export": "to_frames",
    "pipeline": "explain read tables",
    "portfolio": "compare price_portfolio",
    "pricing": "Bill BillLine calculate",
    "review": "report",
    "store": "accept check correct enter ingest load save withdraw",
    "store.queries.readiness": "coverage",
    "store.queries.selection": "select",
    "tariff": "Tariff",
    "validate": "confirmed_shares revalidate",
}

__all__ = [
    "Bill",
    "BillLine",
    "CalculationError",
    "DecisionError",
    "ExportError",
    "OperatorFileError",
    "PortfolioError",
    "PreisblattError",
    "SheetError",
    "StoreError",
    "Tariff",
    "TariffFileError",
    "__version__",
    "accept",
    "calculate",
    "check",
    "compare",
    "confirmed_shares",
    "correct",
    "coverage",
    "diff",
    "diff_years",
    "enter",
    "explain",
    "ingest",
    "load",
    "price_portfolio",
    "read",
    "report",
    "revalidate",
    "save",
    "select",
    "tables",
    "to_frames",
    "withdraw",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names.split():
                return globals().setdefault(
                    name, getattr(import_module(f"preisblatt.{module}"), name)
                )
        raise AttributeError(f"module 'preisblatt' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
