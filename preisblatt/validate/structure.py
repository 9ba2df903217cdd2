"""Checks that a tariff is whole, and that each charge has the shape of its model."""

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal, InvalidOperation

from preisblatt.tariff import Charge, Finding, Tariff, Value, plain, tier_path

# RLM tables may start where SLP ends, in kWh and in kW.
RLM_THRESHOLDS = {"energy": (1_500_000, 2_000_000), "capacity": (500,)}


def missing(tariff: Tariff) -> Iterator[Finding]:
    """What a tariff needs and lacks."""
    if tariff.operator is None:
        yield Finding(code="no_operator", message="No operator is named.", values=["operator"])
    if tariff.valid_from is None:
        message = "No date was found from which the prices hold."
        yield Finding(code="no_date", message=message, values=["valid_from"])
    elif tariff.valid_to and tariff.valid_to < tariff.valid_from:
        message = f"The prices hold from {tariff.valid_from}, but only until {tariff.valid_to}."
        yield Finding(code="dates_reversed", message=message, values=["valid_from"])
    if not tariff.charges:
        yield Finding(code="no_charges", message="No network charge was read.")
    counts = Counter((c.area, c.customer, c.quantity) for c in tariff.charges)
    for (area, customer, quantity), count in counts.items():
        where = f" in {area}" if area else ""
        other = "capacity" if quantity == "energy" else "energy"
        if count > 1:
            message = f"There are {count} {customer.upper()} {quantity} charges{where}."
            yield Finding(code="duplicate_charge", message=message)
        covered = any(
            (a, customer, other) in counts for a in (None, area, *([] if area else tariff.areas))
        )
        if not covered and (customer, quantity) != ("slp", "energy"):
            message = (
                f"There is an {customer.upper()} {quantity} charge{where}, but none for {other}."
            )
            yield Finding(code="missing_charge", message=message)


def misshapen(charge: Charge) -> Iterator[Finding]:
    """Bounds that do not rise from zero, and covered quantities that do not fit the model."""

    def finding(code: str, index: int, field: str, message: str) -> Finding:
        origin = charge.tiers[index].origins.get(field)
        return Finding(
            code=code,
            message=f"{charge.title}: {message}.",
            values=[tier_path(charge, index, field)],
            place=origin.place if origin else charge.place,
        )

    below: Decimal | None = Decimal(0)
    for n, tier in enumerate(charge.tiers):
        if below is None:
            yield finding(
                "open_inner_tier",
                n - 1,
                "up_to",
                f"tier {n} has no upper bound, and is not the last",
            )
        elif tier.up_to is not None and tier.up_to <= below:
            yield finding(
                "bounds_order", n, "up_to", f"tier {n + 1} ends at {tier.up_to}, not above {below}"
            )
        elif charge.model == "steps" and tier.covered:
            yield finding(
                "covered",
                n,
                "covered",
                f"step {n + 1} covers {tier.covered}, and steps cover nothing",
            )
        elif charge.model == "zones" and not 0 <= tier.covered - below <= 1:
            message = f"zone {n + 1} covers {tier.covered}, but the zones below it end at {below}"
            yield finding("covered", n, "covered", message)
        below = tier.up_to
    start = charge.tiers[0].lower if charge.tiers else None
    thresholds = (
        RLM_THRESHOLDS[charge.quantity]
        if charge.customer == "rlm" and charge.model == "steps"
        else ()
    )
    if start is not None and start > 1 and not any(0 <= start - limit <= 1 for limit in thresholds):
        step = charge.tiers[0].origins["lower"].factor if "lower" in charge.tiers[0].origins else 1
        if start > step:
            yield finding(
                "first_bound",
                0,
                "lower",
                f"the first tier starts at {start}, so one may be missing",
            )
    if charge.has_derived_bases:
        derived = charge.with_tier(0)
        for n, (tier, right) in enumerate(zip(charge.tiers, derived.tiers, strict=True)):
            if tier.base != right.base:
                message = (
                    f"zone {n + 1} has a base of {tier.base} €, and the zones below add up to "
                    f"{right.base} €"
                )
                yield finding("zone_base", n, "base", message)
                break


def edited(value: Value) -> Iterator[Finding]:
    """A value that is not the figure which the file records as printed."""
    origin, number = value.origin, value.number
    if origin is None or origin.corrected:
        return
    if number != origin.value * origin.factor:
        shown = "empty" if number is None else f"{plain(number)} {value.unit}"
        message = f"{value.path} is {shown}, but the sheet prints {origin.text}."
        yield Finding(
            code="not_as_printed", message=message, values=[value.path], place=origin.place
        )
    elif origin.second_reading == "disagrees":
        message = (
            f"{value.path} was read as {origin.text}, but a second reader sees another figure "
            "there."
        )
        yield Finding(
            code="readers_disagree", message=message, values=[value.path], place=origin.place
        )


def unconfirmed_ocr(found: Iterable[Value]) -> Iterator[Finding]:
    """A figure from OCR needs two engines that agree, or arithmetic that pins its last digit."""
    for value in found:
        origin = value.origin
        is_disputed = origin and origin.ocr == "disputed" and value.field != "lower"
        if origin and is_disputed and not (origin.evidence or origin.corrected):
            message = (
                f"OCR read {value.path} as {origin.text}, and neither a second engine nor the "
                "sheet's arithmetic confirms that."
            )
            yield Finding(
                code="ocr_unconfirmed", message=message, values=[value.path], place=origin.place
            )


def not_as_corrected(value: Value, tariff: Tariff) -> Iterator[Finding]:
    """A corrected value is free of the printed figure, but bound to its correction."""
    set_to = [c.value for c in tariff.corrections if c.path == value.path]
    try:
        holds = bool(set_to) and value.number == (
            None if set_to[-1] is None else Decimal(set_to[-1])
        )
    except InvalidOperation:
        holds = False
    if not holds:
        why = f"was corrected to {set_to[-1]}" if set_to else "no correction sets it"
        message = f"{value.path} is {value.number} and marked as corrected, but {why}."
        yield Finding(code="not_as_corrected", message=message, values=[value.path])
