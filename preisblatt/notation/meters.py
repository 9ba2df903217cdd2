"""Meter sizes and their ranges."""

import re
from decimal import Decimal

from preisblatt.notation.conventions import COMMA, POINT, value_of
from preisblatt.tariff import METER_SIZES
from preisblatt.vocabulary import remembered, source

Sizes = tuple[Decimal | None, Decimal | None]

_DIGITS = r"\d{1,2}\.\d{3}|\d{1,5}(?:[.,]\d(?!\d))?"
_SIZE = re.compile(
    rf"(?:(?<![a-z])|(?<=bis)|(?<=bk)|(?<=zaehler))g ?-?({_DIGITS})(?:(?: ?(?:-|bis|/|und) ?"
    rf"|, )({_DIGITS})(?![\d,.]| ?[a-z€%]{{2}}))?"
)
_ABOVE = re.compile(rf"{source('bound.above')} ?$")
_SIZE_WORD = r" ?(?:(?:zu[mr]?|einer|der|einschl\w*\.?) ){0,2}(?:[a-z]{0,12}groessen? |zaehler )?$"
_FROM = re.compile(rf"(?:{source('bound.from')}|groesser (?:oder )?gleich){_SIZE_WORD}")
_UP_TO = re.compile(rf"(?:{source('bound.up_to')}|kleiner (?:oder )?gleich){_SIZE_WORD}")
_BELOW = re.compile(r"(?:<|unter|kleiner(?: als)?) ?$")
_AND_MORE = re.compile(rf" ?{source('bound.and_more')}")
_AND_LESS = re.compile(r" ?(?:und|oder) kleiner")


@remembered
def sizes_in(folded: str) -> Sizes | None:
    """The smallest and largest size in `G2,5-G6`, `≥ G40 ≤ G65` or `über G400`; None is open."""
    matches = list(_SIZE.finditer(folded))
    sizes = [size for m in matches for digits in m.groups() if digits and (size := _size(digits))]
    if not sizes:
        return None
    before, between = folded[: matches[0].start()][-45:], folded[: matches[-1].start()][-30:]
    after = folded[matches[-1].end() :]
    low: Decimal | None = min(sizes)
    high: Decimal | None = max(sizes)
    single = len(sizes) == 1
    if _ABOVE.search(before):
        low = next((size for size in METER_SIZES if size > min(sizes)), min(sizes))
    if _BELOW.search(between):
        high = next((size for size in reversed(METER_SIZES) if size < max(sizes)), max(sizes))
    if _AND_MORE.match(after) or (single and (_ABOVE.search(before) or _FROM.search(before))):
        high = None
    if _AND_LESS.match(after) or (single and _UP_TO.search(before)):
        low = None
    return low, high


def _size(digits: str) -> Decimal | None:
    size = value_of(digits, POINT if len(digits.partition(".")[2]) == 1 else COMMA)
    # Sheets write G 1,5 for G 1,6.
    return max(size, METER_SIZES[0]) if 1 <= size <= METER_SIZES[-1] else None
