"""Tells from its heading what a column of delivery points holds."""

from collections.abc import Sequence
from typing import NamedTuple

from preisblatt.errors import PortfolioError
from preisblatt.notation.numbers import LONE_UNIT, PREFIXES, TYPED_UNIT
from preisblatt.portfolio.synonyms import key, meaning
from preisblatt.pricing.bill import TOTALS

RESULTS = (*TOTALS, "tariff", "verdict", "error", "unconfirmed", "notes")
"""The columns that pricing adds."""
QUANTITIES = ("kwh", "kw")

# No heading is longer, and a title need not be searched for units.
MAX_HEADING_LENGTH = 60


class Field(NamedTuple):
    """An argument of `calculate`, or `operator` or `date`, as one column gives it."""

    name: str
    column: int
    scale: int = 1
    """kWh or kW in one unit of the column."""


def field_of(heading: object, column: int) -> Field | None:
    """What a heading names. One with an unknown unit, such as m³, names nothing."""
    if not isinstance(heading, str) or len(heading) > MAX_HEADING_LENGTH:
        return None
    *_, unit = None, *TYPED_UNIT.finditer(heading)  # The last one, for "kwh (MWh)".
    words = TYPED_UNIT.sub("", heading)
    name = meaning("headings", words)
    if unit is None or unit.lastgroup is None:
        return Field(name, column) if name else None
    if name == unit.lastgroup or not key(words):
        return Field(unit.lastgroup, column, PREFIXES[unit[unit.lastgroup].lower()])
    return None


def is_header(row: Sequence[object]) -> bool:
    """Whether a row names the one column that every table of points needs."""
    return any((field := field_of(cell, 0)) and field.name == "kwh" for cell in row)


def with_units(header: Sequence[object], row: Sequence[object]) -> list[object] | None:
    """The header joined with the row below it, if that row gives the energy's unit."""
    joined, has_energy_unit = list(header), False
    for column, (heading, cell) in enumerate(zip(header, row, strict=False)):
        field = field_of(heading, column)
        if field and field.name in QUANTITIES and LONE_UNIT.fullmatch(str(cell).strip(" ()[]")):
            joined[column] = f"{heading} {cell}"
            has_energy_unit |= field.name == "kwh"
    return joined if has_energy_unit else None


def earlier_results(headings: Sequence[object]) -> set[int]:
    """The columns that an earlier run added, where a priced table is priced again."""
    if not all(name in headings for name in RESULTS):
        return set()
    return {column for column, heading in enumerate(headings) if heading in RESULTS}


def fields_of(headings: Sequence[object]) -> dict[str, Field]:
    """The recognised columns by name. Of two for one thing, only our own name may win."""
    claims: dict[str, list[Field]] = {}
    stale = earlier_results(headings)
    for column, heading in enumerate(headings):
        if column not in stale and (field := field_of(heading, column)):
            claims.setdefault(field.name, []).append(field)
    fields = {}
    for name, rivals in claims.items():
        found = [f for f in rivals if str(headings[f.column]).strip() == name] or rivals
        if len(found) > 1:
            both = " and ".join(repr(headings[field.column]) for field in found)
            raise PortfolioError(f"{both} both give {name}; call only the right one {name!r}")
        fields[name] = found[0]
    return fields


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
