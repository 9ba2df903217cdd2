"""Values as people type them, in German or in the tariff file's notation. Nothing is guessed."""

import re
from datetime import date
from decimal import Decimal

from preisblatt.tariff.base import MAX_MAGNITUDE

NOTHING = "none"
_WORDS_FOR_NOTHING = (NOTHING, "null", "open")
_TRUTH = {"true": True, "yes": True, "ja": True, "false": False, "no": False, "nein": False}
_DIGITS = rf"[0-9]{{1,{MAX_MAGNITUDE}}}"
_PLAIN = re.compile(rf"-?{_DIGITS}([.,]{_DIGITS})?")
_GROUPED = re.compile(rf"-?[1-9][0-9]{{0,2}}([. ][0-9]{{3}}){{1,3}}(,{_DIGITS})?")
_THOUSANDS_OR_DECIMALS = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GERMAN_DATE = re.compile(r"(\d{1,2})\. ?(\d{1,2})\. ?(\d{4})")


def is_nothing(text: str) -> bool:
    """The text asks for no value at all, as for the bound of an open top tier."""
    return text.casefold() in _WORDS_FOR_NOTHING


def number(text: str, *, may_be_thousands: bool) -> Decimal:
    """`1234.5`, `1234,5` or `1.234,5`. `1.500` is refused where it may mean fifteen hundred."""
    text = " ".join(text.split())
    if may_be_thousands and _THOUSANDS_OR_DECIMALS.fullmatch(text):
        whole = re.sub("[.,]", "", text)
        raise ValueError(f"{text} is ambiguous; write {whole}, or {text}0 for the decimal")
    if _PLAIN.fullmatch(text):
        return Decimal(text.replace(",", "."))
    if _GROUPED.fullmatch(text):
        return Decimal(re.sub("[. ]", "", text).replace(",", "."))
    raise ValueError(f"{text!r} is no number; write it without a unit, as in 1234.5 or 1234,5")


def day(text: str) -> date:
    """`2026-01-01` or `1.1.2026`."""
    try:
        if german := _GERMAN_DATE.fullmatch(text):
            return date(*map(int, reversed(german.groups())))
        return date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is no date; write it as 2026-01-31 or 31.01.2026") from None


def truth(text: str) -> bool:
    """`true` or `false`."""
    if text.casefold() not in _TRUTH:
        raise ValueError(f"{text!r} is neither true nor false")
    return _TRUTH[text.casefold()]
