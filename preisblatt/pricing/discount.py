"""The municipal discount (KAV § 3(1)). It lowers the network charges, and not the VAT."""

from decimal import Decimal

from preisblatt.errors import CalculationError
from preisblatt.pricing.arguments import Amount, quantity
from preisblatt.pricing.bill import DISCOUNT, NO_CENTS, BillLine
from preisblatt.tariff import ZERO, cents, plain

MAX_PERCENT = 10


def discount_percent(given: Amount | None) -> Decimal:
    """The discount that a caller asks for; 0 if none."""
    percent = ZERO if given is None else quantity("municipal_discount", given)
    if percent > MAX_PERCENT:
        raise CalculationError(
            f"municipal_discount is in percent and at most {MAX_PERCENT} (KAV § 3(1)), "
            f"not {plain(percent)}"
        )
    return percent


def discount_note(percent: Decimal) -> str:
    """Why VAT is more than its rate of the net total."""
    return f"VAT is due on the amount before the municipal discount of {plain(percent)} %."


def discount_on(network: Decimal, percent: Decimal) -> Decimal:
    """The discount on the sum of the rounded network lines: in cents, and not above 0."""
    return NO_CENTS - cents(network * percent / 100)


def discount_line(network: Decimal, percent: Decimal) -> BillLine:
    """The bill line for the discount."""
    working = f"{plain(percent)} % off {plain(network)} €"
    amount = discount_on(network, percent)
    return BillLine("network", DISCOUNT, "Municipal discount", working, amount, confirmed=True)
