"""What changed between two tariffs, two folders or two years, and what that does to a bill."""

from preisblatt.changes.bills import TYPICAL_CUSTOMERS, TypicalCustomer
from preisblatt.changes.results import BillEffect, Change, Comparison, Side, TariffDiff
from preisblatt.changes.tariffs import diff, diff_paths
from preisblatt.changes.years import YearChange, diff_years

__all__ = [
    "TYPICAL_CUSTOMERS",
    "BillEffect",
    "Change",
    "Comparison",
    "Side",
    "TariffDiff",
    "TypicalCustomer",
    "YearChange",
    "diff",
    "diff_paths",
    "diff_years",
]
