"""The concession fee's rates, by customer group and municipality."""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import cast

from preisblatt.extract import Paragraph
from preisblatt.normalize.account import NotUnderstoodError
from preisblatt.normalize.collect.items import Item
from preisblatt.normalize.propose.fees.meaning import OWN, PRECEDENCE, Meaning
from preisblatt.tariff import CONCESSION_CEILINGS, ONE, ConcessionFee, ConcessionGroup
from preisblatt.vocabulary import fold, pattern, says
from preisblatt.vocabulary.rules import Label, parse
from preisblatt.vocabulary.sentences import sentences

_COUNT = re.compile(r"(?<![\d.,])(\d{1,3})[. ]?(\d{3})(?![\d.,]\d| ?[km]wh)")
_UP_TO = re.compile(r"(?:bis|unter|[<≤-]|weniger als|nicht mehr als)(?: zu| einschl\w*\.?)? ?$")
_NAME = re.compile(r"\b[A-ZÄÖÜ][\w-]{1,40}")
_KIND_OF_PLACE = re.compile(r"(?:Stadt|Gemeinden?|Markt) $")
# The legal classes end at 25.000, 100.000 and 500.000, and the next starts one above.
_CLASS_BOUNDS = {start + step for start in (25_000, 100_000, 500_000) for step in (0, 1)}


@dataclass(slots=True)
class ProposedRate:
    """A rate, and the places that its sources name, the nearest first."""

    rate: ConcessionFee
    places: list[str]
    item: Item


def is_rate(item: Item) -> bool:
    """A price for each kWh that its words, its heading or its group make a concession fee."""
    value = item.entry.value or 0
    is_small = item.kind in (None, "amount") and value < 1
    if not (item.kind == "price" and item.unit and item.unit.measure == "energy") and not is_small:
        return False
    meaning, setting = Meaning(item), item.setting
    if setting.rule.holds or "concession" in meaning.anywhere("topic", *OWN, "section"):
        return setting.rule.holds in (None, "concession")
    if says("column.price", " ".join(item.texts[:2])):
        return False
    is_legal = any(value in ceilings for ceilings in CONCESSION_CEILINGS.values())
    return (
        setting.topic == "concession"
        or "concession" in meaning.anywhere("topic", "caption")
        or (item.kind == "price" and is_legal and bool(meaning.get("group", "own", "included")))
    )


def propose_rates(item: Item) -> list[ProposedRate]:
    """A rate, or two for a price that all tariff customers pay. Raises NotUnderstoodError."""
    meaning = Meaning(item)
    factor = item.unit.factor if item.unit and item.unit.measure else ONE
    origin = item.entry.origin(factor)
    rate = ConcessionFee(
        group=_group(meaning), price=origin.value * factor, origins={"price": origin}
    )
    headings = (heading.text for heading in item.setting.placed.enclosing)
    rate.area = item.setting.sheet.areas.first([item.row, *item.heads, *headings])
    own = [] if item.worded else ["section", "row", "column"]
    places = [" ".join(x.text for _, x in meaning.labels(*own) if _place_in(x))]
    if own and not places[0] and says("concession.places", fold(item.corner)):
        places = [item.row] * (not meaning.anywhere("place", "row"))
    for _, label in meaning.labels("row", "clauses", "header", "corner", "caption", "title"):
        if label.has("place", "everywhere"):
            break
        places.append(_place_in(label))
    places = [place for place in dict.fromkeys(places) if place]
    rates = [rate]
    if "any_use" in meaning.anywhere("group", *OWN):
        rates = [rate.model_copy(update={"group": group}) for group in ("cooking", "tariff")]
    return [ProposedRate(each, places, item) for each in rates]


def _group(meaning: Meaning) -> ConcessionGroup:
    """By its words. Where they name none or several, the legal ceilings may tell."""
    value = meaning.item.entry.value
    legal = {group for group, ceilings in CONCESSION_CEILINGS.items() if value in ceilings}
    found = (
        label.get("group", "own", "included") for _, label in meaning.labels(*PRECEDENCE["group"])
    )
    named = [set(groups) - {"any_use"} or {"tariff"} for groups in found if groups]
    nearest = next((groups - {"any_tariff"} for groups in named if groups - {"any_tariff"}), set())
    if (
        named
        and named[0] == {"any_tariff"}
        and (meaning.item.worded or nearest - {"cooking", "tariff"} or not nearest)
    ):
        nearest = {"cooking"} if "cooking" in legal else {"tariff"}
    if meaning.item.worded and named and not meaning.anywhere("group", "row"):
        # In "in Au 0,51 bzw. 0,22", the groups are those of the earlier clauses.
        nearest = set().union(*named) & legal or nearest
    options = nearest if len(nearest) == 1 else (nearest or legal) & legal
    if len(options) != 1 or (meaning.item.worded and not named and not meaning.item.unit):
        raise NotUnderstoodError(f"nothing tells whose concession fee {meaning.item.entry.text} is")
    return cast(ConcessionGroup, options.pop())


