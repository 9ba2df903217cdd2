"""Makes charges of the chains that the search has found. Words and magnitudes tell whose."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations

from preisblatt.normalize.account import Posting, doubt
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.collect.figures import Seen
from preisblatt.normalize.propose.candidate import DISCOUNTED, Candidate, candidate, customer_of
from preisblatt.normalize.propose.tiers.model import decide
from preisblatt.normalize.propose.tiers.search import MIN_BORDER, Chain, Search
from preisblatt.tariff import CENT, ZERO, Charge, Origin, Tier, last_digit
from preisblatt.validate.parts import MONTHS
from preisblatt.vocabulary import says


def searched_tiers(figures: list[Seen]) -> Iterator[Candidate]:
    """The charges among some figures."""
    for chain in Search(figures).chains():
        if found := _candidate(chain, figures):
            yield found


def _candidate(chain: Chain, figures: list[Seen]) -> Candidate | None:
    first = figures[chain.links[0].price]
    setting, placed = first.setting, first.setting.placed
    own = {figures[link.price].setting for link in chain.links}
    if any(s.rule.holds not in (None, "charge") or s.topic == "concession" for s in own):
        return None
    own |= {figures[link.border].setting for link in chain.links if link.border is not None}
    is_laid_out = (
        bool(setting.printed) and len(own) == 1 and chain.links[1].price - chain.links[0].price == 1
    )
    span = [figures[n] for n in chain.span if not is_laid_out or figures[n].setting in own]
    tiers = [_tier(chain, n, figures) for n in range(len(chain.links))]
    used = {figures[at] for link in chain.links for at in link[:2] if at is not None}
    stray = _set_bounds(chain, tiers, figures, [f for f in span if f not in used])
    words = [first.words, first.row, setting.header[:200]]
    customer = customer_of(setting, words, chain.fit.quantity, tiers)
    if customer is None or (chain.fit.model is None and stray):
        return None
    charge = Charge(customer=customer, quantity=chain.fit.quantity, model="steps", tiers=tiers)
    charge.place = placed.block.place
    found = candidate(charge, setting, words, "the search for arithmetic")
    if chain.fit.model is None:
        found.take(decide(charge, None, None, placed.surroundings(first.words), setting.rule.model))
    else:
        charge.model = "zones" if chain.fit.model == "zones" else "steps"
        found.why = f"its figures add up as {charge.model} at every border"
    for below, tier in zip(tiers, tiers[1:] if charge.model == "zones" else [], strict=False):
        tier.covered = below.up_to or ZERO
    free = [f for f in span if f.is_price and f not in used and not f.is_a_meters]
    found.beside += [posting for tier in found.charge.tiers for posting in _twins(tier, free)]
    if setting.printed and says("column.base", first.words) > says("column.price", first.words):
        message = f"{charge.title}: the figures that fit as prices stand under a base's heading."
        found.doubts.append(doubt("unknown_column", message, first.entry.place))
    if stray:
        message = f"{charge.title}: {stray.entry.text} stands among the tiers, and is no bound."
        found.doubts.append(doubt("unknown_column", message, stray.entry.place))
    return found


def _tier(chain: Chain, n: int, figures: list[Seen]) -> Tier:
    link = chain.links[n]
    origins = {"price": figures[link.price].origin()}
    if link.base is not None:
        origins["base"] = figures[link.base].origin(chain.fit.months)
    base, price = (
        o.value * o.factor if (o := origins.get(f)) else ZERO * CENT for f in ("base", "price")
    )
    return Tier(up_to=None, base=base, price=price, origins=origins)


def _set_bounds(
    chain: Chain, tiers: list[Tier], figures: list[Seen], rest: list[Seen]
) -> Seen | None:
    """Give the tiers their bounds. Returns a quantity among them that nothing explains."""
    fit, links = chain.fit, chain.links

    def origin(figure: Seen) -> Origin:
        return figure.origin(1 if figure.unit else fit.scale)

    near = [f for f in rest if not f.is_price and (not f.unit or f.unit.measure == fit.quantity)]
    amounts = {f: (o := origin(f)).value * o.factor for f in near}
    explained: set[Decimal] = set()
    below, last_bound = ZERO, 0
    for tier, link in zip(tiers, links[1:], strict=False):
        assert link.border is not None
        border = figures[link.border]
        at = amounts.get(border) or origin(border).value * origin(border).factor
        step = origin(border).factor * last_digit(border.value)
        twin = next((f for f, x in amounts.items() if x == at - step), None)
        if twin is None and says("bound.starts", border.words) and at % 10 == 1:
            tier.up_to = at - 1
        else:
            tier.up_to, tier.origins["up_to"] = (
                amounts[twin] if twin else at,
                origin(twin or border),
            )
        explained |= {tier.up_to, tier.up_to + 1, tier.up_to + step, tier.up_to - below}
        below = tier.up_to
        last_bound = figures.index(twin, chain.span.start) if twin else link.border
    inside = set(figures[links[0].price : links[-1].price])
    others = [f for f, x in amounts.items() if x not in explained and x > MIN_BORDER[fit.quantity]]
    if top := _top(chain, figures, last_bound, [f for f in others if amounts[f] > below + 1]):
        tiers[-1].up_to, tiers[-1].origins["up_to"] = amounts[top], origin(top)
        others = [f for f in others if amounts[f] not in (amounts[top], amounts[top] - below)]
    return next((figure for figure in others if figure in inside), None)


def _top(chain: Chain, figures: list[Seen], start: int, larger: list[Seen]) -> Seen | None:
    """The top tier's bound stands about one tier after the last border."""
    last, before = chain.links[-1], chain.links[-2]
    stride = last.price - before.price
    reach = len(chain.links) + 1 if stride == 1 else stride + 1
    end = start + reach + 1 if stride == 1 or start > last.price else min(start + reach, last.price)
    own = {figures[start].setting, figures[last.price].setting}
    following = figures[start + 1 : max(end, start + 2)]
    own |= {f.setting for f in following[:1] if f.setting.placed.folded == f.entry.folded}
    tops = [f for f in following if f in larger and (f.setting in own or stride > 1)]
    return tops[0] if tops else None


def _twins(tier: Tier, near: list[Seen]) -> Iterator[Posting]:
    """The figures near a tier that its price or base explains."""
    for name, kind in (("price", "price"), ("base", "amount")):
        if not (origin := tier.origins.get(name)) or not (value := origin.value):
            continue
        free = [f for f in near if not f.unit or f.unit.kind == kind]
        for figure in free:
            other, entry = figure.value, figure.entry
            if last_digit(other) <= last_digit(value) * 100 and fits_rate(
                value, other, VAT_RATES[0]
            ):
                origin.gross = entry.printed(origin.factor)
            elif name == "base" and _are_month_and_year(value, other):
                yield Posting(entry.key, "twin", "the same base for another period")
            elif abs(value * DISCOUNTED - other) <= last_digit(other) / 2:
                yield Posting(entry.key, "aside", "a municipal discount")
        alike = [
            f for f in free if last_digit(f.value) == last_digit(value) and 0 < f.value < value
        ]
        for parts in (p for p in combinations(alike, 2) if p[0].value + p[1].value == value):
            yield from (Posting(f.entry.key, "twin", "a share of a price") for f in parts)


def _are_month_and_year(one: Decimal, other: Decimal) -> bool:
    return abs(min(one, other) * MONTHS - max(one, other)) <= MONTHS * CENT / 2
