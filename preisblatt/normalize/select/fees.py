"""Judges the fees together: tries each reading of the headings, and keeps the one that prices."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import cast

from preisblatt.normalize.account import Posting
from preisblatt.normalize.propose.fees.fee import ProposedFee
from preisblatt.normalize.propose.fees.remarks import Remark
from preisblatt.normalize.select.combining import IMPLIED_CUSTOMER, combined
from preisblatt.normalize.select.twins import without_twins
from preisblatt.tariff import Customer, Fee, Finding, Tariff
from preisblatt.validate import fee_findings
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.rules import parse

Classes = tuple[Customer | None, ...]


def choose_fees(
    tariff: Tariff, proposed: list[ProposedFee], remarks: list[Remark]
) -> list[Posting]:
    """Give the tariff its fees. Returns the postings of the prices that enter no bill."""
    proposed, postings = without_twins(proposed)
    if not tariff.areas or len({entry.fee.area for entry in proposed} - {None}) < 2:
        for entry in proposed:
            entry.fee.area = None
    free = [entry for entry in proposed if not entry.aside and not entry.meaning.get("customer")]
    first, *others = dict.fromkeys(_classes(proposed, free, reach) for reach in REACHES)
    classes = [first, *(other for other in others if not _only_forgets(proposed, first, other))]
    best: tuple[int, list[ProposedFee], list[Finding]] | None = None
    for customers in classes:
        trial = [
            _copy(entry, customer) for entry, customer in zip(proposed, customers, strict=True)
        ]
        trial, doubts = combined(trial, remarks)
        tariff.fees = [entry.fee for entry in trial]
        left_open = len(doubts) + (len(fee_findings(tariff)) if len(classes) > 1 else 0)
        if best is None or left_open < best[0]:
            best = left_open, trial, doubts
        if not left_open:
            break
    assert best
    tariff.fees = _distinct([entry.fee for entry in best[1]])
    tariff.findings += best[2]
    left = [entry for entry in best[1] if entry.aside]
    for entry in left:
        entry.fee.left_out = entry.aside
    return [*postings, *(Posting(e.item.entry.key, "aside", e.aside or "") for e in left)]


def _only_forgets(proposed: list[ProposedFee], first: Classes, other: Classes) -> bool:
    """Where headings give both classes their fees, to ignore them would only hide a gap."""
    given = {c for entry, c in zip(proposed, first, strict=True) if not entry.fee.customer}
    return {"slp", "rlm"} <= given and all(
        b in (None, a) for a, b in zip(first, other, strict=True)
    )


def _by_outline(entry: ProposedFee) -> Iterator[str]:
    """The text just above the table, and every heading that it stands under."""
    yield from entry.meaning.texts("caption", "title", "headings")
    # "Jährliche Ablesung" is a subheading, in whatever type it is set.
    earlier = [heading.text for heading in entry.item.setting.placed.earlier]
    if earlier and parse(earlier[0]).get("frequency"):
        yield from islice((text for text in earlier if not parse(text).get("frequency")), 1)


def _within_metering(entry: ProposedFee) -> Iterator[str]:
    """Text without type may make metering a part of the section on the last customer class."""
    for text in _by_outline(entry):
        yield text
        if says("topic.metering", fold(text)):
            return


def _last_named(entry: ProposedFee) -> Iterator[str]:
    """Where the outline is lost, a class holds until the next one is named."""
    item, placed = entry.item, entry.item.setting.placed
    yield from (*item.above, *item.earlier, *placed.before[:-3:-1])
    yield from (heading.text for heading in placed.earlier)


def _by_header(entry: ProposedFee) -> Iterator[str]:
    """A title over a table may have run into the heading of one of its columns."""
    yield entry.item.setting.header


# Which texts may name the class of a fee that names none itself, the likeliest reading first.
REACHES = (_by_outline, _last_named, _within_metering, _by_header)


def _classes(
    proposed: list[ProposedFee],
    free: list[ProposedFee],
    reach: Callable[[ProposedFee], Iterator[str]],
) -> Classes:
    """Each fee's class. A heading does not hold where a fee under it names the other class."""
    headings = {
        entry: next((text for text in reach(entry) if parse(text).get("customer")), "")
        for entry in (proposed if free else ())
    }
    mixed = {
        text
        for entry, text in headings.items()
        if entry.fee.customer and entry.fee.customer not in parse(text).get("customer")
        if reach is not _last_named
    }
    named = {e: parse(headings[e]).get("customer") for e in free if headings[e] not in mixed}
    far = {e: cast(Customer, own[0]) for e, own in named.items() if own in (["slp"], ["rlm"])}
    return tuple(entry.fee.customer or far.get(entry) for entry in proposed)


def _copy(entry: ProposedFee, customer: Customer | None) -> ProposedFee:
    """The fee for a class. Most frequencies belong to one class, whatever a heading says."""
    fee = entry.fee.model_copy(update={"customer": customer})
    if fee.reading == "yearly" and customer == "rlm" and not entry.names_a_turn:
        fee.reading = None
    if not entry.meaning.anywhere("customer", "row", "column") and fee.kind != "operation":
        fee.customer = IMPLIED_CUSTOMER.get(fee.reading, customer)
    return replace(entry, fee=fee, relations=set(entry.relations))


def _distinct(fees: list[Fee]) -> list[Fee]:
    """A fee that is printed twice is kept once, with its second printing as evidence."""
    distinct: dict[str, Fee] = {}
    for fee in fees:
        first = distinct.setdefault(fee.model_dump_json(exclude={"origins"}), fee)
        if first is not fee and fee.origins:
            first.origins["price"].repeats.append(fee.origins["price"].printed())
    return list(distinct.values())
