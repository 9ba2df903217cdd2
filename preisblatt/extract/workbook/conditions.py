"""Conditional formats, as far as their conditions compare a cell with a constant."""

import operator
import re
from collections.abc import Callable, Iterator
from typing import Any

from openpyxl.formula.translate import Translator, TranslatorError

_BY_NAME = {
    "equal": "=",
    "notEqual": "<>",
    "lessThan": "<",
    "lessThanOrEqual": "<=",
    "greaterThan": ">",
    "greaterThanOrEqual": ">=",
}
_BY_SIGN: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OPERAND = r'"[^"]*"|-?\d+(?:\.\d+)?|\$?[A-Z]{1,3}\$?\d{1,6}'
_COMPARISON = re.compile(rf"({_OPERAND}) ?(<=|>=|<>|[<>=]) ?({_OPERAND})")


def overlays(cell: Any) -> Iterator[tuple[Any, bool | None]]:
    """The style of each rule on a cell, and whether the rule holds; None where that is unknown."""
    for area in cell.parent.conditional_formatting:
        if cell.coordinate in area.sqref:
            first = min(area.sqref.ranges, key=lambda r: (r.min_row, r.min_col)).coord.partition(
                ":"
            )[0]
            yield from ((rule.dxf, _holds(rule, cell, first)) for rule in area.rules if rule.dxf)


def _holds(rule: Any, cell: Any, first: str) -> bool | None:
    if len(rule.formula) != 1:
        return None
    try:
        formula = Translator(f"={rule.formula[0]}", first).translate_formula(cell.coordinate)[1:]
    except (TranslatorError, ValueError):
        return None
    if rule.type == "cellIs":
        formula = f"{cell.coordinate}{_BY_NAME.get(rule.operator, '?')}{formula}"
    if formula in ("TRUE", "1"):
        return True
    if not (found := _COMPARISON.fullmatch(formula)):
        return None
    left, right = (_value(operand, cell.parent) for operand in (found[1], found[3]))
    if left is None or right is None:
        left, right = (
            type(left or right or 0)() if side is None else side for side in (left, right)
        )
    try:
        return _BY_SIGN[found[2]](left, right)
    except TypeError:
        return None


def _value(operand: str, sheet: Any) -> float | str | None:
    if operand[0] == '"':
        return operand[1:-1].casefold()
    if operand[0] in "-0123456789":
        return float(operand)
    value = sheet[operand.replace("$", "")].value
    return value if value is None or isinstance(value, int | float) else str(value).casefold()
