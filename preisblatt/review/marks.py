"""The places on a sheet that the page points at."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, get_args

from preisblatt.tariff import Place

# In rising order of alarm. A place that holds several values shows the most alarming.
Tone = Literal["plain", "confirmed", "unconfirmed", "corrected", "problem"]


def worst(*tones: Tone) -> Tone:
    """The most alarming of some tones."""
    return max(tones, key=get_args(Tone).index, default="plain")


@dataclass(slots=True)
class Mark:
    """A place, under a number by which the values beside the source refer to it."""

    id: int
    place: Place
    figure: Decimal | None
    """The printed number to look for, where the place is a whole line."""
    tone: Tone = "plain"


class Marks:
    """Collects the marks of one tariff while its values are laid out."""

    def __init__(self) -> None:
        self._marks: dict[tuple[Place, str], Mark] = {}

    def add(
        self, place: Place | None, figure: Decimal | None = None, tone: Tone = "plain"
    ) -> list[int]:
        """Mark a place. Returns its number, in a list that is empty if there is no place."""
        if place is None:
            return []
        figure = figure if place.line is not None else None
        # The key holds text, as 0 and 0,00 are equal numbers and different figures on a line.
        key = place, str(figure)
        mark = self._marks.get(key) or Mark(self._new_id(key), place, figure)
        self._marks[key] = mark
        mark.tone = worst(mark.tone, tone)
        return [mark.id]

    def __iter__(self) -> Iterator[Mark]:
        return iter(self._marks.values())

    def _new_id(self, key: tuple[Place, str]) -> int:
        return len(self._marks)

    def in_source(self, index: int | None) -> list[Mark]:
        """The marks in one of `further_sources`, or with None in the main source."""
        return [mark for mark in self._marks.values() if mark.place.source == index]
