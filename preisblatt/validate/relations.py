"""Relations between a sheet's figures. One that fails is a finding; one that holds is evidence."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from preisblatt.pricing import tier_amount
from preisblatt.pricing.metering import READINGS_IN_A_YEAR
from preisblatt.tariff import (
    CENT,
    ZERO,
    Charge,
    Evidence,
    Fee,
    Origin,
    Printed,
    Tariff,
    Tier,
    Value,
    cents,
    last_digit,
    plain,
    tier_path,
)

# Operators round the bases of steps to handy amounts, so the charge may jump a little at a border:
# by under 0.5 % on eleven of twelve real sheets. A wrong reading jumps by far more.
MAX_JUMP = Decimal("0.01")
MONTHS = 12


@dataclass(frozen=True, slots=True)
class Relation:
    """Something that must hold between some values. `holds` reads them anew on each call."""

    evidence: Evidence
    code: str
    paths: list[str]
    holds: Callable[[], bool]
    complaint: Callable[[], str]


def rounding(holder: Tier, field: str) -> Decimal:
    """How far a value can be from what the operator computed with: half its last printed digit."""
    origin = holder.origins.get(field)
    return _rounding(origin) if origin else last_digit(getattr(holder, field)) / 2


def _rounding(printed: Printed) -> Decimal:
    return last_digit(printed.value) * printed.factor / 2


def _base_rounding(tier: Tier) -> Decimal:
    """A yearly base that is twelve times an amount in cents may be a rounded monthly one."""
    own = rounding(tier, "base")
    return max(own, MONTHS * CENT / 2) if tier.base and not tier.base % (MONTHS * CENT) else own


def tier_relations(charge: Charge) -> Iterator[Relation]:
    """What ties each tier to the one below it."""
    for index in range(1, len(charge.tiers)):
        below, above = charge.tiers[index - 1], charge.tiers[index]
        if below.up_to is None:
            continue
        paths = [tier_path(charge, n, f) for n in (index - 1, index) for f in ("price", "base")]
        bound = tier_path(charge, index - 1, "up_to")
        if above.lower is not None:
            yield _adjacent(charge, index, [bound, tier_path(charge, index, "lower")])
        if charge.model == "steps":
            yield _border(charge, index, [*paths, bound])
        elif not charge.has_derived_bases:
            covered = [tier_path(charge, n, "covered") for n in (index - 1, index)]
            yield _zone_base(charge, index, [*paths, *covered, bound])


def _adjacent(charge: Charge, index: int, paths: list[str]) -> Relation:
    below, above = charge.tiers[index - 1], charge.tiers[index]
    step = above.step

    def gap() -> Decimal:
        return (above.lower or ZERO) - (below.up_to or ZERO)

    def complaint() -> str:
        return (
            f"{charge.title}: tier {index} ends at {below.up_to} {charge.quantity_unit} and tier "
            f"{index + 1} starts at {above.lower}, so they "
            f"{'leave a gap' if gap() > 0 else 'overlap'}."
        )

    return Relation("next_bound", "bounds_gap", paths, lambda: 0 <= gap() <= step, complaint)


def _border(charge: Charge, index: int, paths: list[str]) -> Relation:
    below, above = charge.tiers[index - 1], charge.tiers[index]
    # A base of nothing is exact, however few decimals it is printed with.
    of_bases = sum(rounding(tier, "base") if tier.base else CENT / 2 for tier in (below, above))
    of_prices = (rounding(below, "price") + rounding(above, "price")) * charge.euros

    def amounts() -> tuple[Decimal, Decimal]:
        at = below.up_to or ZERO
        return tier_amount(charge, below, at), tier_amount(charge, above, at)

    def holds() -> bool:
        lower, upper = amounts()
        return abs(upper - lower) <= max(
            MAX_JUMP * lower, of_bases + of_prices * (below.up_to or ZERO)
        )

    def complaint() -> str:
        lower, upper = map(cents, amounts())
        return (
            f"{charge.title}: at {below.up_to} {charge.quantity_unit} the charge jumps from "
            f"{lower} € in tier {index} to {upper} € in tier {index + 1}."
        )

    return Relation("border", "border_jump", paths, holds, complaint)


def _zone_base(charge: Charge, index: int, paths: list[str]) -> Relation:
    below, above = charge.tiers[index - 1], charge.tiers[index]
    of_bases = _base_rounding(below) + _base_rounding(above) + CENT
    tolerance = of_bases + rounding(below, "price") * charge.euros * (
        (below.up_to or ZERO) - below.covered
    )

    def amounts() -> tuple[Decimal, Decimal]:
        at = below.up_to or ZERO
        return tier_amount(charge, below, at), tier_amount(charge, above, at)

    def holds() -> bool:
        lower, upper = amounts()
        return abs(upper - lower) <= tolerance

    def complaint() -> str:
        lower, upper = map(cents, amounts())
        return (
            f"{charge.title}: zone {index + 1} starts from {upper} € at {below.up_to} "
            f"{charge.quantity_unit}, but the zones below it add up to {lower} €."
        )

    return Relation("zone_base", "zone_base", paths, holds, complaint)


def twin_relations(tariff: Tariff, value: Value, origin: Origin) -> Iterator[Relation]:
    """What ties a value to its gross twin and to its other printings."""
    twins: list[tuple[Evidence, Printed, Decimal]] = [
        ("repeated", r, Decimal(1)) for r in origin.repeats
    ]
    if origin.gross and tariff.vat_rate is not None:
        twins.append(("gross", origin.gross, 1 + tariff.vat_rate / 100))
    for evidence, twin, factor in twins:
        tolerance = _rounding(twin) + _rounding(origin) * factor
        # Some services, such as a disconnection, bear no VAT, and are printed twice alike.
        untaxed = (
            getattr(value.holder, "kind", "") in ("service", "other") and twin.value == origin.value
        )
        if not untaxed:
            yield Relation(
                evidence,
                "gross_mismatch" if evidence == "gross" else "repeat_mismatch",
                [value.path],
                partial(_agrees, value, twin, factor, tolerance),
                partial(_disagreement, value, twin, factor),
            )


def _agrees(value: Value, twin: Printed, factor: Decimal, tolerance: Decimal) -> bool:
    return abs((value.number or ZERO) * factor - twin.value * twin.factor) <= tolerance


def _disagreement(value: Value, twin: Printed, factor: Decimal) -> str:
    expected = ((value.number or ZERO) * factor / twin.factor).quantize(last_digit(twin.value))
    where = "its gross price" if factor != 1 else "the same figure elsewhere"
    return (
        f"{value.path} is {plain(value.number or ZERO)} {value.unit}, so {where} should be "
        f"{plain(expected)}, but the sheet prints {twin.text}."
    )


def sums(tariff: Tariff) -> Iterator[Relation]:
    """What ties fees to the total that the sheet prints of them."""
    groups: dict[Hashable, dict[str, Fee]] = defaultdict(dict)
    totals = {}
    for number, fee in enumerate(tariff.fees, 1):
        if (origin := fee.origins.get("price")) and (total := origin.total):
            groups[total.place, total.text][f"fees.{number}.price"] = fee
            totals[total.place, total.text] = total
    for key, total in totals.items():
        yield _sum(groups[key], total)


def _sum(parts: dict[str, Fee], total: Printed) -> Relation:
    def added() -> Decimal:
        return sum((fee.price for fee in parts.values()), ZERO)

    def holds() -> bool:
        return abs(added() - total.value * total.factor) <= _rounding(total) * len(parts)

    def complaint() -> str:
        prices = " + ".join(plain(fee.price) for fee in parts.values())
        return (
            f"The fees {prices} make {added()} €, but the sheet prints {total.text} as their sum."
        )

    return Relation("sum", "sum_mismatch", list(parts), holds, complaint)


def ladders(tariff: Tariff) -> Iterator[Relation]:
    """Prices for 1, 2, 4 and 12 readings at one rate. No sheet must keep to it, so none fails."""
    lowest: dict[Hashable, tuple[str, Fee]] = {}
    for number, fee in enumerate(tariff.fees, 1):
        if fee.kind in ("reading", "billing") and fee.reading and fee.period != "event":
            key = (fee.kind, fee.area, fee.meter_from, fee.meter_to, fee.period, *fee.meter_types)
            path, first = lowest.setdefault(key, (f"fees.{number}.price", fee))
            holds = partial(_have_one_rate, first, fee)
            if first.reading != fee.reading and fee.price and holds():
                yield Relation("ladder", "", [path, f"fees.{number}.price"], holds, str)


def _have_one_rate(first: Fee, second: Fee) -> bool:
    one, other = (
        fee.price / READINGS_IN_A_YEAR[fee.reading or "yearly"] for fee in (first, second)
    )
    return abs(one - other) <= CENT / 2
