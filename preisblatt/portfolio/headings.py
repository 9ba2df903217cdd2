"""Tells from its heading what a column of delivery points holds."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from preisblatt.notation.numbers import LONE_UNIT, PREFIXES, TYPED_UNIT
from preisblatt.portfolio.synonyms import key, meaning
from preisblatt.pricing.bill import TOTALS

RESULTS = (*TOTALS, "tariff", "verdict", "error", "unconfirmed", "notes")
"""The columns that pricing adds."""
QUANTITIES = ("kwh", "kw", "period_kwh")

# No heading is longer, and a title need not be searched for units.
MAX_HEADING_LENGTH = 60
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
_RATE_UNIT = re.compile(r"(?:\bin )?(?<![^\W_])(?:ct|cent)(?:[ _]?(?:/|je|pro)?[ _]?kwh)?\b", re.I)


class Field(NamedTuple):
    """An argument of `calculate`, or `operator` or `date`, as one column gives it."""

    name: str
    column: int
    scale: int = 1
    """kWh or kW in one unit of the column."""
    has_unit: bool = False
    """The heading names the unit."""
    is_firm: bool = True
    """The heading counts whatever the values are, and comes before any that does not."""


def field_of(heading: object, column: int) -> Field | None:
    """What a heading names. One with an unknown unit, such as m³, names nothing."""
    if not isinstance(heading, str) or len(heading) > MAX_HEADING_LENGTH:
        return None
    if _RATE_UNIT.search(heading):
        name = meaning("headings", _RATE_UNIT.sub("", heading))
        is_rate = name in ("concession", "concession_rate")
        return Field("concession_rate", column) if is_rate else None
    *_, unit = None, *TYPED_UNIT.finditer(heading)  # The last one, for "kwh (MWh)".
    words = TYPED_UNIT.sub("", heading)
    name, is_firm = _name(words)
    if unit is None or unit.lastgroup is None:
        return Field(name, column, is_firm=is_firm) if name else None
    kind, scale = unit.lastgroup, PREFIXES[unit[unit.lastgroup].lower()]
    if kind == "kwh" and name in ("span", "period_kwh"):
        return Field("period_kwh", column, scale, True, key(heading) == key("period_kwh"))
    if name == kind or not key(_YEAR.sub("", words)):
        return Field(kind, column, scale, True, is_firm or not key(words))
    return None


def _name(words: str) -> tuple[str | None, bool]:
    """A heading's meaning, and whether it is firm. A year may follow a quantity."""
    if name := meaning("headings", words):
        return name, True
    if name := meaning("further_headings", words):
        return name, False
    plain = _YEAR.sub("", words)
    name = meaning("headings", plain) or meaning("further_headings", plain)
    return name if name in QUANTITIES else None, False


def is_header(row: Sequence[object]) -> bool:
    """Whether a row names the one column that every table of points needs."""
    return any((field := field_of(cell, 0)) and field.name == "kwh" for cell in row)


def is_point(row: Sequence[object]) -> bool:
    """Whether a row that passes for a header is a point, whose `kWh` stands beside a number."""
    cells = [str(cell).strip() for cell in row]
    worded = [cell for cell in cells if not LONE_UNIT.fullmatch(cell)]
    return not is_header(worded) and any(cell[:1].isdigit() for cell in cells)


def with_units(header: Sequence[object], row: Sequence[object]) -> list[object] | None:
    """The header joined with the row below it, if that row gives units and no energy."""
    joined, has_unit = list(header), False
    for column, (heading, cell) in enumerate(zip(header, row, strict=False)):
        field = field_of(heading, column)
        is_unit = bool(LONE_UNIT.fullmatch(str(cell).strip(" ()[]")))
        if field and field.name in QUANTITIES and is_unit:
            joined[column], has_unit = f"{heading} {cell}", True
        elif field and field.name == "kwh" and cell not in (None, ""):
            return None
    return joined if has_unit else None


def earlier_results(headings: Sequence[object]) -> set[int]:
    """The columns that an earlier run added, where a priced table is priced again."""
    if not all(name in headings for name in RESULTS):
        return set()
    return {column for column, heading in enumerate(headings) if heading in RESULTS}


def passed_headings(headings: Sequence[object]) -> dict[int, object]:
    """The input columns of the output. One that has a result's name makes way for the result."""
    stale = earlier_results(headings)
    passed = {}
    for column, heading in enumerate(headings):
        if column in stale:
            continue
        name = heading
        if heading in RESULTS:
            name = "concession_group" if heading == "concession" else f"input_{heading}"
            while name in headings:
                name = f"input_{name}"
        passed[column] = name
    return passed
