"""A sheet's content, before it takes the form of a file."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Cell(NamedTuple):
    text: str
    across: int = 1
    down: int = 1
    marked: bool = False
    """A footnote mark follows the text."""


@dataclass
class Table:
    rows: list[list[Cell | None]]
    """A merged cell stands at its top left, and None in the other spots that it takes."""
    header_rows: int = 1

    def cells(self):
        for y, row in enumerate(self.rows):
            yield from ((x, y, cell) for x, cell in enumerate(row) if cell is not None)


class Pair(NamedTuple):
    """Two tables, side by side where the format and the page allow it."""

    left: Table
    right: Table


class Heading(NamedTuple):
    text: str
    level: int = 2


class Text(NamedTuple):
    text: str


class Footnote(NamedTuple):
    text: str


@dataclass
class Content:
    blocks: list = field(default_factory=list)
    letterhead: str = ""
    footer: str = ""

    def in_sequence(self):
        """The blocks for a format without pages: one after the other, from letterhead to footer."""
        for block in (Text(self.letterhead), *self.blocks, Text(self.footer)):
            if isinstance(block, Pair):
                yield from block
            elif block != Text(""):
                yield block


def plain_table(rows, header_rows=1):
    return Table([[Cell(text) for text in row] for row in rows], header_rows)
