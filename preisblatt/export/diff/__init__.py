"""What changed between two tariffs or two folders of them, and what that does to a bill."""

from preisblatt.export.diff.bills import TYPICAL_CUSTOMERS, TypicalCustomer
from preisblatt.export.diff.comparison import diff, diff_paths
from preisblatt.export.diff.results import BillEffect, Change, Comparison, Side, TariffDiff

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
