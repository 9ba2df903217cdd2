"""The number in a cell of a user's table, with what spreadsheets do to it."""

import re
from contextlib import suppress
from decimal import Decimal, InvalidOperation

from preisblatt.errors import CalculationError
from preisblatt.notation.conventions import COMMA, POINT, Convention, value_of

_SPACED = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_UNITS = {
    "kwh": re.compile(r"\s*kwh(/a|/jahr)?$", re.IGNORECASE),
    "kw": re.compile(r"\s*(kw|kwh/h)$", re.IGNORECASE),
    "vat_rate": re.compile(r"\s*%$"),
}
_SCIENTIFIC = re.compile(r"\d([.,]\d+)?e[+-]?\d{1,2}", re.IGNORECASE)


def cell_number(
    kind: str, cell: object, convention: Convention, scale: int = 1, name: str | None = None
) -> Decimal:
    """The number in a cell that holds a `kwh`, `kw` or `vat_rate`. Errors call it `name`."""
    name = name or kind
    if not isinstance(cell, str) or (cell.isascii() and cell.isdigit()):
        return _typed(name, cell) * scale
    if (sign := convention.decimal) and convention.forms[sign].fullmatch(cell):
        return value_of(cell, sign) * scale
    if _SCIENTIFIC.fullmatch(cell):
        return _scientific(name, cell) * scale
    text = unspaced(_UNITS[kind].sub("", cell) if scale == 1 else cell)
    if (value := convention.number(text)) is not None:
        return value * scale
    if not (readings := convention.readings(text)):
        raise CalculationError(f"{name} must be a number, not {cell!r}")
    if convention.stated:
        sign = "comma" if convention.decimal == COMMA else "point"
        raise CalculationError(f"{name} {cell!r} is no number with a decimal {sign}")
    raise CalculationError(
        f"{name} {cell!r} is ambiguous: {readings[COMMA].normalize():f} with --decimal comma, "
        f"{readings[POINT].normalize():f} with --decimal point"
    )


def unspaced(text: str) -> str:
    """A number without the spaces or apostrophes between its thousands."""
    return _SPACED.sub("", text.strip())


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
