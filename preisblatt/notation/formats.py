"""What a spreadsheet's number format makes of a number: `01067`, `19%`, `24 MWh`."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from preisblatt.notation.conventions import POINT

# Quoted text, an escaped sign, a currency, what shows nothing, a format's word, or one character.
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(?i:(General))|(.)')
_NUMERAL = re.compile(r"[#0,]*[#0](?:\.([#0]+))?|G")
_DIGIT = "\0"


class _Mask(NamedTuple):
    before: str
    after: str
    width: int = 1
    """The least number of whole digits."""
    decimals: int = 0
    percent: bool = False
    pattern: str = ""
    """Digits with text between them, as in `000-000`."""


@dataclass(frozen=True, slots=True)
class Shown:
    """A number with its format. As text it has no thousands separator and loses no decimal."""

    value: int | float
    number_format: str

    @property
    def is_code(self) -> bool:
        """Its format gives it leading zeros, as for a postcode."""
        mask = _mask(self.number_format)
        return mask is not None and mask.width > 1

    @property
    def number(self) -> Decimal:
        """The number that is seen: 19 for a percent cell that holds 0.19."""
        mask, number = _mask(self.number_format), Decimal(str(self.value))
        return number.scaleb(2) if mask and mask.percent else number

    @property
    def unit(self) -> str:
        """The text beside the number."""
        mask = _mask(self.number_format)
        return f"{mask.before}{mask.after}".strip() if mask else ""

    def text(self, decimal: str = POINT) -> str:
        """The cell with the given decimal sign."""
        mask, number = _mask(self.number_format) or _Mask("", ""), self.number
        whole, _, fraction = f"{abs(number):f}".partition(POINT)
        digits = whole.zfill(mask.width)
        if mask.pattern and len(digits) == mask.width:
            rest = iter(digits)
            digits = "".join(next(rest) if sign == _DIGIT else sign for sign in mask.pattern)
        if fraction := fraction.rstrip("0").ljust(mask.decimals, "0"):
            digits += decimal + fraction
        return f"{'-' * (number < 0)}{mask.before}{digits}{mask.after}".strip()

    def __str__(self) -> str:
        return self.text()


@cache
def _mask(number_format: str) -> _Mask | None:
    """The format's part for positive numbers; None for fractions, exponents and the like."""
    parts: list[tuple[str, bool]] = []
    for quoted, escaped, currency, general, sign in _TOKEN.findall(number_format):
        if sign == ";":
            break
        if sign and sign in "?/Ee@":
            return None
        is_numeral = bool(general or (sign and sign in "#0,."))
        parts.append(("G" if general else quoted or escaped or currency or sign, is_numeral))
    if not (places := [at for at, (_, is_numeral) in enumerate(parts) if is_numeral]):
        return None
    inner = parts[places[0] : places[-1] + 1]
    numeral = _NUMERAL.fullmatch("".join(text for text, is_numeral in inner if is_numeral))
    if numeral is None:
        return None
    is_parted = len(inner) > len(places) and not numeral[0].strip("0")
    return _Mask(
        "".join(text for text, _ in parts[: places[0]]),
        "".join(text for text, _ in parts[places[-1] + 1 :]),
        numeral[0].partition(POINT)[0].count("0"),
        (numeral[1] or "").count("0"),
        any(sign == "%" for *_, sign in _TOKEN.findall(number_format)),
        "".join(_DIGIT if is_numeral else text for text, is_numeral in inner) * is_parted,
    )
