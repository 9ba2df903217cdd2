"""A charge as one table gives it, before the sheet's tables are weighed against each other."""

from dataclasses import dataclass, field
from typing import Literal

from preisblatt.normalize.account import TableAccount
from preisblatt.normalize.gross import is_gross
from preisblatt.normalize.setting import Setting, aside_in
from preisblatt.normalize.words import customer_in, first_customer
from preisblatt.tariff import Charge, Customer, Finding, Quantity, Tier
from preisblatt.vocabulary import fold, says

Upstream = Literal["included", "excluded", "only"]

# SLP points take up to this many kWh a year. RLM tables have no border below the second figure.
SLP_LIMIT = 2_000_000
FIRST_RLM_BORDER = 250_000


@dataclass(slots=True, eq=False)
class Candidate:
    """A charge, and what speaks against taking it for the main tariff."""

    charge: Charge
    account: TableAccount
    aside: str | None = None
    """The kind of side price that its own header or heading announces."""
    suspected: str | None = None
    """The kind of side price that the text above it mentions."""
    upstream: Upstream | None = None
    gross: bool = False
    alternative: Charge | None = None
    """Another reading of the same figures, for an example to decide."""
    assumption: Finding | None = None
    """A doubt that an example can lift."""
    doubts: list[Finding] = field(default_factory=list)


def upstream_in(folded: str) -> Upstream | None:
    """What a heading says about the upstream networks."""
    if says("upstream.excluded", folded):
        return "excluded"
    if says("upstream.name", folded):
        return (
            "included"
            if says("upstream.included", folded) or says("column.total", folded)
            else "only"
        )
    return None


def candidate(charge: Charge, setting: Setting, own: list[str]) -> Candidate:
    """A charge with what its table's own words, the nearest first, and its headings say of it."""
    texts = [*map(fold, own), *setting.placed.headings()]
    nearest = texts[: len(own) + 2]
    raw = [*own, *(heading.text for heading in setting.placed.enclosing + setting.placed.earlier)]
    charge.area = setting.rule.area or setting.areas.first(raw)
    found = Candidate(charge, setting.account)
    if setting.rule.holds != "charge":
        asides = (aside_in(text) for text in texts if not says("topic.several", text))
        found.aside = next((aside for aside in asides if aside and aside != "levy"), None)
        found.suspected = aside_in(" ".join([*nearest, *setting.placed.before[-2:]]))
    found.upstream = next(filter(None, map(upstream_in, texts)), None)
    is_sum = any(
        " + " in r.text for tier in charge.tiers for o in tier.origins.values() for r in o.repeats
    )
    if found.upstream and is_sum:
        found.upstream = "included"
    if found.upstream is None and any(says("upstream.local_share", text) for text in nearest):
        found.upstream = "excluded"
    sides = [text for text in nearest if says("vat.gross", text) or says("vat.net", text)]
    found.gross = bool(sides) and is_gross(sides[0])
    return found


def customer_of(
    setting: Setting, own: list[str], quantity: Quantity, tiers: list[Tier]
) -> Customer | None:
    """The class that pays a charge: by the table's words, its headings, or else its bounds."""
    placed = setting.placed
    named = setting.rule.customer or first_customer(*map(fold, own), *placed.headings())
    if named and (quantity == "energy" or named == "rlm" or customer_in(fold(" ".join(own)))):
        return named
    if quantity == "capacity":
        return "rlm"
    bounds = [tier.up_to for tier in tiers if tier.up_to]
    if bounds and bounds[0] < FIRST_RLM_BORDER and sum(b > SLP_LIMIT for b in bounds) <= 1:
        return "slp"
    if bounds and bounds[0] >= FIRST_RLM_BORDER and bounds[-1] > SLP_LIMIT:
        return "rlm"
    return first_customer(*reversed(placed.before)) or placed.last_customer()
