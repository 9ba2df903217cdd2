"""Hands each price that is no part of a table of tiers to the reader that it is for."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from preisblatt.extract import Paragraph
from preisblatt.normalize.account import Account, NotUnderstoodError, Posting, figure_key
from preisblatt.normalize.arrange.setting import ASIDES, Setting, aside_in
from preisblatt.normalize.collect.clauses import items_in, items_in_cell
from preisblatt.normalize.collect.items import Item, in_words, items_of
from preisblatt.normalize.propose.candidate import Candidate
from preisblatt.normalize.propose.concession import ProposedRate, is_rate, propose_rates
from preisblatt.normalize.propose.fees.fee import ProposedFee, propose_fee
from preisblatt.normalize.propose.flat import (
    StandingCharge,
    flat_charge,
    is_standing_charge,
    standing_charge,
)
from preisblatt.notation.meters import sizes_in
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.rules import parse


@dataclass(slots=True)
class SinglePrices:
    """What the readers of single prices offer, and the prices that they pass over."""

    flat: list[Candidate] = field(default_factory=list)
    standing: list[StandingCharge] = field(default_factory=list)
    rates: list[ProposedRate] = field(default_factory=list)
    fees: list[ProposedFee] = field(default_factory=list)
    postings: list[Posting] = field(default_factory=list)

    def read(self, setting: Setting, taken: set[object]) -> None:
        """Offer a block's prices, but for those that a charge has taken."""
        for item in _items(setting):
            if item.entry.key not in taken:
                try:
                    self._read(item)
                    if item.entry.gross:
                        self.postings.append(Posting(item.entry.gross.key, "twin", "a gross price"))
                except NotUnderstoodError as error:
                    self._post(item, "open", str(error))

    def keep_to_fees(self, keys: set[object]) -> None:
        """These figures are fees, so they are no Grundpreis and no concession rate."""
        self.standing = [s for s in self.standing if figure_key(s.origin) not in keys]
        self.rates = [rate for rate in self.rates if rate.item.entry.key not in keys]

    def _read(self, item: Item) -> None:
        if reason := _reason_to_leave(item):
            self._post(item, "aside", reason)
        elif is_rate(item):
            if item.entry.value or not says("concession.exempt", " ".join(item.texts)):
                self.rates += propose_rates(item)
        elif item.kind == "price":
            self.flat.append(flat_charge(item))
        elif is_standing_charge(item):
            self.standing.append(standing_charge(item))
        elif item.kind == "amount" or not item.worded:
            self.fees += propose_fee(item)

    def _post(self, item: Item, account: Account, reason: str) -> None:
        entries = filter(None, (item.entry, item.entry.gross))
        self.postings += [Posting(entry.key, account, reason) for entry in entries]


def _items(setting: Setting) -> Iterator[Item]:
    block = setting.placed.block
    if isinstance(block, Paragraph):
        yield from items_in(block, setting)
    for grid in setting.grids:
        for item in (*items_of(grid, setting), *in_words(grid, setting)):
            yield from [item] if item.entry.figure else items_in_cell(item)


def _reason_to_leave(item: Item) -> str | None:
    """A price that its own words or its heading put outside the tariff."""
    setting, year = item.setting, item.setting.sheet.year or 0
    row, column, section, corner = item.texts
    if setting.rule.holds:
        return "the operator file says to ignore it" if setting.rule.holds == "ignore" else None
    if not item.worded and any(says("vat.amount", fold(head)) for head in item.heads):
        return "the VAT on a price"
    if item.worded and says("clause.replaced", fold(item.shared[0])):
        return "the price that another replaces"
    is_past = (
        str(year - 1) in column
        and str(year) not in column
        and not says("bound.starts", column[:-10])
    )
    if (
        says("topic.earlier_year", column)
        or (not item.worded and says("topic.last_year", row))
        or is_past
        or (
            item.worded
            and says("topic.lapsed", row)
            and not is_rate(item)
            and not says("remark.equipment", row)
        )
    ):
        return ASIDES["earlier_year"]
    own = " ".join([row, column, section, *map(fold, item.earlier if item.worded else ())])
    aside = (
        aside_in(own) or (not says("topic.several", corner) and aside_in(corner)) or setting.aside
    )
    is_grouped = says("concession.group", own) or aside == "average"
    is_meters = says("topic.metering", own) or sizes_in(own) or parse(item.row).has("device")
    in_tariff = is_meters or (is_rate(item) and is_grouped)
    if aside and not (in_tariff and not says("topic.municipal", own)):
        return ASIDES[aside]
    if item.kind == "price" and says("topic.share", own):
        return "a share of a price"
    is_lone = item.worded and item.kind == "amount" and not (item.unit and item.unit.period)
    is_lone = is_lone and not says("example.working", own)
    if is_lone and not says("topic.tariff", " ".join([own, *setting.placed.headings()[:1]])):
        return "an amount in a section that has nothing to do with the tariff"
    return None
