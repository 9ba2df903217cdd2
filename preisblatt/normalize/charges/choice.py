"""Chooses the main tariff's charges among all that the sheet's tables give."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from preisblatt.normalize.account import doubt
from preisblatt.normalize.charges.candidate import Candidate
from preisblatt.normalize.charges.flat import StandingCharge
from preisblatt.normalize.gross import VAT_RATES, fits_rate
from preisblatt.normalize.setting import ASIDES
from preisblatt.tariff import Charge, Finding, last_digit

# KAV § 3: a municipality's own use may cost this share of the regular price.
DISCOUNTED = Decimal("0.9")


@dataclass(slots=True)
class Choice:
    """The candidates that were taken, and why each other one was not."""

    taken: list[Candidate] = field(default_factory=list)
    left: dict[Candidate, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def choose(candidates: list[Candidate], standing: list[StandingCharge]) -> Choice:
    """One charge for each customer class, quantity and area."""
    choice = Choice()
    main = [candidate for candidate in _joined(candidates) if not _set_aside(candidate, choice)]
    _settle_areas(main)
    groups: dict[str, list[Candidate]] = {}
    for candidate in main:
        groups.setdefault(candidate.charge.key, []).append(candidate)
    for group in groups.values():
        best, *others = sorted(group, key=_objections)
        choice.taken.append(best)
        for other in others:
            _weigh(best, other, choice)
        choice.findings += [*best.doubts, *_reservations(best)]
    for charge in standing:
        choice.findings += _add_standing_charge(charge, choice.taken)
    areas = list(dict.fromkeys(candidate.charge.area for candidate in choice.taken))
    choice.taken.sort(
        key=lambda c: (
            areas.index(c.charge.area),
            c.charge.customer != "slp",
            c.charge.quantity != "energy",
        )
    )
    return choice


def _set_aside(candidate: Candidate, choice: Choice) -> bool:
    if candidate.aside:
        choice.left[candidate] = f"it holds {ASIDES[candidate.aside]}"
    return bool(candidate.aside)


def _joined(candidates: list[Candidate]) -> list[Candidate]:
    """A table that starts where the one before it ends is the rest of that one."""
    joined: list[Candidate] = []
    for candidate in candidates:
        charge = candidate.charge
        start = charge.tiers[0].lower if charge.tiers else None
        for earlier in reversed(joined[-2:]):
            top = earlier.charge.tiers[-1].up_to if earlier.charge.tiers else None
            same = (earlier.charge.key, earlier.charge.model) == (charge.key, charge.model)
            if (
                same
                and top
                and start
                and 0 <= start - top <= 1
                and earlier.aside == candidate.aside
            ):
                derived = earlier.charge.has_derived_bases
                if charge.model == "zones" and "covered" not in charge.tiers[0].origins:
                    charge.tiers[0].covered = top
                earlier.charge.tiers += charge.tiers
                earlier.doubts += candidate.doubts
                if derived:
                    earlier.charge.derive_bases()
                break
        else:
            joined.append(candidate)
    return joined


def _settle_areas(candidates: list[Candidate]) -> None:
    """A name is an area only where it tells two charges of one kind apart."""
    names: dict[tuple[str, str], set[str | None]] = {}
    for charge in (candidate.charge for candidate in candidates):
        names.setdefault((charge.customer, charge.quantity), set()).add(charge.area)
    for charge in (candidate.charge for candidate in candidates):
        if len(names[charge.customer, charge.quantity] - {None}) < 2:
            charge.area = None


def _objections(candidate: Candidate) -> tuple[bool, int, bool, bool]:
    upstream = {"included": 0, None: 1, "excluded": 2, "only": 3}[candidate.upstream]
    is_single = len(candidate.charge.tiers) == 1
    return candidate.gross, upstream, is_single, candidate.suspected is not None


def _price_pairs(best: Charge, other: Charge) -> list[tuple[Decimal, Decimal]]:
    if [tier.up_to for tier in best.tiers] != [tier.up_to for tier in other.tiers]:
        return []
    return [(a.price, b.price) for a, b in zip(best.tiers, other.tiers, strict=True)]


def _weigh(best: Candidate, other: Candidate, choice: Choice) -> None:
    """Say why a second table for the same charge is left, or that this needs a person."""
    pairs = _price_pairs(best.charge, other.charge)
    if pairs and all(a == b for a, b in pairs):
        choice.left[other] = "it repeats another table"
        _link(best.charge, other.charge, "repeat")
    elif pairs and (other.gross or all(fits_rate(a, b, VAT_RATES[0]) for a, b in pairs)):
        choice.left[other] = "it holds the gross prices of another table"
        _link(best.charge, other.charge, "gross")
    elif pairs and all(abs(a * DISCOUNTED - b) <= last_digit(b) for a, b in pairs):
        choice.left[other] = f"it holds {ASIDES['discount']}"
    elif (
        other.upstream in ("excluded", "only")
        and best.upstream in ("included", None)
        and all(a >= b for a, b in pairs)
    ):
        choice.left[other] = "it holds a share of the prices, without or for the upstream networks"
    else:
        choice.left[other] = "it gives other prices for the same charge"
        message = (
            f"{best.charge.title}: the tables {best.account.title!r} and {other.account.title!r} "
            "give different prices, and the first was taken."
        )
        choice.findings.append(doubt("rival_tables", message, other.charge.place))


def _link(charge: Charge, twin: Charge, relation: str) -> None:
    for tier, other in zip(charge.tiers, twin.tiers, strict=True):
        for name in {"price", "base"} & tier.origins.keys() & other.origins.keys():
            printed = other.origins[name].printed()
            if relation == "gross":
                tier.origins[name].gross = printed
            else:
                tier.origins[name].repeats.append(printed)


def _reservations(taken: Candidate) -> Iterator[Finding]:
    charge = taken.charge
    if taken.gross and not any(
        "price" in t.origins and t.origins["price"].gross for t in charge.tiers
    ):
        yield doubt(
            "gross_only",
            f"{charge.title}: the table seems to hold gross prices only.",
            charge.place,
        )
    if taken.upstream == "only":
        message = f"{charge.title}: the table seems to hold the upstream networks' share only."
        yield doubt("upstream_only", message, charge.place)


def _add_standing_charge(standing: StandingCharge, taken: list[Candidate]) -> Iterator[Finding]:
    customer = standing.customer or "slp"
    charges = [
        c.charge for c in taken if (c.charge.customer, c.charge.quantity) == (customer, "energy")
    ]
    charges = [charge for charge in charges if charge.area in (None, standing.area)] or charges
    if not standing.amount or any(t.base == standing.amount for c in charges for t in c.tiers):
        return
    has_bases = any(
        tier.base and "base" in tier.origins for charge in charges for tier in charge.tiers
    )
    if len(charges) != 1 or not charges[0].tiers or has_bases:
        message = (
            f"A Grundpreis of {standing.origin.text} stands apart from the tables, and fits "
            "none of them."
        )
        yield doubt("stray_base", message, standing.origin.place)
        return
    charge = charges[0]
    for tier in charge.tiers[: 1 if charge.model == "zones" else None]:
        tier.base, tier.origins["base"] = standing.amount, standing.origin.model_copy(deep=True)
    if charge.model == "zones":
        charge.derive_bases()
