"""Reads a row's terms: its meter, its concession fee and the like."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from preisblatt.errors import CalculationError
from preisblatt.notation.cells import cell_number
from preisblatt.notation.conventions import Convention
from preisblatt.portfolio.headings import Field
from preisblatt.portfolio.points import Points, Row, text_of
from preisblatt.portfolio.rules import FLAG
from preisblatt.portfolio.synonyms import meaning
from preisblatt.portfolio.values import READERS, Said, device_names, said
from preisblatt.pricing import Terms
from preisblatt.pricing.arguments import meter_size
from preisblatt.pricing.concession import size_class

_DISCOUNT = "municipal_discount"
_OTHER_CLASS = {"slp": "rlm", "rlm": "slp"}
_PERCENT = Convention(small=True)


class TermReader:
    """Reads the terms of one table. They repeat from row to row, so each is read once."""

    def __init__(self, fields: Mapping[str, Field], defaults: Terms, points: Points) -> None:
        self._names = [n for n in fields if n in (*Terms._fields, "commodity") or FLAG in n]
        self._columns = [fields[name].column for name in self._names]
        self._defaults = self._unsaid = defaults
        self._read = cache(self._read_cells)
        if discount := fields.get(_DISCOUNT):
            texts = {text_of(row[discount.column]) for row in points.rows}
            if any(map(_is_tick, texts)):  # Where points are ticked, an empty cell is no tick.
                self._unsaid = defaults._replace(municipal_discount=None)

    def read(self, row: Row) -> Terms:
        """The row's terms, or a CalculationError."""
        return self._read(*[text_of(row[column]) for column in self._columns])

    def _read_cells(self, *texts: str) -> Terms:
        given: Said = {}
        for name, text in zip(self._names, texts, strict=True):
            if text:
                _merge(given, self._said(name, text))
        if given.pop("commodity", "gas") != "gas":
            raise CalculationError(
                f"the row is for {texts[self._names.index('commodity')]!r}, not gas"
            )
        if "inhabitants" in given:
            given.setdefault("municipality", None)  # The row's own size outranks a default place.
        if top := given.pop("size_class", None):
            count = given["inhabitants"] = given.get("inhabitants") or str(top)
            if size_class(count) != size_class(str(top)):
                raise CalculationError(f"{count} inhabitants do not fit the concession class")
        return self._unsaid._replace(**given)

    def _said(self, name: str, text: str) -> Said:
        """A word that is not known is passed on, for `calculate` to list the choices."""
        if name.startswith(FLAG):
            return _ticked(name.removeprefix(FLAG), text)
        if name in READERS and (found := said(name, text)) is not None:
            return found
        if name == "devices":
            return {name: device_names(text)}
        if name == "choose":
            return {name: tuple(words for words in text.split("|") if words.strip())}
        if name == "vat_rate":
            return {name: percentage(name, text)}
        if name == _DISCOUNT:
            return {name: self._discount(text)}
        if name == "meter":
            return {name: f"G{meter_size(text).normalize():f}"}
        # A size class in the sheet's words is looked up like a name.
        return {"municipality" if name == "inhabitants" else name: text}

    def _discount(self, text: str) -> Any:
        if text.isalpha() and meaning("flag", text) == "no":
            return None
        if not _is_tick(text):
            return percentage(_DISCOUNT, text)
        if self._defaults.municipal_discount is None:
            raise CalculationError(
                f"{_DISCOUNT} {text!r} names no percentage; write it, as in '10 %', "
                "or give --municipal-discount for the ticked rows"
            )
        return self._defaults.municipal_discount


def _is_tick(text: str) -> bool:
    """`1` is a tick far more often than one percent, which is `1 %`."""
    return text.isalnum() and meaning("flag", text) == "yes"


def _ticked(name: str, text: str) -> Said:
    if (tick := meaning("flag", text)) is None:
        raise CalculationError(f"{name} must be yes or no, not {text!r}")
    if name in _OTHER_CLASS:
        return {"customer": name if tick == "yes" else _OTHER_CLASS[name]}
    return {"devices": (name,) if tick == "yes" else ()}


def _merge(given: Said, more: Said) -> None:
    """Devices add up. For anything else, two cells must agree."""
    for name, value in more.items():
        if name == "devices":
            given[name] = tuple(dict.fromkeys((*given.get(name, ()), *value)))
        elif given.setdefault(name, value) != value:
            raise CalculationError(f"the row gives {name} twice: {given[name]} and {value}")


def percentage(name: str, text: str) -> Decimal:
    """A spreadsheet stores a cell that shows 19 % as 0.19, and may lose the format."""
    rate = cell_number("vat_rate", text, _PERCENT, name=name)
    if 0 < rate < 1 and not text.endswith("%"):
        raise CalculationError(f"{name} is in percent: write {rate.scaleb(2):f}, not {rate}")
    return rate
