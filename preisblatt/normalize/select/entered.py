"""What becomes of the proposals for a charge or fee that a person has entered."""

from collections.abc import Iterator

from preisblatt.normalize.account import Posting, figure_key
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.enter.binding import Bound
from preisblatt.normalize.propose.candidate import PRICES, Candidate
from preisblatt.normalize.propose.fees.fee import ProposedFee
from preisblatt.tariff import Charge, Fee, Tier


def reads_entered_prices(candidate: Candidate, entered: Bound) -> bool:
    """It uses a price of an entry. One table may give two areas the same column, though."""
    areas, area = {charge.area for charge in entered.charges}, candidate.charge.area
    is_sibling = area and areas and None not in areas and area not in areas
    prices = map(figure_key, candidate.origins(*PRICES))
    return not (is_sibling or entered.taken.isdisjoint(prices))


def give_way(candidate: Candidate, entered: Bound) -> Iterator[Posting]:
    """The accounts of a replaced proposal's figures. Those that the entry lacks stay open."""
    own = next((c for c in entered.charges if c.key == candidate.charge.key), None)
    is_alike = own is not None and _bounds(own) == _bounds(candidate.charge)
    for tier, other in (
        zip(own.tiers, candidate.charge.tiers, strict=True) if own and is_alike else ()
    ):
        yield from _twins(tier, other)
    is_elsewhere = is_alike or candidate.setting not in entered.homes
    if is_elsewhere and not reads_entered_prices(candidate, entered):
        reason = "prices in whose place a person has entered others"
        yield from (Posting(key, "aside", reason) for key in candidate.accounted)


def printed_again(proposed: list[ProposedFee], entered: list[Fee]) -> Iterator[Posting]:
    """The reader found a fee with an entered one's price and label, wherever that was looked up."""
    known = {(fee.price, fee.label) for fee in entered}
    for entry in proposed:
        if (entry.fee.price, entry.fee.label) in known:
            yield Posting(entry.item.entry.key, "twin", "printed again")


def _bounds(charge: Charge) -> list[object]:
    return [tier.up_to for tier in charge.tiers]


def _twins(tier: Tier, other: Tier) -> Iterator[Posting]:
    """Figures that print an entered value again, or with VAT."""
    for name in tier.origins.keys() & other.origins.keys() & {"price", "base"}:
        own, theirs = tier.origins[name], other.origins[name]
        if getattr(tier, name) == getattr(other, name):
            yield from (
                Posting(figure_key(x), "twin", "printed again") for x in (theirs, *theirs.repeats)
            )
        for gross in filter(None, (theirs.gross, theirs.printed())):
            is_gross = own.value and fits_rate(own.value, gross.value, VAT_RATES[0])
            own.gross = own.gross or (gross if is_gross and gross.factor == own.factor else None)
