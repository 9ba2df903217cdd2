"""What a section of a sheet is about."""

from preisblatt.normalize.fees import concession
from preisblatt.normalize.grid import Grid
from preisblatt.normalize.items import Item
from preisblatt.normalize.outline import Placed
from preisblatt.normalize.setting import aside_in
from preisblatt.tariff import CONCESSION_CEILINGS
from preisblatt.vocabulary import first_of, says

TOPICS = ("concession", "metering", "service", "network")


def topic_of(placed: Placed, header: str) -> str | None:
    """The topic of the nearest heading that names one alone, or else of the nearest with any."""
    for text in (header, *placed.headings()):
        named = [topic for topic in TOPICS if says(f"topic.{topic}", text)]
        if named and (text is not header or named[0] == "concession"):
            return named[0]
    return None


def aside_of(placed: Placed, grids: list[Grid]) -> str | None:
    """The side price that the header or a heading announces, unless a nearer one says otherwise."""
    for text in (*(grid.header for grid in grids), *placed.headings()):
        if not says("topic.several", text) and (aside := aside_in(text)):
            return aside
        if text in placed.headings() and first_of("topic", TOPICS[:-1], text):
            break
    return None


def is_rate(item: Item, topic: str | None) -> bool:
    """A price of the concession fee."""
    if item.kind not in ("price", None) or (item.unit and item.unit.measure != "energy"):
        return False
    own = " ".join(item.texts[:3])
    if says("topic.concession", own):
        return True
    if says("column.price", own):
        return False
    by_group = item.kind == "price" and concession.group_in(own) in ("cooking", "special")
    return (
        topic == "concession" and (item.kind == "price" or (item.entry.value or 0) < 1)
    ) or by_group


def names_all_groups(items: list[Item]) -> bool:
    """Prices for the concession fee's three groups and no other, whatever their heading."""
    groups = {concession.group_in(" ".join(item.texts[:3])) for item in items}
    return groups == set(CONCESSION_CEILINGS) and all(item.kind == "price" for item in items)
