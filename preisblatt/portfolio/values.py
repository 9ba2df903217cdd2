"""What a cell says of a point's terms, in the words that people and programs type."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from preisblatt.notation.conventions import Convention
from preisblatt.portfolio.synonyms import folded, key, meaning
from preisblatt.pricing.concession import head_count
from preisblatt.tariff import CONCESSION_CLASSES, METER_SIZES

Said = dict[str, Any]
"""Arguments of `calculate` by name, and `size_class` for the most inhabitants of one."""

# No word for a term is longer, and a remark need not be taken apart.
MAX_VALUE_LENGTH = 120
_SMALL = Convention(small=True)
_SIZE = re.compile(
    r"(?:(?<![a-z])|(?<=bk))g[ -]?0*(\d\.\d00(?!\d)|\d{1,5}(?:(?:[.,]|komma)\d)?)(?!\d)"
)
_PEOPLE = re.compile(r" ?(?:ew|einw\w*)\.?$", re.IGNORECASE)
_PIPE = re.compile(r"\bdn ?\d+")
_BETWEEN_WORDS = re.compile(r"[\s,;/()-]+")
_BETWEEN_DEVICES = re.compile(r"[,;+/|&]|\s(?:und|and)\s")
_PROFILE = re.compile(r"(?:slp[ -]*(?:g )?)?\(?([a-z]{3})\)?")
_RATE = re.compile(r"(?:(\D+?)[ (:]+)?(\d[\d.,]*)(?: ?(?:ct|cent)\.?(?: ?/ ?kwh)?)?\)?")
BO4E_CLASS = re.compile(r"(g (?:kowa|tarif)) (g )?(25000|100000|500000)|g sonderkunde")
_CLASS_IN_WORDS = re.compile(
    r"(\D+?)[ ,(]+(?:bis|<=?|≤|(ueber|>)) ?(25|100|500)\.?000(?: ?(?:ew|einw\w*)\.?)?\)?"
)


def said(name: str, text: str) -> Said | None:
    """What a cell of the column `name` says; None if it is not understood."""
    return READERS[name](text) if len(text) <= MAX_VALUE_LENGTH else None


def _word(name: str) -> Callable[[str], Said | None]:
    return lambda text: {name: found} if (found := meaning(name, text)) else None


def _customer(text: str) -> Said | None:
    """`SLP`, or a load profile such as `HEF`."""
    profile = _PROFILE.fullmatch(folded(text))
    found = meaning("customer", text) or (profile and meaning("profiles", profile[1]))
    return {"customer": found} if found else None


def _meter(text: str) -> Said | None:
    """One size, as in `BK-G4` or `G4 Balgen`. Every other word must be known too."""
    words = folded(text)
    if len(sizes := _SIZE.findall(words)) != 1:
        return None
    digits = sizes[0].replace("komma", ".").replace(",", ".")
    size = Decimal(digits.replace(".", "") if digits.endswith("00") else digits)
    rest = _BETWEEN_WORDS.split(_PIPE.sub(" ", _SIZE.sub(" ", words)))
    types = {meaning("meter_type", word) for word in rest if word and not meaning("meter", word)}
    if size not in METER_SIZES or None in types or len(types) > 1:
        return None
    return {"meter": f"G{size.normalize():f}", **({"meter_type": types.pop()} if types else {})}


def _meter_type(text: str) -> Said | None:
    return _word("meter_type")(text) or _meter(text)


def device_names(text: str) -> tuple[str, ...]:
    """The devices in a list. A word that is not known stays as it is."""
    parts = [part.strip(" []()'\"") for part in _BETWEEN_DEVICES.split(text)]
    names = [
        name for part in parts for name in ([part] if meaning("devices", part) else part.split())
    ]
    return tuple(meaning("devices", name) or name for name in names)


def _devices(text: str) -> Said | None:
    if meaning("flag", text) == "no":
        return {"devices": ()}
    names = device_names(text)
    return {"devices": names} if all(meaning("devices", name) for name in names) else None


def _concession(text: str) -> Said | None:
    """A group, a group with its size class, a rate, or a group with its rate."""
    words = folded(text)
    if found := _word("concession")(text) or _classed(words):
        return found
    if not (rate := _RATE.fullmatch(words)):
        return _word("concession_rate")(text) if key(text).isalpha() else None
    group, price = _word("concession")(rate[1]) if rate[1] else {}, _SMALL.number(rate[2])
    return None if group is None or price is None else {**group, "concession_rate": price}


def _classed(words: str) -> Said | None:
    """BO4E's `G_TARIF_25000`, or `Tarif bis 25.000 Einwohner`."""
    if match := BO4E_CLASS.fullmatch(words):
        top = int(match[3])
    elif match := _CLASS_IN_WORDS.fullmatch(words):
        top = int(match[3]) * 1000
    if not match or not (group := _word("concession")(match[1])):
        return None
    if match[2] and top != CONCESSION_CLASSES[-2]:
        return None  # "Above 25,000" spans three classes.
    return {**group, "size_class": top + bool(match[2])}


def _inhabitants(text: str) -> Said | None:
    count = _PEOPLE.sub("", text)
    return {"inhabitants": count} if head_count(count) else None


READERS: dict[str, Callable[[str], Said | None]] = {
    "customer": _customer,
    "meter": _meter,
    "meter_type": _meter_type,
    "reading": _word("reading"),
    "devices": _devices,
    "concession": _concession,
    "concession_rate": _concession,
    "inhabitants": _inhabitants,
    "commodity": _word("commodity"),
}
