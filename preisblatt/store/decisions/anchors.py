"""Names a printed figure by its place on the sheet, which stays when a new reading renumbers paths.

An anchor reads `line 14`, `cell SLP!C7` or `page 2 at 380/455 pt`, from the left and from the top.
Where several values were read as one number from that spot, it ends in `, 2 of 3`.
"""

import re
from decimal import Decimal

from preisblatt.tariff import Place, Tariff, Value, values

# In points: two readings may draw the box around one figure so much apart.
BOX_TOLERANCE = 2
_ANCHOR = re.compile(r"(?P<spot>.+?)(?:, (?P<number>[1-9]\d{0,3}) of (?P<count>\d{1,4}))?")
_POINT = re.compile(r"page (\d{1,6}) at (-?\d{1,6})/(-?\d{1,6}) pt")


def spot_of(place: Place) -> str:
    """The line or cell of a place, or the middle of its box."""
    if place.box is None:
        return str(place)
    left, top, right, bottom = place.box
    return f"{place} at {round((left + right) / 2)}/{round((top + bottom) / 2)} pt"


def is_at(place: Place | None, spot: str) -> bool:
    """Whether a place is a spot, or its box holds it."""
    if place and place.box and (point := _POINT.fullmatch(spot)):
        page, x, y = map(int, point.groups())
        left, top, right, bottom = place.box
        return place.page == page and max(left - x, x - right, top - y, y - bottom) <= BOX_TOLERANCE
    return place is not None and str(place) == spot


def anchor_of(tariff: Tariff, value: Value) -> str | None:
    """The anchor of a value's figure, or None if the value is not printed."""
    if not (value.origin and value.origin.place):
        return None
    spot, alike = spot_of(value.origin.place), [other.path for other in _alike(tariff, value)]
    if len(alike) < 2:
        return spot
    return f"{spot}, {alike.index(value.path) + 1} of {len(alike)}"


def anchored(tariff: Tariff, anchor: str, field: str, number: Decimal | None) -> Value | None:
    """The value that was read as this number from the anchor's figure."""
    parts = _ANCHOR.fullmatch(anchor)
    if parts is None:
        return None
    alike = printed_as(tariff, field, number, parts["spot"])
    at, count = int(parts["number"] or 1), int(parts["count"] or 1)
    return alike[at - 1] if at <= len(alike) == count else None


def counterpart(value: Value, old: Tariff, new: Tariff) -> Value | None:
    """The value that a new reading has from the figure behind a value of the old one."""
    before, now = [other.path for other in _alike(old, value)], _alike(new, value)
    return now[before.index(value.path)] if before and len(before) == len(now) else None


def printed_as(
    tariff: Tariff, field: str, number: Decimal | None, spot: str | None = None
) -> list[Value]:
    """The values of one field that were read as a number, at one spot or anywhere."""
    return [
        value
        for value in values(tariff)
        if value.field == field and (origin := value.origin)
        if origin.value * origin.factor == number and (not spot or is_at(origin.place, spot))
    ]


def _alike(tariff: Tariff, value: Value) -> list[Value]:
    """The values that were read as this one was, from the same spot of the same document."""
    if not ((origin := value.origin) and (place := origin.place)):
        return []
    return [
        other
        for other in printed_as(tariff, value.field, origin.value * origin.factor, spot_of(place))
        if other.origin and other.origin.place and other.origin.place.source == place.source
    ]
