"""Applies a cell's number format as a German Excel does."""

import operator
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal

from openpyxl.styles.numbers import BUILTIN_FORMATS

# Excel shows a number without a format with up to this many digits.
GENERAL_DIGITS = 11
MAX_DECIMALS = 10
# These formats have no text of their own in the file: they take the viewer's currency.
_IN_EUROS = {
    **{BUILTIN_FORMATS[n]: "#,##0 €" for n in (5, 6)},
    **{BUILTIN_FORMATS[n]: "#,##0.00 €" for n in (7, 8)},
    BUILTIN_FORMATS[42]: '#,##0 €;-#,##0 €;"-" €',
    BUILTIN_FORMATS[44]: '#,##0.00 €;-#,##0.00 €;"-" €',
}
_PART = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]|\[(?P<tag>[^\]]*)\]'
    r"|[_*].|(?P<digits>(?:[#0?]|\.[#0?])(?:[#0?,.]|\\? (?=[#0?]{3}))*)"
    r"|(?P<general>@|General|Standard)|(?P<sign>.)",
    re.IGNORECASE,
)
_CONDITION = re.compile(r"(<=|>=|<>|[<>=]) ?(-?\d+(?:\.\d+)?)")
_COMPARISONS: dict[str, Callable[[Decimal, Decimal], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_WHITE = re.compile(r"white|weiß|(?:color|farbe) ?0?2", re.IGNORECASE)
_GERMAN_SIGNS = str.maketrans(",.", ".,")
Section = list[re.Match[str]]


def shown_number(value: Decimal, number_format: str) -> tuple[str, bool]:
    """A number's text, and whether its format turns it white."""
    sections = _sections(_IN_EUROS.get(number_format, number_format))[:3]
    section, is_signed = _section_for(value, sections)
    value = value if is_signed else abs(value)
    general = format(Context(prec=GENERAL_DIGITS).normalize(value), "f").translate(_GERMAN_SIGNS)
    patterns = [part for part in section if part["digits"]]
    if len(patterns) > 1:
        return _spread(value, section), _is_white(section)
    value *= 100 ** sum(part["sign"] == "%" for part in section)
    texts = (
        _digits(value, part["digits"]) if part["digits"] else _text(part, general)
        for part in section
    )
    return "".join(texts), _is_white(section)


def shown_text(text: str, number_format: str) -> tuple[str, bool]:
    """A text under a format, and whether the format turns it white."""
    sections = _sections(number_format) if "@" in number_format or ";" in number_format else []
    if sections and (len(sections) > 3 or any(part[0] == "@" for part in sections[-1])):
        return "".join(_text(part, text) for part in sections[-1]), _is_white(sections[-1])
    return text, False


def _sections(number_format: str) -> list[Section]:
    sections: list[Section] = [[]]
    for part in _PART.finditer(number_format):
        sections.append([]) if part[0] == ";" else sections[-1].append(part)
    return sections


def _section_for(value: Decimal, sections: list[Section]) -> tuple[Section, bool]:
    """The section that shows a value, and whether it leaves the minus sign to the number."""
    usual = [">" if len(sections) > 2 else ">=", "<"]
    for section, sign in zip(sections[:-1], usual, strict=False):
        stated = (_CONDITION.fullmatch(part["tag"] or "") for part in section)
        sign, limit = next((found.groups() for found in stated if found), (sign, "0"))
        if _COMPARISONS[sign](value, Decimal(limit)):
            return section, not _has_minus(section)
    return sections[-1], not _has_minus(sections[-1])


def _has_minus(section: Section) -> bool:
    return any("-" in _text(part, "") for part in section)


def _is_white(section: Section) -> bool:
    return any(_WHITE.fullmatch(part["tag"] or "") for part in section)


def _text(part: re.Match[str], general: str) -> str:
    literal = part["quoted"] or part["escaped"] or part["currency"] or part["sign"] or ""
    return general if part["general"] else literal


def _spread(value: Decimal, section: Section) -> str:
    """A format such as `0","00` deals a whole number's digits out from the right."""
    if any("." in (part["digits"] or "") or part["sign"] == "/" for part in section):
        return format(value, "f").translate(_GERMAN_SIGNS)
    first = next(part for part in section if part["digits"])
    digits, text = _digits(value, "0"), ""
    for part in reversed(section):
        if pattern := part["digits"]:
            cut = 0 if part is first else max(len(digits) - len(pattern), 0)
            digits, text = digits[:cut], digits[cut:].zfill(pattern.count("0")) + text
        else:
            text = _text(part, "") + text
    return text


def _digits(value: Decimal, pattern: str) -> str:
    bare = pattern.rstrip(",")
    value /= 1000 ** (len(pattern) - len(bare))
    whole, _, decimals = bare.partition(".")
    if not value and "0" not in bare:
        return ""
    places = min(len(decimals), MAX_DECIMALS)
    rounded = value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, Context(prec=60))
    text = format(rounded, ",f" if "," in whole or " " in whole else "f")
    optional = len(decimals) - len(decimals.rstrip("#?"))
    while optional and text.endswith("0"):
        text, optional = text[:-1], optional - 1
    return text.removesuffix(".").translate(_GERMAN_SIGNS)
