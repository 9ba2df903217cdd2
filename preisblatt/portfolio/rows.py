"""Turns the cells of a row into the arguments of `calculate`, and says what is in doubt."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from preisblatt.errors import CalculationError
from preisblatt.notation.cells import cell_number, unspaced
from preisblatt.notation.conventions import COMMA, Convention, infer_convention
from preisblatt.notation.dates import GERMAN_DAY
from preisblatt.notation.measures import VOLUME, measured
from preisblatt.notation.numbers import TYPED_UNIT
from preisblatt.portfolio.accounts import UNIT, accounts_of
from preisblatt.portfolio.classes import customer_class
from preisblatt.portfolio.days import DayReader
from preisblatt.portfolio.headings import QUANTITIES, Field
from preisblatt.portfolio.points import Points, Row, content, text_of
from preisblatt.portfolio.quantities import QuantityReader
from preisblatt.portfolio.supply import Billed, Supply
from preisblatt.portfolio.synonyms import folded, sign
from preisblatt.portfolio.terms import TermReader
from preisblatt.pricing import Span, Terms
from preisblatt.pricing.arguments import quantity

_NO_TERMS = ("operator", "date", "start", "end")
_DAYS = ("date", "start", "end")
_RATES = ("vat_rate", "municipal_discount", "concession", "concession_rate")
# In a leap year.
MOST_HOURS = 8784


class Point(NamedTuple):
    """What one row asks for."""

    kwh: Decimal
    kw: Decimal | None
    terms: Terms
    span: Span | None
    notes: list[str]


class RowReader:
    """Reads the rows of one table. `defaults` stand in for missing columns and empty cells."""

    def __init__(self, points: Points, defaults: Mapping[str, Any], decimal: str | None) -> None:
        self.accounts = accounts_of(points)
        self.fields = fields = self.accounts.used
        self._defaults = defaults
        self.convention = Convention(decimal, stated=True) if decimal else self._inferred(points)
        terms = Terms.of({n: v for n, v in defaults.items() if n not in _NO_TERMS})
        self._terms = TermReader(fields, terms, points)
        self.days = DayReader(fields, defaults, points.epoch)
        self._quantities = {
            name: QuantityReader(name, fields, points, self.convention)
            for name in QUANTITIES
            if name in fields
        }
        self._has_firm_peak = "kw" in fields and fields["kw"].is_firm
        self._unit_notes = list(_unit_notes(points, fields))
        self._span_notes = list(_span_notes(points, fields))

    def _inferred(self, points: Points) -> Convention:
        """Semicolons mark a German file. So do German dates, unless commas part its cells."""
        delimiter = points.dialect and points.dialect.delimiter
        days = self._texts(points, _DAYS)
        german = delimiter == ";" or (delimiter != "," and any(map(GERMAN_DAY.match, days)))
        texts = (unspaced(text) for text in self._texts(points, QUANTITIES) if not text.isdigit())
        return infer_convention(texts, COMMA if german else None)

    def _texts(self, points: Points, names: tuple[str, ...]) -> Iterator[str]:
        columns = [self.fields[name].column for name in names if name in self.fields]
        cells = (row[column] for row in points.rows for column in columns)
        return (cell.strip() for cell in cells if isinstance(cell, str))

    def gives(self, name: str) -> bool:
        """Whether a column or a default gives a field."""
        return name in self.fields or self._defaults.get(name) is not None

    def default(self, name: str) -> Any:
        """What the caller gives for a field, or None."""
        return self._defaults.get(name)

    def billed(self, row: Row, only_day: date | None) -> tuple[Supply, Billed]:
        """The row's supply, and the days that it is priced for."""
        field = self.fields.get("period_kwh")
        return self.days.read(row, bool(field and text_of(row[field.column])), only_day)

    def energy(self, row: Row) -> Decimal | None:
        """The yearly energy in kWh."""
        return self._quantity(row, "kwh")

    def point(self, row: Row, supply: Supply, billed: Billed) -> Point:
        """Quantities, terms and span."""
        kwh, kw = self._quantity(row, "kwh"), self._quantity(row, "kw")
        if kwh is None:
            raise CalculationError("kwh is empty")
        terms, span = self._terms.read(row), billed.span
        notes = [*billed.notes, *self._unit_notes]
        notes += [doubt for each in self._quantities.values() if (doubt := each.doubt(row))]
        kw, doubt = customer_class(kwh, kw, terms, self._has_firm_peak)
        if doubt:
            notes.append(doubt)
        if kw and kwh > kw * MOST_HOURS and str(terms.customer).lower() != "slp":
            notes.append("A year has too few hours for this kwh at this kw; check their units.")
        if span:
            if (energy := self._quantity(row, "period_kwh")) is not None:
                span = _with_energy(span, supply, quantity("period_kwh", energy), notes)
            elif span.days not in (365, 366):
                notes += self._span_notes
        return Point(kwh, kw, terms, span, notes)

    def _quantity(self, row: Row, name: str) -> Decimal | None:
        reader = self._quantities.get(name)
        return reader.read(row) if reader else None

    def typed(self, row: Row) -> list[object]:
        """A row with its numbers and its days as such, for a file in another style than its own."""
        cells = list(row)
        for field in self.fields.values():
            if isinstance(text := content(row[field.column]), str):
                with suppress(CalculationError):
                    cells[field.column] = self._typed(field, text)
        return cells

    def _typed(self, field: Field, text: str) -> object:
        """A number keeps a unit that only its cell gives, and so stays text."""
        if field.name in QUANTITIES:
            number, unit = measured(text)
            own = ("kw" if field.name == "kw" else "kwh", field.scale)
            plain = unit is None or (unit == own and own[0] + UNIT not in self.fields)
            return cell_number("kwh", number, self.convention) if plain else text
        if field.name in _RATES and text[0].isdigit():
            rate = cell_number("vat_rate", text, Convention(small=True))
            return text if rate <= 1 and text.endswith("%") else rate
        return self.days.day(text, field.name) if field.name in _DAYS else text


