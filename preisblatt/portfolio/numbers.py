"""Numbers as people type them, where `4.100` may be thousands or decimals."""

import re
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from preisblatt.errors import CalculationError

COMMA, POINT = ",", "."
DECIMAL_SIGNS = {"comma": COMMA, "point": POINT}
_SPACED = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_UNITS = {
    "kwh": re.compile(r"\s*kwh(/a|/jahr)?$", re.IGNORECASE),
    "kw": re.compile(r"\s*(kw|kwh/h)$", re.IGNORECASE),
    "vat_rate": re.compile(r"\s*%$"),
}


def _form(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+"
    return re.compile(rf"[+-]?(?:{whole})(?:[{decimal}]\d+)?", re.ASCII)


_FORMS = {COMMA: _form(COMMA, POINT), POINT: _form(POINT, COMMA)}
_SCIENTIFIC = re.compile(r"\d([.,]\d+)?e[+-]?\d{1,2}", re.IGNORECASE)


class Notation(NamedTuple):
    """A table's decimal sign, or None where nothing tells it."""

    decimal: str | None = None
    stated: bool = False
    """The user has named the sign, so a number with the other one is a mistake."""

    def number(self, name: str, cell: object, scale: int = 1) -> Decimal:
        """The number in a cell of the column `name`, or a CalculationError."""
        if not isinstance(cell, str):
            return _typed(name, cell) * scale
        if cell.isascii() and cell.isdigit():
            return Decimal(cell) * scale
        if _SCIENTIFIC.fullmatch(cell):
            return _scientific(name, cell) * scale
        text = _UNITS[name].sub("", cell) if scale == 1 else cell
        readings = _readings(text)
        if self.decimal in readings:
            return readings[self.decimal] * scale
        if self.stated and readings:
            sign = "comma" if self.decimal == COMMA else "point"
            raise CalculationError(f"{name} {cell!r} is no number with a decimal {sign}")
        if len(set(readings.values())) == 1:
            return readings.popitem()[1] * scale
        raise CalculationError(_complaint(name, cell, readings))


def infer_notation(cells: Iterable[object], expected: str | None) -> Notation:
    """The one sign that the file's style and its unambiguous numbers all point to."""
    signs = {expected} if expected else set()
    for cell in cells:
        if isinstance(cell, str) and not cell.isdigit():
            digits = _digits(cell)
            fitting = [sign for sign, form in _FORMS.items() if form.fullmatch(digits)]
            if len(fitting) == 1:
                signs.update(fitting)
    return Notation(signs.pop() if len(signs) == 1 else None)


def _digits(text: str) -> str:
    """A number without the spaces or apostrophes between its thousands."""
    return _SPACED.sub("", text.strip())


def _readings(text: str) -> dict[str, Decimal]:
    """What a text means under each decimal sign that it fits."""
    digits = _digits(text)
    return {
        sign: Decimal(digits.replace(POINT if sign == COMMA else COMMA, "").replace(COMMA, POINT))
        for sign, form in _FORMS.items()
        if form.fullmatch(digits)
    }


def _typed(name: str, cell: object) -> Decimal:
    """A cell of a workbook or DataFrame. A float counts with the digits that it is shown with."""
    with suppress(InvalidOperation):
        if (value := Decimal(str(cell))).is_finite():
            return value
    raise CalculationError(f"{name} must be a number, not {cell}")


def _scientific(name: str, cell: str) -> Decimal:
    """Excel saves what a narrow column shows, so `1,23E+06` may once have been 1234567."""
    value = Decimal(cell.replace(COMMA, POINT))
    if int(value.as_tuple().exponent) > 0:
        raise CalculationError(f"{name} {cell!r} may have lost digits; write it out")
    return value


def _complaint(name: str, cell: str, readings: dict[str, Decimal]) -> str:
    if readings:
        return (
            f"{name} {cell!r} is ambiguous: {readings[COMMA].normalize():f} with --decimal comma, "
            f"{readings[POINT].normalize():f} with --decimal point"
        )
    return f"{name} must be a number, not {cell!r}"
