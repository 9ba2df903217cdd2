"""Decides between steps and zones, and between monthly and yearly bases, by arithmetic."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from statistics import median
from typing import Literal

from preisblatt.normalize.arrange.grid import Column
from preisblatt.pricing import tier_amount
from preisblatt.tariff import ONE, ZERO, Charge
from preisblatt.validate.parts import MONTHS
from preisblatt.vocabulary import says

Model = Literal["steps", "zones"]

# Under the right reading, the charge jumps by less than this share at most tier borders.
SMOOTH = Decimal("0.015")
# A printed period is overruled only by at least this many smooth borders.
MIN_BORDERS_TO_OVERRULE = 2


@dataclass(frozen=True, slots=True)
class Reading:
    """A charge under one reading of its table, and the reason for that reading."""

    charge: Charge
    why: str
    alternative: Charge | None = None
    assumed: bool = False
    overrules_period: bool = False
    explains_amounts: bool = False
    """The column of euros holds no bases, but follows from the prices."""


def decide(
    bare: Charge, base: Column | None, covered: Column | None, words: str, forced: Model | None
) -> Reading:
    """Give a charge that has only bounds and prices its model, bases and covered amounts."""
    if base is None or not any(base.values):
        return _without_bases(bare, base, covered, words, forced)
    printed = printed_months(base)
    models: tuple[Model, ...] = ("steps", "zones")
    if forced or (covered and len(bare.tiers) > 1):
        models = (forced or ("zones" if covered and any(covered.values) else "steps"),)
    options = [
        (_jump(charge), months != (printed or 1), charge)
        for months in (1, MONTHS)
        for model in models
        for charge in [_with_bases(bare, model, base, months, covered)]
    ]
    smooth = sorted((o for o in options if o[0] < SMOOTH), key=lambda o: (o[1], o[0]))
    as_printed = sorted((o for o in options if not o[1]), key=lambda o: o[0])
    if len(bare.tiers) == 1:
        return Reading(as_printed[0][2], "it has one tier")
    if smooth and not (smooth[0][1] and printed and len(bare.tiers) <= MIN_BORDERS_TO_OVERRULE):
        _, other_period, charge = smooth[0]
        why = f"as {charge.model}, the charge does not jump at the tier borders"
        return Reading(charge, why, overrules_period=other_period and printed is not None)
    if (
        not covered
        and forced != "steps"
        and (special := _other_bases(bare, base, printed or 1, words))
    ):
        return special
    return Reading(as_printed[0][2], "no reading is free of jumps, and this one has the smallest")


def printed_months(base: Column) -> int | None:
    """12 where a base is printed for a month, 1 for a year, None where the column does not say."""
    period = base.unit.period if base.unit else None
    for name, months in (("year", 1), ("month", MONTHS)):
        if period == name:
            return months
    if says("period.month", base.head) or says("period.monthly_word", base.head):
        return MONTHS
    return 1 if says("period.year", base.head) or says("period.yearly_word", base.head) else None


def _copy(bare: Charge, model: Model) -> Charge:
    tiers = [tier.model_copy(update={"origins": dict(tier.origins)}) for tier in bare.tiers]
    return bare.model_copy(update={"model": model, "tiers": tiers})


def _set_base(charge: Charge, tier: int, base: Column, row: int, months: int) -> None:
    entry, factor = base.entries[row], months * (base.unit.factor if base.unit else ONE)
    if entry.value is not None:
        charge.tiers[tier].base = entry.value * factor
        charge.tiers[tier].origins["base"] = entry.origin(factor)


def _with_bases(
    bare: Charge, model: Model, base: Column, months: int, covered: Column | None
) -> Charge:
    charge = _copy(bare, model)
    for n in range(len(charge.tiers)):
        _set_base(charge, n, base, n, months)
    if model == "zones":
        scale = next((t.origins["up_to"].factor for t in bare.tiers if "up_to" in t.origins), ONE)
        for n, (below, tier) in enumerate(pairwise(charge.tiers), 1):
            tier.covered = below.up_to or ZERO
            if covered and (entry := covered.entries[n]).value is not None:
                factor = covered.unit.factor if covered.unit else scale
                tier.covered, tier.origins["covered"] = entry.value * factor, entry.origin(factor)
    return charge


def _jump(charge: Charge) -> Decimal:
    """The typical jump at a border, as a share of the charge there."""
    jumps = []
    for below, above in pairwise(charge.tiers):
        at = below.up_to or ZERO
        lower, upper = tier_amount(charge, below, at), tier_amount(charge, above, at)
        jumps.append(abs(upper - lower) / max(abs(lower), ONE))
    return median(jumps) if jumps else ZERO


def _without_bases(
    bare: Charge, base: Column | None, covered: Column | None, words: str, forced: Model | None
) -> Reading:
    steps, zones = _copy(bare, "steps"), _copy(bare, "zones")
    zones.derive_bases()
    if len(bare.tiers) == 1:
        charge = zones if forced == "zones" or (not forced and covered) else steps
        if base:
            _set_base(charge, 0, base, 0, 1)
        return Reading(charge, "it has one tier")
    if forced:
        return Reading(steps if forced == "steps" else zones, "the operator file says so")
    if len({tier.price for tier in bare.tiers}) == 1:
        return Reading(steps, "all tiers have one price")
    if says("model.steps", words) and not says("model.sliced", words):
        return Reading(steps, "the text applies one price to the whole quantity", zones)
    assumed = not says("model.zones", words) and not says("model.sliced", words)
    return Reading(zones, "it prints no bases, and steps without bases would jump", steps, assumed)


def _other_bases(bare: Charge, base: Column, months: int, words: str) -> Reading | None:
    """Columns of euros that are no tier's base, but which zones explain."""
    zones = _copy(bare, "zones")
    zones.derive_bases()
    totals = [tier.base for tier in zones.tiers[1:]]
    slices = [above - below for below, above in pairwise([ZERO, *totals])]
    for amounts, what in (
        (totals, "the total at each zone's end"),
        (slices, "each full zone's amount"),
    ):
        rows = zip(amounts, base.values, strict=False)
        if all(
            value and abs(value * months - amount) <= SMOOTH / 10 * amount for amount, value in rows
        ):
            return Reading(zones, f"as zones, the column of euros is {what}", explains_amounts=True)
    same = all(value in (None, ZERO, base.values[0]) for value in base.values[1:])
    if same and says("column.standing_charge", base.head) and not says("model.steps", words):
        _set_base(zones, 0, base, 0, months)
        zones.derive_bases()
        steps = _with_bases(bare, "steps", base, months, None)
        return Reading(
            zones,
            "one Grundpreis comes on top of the zones",
            steps,
            not says("model.zones", words),
            explains_amounts=True,
        )
    return None
