"""A charge as one reader proposes it, with the figures that it accounts for."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal

from preisblatt.normalize.account import Posting, doubt, figure_key
from preisblatt.normalize.arrange.gross import is_gross
from preisblatt.normalize.arrange.setting import Setting, aside_in
from preisblatt.normalize.propose.tiers.model import Reading
from preisblatt.tariff import Charge, Customer, Finding, Origin, Quantity, Tier, charge_values
from preisblatt.tariff.values import SIGMOID_FIELDS, TIER_FIELDS
from preisblatt.validate.relations import tier_relations
from preisblatt.validate.structure import misshapen
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.subjects import customer_in, first_customer

Upstream = Literal["included", "excluded", "only"]
PRICES = ("price", "local", "transport")

# SLP points take up to this many kWh a year. RLM tables have no border below the second figure.
SLP_LIMIT = 2_000_000
FIRST_RLM_BORDER = 250_000
# KAV § 3: a municipality's own use may cost this share of the regular price.
DISCOUNTED = Decimal("0.9")


@dataclass(eq=False)
class Candidate:
    """A charge, and what speaks against taking it for the main tariff."""

    charge: Charge
    setting: Setting
    proposer: str
    why: str = ""
    """The reason for its model."""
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
    beside: list[Posting] = field(default_factory=list)
    """The figures that it explains and does not use, such as the shares of a price."""

    def origins(self, *fields: str) -> list[Origin]:
        """The printed figures behind some of its values."""
        return [o for v in charge_values(self.charge) if v.field in fields and (o := v.origin)]

    @property
    def accounted(self) -> set[object]:
        """The keys of all the figures that it explains."""
        origins = self.origins(*TIER_FIELDS, *SIGMOID_FIELDS)
        printed = (p for o in origins for p in (o, o.gross, *o.repeats) if p and p.value)
        return {*map(figure_key, printed), *(posting.key for posting in self.beside)}

    @cached_property
    def failures(self) -> int:
        """Borders that do not hold, bounds that do not chain, and cells in doubt."""
        failed = sum(not relation.holds() for relation in tier_relations(self.charge))
        failed += len(list(misshapen(self.charge)))
        return failed + sum(finding.severity != "note" for finding in self.doubts)

    def take(self, reading: Reading) -> None:
        """Adopt a reading of the tiers as steps or zones."""
        charge = reading.charge.model_copy(update={"area": self.charge.area})
        self.charge, self.alternative, self.why = charge, reading.alternative, reading.why
        if reading.assumed and not says("model.zones", self.setting.sheet.text):
            message = (
                f"{charge.title}: nothing in the table {self.setting.account.title!r} tells steps "
                "from zones; zones are assumed."
            )
            self.assumption = doubt("model_assumed", message, charge.place)
        if reading.overrules_period:
            message = (
                f"{charge.title}: the bases fit the tier borders only for another period than the "
                "printed one."
            )
            self.doubts.append(doubt("period_overruled", message, charge.place, "note"))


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


def candidate(charge: Charge, setting: Setting, own: list[str], proposer: str) -> Candidate:
    """A charge with what its table's own words, the nearest first, and its headings say of it."""
    texts = [*map(fold, own), *setting.placed.headings()]
    nearest = texts[: len(own) + 2]
    raw = [*own, *(heading.text for heading in setting.placed.enclosing + setting.placed.earlier)]
    charge.area = setting.rule.area or setting.sheet.areas.first(raw)
    found = Candidate(charge, setting, proposer)
    if setting.rule.holds != "charge":
        asides = (aside_in(text) for text in texts if not says("topic.several", text))
        found.aside = next(
            (aside for aside in asides if aside and aside not in ("levy", "average")), None
        )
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
