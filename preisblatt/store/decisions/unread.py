"""Tells whether a person who accepted an old reading knew that certain prices were not in it.

Findings of format version 1 list no figures. They point at the start of a table or a passage.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from preisblatt.store.decisions.anchors import BOX_TOLERANCE, is_at, spot_of
from preisblatt.tariff import Finding, Place, Printed, Tariff, charge_values, values

# The codes that speak of one sentence, and those that speak of a run of lines.
_OF_SENTENCES = ("price_not_understood", "concession_fee_not_read")
_OF_PASSAGES = ("table_not_found", "formula_not_understood")
_QUOTED = re.compile(r"'[^']*'|\"[^\"]*\"")
_NUMBER = re.compile(r"\d(?:[\d.,]*\d)?")
_CELL = re.compile(r"(.*)![A-Z]+(\d+)")


class _Row(NamedTuple):
    """How far down a place is. Rows compare only within one document and worksheet."""

    part: tuple[int | None, str]
    top: tuple[int, float]
    bottom: tuple[int, float]

    @classmethod
    def of(cls, place: Place) -> "_Row":
        page, cell = place.page or 0, _CELL.fullmatch(place.cell or "")
        part = (place.source, cell[1] if cell else "")
        if place.box:
            return cls(part, (page, place.box[1]), (page, place.box[3] - BOX_TOLERANCE))
        line = int(cell[2]) if cell else place.line or 0
        return cls(part, (page, line), (page, line))

    def is_above(self, other: "_Row") -> bool:
        return self.part == other.part and self.bottom < other.top

    def meets(self, other: "_Row") -> bool:
        return self.part == other.part and not (self.is_above(other) or other.is_above(self))


def were_known_as_unread(finding: Finding, accepted: list[Finding], old: Tariff) -> bool:
    """Each open price lies in something that was accepted as unread, and was in no bill then."""
    return all(
        any(_speaks_of(known, figure, finding, old) for known in accepted)
        and not _was_billed(figure, old)
        for figure in finding.figures
    )


def _speaks_of(accepted: Finding, figure: Printed, finding: Finding, old: Tariff) -> bool:
    if accepted.figures:
        return any(_is_same_figure(known, figure) for known in accepted.figures)
    if not (accepted.place and figure.place):
        return False
    start, row = _Row.of(accepted.place), _Row.of(figure.place)
    if accepted.code == "unknown_column":
        return any(row.meets(tier) for tier in _tier_rows(accepted.place, old))
    if not _runs_on_to(start, row, old):
        return False
    if accepted.code == "table_not_understood":
        tables = (table for table in old.unread_tables if table.place == accepted.place)
        return _prints(" ".join(cell for t in tables for r in t.rows for cell in r), figure)
    if accepted.code in _OF_SENTENCES:
        return start.meets(row) or _prints(accepted.message, figure)
    has_title = _QUOTED.findall(accepted.message)[:1] == _QUOTED.findall(finding.message)[:1]
    starts_alike = any(f.place and start.meets(_Row.of(f.place)) for f in finding.figures)
    return accepted.code in _OF_PASSAGES and (has_title or starts_alike)


def _runs_on_to(start: _Row, row: _Row, old: Tariff) -> bool:
    """Nothing else that the old reading saw begins between the start and the row."""
    others = [value.origin.place for value in values(old) if value.origin]
    others += [table.place for table in old.unread_tables]
    return start.meets(row) or (
        start.is_above(row)
        and not any(
            start.is_above(other) and not row.is_above(other)
            for other in map(_Row.of, filter(None, others))
        )
    )


def _tier_rows(table: Place, old: Tariff) -> Iterator[_Row]:
    for charge in old.charges:
        for value in charge_values(charge) if charge.place == table else ():
            if value.origin and value.origin.place:
                yield _Row.of(value.origin.place)


def _prints(text: str, figure: Printed) -> bool:
    """A text has the figure as a whole number: 12,50 does not print 2,50."""
    return set(_NUMBER.findall(figure.text)) <= set(_NUMBER.findall(text))


def _was_billed(figure: Printed, old: Tariff) -> bool:
    return any(
        value.origin and _is_same_figure(value.origin, figure)
        for value in values(old)
        if getattr(value.holder, "kind", None) not in ("service", "other")
    )


def _is_same_figure(known: Printed, figure: Printed) -> bool:
    if not (known.place and figure.place and known.place.source == figure.place.source):
        return False
    return known.value == figure.value and is_at(known.place, spot_of(figure.place))
