"""A Tariff and a delivery point to an itemised bill."""

from preisblatt.pricing.bill import Bill, BillLine
from preisblatt.pricing.calculator import STANDARD_VAT_RATE, Calculator, Terms, calculate
from preisblatt.pricing.metering import yearly_price
from preisblatt.pricing.network import amount, tier_amount, tier_index, unit_price
from preisblatt.pricing.spans import Span
from preisblatt.pricing.validity import holds_on, last_day, period, precedence

__all__ = [
    "STANDARD_VAT_RATE",
    "Bill",
    "BillLine",
    "Calculator",
    "Span",
    "Terms",
    "amount",
    "calculate",
    "holds_on",
    "last_day",
    "period",
    "precedence",
    "tier_amount",
    "tier_index",
    "unit_price",
    "yearly_price",
]
