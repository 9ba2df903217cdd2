"""A priced table of delivery points, and the forms that it is handed back in."""

from dataclasses import dataclass
from typing import Any

from preisblatt.portfolio.headings import RESULTS, passed_headings
from preisblatt.portfolio.points import Points
from preisblatt.portfolio.pricer import ERROR, Result
from preisblatt.portfolio.rows import RowReader
from preisblatt.writing.delimited import GERMAN, INTERNATIONAL, Dialect, csv_bytes
from preisblatt.writing.table import Column, Table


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
        return {str(self.points.headings[field.column]): field.name for field in fields}

    @property
    def passed_through(self) -> list[str]:
        """The headings of the columns that had no part in pricing."""
        read = {field.column for field in self.reader.fields.values()}
        columns = [column for column in passed_headings(self.points.headings) if column not in read]
        return [name for column in columns if (name := str(self.points.headings[column]))]

    def table(self, *, typed: bool) -> Table:
        """Input and results side by side. With `typed`, numbers and days do not stay text."""
        passed = passed_headings(self.points.headings)
        rows = map(self.reader.typed, self.points.rows) if typed else self.points.rows
        return Table(
            "points",
            [Column(str(name)) for name in (*passed.values(), *RESULTS)],
            [
                [*[row[column] for column in passed], *result]
                for row, result in zip(rows, self.results, strict=True)
            ],
        )

    def to_csv(self, *, international: bool = False) -> bytes:
        """CSV in the input's style; German where it had none."""
        own = self._own_dialect()
        dialect = INTERNATIONAL if international else own or GERMAN
        return csv_bytes(self.table(typed=dialect != own), dialect)

    def _own_dialect(self) -> Dialect | None:
        """The input's style, with the decimal sign that its numbers were read with."""
        dialect = self.points.dialect
        if dialect is None:
            return None
        return dialect._replace(decimal=self.reader.convention.decimal or dialect.decimal)

    def to_xlsx(self) -> bytes:
        """A workbook with one worksheet."""
        from preisblatt.writing.workbook import workbook_bytes

        return workbook_bytes([self.table(typed=True)])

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


def _text(cell: object) -> str | None:
    return None if cell is None else str(cell)