def _with_energy(span: Span, supply: Supply, energy: Decimal, notes: list[str]) -> Span:
    """`period_kwh` is the energy of the row's own days, of which only some may be priced."""
    if supply.start and supply.end and supply != span[:2]:
        own = Span(supply.start, supply.end, energy)
        notes.append(f"period_kwh is for {own}, and is shared out by days.")
        return own.within(span.start, span.end)
    if supply.start not in (None, span.start) or supply.end not in (None, span.end):
        notes.append("period_kwh is taken as the energy of these days alone.")
    return Span(span.start, span.end, energy)


def _unit_notes(points: Points, fields: Mapping[str, Field]) -> Iterator[str]:
    """A unit that stands away from the energy may be another column's."""
    if (energy := fields.get("kwh")) is None or energy.has_unit:
        return
    if units := fields.get("kwh" + UNIT):
        listed = {text_of(row[units.column]).lower() for row in points.rows}
        if abs(units.column - energy.column) > 1 and not listed <= {"", "kwh"}:
            yield f"The energy's unit is taken from column {str(points.headings[units.column])!r}."
        return
    named = [
        unit[0] for unit in TYPED_UNIT.finditer(points.title) if unit["kwh"] in ("M", "m", "G")
    ]
    if named := named or VOLUME.findall(points.title):
        yield f"The energy is taken as kWh, though the text above the header says {named[0]!r}."


def _span_notes(points: Points, fields: Mapping[str, Field]) -> Iterator[str]:
    """Beside a span, `Verbrauch` may well be the span's energy."""
    heading = str(points.headings[fields["kwh"].column]) if "kwh" in fields else ""
    if not sign("headings", "yearly").search(folded(heading)):
        yield f"{heading.strip()!r} is taken as the energy of a whole year."
