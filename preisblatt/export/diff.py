"""Re-exports `preisblatt.changes`, for code that imports it from here."""

from preisblatt.changes import (
    TYPICAL_CUSTOMERS,
    BillEffect,
    Change,
    Comparison,
    Side,
    TariffDiff,
    TypicalCustomer,
    diff,
    diff_paths,
)

__all__ = [
    "TYPICAL_CUSTOMERS",
    "BillEffect",
    "Change",
    "Comparison",
    "Side",
    "TariffDiff",
    "TypicalCustomer",
    "diff",
    "diff_paths",
]
