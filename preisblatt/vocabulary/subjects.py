"""What a heading or label says about customers and quantities."""

from typing import Literal, get_args

from preisblatt.tariff import Customer, Quantity
from preisblatt.vocabulary.terms import pattern, remembered, says, without


@remembered
def customer_in(folded: str) -> Customer | Literal["both"] | None:
    """The customer class that a text names. The negation is tested first."""
    rest, slp = pattern("customer.slp").subn(" ", folded)
    rlm = says("customer.rlm", rest)
    if (slp and rlm) or ((slp or rlm) and says("customer.both", folded)):
        return "both"
    return "slp" if slp else "rlm" if rlm else None


def first_customer(*texts: str) -> Customer | None:
    """The class that the first text to name any names; None if that one names both."""
    found = next(filter(None, map(customer_in, texts)), None)
    return None if found == "both" else found


@remembered
def quantity_in(folded: str) -> Quantity | None:
    """Energy or capacity, where a text speaks of just one of them."""
    text = without_customers(folded)
    found = [name for name in get_args(Quantity) if says(f"quantity.{name}", text)]
    return found[0] if len(found) == 1 else None


def without_customers(folded: str) -> str:
    """In "ohne Leistungsmessung", neither "Leistung" nor "Messung" means what it does elsewhere."""
    return without("customer.rlm", without("customer.slp", folded))
