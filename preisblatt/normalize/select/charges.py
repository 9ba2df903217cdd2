"""Judges the proposed charges: first those that read the same figures, then those for one thing."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from preisblatt.normalize.account import Account, Posting, doubt, figure_key
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.arrange.setting import ASIDES, Sheet
from preisblatt.normalize.enter.binding import Bound
from preisblatt.normalize.propose.candidate import DISCOUNTED, PRICES, Candidate
from preisblatt.normalize.propose.flat import StandingCharge
from preisblatt.normalize.select.entered import give_way, reads_entered_prices
from preisblatt.pricing import unit_price
from preisblatt.tariff import Charge, Customer, Finding, Tariff, last_digit
from preisblatt.vocabulary import says
from preisblatt.vocabulary.subjects import first_customer

# In €. A Grundpreis without tiers that is higher is surely for a year.
MAX_MONTHLY_BASE = 30
# A table of a formula's values is off by no more than this share.
NEAR_FORMULA = Decimal("0.01")


@dataclass(slots=True)
class Choice:
    """The candidates that were taken, and the accounts of the figures that no charge uses."""

    taken: list[Candidate] = field(default_factory=list)
    postings: list[Posting] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def leave(self, candidate: Candidate, account: Account, reason: str) -> None:
        self.postings += [Posting(key, account, reason) for key in candidate.accounted]


def strongest(proposals: list[Candidate]) -> list[Candidate]:
    """Of proposals that read the same prices, the one that leaves least open."""
    proposals = _joined(proposals)
    merits = {p: (len(p.accounted) - p.failures, len(p.origins(*PRICES))) for p in proposals}
    owners: dict[object, Candidate] = {}
    winners = set()
    for proposal in sorted(proposals, key=lambda p: (merits[p], -p.failures), reverse=True):
        keys = map(figure_key, proposal.origins(*PRICES))
        others = (owners[key] for key in keys if key in owners)
        # One table may give two areas the same column of prices.
        rival = next((o for o in others if not _are_siblings(o, proposal)), None)
        if rival is None:
            winners.add(proposal)
            owners |= dict.fromkeys(proposal.accounted, proposal)
        elif rival.accounted == proposal.accounted and (odd := _odd_cells(proposal)):
            rival.doubts += odd  # To pass a cell over is not to understand it.
        elif (
            merits[rival] == merits[proposal]
            and not proposal.failures
            and _amounts(rival) != _amounts(proposal)
        ):
            message = f"{rival.charge.title}: the same figures can be read in two ways."
            rival.doubts.append(doubt("rival_readings", message, rival.charge.place))
    return [proposal for proposal in proposals if proposal in winners]


def _odd_cells(proposal: Candidate) -> list[Finding]:
    """The doubts about cells with words in them. An empty row need be no tier."""
    odd = (finding for finding in proposal.doubts if finding.code == "cell_not_understood")
    return [finding for finding in odd if not finding.message.startswith(repr(""))]


def _are_siblings(one: Candidate, other: Candidate) -> bool:
    same_source = (one.setting, one.proposer) == (other.setting, other.proposer)
    return same_source and one.charge.key != other.charge.key and "search" not in one.proposer


def _amounts(candidate: Candidate) -> object:
    tiers = candidate.charge.tiers
    return [(t.base, t.covered, t.price) for t in tiers], [tier.up_to for tier in tiers[:-1]]


def choose(
    tariff: Tariff, candidates: list[Candidate], standing: list[StandingCharge], entered: Bound
) -> Choice:
    """Give the tariff one charge for each customer class, quantity and area. Entered ones win."""
    choice = Choice(postings=[posting for c in candidates for posting in c.beside])
    for candidate in (candidate for candidate in candidates if candidate.aside):
        choice.leave(candidate, "aside", ASIDES[candidate.aside or ""])
    main = [candidate for candidate in candidates if not candidate.aside]
    _settle_areas(main)
    groups: dict[str, list[Candidate]] = {}
    confirmed = [candidate for candidate in main if reads_entered_prices(candidate, entered)]
    for candidate in main:
        if candidate in confirmed or candidate.charge.key in entered.parts.subjects:
            choice.postings += give_way(candidate, entered)
        else:
            groups.setdefault(candidate.charge.key, []).append(candidate)
    for group in groups.values():
        best, *others = sorted(_without_shares(group, choice), key=_objections)
        choice.taken.append(best)
        for other in others:
            _weigh(best, other, choice)
        choice.findings += [*best.doubts, *_reservations(best)]
        reason = f"{best.charge.title} is {best.charge.model}: {best.why}, says {best.proposer}"
        best.setting.account.reasons.append(reason)
    charges = [*(candidate.charge for candidate in choice.taken), *entered.charges]
    choice.findings += _only_aside(
        [c for c in candidates if c.aside and c.charge.key not in entered.parts.subjects], charges
    )
    for charge in standing:
        choice.findings += _add_standing_charge(charge, choice, entered.charges)
    areas = list(dict.fromkeys(charge.area for charge in charges))
    tariff.charges = sorted(
        charges, key=lambda c: (areas.index(c.area), c.customer != "slp", c.quantity != "energy")
    )
    tariff.findings += choice.findings
    if upstream := {candidate.upstream for candidate in (*choice.taken, *confirmed)} - {None}:
        tariff.upstream_included = upstream == {"included"}
    return choice


def _only_aside(candidates: list[Candidate], taken: list[Charge]) -> Iterator[Finding]:
    """A side price stands beside a main one. Without that, it may be the main one."""
    classes = {charge.customer for charge in taken}
    for other in (c for c in candidates if c.charge.customer not in classes):
        reason = ASIDES[other.aside or ""]
        message = f"{other.charge.title}: the only prices for this class were taken for {reason}."
        yield doubt("missing_customer", message, other.charge.place)
        return


def mark_open_tops(tariff: Tariff, sheet: Sheet) -> None:
    """Where the sheet says that the top tier goes on above its bound."""
    customers: set[Customer] = set(sheet.operator.top_tier_continues if sheet.operator else ())
    for placed in sheet.blocks:
        if says("top.hint", placed.folded) and says("top.continues", placed.folded):
            customers.add(first_customer(placed.folded) or placed.last_customer() or "slp")
    for charge in (charge for charge in tariff.charges if charge.tiers):
        charge.top_continues |= charge.customer in customers and bool(charge.tiers[-1].up_to)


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
                earlier.beside += candidate.beside
                vars(earlier).pop("failures", None)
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


def _without_shares(group: list[Candidate], choice: Choice) -> list[Candidate]:
    """Of flat prices for one charge, one may be the sum of the others."""
    if len(group) < 3 or any(len(candidate.charge.tiers) != 1 for candidate in group):
        return group
    *shares, total = sorted(group, key=lambda candidate: candidate.charge.tiers[0].price)
    if sum(share.charge.tiers[0].price for share in shares) != total.charge.tiers[0].price:
        return group
    for share in shares:
        choice.leave(share, "twin", "a share of a price")
    total.upstream = "included" if total.upstream else None
    return [total]


def _objections(candidate: Candidate) -> tuple[object, ...]:
    upstream = {"included": 0, None: 1, "excluded": 2, "only": 3}[candidate.upstream]
    charge = candidate.charge
    is_single = len(charge.tiers) == 1
    is_bare = bool(charge.tiers) and not candidate.origins("base")
    is_worded = not candidate.setting.printed
    return candidate.gross, is_single, upstream, candidate.suspected is not None, is_bare, is_worded


def _price_pairs(best: Charge, other: Charge) -> list[tuple[Decimal, Decimal]]:
    if [tier.up_to for tier in best.tiers] != [tier.up_to for tier in other.tiers]:
        return []
    return [(a.price, b.price) for a, b in zip(best.tiers, other.tiers, strict=True)]


def _weigh(best: Candidate, other: Candidate, choice: Choice) -> None:
    """Say why a second table for the same charge is left, or that this needs a person."""
    pairs = _price_pairs(best.charge, other.charge)
    prices = [tier.price for tier in other.charge.tiers]
    if pairs and all(a == b for a, b in pairs):
        choice.leave(other, "twin", "the same prices as another table")
        _link(best.charge, other.charge, "repeat")
    elif pairs and (other.gross or all(fits_rate(a, b, VAT_RATES[0]) for a, b in pairs)):
        choice.leave(other, "twin", "the gross prices of another table")
        _link(best.charge, other.charge, "gross")
    elif pairs and all(abs(a * DISCOUNTED - b) <= last_digit(b) for a, b in pairs):
        choice.leave(other, "aside", ASIDES["discount"])
    elif (
        other.upstream in ("excluded", "only")
        and best.upstream in ("included", None)
        and all(a >= b for a, b in pairs)
    ):
        choice.leave(other, "aside", "a share of the prices, without or for the upstream networks")
    elif other.suspected == "average" or _lies_on_formula(best.charge, other.charge):
        choice.leave(other, "aside", ASIDES["average"])
    elif len(prices) != 1 or other.setting.printed or len(best.charge.tiers) == 1:
        choice.leave(other, "aside", "other prices for the same charge")
        titles = f"{best.setting.account.title!r} and {other.setting.account.title!r}"
        message = f"{best.charge.title}: the tables {titles} give different prices"
        message += ", and the first was taken."
        choice.findings.append(doubt("rival_tables", message, other.charge.place))


def _lies_on_formula(formula: Charge, table: Charge) -> bool:
    """A table of average prices is no tariff: each is the formula's at the quantity beside it."""
    points = [(tier.up_to, tier.price) for tier in table.tiers if tier.up_to]
    return bool(formula.sigmoid and points) and all(
        formula.sigmoid and abs(unit_price(formula.sigmoid, x) - price) <= NEAR_FORMULA * price
        for x, price in points
    )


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


def _add_standing_charge(
    standing: StandingCharge, choice: Choice, entered: list[Charge]
) -> Iterator[Finding]:
    customer, taken = standing.customer or "slp", choice.taken
    keys = map(figure_key, filter(None, (standing.origin, standing.origin.gross)))
    choice.postings += [Posting(key, "twin", "a base of the tiers") for key in keys]
    charges = [
        c.charge for c in taken if (c.charge.customer, c.charge.quantity) == (customer, "energy")
    ]
    charges = [charge for charge in charges if charge.area in (None, standing.area)] or charges
    bases = {t.base for c in (*charges, *entered) for t in c.tiers if c.customer == customer}
    if not standing.amount or standing.amount in bases:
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
    if not standing.has_period and standing.amount < MAX_MONTHLY_BASE:
        message = f"The Grundpreis of {standing.origin.text} may be for a month or for a year."
        yield doubt("period_assumed", message, standing.origin.place)
    for tier in charge.tiers[: 1 if charge.model == "zones" else None]:
        tier.base, tier.origins["base"] = (
            standing.amount,
            standing.origin.model_copy(update={"evidence": []}),
        )
    if charge.model == "zones":
        charge.derive_bases()
