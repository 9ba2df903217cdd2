"""Chooses the rate of the concession fee."""

import re
from collections.abc import Sequence
from decimal import Decimal

from preisblatt.errors import CalculationError
from preisblatt.pricing.arguments import names_matching
from preisblatt.pricing.bill import BillLine, is_confirmed
from preisblatt.tariff import (
    CENT,
    CONCESSION_FREE_ABOVE,
    ZERO,
    ConcessionFee,
    ConcessionGroup,
    plain,
)

_HEAD_COUNT = re.compile(r"\d{1,9}|\d{1,3}(\.\d{3}){1,2}")


def concession_line(
    rates: Sequence[ConcessionFee],
    group: ConcessionGroup,
    kwh: Decimal,
    area: str | None,
    municipality: str | None,
) -> BillLine:
    """The bill line for the concession fee."""
    label = f"Concession fee, {group}"
    if group == "special" and kwh > CONCESSION_FREE_ABOVE:
        working = f"none above {CONCESSION_FREE_ABOVE} kWh (KAV § 2(5))"
        return BillLine("concession", "concession", label, working, ZERO, confirmed=True)
    found = [rate for rate in rates if rate.group == group and rate.area in (None, area)]
    if not found:
        groups = ", ".join(dict.fromkeys(rate.group for rate in rates)) or "no rate at all"
        raise CalculationError(
            f"the sheet has no concession fee for {group}; it has: {groups}. Leave out "
            "`concession` for a bill without the fee"
        )
    chosen = found
    if municipality is not None and any(rate.municipality for rate in found):
        chosen = _in_municipality(found, municipality)
    if len({rate.price for rate in chosen}) != 1:
        choices = "; ".join(f"{rate.municipality} ({plain(rate.price)} ct/kWh)" for rate in found)
        raise CalculationError(
            f"the concession fee for {group} depends on the municipality; name one of: {choices}"
        )
    rate = chosen[0]
    return BillLine(
        "concession",
        "concession",
        label,
        f"{plain(kwh)} kWh × {plain(rate.price)} ct/kWh",
        kwh * rate.price * CENT,
        is_confirmed(rate.origins.get("price")),
    )


def _in_municipality(rates: list[ConcessionFee], given: str) -> list[ConcessionFee]:
    """The rates for a number of inhabitants, or for a name or part of it."""
    classes = [rate for rate in rates if rate.inhabitants_up_to or rate.inhabitants_above]
    if classes and _HEAD_COUNT.fullmatch(given.strip()):
        count = int(given.replace(".", ""))
        fitting = [
            rate
            for rate in classes
            if (rate.inhabitants_above or 0) < count <= (rate.inhabitants_up_to or count)
        ]
        return sorted(fitting, key=lambda rate: rate.inhabitants_up_to or count + 10**9)[:1]
    names = names_matching(given, [rate.municipality or "" for rate in rates])
    named = [rate for rate in rates if rate.municipality in names]
    return named or [rate for rate in rates if rate.municipality is None]
