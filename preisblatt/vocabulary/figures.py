"""The shapes of German numbers and units, which both table finding and normalising need."""

import re

from preisblatt.vocabulary.terms import fold, remembered, source

NUMBER = r"(?:[1-9]\d{0,2}(?:\.\d{3}){1,3}|\d{1,12})(?:,\d{1,10}|,-{1,2})?"
MULTIPLIER = source("unit.multiplier")
_MEASURE = source("unit.measure")
_PER = rf"(?:{_MEASURE}|{source('unit.period')}|{source('unit.item')})(?![a-zäöü])"
_LINK = r" ?(?:[/*·×∙]|x |pro |je |und |im |u\. ) ?"
_TAIL = rf"(?:{_LINK}[(]?{_PER}[)]?| ?p\. ?a\b\.?|(?<=kw) ?a\b[)]?){{0,4}}"
_PER_KW_YEAR = r"(?: ?/ ?\(?kw2?a\b\)?)"
_CURRENCY = rf"(?<![a-z]){source('unit.currency')}(?![a-z])"
MONEY_UNIT = rf"{_CURRENCY}{_PER_KW_YEAR}?(?: jaehrlich| monatlich|{_TAIL})"
MEASURE_UNIT = rf"(?<![a-z]){_MEASURE}(?![a-z]){_TAIL}"
UNIT = rf"(?:{MONEY_UNIT}|{MEASURE_UNIT})"

_SPACED = r"\d{1,3}(?: \d{3}){1,3}(?:,\d{1,10})?"
_FIGURE = rf"(?:€ ?|eur )?-?(?:{_SPACED}|{NUMBER})(?: ?{MULTIPLIER})?(?: ?(?:{UNIT}|%))?"
REMARK = rf"(?:,? \(?{source('cell.remark')}\)?)?"
SIDE = rf"(?:{source('vat.side')}:? )?"
_BOUND = rf"(?:{source('bound.before')} ?){{0,2}}"
_FIGURE_CELL = re.compile(
    rf"[=(]? ?{SIDE}{_BOUND}{_FIGURE}\)?{REMARK}"
    rf"(?: ?(?:-|/|\.\.\.|und|bis|\()? ?{SIDE}{_BOUND}{_FIGURE}\)?{REMARK}\)?)?"
    rf"(?: {UNIT})?(?: ?(?:-|bis|{source('bound.and_more')}|(?:-|bis) ?{source('bound.open')}))?"
)
_UNIT_CELL = re.compile(rf"[\[(]?(?:in )?{UNIT}[\])]?|%")
_PLACEHOLDER = re.compile(source("cell.placeholder"))
_DECIMALS = re.compile(r"\d,[\d-]|\d ?(?:€|eur)")
_YEAR = re.compile(r"20[0-4]\d(?!\d)(?! ?[km]w)(?!,).{0,20}")
_HAS_DIGIT = re.compile(r"\d")
MAX_FIGURE_LENGTH = 70


@remembered
def is_figure(text: str) -> bool:
    """A cell that holds a number, a range or a net and gross pair, and no label."""
    if len(text) > MAX_FIGURE_LENGTH or not _HAS_DIGIT.search(text):
        return False
    return _FIGURE_CELL.fullmatch(fold(text)) is not None and not _YEAR.fullmatch(text)


@remembered
def is_price(text: str) -> bool:
    """A figure with decimals or in euros. Bounds and tier numbers seldom have either."""
    return (
        _DECIMALS.search(text.lower()) is not None and "mio" not in text.lower() and is_figure(text)
    )


@remembered
def is_unit(text: str) -> bool:
    """A cell that holds a unit alone."""
    return len(text) <= MAX_FIGURE_LENGTH and _UNIT_CELL.fullmatch(fold(text)) is not None


@remembered
def is_placeholder(text: str) -> bool:
    """A cell that stands where a figure could: a dash, or "nach Aufwand"."""
    return len(text) <= MAX_FIGURE_LENGTH and _PLACEHOLDER.fullmatch(fold(text)) is not None
