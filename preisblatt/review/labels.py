"""The page's words for the tariff's closed sets, and its way of writing numbers."""

import re
from decimal import Decimal
from typing import NamedTuple

from preisblatt.tariff import Parts, plain


class Term(NamedTuple):
    """A short name, and a sentence that explains it."""

    name: str
    meaning: str


UNREADABLE = "unreadable"
# Worst first, which is the order of the list.
VERDICTS = {
    UNREADABLE: Term("unreadable", "The tariff file cannot be loaded."),
    "review": Term("review", "A check failed, or something on the sheet was not understood."),
    "sheet_error": Term(
        "sheet error", "The tables pass their checks, but an example uses prices of its own."
    ),
    "consistent": Term("consistent", "No check fails. The sheet prints no example to replay."),
    "verified": Term("verified", "The tables reproduce every example, and no check fails."),
}
EVIDENCE = {
    "example": Term("example", "A worked example depends on it, and is reproduced."),
    "zone_base": Term("zone sum", "The lower zones add up to a zone's printed base."),
    "border": Term("border", "The charge runs on smoothly at the tier's border."),
    "gross": Term("gross", "The printed gross price is this value with VAT."),
    "repeated": Term("repeated", "The sheet prints the same figure elsewhere."),
    "next_bound": Term("next bound", "The neighbouring tier's bound adjoins it."),
    "sum": Term("sum", "It adds up with the fees beside it to their printed total."),
    "ladder": Term("ladder", "Its neighbours price 1, 2, 4 or 12 readings at the same rate."),
}
SECOND_READINGS = {
    "agrees": Term("read twice", "A second reader saw the same figure; that is no arithmetic."),
    "disagrees": Term("readers disagree", "A second reader saw another figure here."),
    "not_found": Term("read once", "A second reader found no figure here."),
}
OCR = {
    "agreed": Term("OCR, read twice", "It comes from a picture, and two engines agree on it."),
    "disputed": Term("OCR, read once", "It comes from a picture, and a second engine saw another."),
}
OUTCOMES = {
    "reproduced": "reproduced",
    "quotes_other_prices": "uses other prices than the tables",
    "differs": "differs from the tables",
    "not_understood": "not understood",
}
MODELS = {
    "steps": "Steps: base + price × x",
    "zones": "Zones: base + price × (x − covered)",
    "sigmoid": "Sigmoid: x × (transport + local / (1 + (x / turning point)^exponent))",
}

NARROW_SPACE = "\u202f"
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def number(value: Decimal) -> str:
    """`23 250,5`: the sheets' decimal comma, and no point that could be taken either way."""
    whole, point, decimals = plain(abs(value)).partition(".")
    grouped = f"{int(whole):,}".replace(",", NARROW_SPACE)
    return f"{'−' if value < 0 else ''}{grouped}{',' if point else ''}{decimals}"


def charge_title(customer: str, quantity: str, area: str | None) -> str:
    """As `Charge.title`, for a charge that may not be there."""
    return f"{customer.upper()} {quantity}{f' ({area})' if area else ''}"


def entered(parts: Parts) -> str:
    """What some parts set, as in `SLP energy, fees, status`."""
    charges = (
        "no " * (charge.model == "none")
        + charge_title(charge.customer, charge.quantity, charge.area)
        for charge in parts.charges
    )
    others = (n for n in Parts.model_fields if n != "charges" and getattr(parts, n) is not None)
    return ", ".join([*charges, *(name.replace("_", " ") for name in others)])


def working(text: str) -> str:
    """A bill line's arithmetic, with its numbers written as `number` writes them."""
    return _NUMBER.sub(lambda found: number(Decimal(found[0])), text)
