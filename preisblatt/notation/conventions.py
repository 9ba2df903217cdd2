"""The one parser of numbers. `4.100` may be thousands or decimals: a caller says what it knows."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from preisblatt.tariff.base import MAX_MAGNITUDE

COMMA, POINT = ",", "."
DECIMAL_SIGNS = {"comma": COMMA, "point": POINT}
_PLAIN = {COMMA: str.maketrans(COMMA, POINT, ". "), POINT: str.maketrans("", "", ", ")}
_HEAD, _DIGITS = "[1-9][0-9]{0,2}", f"[0-9]{{1,{MAX_MAGNITUDE}}}"
# The forms of a number under each decimal sign. A table may come from a program of any country.
_ANY_COUNTRY = {
    sign: re.compile(rf"[+-]?(\d+|{_HEAD}([{thousands}]\d{{3}})+)([{sign}]\d+)?", re.ASCII)
    for sign, thousands in ((COMMA, POINT), (POINT, COMMA))
}
# A decision is in German or in the tariff file's notation. `1,500` may still be meant as English.
_GERMAN_OR_PLAIN = {
    COMMA: re.compile(rf"-?({_DIGITS}|{_HEAD}([. ][0-9]{{3}}){{1,3}})(,{_DIGITS})?"),
    POINT: re.compile(rf"-?({_DIGITS}(\.{_DIGITS})?|{_HEAD},[0-9]{{3}})"),
}


def value_of(digits: str, decimal: str) -> Decimal:
    """A number whose form and decimal sign are known, as they are on a sheet."""
    return Decimal(digits.translate(_PLAIN[decimal]))


class Convention(NamedTuple):
    """What a caller knows of how its numbers are written."""

    decimal: str | None = None
    stated: bool = False
    """The user has named the sign, so a number with the other one is a mistake."""
    small: bool = False
    """No value is in the thousands, so `1.500` is a decimal."""
    forms: Mapping[str, re.Pattern[str]] = _ANY_COUNTRY

    def readings(self, text: str) -> dict[str, Decimal]:
        """What a text means under each decimal sign that it fits."""
        return {s: value_of(text, s) for s, form in self.forms.items() if form.fullmatch(text)}

    def number(self, text: str) -> Decimal | None:
        """The one reading that this knowledge leaves, if there is one. Nothing is guessed."""
        readings = self.readings(text)
        if self.decimal and (self.stated or self.decimal in readings):
            return readings.get(self.decimal)
        values = sorted(set(readings.values()), key=abs)
        return values[0] if len(values) == 1 or (values and self.small) else None


def infer_convention(texts: Iterable[str], expected: str | None) -> Convention:
    """The one sign that a file's style and its unambiguous numbers all point to."""
    signs = {expected} if expected else set()
    for text in texts:
        if len(fitting := [s for s, form in _ANY_COUNTRY.items() if form.fullmatch(text)]) == 1:
            signs.update(fitting)
    return Convention(signs.pop() if len(signs) == 1 else None)


def decided_number(text: str, *, small: bool) -> Decimal:
    """`1234.5`, `1234,5` or `1.234,5` in a decision. Raises ValueError, with the cause."""
    text, convention = " ".join(text.split()), Convention(small=small, forms=_GERMAN_OR_PLAIN)
    if (value := convention.number(text)) is not None:
        return value
    if readings := convention.readings(text):
        whole = max(readings.values(), key=abs)
        raise ValueError(f"{text} is ambiguous; write {whole}, or {text}0 for the decimal")
    raise ValueError(f"{text!r} is no number; write it without a unit, as in 1234.5 or 1234,5")
