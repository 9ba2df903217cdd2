"""Reads a column of energy or power, whose unit its heading, its cells or another column gives."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Literal

from preisblatt.errors import CalculationError
from preisblatt.notation.cells import cell_number
from preisblatt.notation.conventions import Convention
from preisblatt.notation.formats import Shown
from preisblatt.notation.measures import ASK_FOR_KWH, Measure, measure_of, measured
from preisblatt.portfolio.accounts import UNIT
from preisblatt.portfolio.headings import Field
from preisblatt.portfolio.points import Points, Row, content, text_of


class QuantityReader:
    """One of `kwh`, `kw` and `period_kwh`, in kWh or kW."""

    def __init__(
        self, name: str, fields: Mapping[str, Field], points: Points, convention: Convention
    ) -> None:
        self._name, self._field, self._convention = name, fields[name], convention
        self._kind: Literal["kw", "kwh"] = "kw" if name == "kw" else "kwh"
        shared = None if self._field.has_unit else fields.get(self._kind + UNIT)
        units = fields.get(name + UNIT, shared)
        self._units = units.column if units else None
        # Among kWh alone an empty unit is kWh too. Beside MWh or m³ it may be either.
        texts = {text_of(row[units.column]) for row in points.rows} - {""} if units else set()
        self._is_mixed = any(measure_of(text) != (self._kind, 1) for text in texts)
        self._energy_scale = fields["kwh"].scale if name == "period_kwh" and "kwh" in fields else 1
        self._is_unsure = not units and not self._field.has_unit and self._has_other_units(points)

    def _has_other_units(self, points: Points) -> bool:
        texts = {text_of(row[self._field.column]) for row in points.rows}
        units = {measured(text)[1] for text in texts if text[-1:].isalpha() or text[-1:] == "³"}
        return self._energy_scale > 1 or bool(units - {None, Measure(self._kind)})

    def doubt(self, row: Row) -> str | None:
        """A note for a bare number that stands among cells in MWh or m³."""
        if self._is_unsure and text_of(row[self._field.column])[-1:].isdigit():
            unit = "kW" if self._kind == "kw" else "kWh"
            return f"{self._name} has no unit and is taken as {unit}, though other cells are not."
        return None

    def read(self, row: Row) -> Decimal | None:
        """The row's quantity; None for an empty cell."""
        cell = content(row[self._field.column])
        if cell is None:
            return None
        own = None
        if isinstance(cell, Shown):
            cell, own = self._shown(cell)
        elif isinstance(cell, str) and not cell[-1].isdigit():
            number, own = measured(cell)
            cell = number if own and self._may_have(own) else cell
        elif isinstance(cell, str) and cell[-2:].lower() == "m3":
            cell, own = measured(cell)
        scale = self._field.scale if own is None and self._units is None else self._scale(own, row)
        return cell_number(self._kind, cell, self._convention, scale, self._name)

    def _shown(self, cell: Shown) -> tuple[object, Measure | None]:
        if (own := measure_of(cell.unit)) is None:
            raise CalculationError(f"{self._name} must be a number, not {str(cell)!r}")
        return cell.value, own

    def _may_have(self, unit: Measure) -> bool:
        field = self._field
        return unit.kind == "volume" or not field.has_unit or unit == (self._kind, field.scale)

    def _scale(self, own: Measure | None, row: Row) -> int:
        """The scale on which heading, cell and column of units agree."""
        units = [own] if own else []
        text = "" if self._units is None else text_of(row[self._units])
        if text:
            if (listed := measure_of(text)) is None:
                raise CalculationError(f"the unit of {self._name} is not known: {text!r}")
            units.append(listed)
        if any(unit.kind == "volume" for unit in units):
            advice = ASK_FOR_KWH if self._kind == "kwh" else "give kW"
            raise CalculationError(f"{self._name} is in cubic metres; {advice}")
        scales = {unit.scale for unit in units} | (
            {self._field.scale} if self._field.has_unit else set()
        )
        if len(scales) > 1 or any(unit.kind != self._kind for unit in units):
            raise CalculationError(
                f"{self._name} must be a number in one unit of "
                f"{'power' if self._kind == 'kw' else 'energy'}, but its heading and cells differ"
            )
        if not scales and self._is_mixed:
            raise CalculationError(f"the unit of {self._name} is empty")
        return scales.pop() if scales else 1
