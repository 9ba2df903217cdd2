"""Text with a position. x runs to the right, y runs down, and lengths compare to the type size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from preisblatt.extract.document import Cell, Table, join_lines
from preisblatt.tariff import Place
from preisblatt.vocabulary.figures import is_figure, is_price


class Box(NamedTuple):
    x0: float
    top: float
    x1: float
    bottom: float

    @property
    def width(self) -> float:
        return self.x1 - self.x0

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> tuple[float, float]:
        return (self.x0 + self.x1) / 2, (self.top + self.bottom) / 2

    def grown(self, by: float) -> "Box":
        return Box(self.x0 - by, self.top - by, self.x1 + by, self.bottom + by)

    def within(self, other: "Box") -> "Box":
        """The part that both share. Its width or height is negative where there is none."""
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def holds(self, other: "Box") -> bool:
        x0, top, x1, bottom = self
        return x0 <= other[0] and top <= other[1] and other[2] <= x1 and other[3] <= bottom

    def meets(self, other: "Box") -> bool:
        x0, top, x1, bottom = self
        return x0 < other[2] and other[0] < x1 and top < other[3] and other[1] < bottom

    def has(self, x: float, y: float) -> bool:
        return self.x0 <= x <= self.x1 and self.top <= y <= self.bottom


# In em. Justified text has narrower spaces.
WIDE_GAP = 2.5

Locate = Callable[[Box], Place]


@dataclass(slots=True, eq=False)
class Span:
    """A word, or words that stand close together on one line."""

    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    size: float
    bold: bool = False
    figure: bool = False
    price: bool = False
    order: int = 0
    """When it was drawn, counted in glyphs."""
    detached: bool = False
    """No space character stands before the word, though the page has them elsewhere."""
    marks: tuple[str, ...] = ()

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def overlap(self, x0: float, x1: float) -> float:
        """The width shared with a stretch of x; negative for the gap between them."""
        return min(self.x1, x1) - max(self.x0, x0)

    def classified(self) -> "Span":
        """This span, with `figure` and `price` set from its text."""
        self.figure = is_figure(self.text)
        self.price = self.figure and is_price(self.text)
        return self


@dataclass(slots=True, eq=False)
class Line:
    """Spans on one baseline, from left to right, with wide gaps between them."""

    spans: list[Span]
    footnote: bool = False
    """It starts with a footnote mark."""
    x0: float = field(init=False)
    x1: float = field(init=False)
    top: float = field(init=False)
    bottom: float = field(init=False)
    size: float = field(init=False)

    def __post_init__(self) -> None:
        self.x0, self.top, self.x1, self.bottom = box_of(self.spans)
        self.size = max(self.spans, key=lambda span: len(span.text)).size

    @property
    def text(self) -> str:
        return " ".join(span.text for span in self.spans)

    @property
    def bold(self) -> bool:
        return all(span.bold for span in self.spans)

    @property
    def prices(self) -> list[Span]:
        return [span for span in self.spans if span.price]


@dataclass(slots=True, eq=False)
class Boxed:
    """A finished table and the room that it takes."""

    table: Table
    x0: float
    top: float
    x1: float
    bottom: float


Item = Line | Boxed


@dataclass(slots=True)
class Page:
    """A page with its text upright."""

    items: list[Item]
    width: float
    """0 where the source has no paper."""
    height: float
    locate: Locate
    shades: list[Box] = field(default_factory=list)
    """Filled rectangles. One behind a heading tells which columns the heading spans."""


def box_of(parts: Sequence[Span] | Sequence[Item] | Sequence[Box]) -> Box:
    """The smallest box around all parts."""
    first = parts[0]
    x0, top, x1, bottom = first.x0, first.top, first.x1, first.bottom
    for part in parts[1:]:
        x0, x1 = part.x0 if part.x0 < x0 else x0, part.x1 if part.x1 > x1 else x1
        top = part.top if part.top < top else top
        bottom = part.bottom if part.bottom > bottom else bottom
    return Box(x0, top, x1, bottom)


def cell_of(spans: Sequence[Span], locate: Locate) -> Cell:
    """One cell from spans in reading order."""
    if not spans:
        return Cell("")
    text = spans[0].text if len(spans) == 1 else join_lines([span.text for span in spans])[0]
    marks = tuple(mark for span in spans for mark in span.marks)
    apart = tuple(b.text for a, b in pairwise(spans) if b.x0 - a.x1 > WIDE_GAP * b.size)
    return Cell(text, locate(box_of(spans)), marks, apart)
