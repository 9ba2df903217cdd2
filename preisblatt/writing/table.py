"""A table of typed cells, before it takes the form of a file."""

from collections.abc import Sequence
from typing import NamedTuple

# Excel's own limits: a worksheet's rows with the header, its columns, and a cell's text.
MAX_ROWS, MAX_COLUMNS, MAX_CHARACTERS = 1_048_576, 16_384, 32_767


class Column(NamedTuple):
    """A column's name, and the unit of its numbers."""

    name: str
    unit: str = ""

    @property
    def heading(self) -> str:
        """The name with its unit, for people."""
        return f"{self.name} ({self.unit})" if self.unit else self.name


class Table(NamedTuple):
    """Rows of text, Decimals, other numbers, dates and truth values. None is an empty cell."""

    name: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[object]]
