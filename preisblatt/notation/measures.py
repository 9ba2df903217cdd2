"""The unit of a quantity in a user's table: in its cell, or in a column of units."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from preisblatt.notation.numbers import PREFIXES, TYPED_UNIT

VOLUME = re.compile(
    r"(?<![a-z])(?:[nb]?m ?\^?[³3]n?|n?cbm|(?:norm)?kubik(?:meter)?)(?![^\W_])"
    r"(?: ?/ ?(?:a|h|jahr)\b)?",
    re.IGNORECASE,
)
ASK_FOR_KWH = "give kWh, which is m³ × Zustandszahl × Brennwert"
_SPELLED = re.compile(r"(?:(k)ilo|(m)ega|(g)iga)watt(stunden?)?", re.IGNORECASE)
_AFTER_NUMBER = re.compile(r"([+-]?\d[\d.,'’\s]{0,40}?)\s*([^\W\d].{0,24})")


class Measure(NamedTuple):
    """A unit of energy, power or volume."""

    kind: Literal["kwh", "kw", "volume"]
    scale: int = 1
    """kWh or kW in one of it."""


@lru_cache(maxsize=1024)
def measure_of(text: str) -> Measure | None:
    """The unit that a text names, if it names one and nothing else."""
    text = text.strip(" ()[]")
    if VOLUME.fullmatch(text):
        return Measure("volume")
    if spelled := _SPELLED.fullmatch(text):
        return Measure("kwh" if spelled[4] else "kw", PREFIXES[text[0].lower()])
    if (unit := TYPED_UNIT.fullmatch(text)) and (kind := unit.lastgroup):
        return Measure("kwh" if kind == "kwh" else "kw", PREFIXES[unit[kind].lower()])
    return None


def measured(text: str) -> tuple[str, Measure | None]:
    """`24 MWh` as its number and its unit. Any other text stays whole."""
    match = _AFTER_NUMBER.fullmatch(text)
    return (match[1], unit) if match and (unit := measure_of(match[2])) else (text, None)
