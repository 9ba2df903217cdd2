"""Turns the cells of a row into the arguments of `calculate`."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from preisblatt.errors import CalculationError
from preisblatt.notation.cells import cell_number, unspaced
from preisblatt.notation.conventions import COMMA, Convention, infer_convention
from preisblatt.notation.dates import GERMAN_DAY, day_of
from preisblatt.portfolio.headings import QUANTITIES, Field, fields_of
from preisblatt.portfolio.points import Points, Row
from preisblatt.portfolio.synonyms import meaning
from preisblatt.pricing import Terms

_CHOOSERS = ("operator", "date")
_NUMBERS = (*QUANTITIES, "vat_rate")
_TRANSLATED = ("customer", "meter_type", "reading", "concession")
# What people type into a cell that does not apply. "n/a" and "?" say that nobody knows.
_NOTHING = frozenset(("", "-", "–", "—"))
_BETWEEN_DEVICES = re.compile(r"[,;+/|&]|\s(?:und|and)\s")


class RowReader:
    """Reads the rows of one table. `defaults` stand in for missing columns and empty cells."""

    def __init__(self, points: Points, defaults: Mapping[str, Any], decimal: str | None) -> None:
        self.fields = fields_of(points.headings)
        self._defaults = defaults
        self._term_fields = [self.fields[name] for name in Terms._fields if name in self.fields]
        self._default_terms = Terms.of({n: v for n, v in defaults.items() if n not in _CHOOSERS})
        self.convention = Convention(decimal, stated=True) if decimal else self._inferred(points)
        # Days and terms repeat from row to row, so each is read once.
        self._day = cache(day_of)
        self._terms = cache(self._read_terms)

    def _inferred(self, points: Points) -> Convention:
        """Semicolons mark a German file. So do German dates, unless commas part its cells."""
        delimiter = points.dialect and points.dialect.delimiter
        days = (self._cell(row, "date") for row in points.rows)
        german = delimiter == ";" or (
            delimiter != "," and any(isinstance(d, str) and GERMAN_DAY.match(d) for d in days)
        )
        cells = (self._cell(row, name) for row in points.rows for name in QUANTITIES)
        texts = (unspaced(cell) for cell in cells if isinstance(cell, str) and not cell.isdigit())
        return infer_convention(texts, COMMA if german else None)

    def _cell(self, row: Row, name: str) -> object:
        field = self.fields.get(name)
        return None if field is None else _content(row[field.column])

    def gives(self, name: str) -> bool:
        """Whether a column or a default gives a field."""
        return name in self.fields or self._defaults.get(name) is not None

    def operator(self, row: Row) -> str | None:
        """The operator as the row spells it."""
        return _text(self._cell(row, "operator")) or self._defaults.get("operator")

    def day(self, row: Row) -> date | None:
        """The day for which the row is priced."""
        cell = self._cell(row, "date")
        if cell is None:
            cell = self._defaults.get("date")
        return None if cell is None else self._day(cell if isinstance(cell, date) else _text(cell))

    def point(self, row: Row) -> tuple[Decimal, Decimal | None, Terms]:
        """Energy, peak and terms."""
        kwh, kw = self._quantity(row, "kwh"), self._quantity(row, "kw")
        if kwh is None:
            raise CalculationError("kwh is empty")
        terms = self._terms(*[_text(row[field.column]) for field in self._term_fields])
        if kw == 0 and kwh and not terms.customer:
            # Exports often fill an SLP point's peak with 0, which would price it as RLM.
            raise CalculationError("kw is 0; leave it empty for SLP, or give the customer class")
        return kwh, kw, terms

    def _quantity(self, row: Row, name: str) -> Decimal | None:
        if (cell := self._cell(row, name)) is None:
            return None
        return cell_number(name, cell, self.convention, self.fields[name].scale)

    def _read_terms(self, *cells: str) -> Terms:
        given: dict[str, Any] = {
            field.name: self._term(field.name, text)
            for field, cell in zip(self._term_fields, cells, strict=True)
            if (text := _text(_content(cell)))
        }
        return self._default_terms._replace(**given)

    def _term(self, name: str, text: str) -> object:
        """A word that is not known is passed on, for `calculate` to list the choices."""
        if name in _TRANSLATED:
            return meaning(name, text) or text
        if name == "devices":
            return _devices(text)
        if name == "choose":
            return tuple(words for words in text.split("|") if words.strip())
        if name == "vat_rate":
            return _percentage(cell_number(name, text, self.convention))
        return text

    def typed(self, row: Row) -> list[object]:
        """A row with its numbers and its day as such, for a file in another style than its own."""
        cells = list(row)
        for field in self.fields.values():
            if isinstance(text := _content(row[field.column]), str):
                with suppress(CalculationError):
                    cells[field.column] = self._typed(field, text)
        return cells

    def _typed(self, field: Field, text: str) -> object:
        if field.name in _NUMBERS:
            return cell_number(field.name, text, self.convention, field.scale) / field.scale
        return self._day(text) if field.name == "date" else text


def _content(cell: object) -> object:
    if isinstance(cell, str):
        text = cell.strip()
        return None if text in _NOTHING else text
    return cell


def _text(cell: object) -> str:
    """A cell as text. pandas turns a column of whole numbers with a gap into floats."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def _devices(text: str) -> tuple[str, ...]:
    parts = [part.strip(" []()'\"") for part in _BETWEEN_DEVICES.split(text)]
    names = [
        name for part in parts for name in ([part] if meaning("devices", part) else part.split())
    ]
    return tuple(meaning("devices", name) or name for name in names)


def _percentage(rate: Decimal) -> Decimal:
    """A spreadsheet stores a cell that shows 19 % as 0.19."""
    if 0 < rate < 1:
        raise CalculationError(f"vat_rate is in percent: write {rate.scaleb(2):f}, not {rate}")
    return rate
