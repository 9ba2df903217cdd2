"""Names a printed figure by its row on the sheet, which stays when a new reading renumbers paths.

An anchor reads `line 14`, `cell SLP!C7` or `page 2 at 455 pt`. Where that row prints the figure
several times, it ends in `, 2 of 3`.
"""

import re
from decimal import Decimal

from preisblatt.tariff import Place, Tariff, Value, values

# In points: two readings may draw the box around one figure so much apart.
BOX_TOLERANCE = 2
_ANCHOR = re.compile(r"(?P<row>.+?)(?:, (?P<number>[1-9]\d{0,3}) of (?P<count>\d{1,4}))?")
_HEIGHT = re.compile(r"page (\d{1,6}) at (\d{1,6}) pt")


def row_of(place: Place) -> str:
    """The row that a place is in."""
    return f"{place} at {round((place.box[1] + place.box[3]) / 2)} pt" if place.box else str(place)


def is_in_row(place: Place | None, row: str) -> bool:
    """Whether a place lies in a row, or reaches across it."""
    if place and place.box and (height := _HEIGHT.fullmatch(row)):
        top, bottom = place.box[1] - BOX_TOLERANCE, place.box[3] + BOX_TOLERANCE
        return place.page == int(height[1]) and top <= int(height[2]) <= bottom
    return place is not None and str(place) == row


def anchor_of(tariff: Tariff, value: Value) -> str | None:
    """The anchor of a value's figure, or None if the value is not printed."""
    if not (value.origin and value.origin.place):
        return None
    row, source = row_of(value.origin.place), value.origin.place.source
    alike = [
        other.path
        for other in printed_as(tariff, value.field, value.origin.value * value.origin.factor, row)
        if other.origin and other.origin.place and other.origin.place.source == source
    ]
    return f"{row}, {alike.index(value.path) + 1} of {len(alike)}" if len(alike) > 1 else row


def anchored(tariff: Tariff, anchor: str, field: str, number: Decimal | None) -> Value | None:
    """The value that was read as this number from the anchor's figure."""
    parts = _ANCHOR.fullmatch(anchor)
    if parts is None:
        return None
    alike = printed_as(tariff, field, number, parts["row"])
    at, count = int(parts["number"] or 1), int(parts["count"] or 1)
    return alike[at - 1] if at <= len(alike) == count else None


def printed_as(
    tariff: Tariff, field: str, number: Decimal | None, row: str | None = None
) -> list[Value]:
    """The values of one field that were read as a number, in one row or anywhere."""
    return [
        value
        for value in values(tariff)
        if value.field == field and (origin := value.origin)
        if origin.value * origin.factor == number and (not row or is_in_row(origin.place, row))
    ]
