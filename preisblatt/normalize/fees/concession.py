"""The concession fee's rates, by customer group and municipality."""

import re
from collections.abc import Iterator

from preisblatt.normalize.account import NotUnderstoodError
from preisblatt.normalize.items import Item
from preisblatt.normalize.numbers import figures_in, without_units
from preisblatt.normalize.setting import Setting
from preisblatt.tariff import CONCESSION_CEILINGS, ONE, ConcessionFee, ConcessionGroup
from preisblatt.vocabulary import fold, says, without

MIN_INHABITANTS = 1000
_UP_TO = re.compile(r"(?:bis|unter|[<≤-]|weniger als)(?: zu| einschl\w*\.?)? ?$")


def group_in(folded: str) -> ConcessionGroup | None:
    """The group that a label names. "Tarifkunden, nur Kochen" is cooking."""
    if says("concession.special", folded):
        return "special"
    if says("concession.cooking", folded) and not says("concession.not_cooking", folded):
        return "cooking"
    return "tariff" if says("concession.tariff", folded) else None


def table_rates(items: list[Item], setting: Setting) -> list[ConcessionFee]:
    """A rate for each price of a table. Raises NotUnderstoodError."""
    rates = []
    for item in items:
        if not item.entry.value and says("concession.exempt", " ".join(item.texts[:2])):
            continue
        row, column, section, corner = item.texts
        group = group_in(f"{row} {column}") or group_in(section)
        words = [text for text in (item.section, item.row, item.column) if _is_place(text, corner)]
        rates.append(_rate(item, group or _group_by_ceiling(item), " ".join(words), setting))
    return rates


def sentence_rates(items: list[Item], setting: Setting, lead: str) -> Iterator[ConcessionFee]:
    """A rate for each price of a sentence. `lead` is the paragraph before, for list items."""
    groups_before = [group_in(fold(item.row)) for item in items]
    groups_after = [group_in(fold(item.after)) for item in items]
    groups = (
        groups_after
        if groups_after[-1] and not (groups_before[0] and all(groups_before))
        else groups_before
    )
    if groups_after[-1] and all(groups_after) and len(set(groups_after)) > len(set(groups_before)):
        groups = groups_after
    place = ""
    for item, group in zip(items, groups, strict=True):
        if item.entry.value:
            group = (
                group or (group_in(lead) if len(items) == 1 else None) or _group_by_ceiling(item)
            )
            own = item.after if groups is groups_after else item.row
            place = next(
                (t for t in (own, item.row) if says("concession.inhabitants", fold(t))), place
            )
            yield _rate(item, group, place, setting)


def _is_place(text: str, corner: str) -> bool:
    folded = without_units(fold(text))
    if says("concession.inhabitants", folded):
        return True
    if group_in(folded) or says("topic.concession", folded):
        return False
    is_count = says("concession.inhabitants", corner) and any(c.isdigit() for c in folded)
    return is_count or bool(
        re.search("[a-z]{3}", without("concession.filler", without("cell.modifier", folded)))
    )


def _group_by_ceiling(item: Item) -> ConcessionGroup:
    for group, ceilings in CONCESSION_CEILINGS.items():
        if item.entry.value in ceilings:
            return group
    raise NotUnderstoodError(f"nothing tells whose concession fee {item.entry.text} is")


def _rate(item: Item, group: ConcessionGroup, place: str, setting: Setting) -> ConcessionFee:
    factor = item.unit.factor if item.unit and item.unit.measure else ONE
    origin = item.entry.origin(factor)
    rate = ConcessionFee(group=group, price=origin.value * factor, origins={"price": origin})
    rate.municipality = place or None
    rate.area = setting.areas.first(
        [item.row, item.column, *(h.text for h in setting.placed.enclosing)]
    )
    if says("concession.inhabitants", fold(f"{place} {item.corner}")):
        counts = [f for f in figures_in(place) if f.value >= MIN_INHABITANTS and not f.unit]
        if counts and (len(counts) > 1 or _UP_TO.search(place[: counts[0].start].casefold())):
            rate.inhabitants_up_to = int(counts.pop().value)
        if counts:
            rate.inhabitants_above = int(counts[0].value) // 10 * 10
    return rate


def settle_rates(rates: list[ConcessionFee], areas: list[str]) -> list[ConcessionFee]:
    """Each rate once. A place or an area is kept only where it tells rates apart."""
    if len({rate.area for rate in rates} - {None}) < 2 or not areas:
        for rate in rates:
            rate.area = None
    distinct: dict[object, ConcessionFee] = {}
    for rate in rates:
        distinct.setdefault((rate.group, rate.price, rate.municipality, rate.area), rate)
    return list(distinct.values())
