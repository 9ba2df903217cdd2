"""What the words around a figure tell of it, as cells of a grid. What they leave open is empty."""

import re
from typing import get_args

from preisblatt.normalize.account import SheetFigure
from preisblatt.notation.meters import sizes_in
from preisblatt.review.desk.cells import cell_text
from preisblatt.tariff import Customer, Device, MeterType, Period, Reading
from preisblatt.vocabulary import fold, source
from preisblatt.vocabulary.rules import Label, parse

# In characters: the longest sentence that is searched for a figure's words.
REACH = 300
_SENTENCE_END = re.compile(r"(?<=[a-zäöüß]{5})\.\s+(?=[A-ZÄÖÜ(])|;")
_PRICE = re.compile(r"\d,(?:\d{2,}|-+)(?:\s*(?:€|EUR|Euro)(?:/\w+)?)?|\d\s*(?:€|EUR|Euro)")
_COMMA = re.compile(r"[,.]\s(?!G ?\d)")
_NEXT_CLAUSE = re.compile(r",\s(?:und|sowie|oder)\b")
_AND = re.compile(r"\b(?:und|sowie|oder)\b(?! G ?\d)")
_TRIMMINGS = re.compile(r"^(?:\(\d+\)|[a-z]\))\s*|[\s:]*(?:€|EUR|Euro)?$")
_LOWER = re.compile(rf"(?:{source('bound.above')}|{source('bound.from')}) ?$")
_FIRST_DIGIT = re.compile(r"\d")


def is_lower_bound(figure: SheetFigure) -> bool:
    """Whether it is printed as in `über 15.000.000`."""
    lead = _FIRST_DIGIT.split(figure.text)[0]
    return bool(_LOWER.search(fold(f"{figure.before[-REACH:]} {lead}").rstrip()))


def fee_cells(figure: SheetFigure) -> dict[str, str]:
    """The cells of a fee's row, but for its price."""
    own = _TRIMMINGS.sub("", " ".join(f"{figure.row} {_clause(figure.before)}".split())).strip(" ,")
    # A list in running text can be taken for a table, and its prices for a heading.
    column = "" if _PRICE.search(figure.column) else figure.column
    near, section = [parse(own), parse(column)], parse(figure.section)
    sizes = sizes_in(fold(own)) or sizes_in(fold(column))
    kind = _kind(near, section, has_sizes=sizes is not None)
    cells = {
        "kind": kind,
        "label": ", ".join(filter(None, (own, column))) or figure.section,
        "period": figure.period or _one(near, "period", get_args(Period)),
        "customer": _one(
            near if _told(near, "customer") else [section], "customer", get_args(Customer)
        ),
        "meter_types": _all(near, "type", get_args(MeterType)),
        "devices": _all(near, "device", get_args(Device)),
    }
    for field, size in zip(("meter_from", "meter_to"), sizes or (), strict=False):
        cells[field] = "" if size is None else cell_text(size, None)
    if kind == "operation":
        cells["includes_reading"] = "true" * any(
            "reading" in n.get("pays", "included") for n in near
        )
    elif kind in (
        "reading",
        "billing",
    ):  # Beside a meter or a device, "jährlich" is when the fee is due.
        cells["reading"] = _one(near, "frequency", get_args(Reading))
        cells["surcharge"] = "true" * ("surcharge" in _told(near, "relation"))
    return {field: text for field, text in cells.items() if text}


def _clause(before: str) -> str:
    """In running text, the words since the last price, without those that trail that price."""
    sentence = _SENTENCE_END.split(" ".join(before[-REACH:].split()))[-1]
    *earlier, rest = _PRICE.split(sentence)
    if not earlier:
        return _NEXT_CLAUSE.split(rest)[-1]
    return _COMMA.split(rest)[-1] if _COMMA.search(rest) else _AND.split(rest, maxsplit=1)[-1]


def _kind(near: list[Label], section: Label, *, has_sizes: bool) -> str:
    """A section's title counts only where the figure's own words agree with it."""
    pays = _told(near, "pays")
    if _told(near, "device"):
        is_plain = not has_sizes and pays <= {"operation"} and "meter" not in _told(near, "thing")
        return "device" if is_plain and _all(near, "device", get_args(Device)) else ""
    if pays:
        return _one(near, "pays", ("operation", "reading", "billing", "service"))
    titled = _one([section], "pays", ("operation", "reading"))
    agrees = has_sizes if titled == "operation" else bool(_told(near, "frequency"))
    return titled if agrees else ""


def _told(labels: list[Label], kind: str) -> set[str]:
    return {value for label in labels for value in label.get(kind)}


def _one(labels: list[Label], kind: str, options: tuple[str, ...]) -> str:
    """The value that the labels name, if they name no other."""
    told = _told(labels, kind)
    return told.pop() if len(told) == 1 and told <= set(options) else ""


def _all(labels: list[Label], kind: str, options: tuple[str, ...]) -> str:
    told = _told(labels, kind)
    return " ".join(option for option in options if option in told)
