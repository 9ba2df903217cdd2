"""What changed between two tariffs or two folders of them, and what that does to a bill."""

from preisblatt.changes.bills import TYPICAL_CUSTOMERS, TypicalCustomer
from preisblatt.changes.results import BillEffect, Change, Comparison, Side, TariffDiff
from preisblatt.changes.tariffs import diff, diff_paths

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
