"""The charges that most sheets have, and that a tariff has not."""

from typing import NamedTuple

from preisblatt.review.labels import charge_title
from preisblatt.tariff import Customer, Quantity, Tariff

USUAL: tuple[tuple[Customer, Quantity], ...] = (
    ("slp", "energy"),
    ("rlm", "energy"),
    ("rlm", "capacity"),
)


class Lacking(NamedTuple):
    customer: Customer
    quantity: Quantity
    area: str | None

    @property
    def title(self) -> str:
        return charge_title(*self)


def lacking(tariff: Tariff) -> list[Lacking]:
    """A charge without an area serves all areas. One that no area has is named once."""
    found: list[Lacking] = []
    for kind in USUAL:
        priced = {c.area for c in tariff.charges if (c.customer, c.quantity) == kind}
        if not priced:
            found.append(Lacking(*kind, None))
        elif None not in priced:
            found += [Lacking(*kind, area) for area in tariff.areas if area not in priced]
    return found