def _counts(folded: str) -> list[re.Match[str]]:
    counted = says("concession.inhabitants", folded)
    found = _COUNT.finditer(folded)
    return [m for m in found if int(m[1] + m[2]) in _CLASS_BOUNDS or (counted and "." in m[0])]


def _place_in(label: Label) -> str:
    """The stretch of a text that names places or a size class: words that no rule explains."""
    if label.has("place", "everywhere"):
        return ""
    if _counts(label.folded):
        return label.text
    terms = " ".join(label.folded[term.start : term.end] for term in label.terms).split()
    names = [
        word
        for word in _NAME.finditer(label.text)
        if not pattern("concession.no_place").fullmatch(folded := fold(word[0]))
        and not any(term in folded for term in terms if len(term) > 3 or term == folded)
    ]
    kind = _KIND_OF_PLACE.search(label.text[: names[0].start()]) if names else None
    return label.text[(kind or names[0]).start() : names[-1].end()] if names else ""


def settled_rates(proposed: list[ProposedRate], areas: list[str]) -> list[ConcessionFee]:
    """Each rate once. A place or an area is kept only where it tells rates apart."""
    named = {entry.rate.area for entry in proposed if entry.rate.group != "special"}
    has_areas = bool(areas) and len(named) > 1 and None not in named
    groups: dict[object, list[ProposedRate]] = defaultdict(list)
    for entry in proposed:
        entry.rate.area = entry.rate.area if has_areas else None
        groups[entry.rate.group, entry.rate.area].append(entry)
    for group in groups.values():
        common = set.intersection(*(set(entry.places) for entry in group))
        for entry in group:
            telling = [place for place in entry.places if place not in common]
            entry.rate.municipality = next(iter(telling), None)
            _set_size_class(entry.rate, fold(" ".join(telling[:1])))
            if telling and (names := _members(entry)):
                entry.rate.municipality = f"{telling[0]} ({names})"
    distinct: dict[object, ConcessionFee] = {}
    for rate in (entry.rate for entry in proposed):
        first = distinct.setdefault((rate.group, rate.price, rate.municipality, rate.area), rate)
        if first is not rate:
            first.origins["price"].repeats.append(rate.origins["price"].printed())
    return list(distinct.values())


def _members(entry: ProposedRate) -> str:
    """The places that a footnote, or a sentence near the table, puts in a rate's size class."""
    placed, bound = entry.item.setting.placed, entry.rate.inhabitants_up_to
    notes = [placed.notes.get(mark, "") for mark in entry.item.marks]
    firsts = (sentences(note)[0][1] for note in notes if note)
    found = [first for first in firsts if not says("cell.verb", fold(first))]
    blocks = entry.item.setting.sheet.blocks
    near = (p.block for p in blocks if bound and p.earlier[:1] == placed.earlier[:1])
    paragraphs = (block.text for block in near if isinstance(block, Paragraph))
    for text in (sentence for whole in paragraphs for _, sentence in sentences(whole)):
        counts = [
            match for match in _COUNT.finditer(text) if int(match[1] + match[2]) in _CLASS_BOUNDS
        ]
        edges = [0, *(match.end() for match in counts), len(text)]
        names_follow = bool(counts) and ":" in text[counts[0].end() :][:20]
        for n, count in enumerate(counts):
            if int(count[1] + count[2]) == bound and "ct" not in text:
                found.append(
                    text[edges[n + names_follow] : edges[n + 1 + names_follow]].replace(".000", "")
                )
    return ", ".join(filter(None, (_place_in(parse(text)) for text in found)))


def _set_size_class(rate: ConcessionFee, place: str) -> None:
    found = _counts(place)
    counts = [int(match[1] + match[2]) for match in found]
    if len(counts) > 1 or (found and _UP_TO.search(place[: found[0].start()])):
        rate.inhabitants_up_to = counts.pop()
    if counts:
        rate.inhabitants_above = counts[0] // 10 * 10
