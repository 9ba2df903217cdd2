"""The Document: what every file format is turned into."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from preisblatt.tariff import Ocr, Place

Format = Literal["pdf", "text", "html", "xlsx", "image"]
Role = Literal["text", "heading", "footnote", "furniture"]


@dataclass(slots=True, eq=False)
class Cell:
    """A table's cell or a paragraph's line. A merged cell is one object in several positions."""

    text: str
    place: Place | None = None
    marks: tuple[str, ...] = ()
    """Its footnote marks, such as `2` or `*`. They are no part of its text."""
    apart: tuple[str, ...] = ()
    """The words with which its text goes on after a wide gap, as an address beside a logo."""

    @property
    def pieces(self) -> list[str]:
        """Its text, cut at the wide gaps."""
        found = [self.text]
        for start in self.apart:
            if (at := found[-1].find(f" {start}")) > 0:
                found[-1:] = found[-1][:at], found[-1][at + 1 :]
        return found


@dataclass(slots=True, eq=False)
class Paragraph:
    """Running text. `furniture` is a running header or footer, or a page number."""

    lines: list[Cell]
    role: Role = "text"
    size: float = 0.0
    """The type size, in any unit. Only its order within one document counts."""
    text: str = field(init=False)
    _starts: list[int] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        self.text, self._starts = join_lines([line.text for line in self.lines])

    @property
    def place(self) -> Place | None:
        return self.lines[0].place

    def line_at(self, offset: int) -> Cell:
        """The line that holds a character of `text`."""
        return self.lines[max(bisect_right(self._starts, offset) - 1, 0)]


@dataclass(slots=True, eq=False)
class Table:
    """Rows of equal length, header rows included."""

    rows: list[list[Cell]]
    extents: list[tuple[float, float]] = field(default_factory=list)
    """Left and right edge of each column, where the source has a geometry."""

    @property
    def place(self) -> Place | None:
        return next((cell.place for row in self.rows for cell in row if cell.place), None)

    def texts(self) -> list[list[str]]:
        """The cells' text. A cell merged across columns stands in the first of them."""
        return [
            ["" if n and cell is row[n - 1] else cell.text for n, cell in enumerate(row)]
            for row in self.rows
        ]


Block = Paragraph | Table


@dataclass(frozen=True, slots=True)
class Doubt:
    """A part of the file that could not be extracted."""

    message: str
    place: Place | None = None


class Recognised(NamedTuple):
    """A word with digits that OCR has read."""

    text: str
    place: Place
    ocr: Ocr


@dataclass(slots=True)
class Document:
    """Headings, paragraphs and tables in reading order."""

    blocks: list[Block]
    format: Format
    readers: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    hidden: list[Cell] = field(default_factory=list)
    """Text that the file holds and does not show, or shows struck through."""
    recognised: list[Recognised] = field(default_factory=list)
    has_logos: bool = False
    """It has pictures that were not worth OCR."""

    def include(self, part: "Document") -> None:
        """Add what a part of the file holds, such as a picture in it."""
        self.blocks += part.blocks
        self.readers = list(dict.fromkeys(self.readers + part.readers))
        self.doubts += part.doubts
        self.hidden += part.hidden
        self.recognised += part.recognised
        self.has_logos |= part.has_logos

    def relocate(self, moved: Callable[[Place], Place]) -> None:
        """Give everything another place, as a part has in its whole."""
        rows = (r for b in self.blocks for r in ([b.lines] if isinstance(b, Paragraph) else b.rows))
        for cell in {*(cell for row in rows for cell in row), *self.hidden}:
            cell.place = cell.place and moved(cell.place)
        self.recognised = [word._replace(place=moved(word.place)) for word in self.recognised]
        self.doubts = [Doubt(d.message, d.place and moved(d.place)) for d in self.doubts]

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def paragraphs(self) -> list[Paragraph]:
        return [block for block in self.blocks if isinstance(block, Paragraph)]


def join_lines(lines: list[str]) -> tuple[str, list[int]]:
    """Wrapped lines as one text, and where each starts in it. "Nord-" keeps its "West"."""
    parts: list[str] = []
    starts: list[int] = []
    length = 0
    for before, line in zip(["", *lines], lines, strict=False):
        compound = before[-1:] == "-" and before[-2:-1].isalpha() and line[:1].isupper()
        gap = "" if compound or not before else " "
        starts.append(length + len(gap))
        parts.append(gap + line)
        length += len(parts[-1])
    return "".join(parts), starts
