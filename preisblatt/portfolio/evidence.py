"""What can be seen of one column: the words of its heading, and the kinds of its values."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import date
from functools import cached_property

from preisblatt.errors import CalculationError
from preisblatt.notation.dates import cell_day
from preisblatt.notation.measures import measure_of, measured
from preisblatt.portfolio.headings import QUANTITIES, field_of
from preisblatt.portfolio.points import Points, text_of
from preisblatt.portfolio.supply import is_open_end, two_days
from preisblatt.portfolio.synonyms import folded, sign, topics_of
from preisblatt.portfolio.values import READERS, said

# The commonest values tell a column's kind. Each cell is still read, or refused, on its own.
SAMPLED_VALUES = 200
# Enough of a heading to tell its topic.
HEADING_CHARACTERS = 200
# "KA-Code" and "Netzbetreibernummer" bear on the price, unlike "Zählernummer".
_NEVER_INERT = ("concession", "municipal_discount", "operator")
_NUMBER = re.compile(r"[+-]?\d[\d.,'’\s]*")
_CAMEL_CASE = re.compile(r"(?<=[a-zäöü]{2})(?=[A-ZÄÖÜ][a-zäöü]{2})")


class Evidence:
    """One column, as the rules see it."""

    def __init__(self, points: Points, column: int) -> None:
        self.column = column
        self.heading = str(points.headings[column]).strip()
        self.field = field_of(points.headings[column], column)
        self._rows = points.rows
        words = folded(_CAMEL_CASE.sub(" ", self.heading[:HEADING_CHARACTERS]))
        words = " ".join(words.split())
        self.is_inert = bool(sign("headings", "inert").search(words))
        self.is_of_another = bool(sign("headings", "other").search(words))
        rest = sign("headings", "inert").sub(" ", words).strip()
        self.topics = [t for t in topics_of(words) if t in _NEVER_INERT] or topics_of(rest)

    @cached_property
    def texts(self) -> list[str]:
        """Each row's cell."""
        return [text_of(row[self.column]) for row in self._rows]

    @cached_property
    def counts(self) -> Counter[str]:
        """How often each value stands in the column."""
        return Counter(filter(None, self.texts))

    @cached_property
    def sample(self) -> list[tuple[str, int]]:
        return self.counts.most_common(SAMPLED_VALUES)

    def share(self, test: Callable[[str], object]) -> float:
        """How many of the filled cells pass a test, from 0 to 1."""
        passed = sum(count for text, count in self.sample if test(text))
        return passed and passed / sum(count for _, count in self.sample)

    def share_of(self, name: str) -> float:
        """How many of the filled cells could give a field."""
        return self.share(lambda text: fits(name, text))


def fits(name: str, text: str) -> bool:
    """Whether a text has the form of a field's values. Any text may be a name."""
    if name in READERS:
        return said(name, text) is not None
    if name in QUANTITIES:
        return bool(_NUMBER.fullmatch(measured(text)[0]))
    if name == "unit":
        return measure_of(text) is not None
    if name == "span":
        return two_days(text) is not None
    if name in ("start", "end"):
        return is_open_end(text) or day_in(text) is not None
    return True


def day_in(text: str) -> date | None:
    """The day that a text names, if it names one."""
    try:
        return cell_day(text)
    except CalculationError:
        return None
