"""What a caller says of a delivery point, beside its quantities and days."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from preisblatt.pricing.arguments import Amount, several


class Terms(NamedTuple):
    """The arguments of `calculate` beside the quantities and the span. Many points share them."""

    customer: str | None = None
    area: str | None = None
    meter: str | None = None
    meter_type: str | None = None
    reading: str | None = None
    devices: tuple[str, ...] = ()
    concession: str | None = None
    municipality: str | int | None = None
    choose: tuple[str, ...] = ()
    vat_rate: Amount | None = None
    concession_rate: Amount | None = None
    inhabitants: str | int | None = None
    municipal_discount: Amount | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Terms":
        """Terms from keyword arguments, in which a list may also be one name or None."""
        lists = {name: several(given.get(name)) for name in ("devices", "choose")}
        return cls(**{**given, **lists})
