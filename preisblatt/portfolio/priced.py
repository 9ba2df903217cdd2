"""A priced table of delivery points, and the forms that it is handed back in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from preisblatt.notation.formats import Shown
from preisblatt.portfolio.collector import collector_paused
from preisblatt.portfolio.headings import RESULTS, passed_headings
from preisblatt.portfolio.points import Points
from preisblatt.portfolio.pricer import ERROR, NOTES, Result
from preisblatt.portfolio.rows import RowReader
from preisblatt.portfolio.rules import FLAG
from preisblatt.writing.delimited import GERMAN, INTERNATIONAL, Dialect, csv_bytes
from preisblatt.writing.table import MAX_CHARACTERS, Column, Table


@dataclass(frozen=True, slots=True)
class Priced:
    """The input's rows, each with its result."""

    points: Points
    reader: RowReader
    results: list[Result]

    @property
    def errors(self) -> list[tuple[int, str]]:
        """Each failed point's number, counted from 1, and its error."""
        numbered = enumerate(self.results, 1)
        return [(number, str(result[ERROR])) for number, result in numbered if result[ERROR]]

    @property
    def read_as(self) -> dict[str, str]:
        """What each recognised heading was taken for."""
        fields = self.reader.fields.values()
        named = sorted((field.column, field.name.removeprefix(FLAG)) for field in fields)
        return {str(self.points.headings[column]): name for column, name in named}

    @property
    def passed_through(self) -> list[str]:
        """The headings of the columns that had no part in pricing, and do not bear on it."""
        columns = self.reader.accounts.passed
        return [name for column in columns if (name := str(self.points.headings[column]))]

    @property
    def not_used(self) -> list[str]:
        """The headings of the columns that may bear on the price, and had no part in it."""
        columns = [unused.column for unused in self.reader.accounts.unused]
        return [str(self.points.headings[n]) or f"column {n + 1}" for n in columns]

    @property
    def too_long(self) -> list[int]:
        """The number of each point with more text in a cell than a workbook holds."""
        return [number for number, row in enumerate(self.points.rows, 1) if _is_too_long(row)]

    def table(self, *, typed: bool) -> Table:
        """Input and results side by side. With `typed`, numbers and days do not stay text."""
        return self._table(typed, lambda cell: str(cell) if cell.is_code else cell.value)

    @collector_paused()
    def _table(self, typed: bool, shown: Callable[[Shown], object]) -> Table:
        """`shown` gives what stands for a workbook's formatted number."""
        passed = passed_headings(self.points.headings)
        rows = map(self.reader.typed, self.points.rows) if typed else self.points.rows
        return Table(
            "points",
            [Column(str(name)) for name in (*passed.values(), *RESULTS)],
            [
                [*[shown(c) if type(c := row[n]) is Shown else c for n in passed], *result]
                for row, result in zip(rows, self.results, strict=True)
            ],
        )

    def to_csv(self, *, international: bool = False) -> bytes:
        """CSV in the input's style; German where it had none."""
        own = self._own_dialect()
        dialect = INTERNATIONAL if international else own or GERMAN
        return csv_bytes(self._table(dialect != own, lambda c: c.text(dialect.decimal)), dialect)

    def _own_dialect(self) -> Dialect | None:
        """The input's style, with the decimal sign that its numbers were read with."""
        dialect = self.points.dialect
        if dialect is None:
            return None
        return dialect._replace(decimal=self.reader.convention.decimal or dialect.decimal)

    def to_xlsx(self) -> bytes:
        """A workbook with one worksheet. A row's notes say if a text had to be cut."""
        from preisblatt.writing.workbook import workbook_bytes

        table = self._table(True, lambda cell: cell)
        rows, at = list(table.rows), NOTES - len(RESULTS)
        for number in self.too_long:
            rows[number - 1] = row = list(rows[number - 1])
            cut = f"A text was cut to the {MAX_CHARACTERS} characters that a cell holds."
            row[at] = f"{cut} {row[at] or ''}".strip()
        return workbook_bytes([table._replace(rows=rows)], wrap=False)

    def as_json(self) -> list[dict[str, Any]]:
        """For programs: each point's cells under `input`, beside its results. All is text."""
        passed = passed_headings(self.points.headings)
        return [
            {
                "input": {str(name): _text(row[column]) for column, name in passed.items()},
                **dict(zip(RESULTS, map(_text, result), strict=True)),
            }
            for row, result in zip(self.points.rows, self.results, strict=True)
        ]


def _is_too_long(row: list[object]) -> bool:
    return any(isinstance(cell, str) and len(cell) > MAX_CHARACTERS for cell in row)


def _text(cell: object) -> str | None:
    return None if cell is None else str(cell)
