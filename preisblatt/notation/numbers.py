"""Units, and the figures that sheets print with them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from preisblatt.notation.conventions import COMMA, value_of
from preisblatt.tariff import CENT, EUROS_PER_PRICE_UNIT, ONE, Period, Quantity
from preisblatt.tariff.base import MAX_MAGNITUDE
from preisblatt.vocabulary import find, first_of, fold, remembered, says, source
from preisblatt.vocabulary.figures import MULTIPLIER, NUMBER, REMARK, SIDE, UNIT

PERIODS: tuple[Period, ...] = ("year", "month", "day", "hour", "event")
# Sheets write "1,86 ct" for ct/kWh. A figure above this many cents is an amount.
MAX_PRICE_IN_CENTS = 50
_MULTIPLIERS = {"ts": 10**3, "mi": 10**6, "mr": 10**9}
PREFIXES = {"k": 1, "m": 10**3, "g": 10**6}

FIGURE = rf"({NUMBER})(?!\d|[.,]\d)(?: ?({MULTIPLIER}))?(?: ?({UNIT}|%))?"
_UNIT = re.compile(UNIT)
# In the heading of a user's table, which may be in English. The group's name tells the quantity.
TYPED_UNIT = re.compile(
    r"(?:\bin )?(?<![^\W_])(?:(?P<kw>[kmg])(?:wh ?/ ?h|w)|(?P<kwh>[kmg])wh)(?![^\W_])"
    r"(?: ?(?:/|pro |je |per )(?:a|jahr|year)\b| p\. ?a\.)?|(?:\bin )?%",
    re.IGNORECASE,
)
LONE_UNIT = re.compile(rf"{TYPED_UNIT.pattern}|n?m[³3].*", re.IGNORECASE)
_PER_EURO = re.compile(r" ?(?:/|je |pro ) ?(?:€|eur)")
_IN_MULTIPLES = re.compile(rf"(?<![\d,] )(?<!\d)(?:({MULTIPLIER})|in 1\.?000) ?$")
_PER_MEASURE = re.compile(rf"(?:je|pro|/|jede[rs]? weitere[rsn]?) ?({source('unit.measure')})\b")
_IN_TEXT = re.compile(
    rf"(?:(?<![\w.,/])(€|eur) ?(?=\d))?(?<![\d.,])(?<![a-wyz§])(?!\d+ ?(?:€|eur) ?[\d.]+,){FIGURE}"
)
_IN_CELL = re.compile(rf"[=(+]? ?{SIDE}(?:(€|eur) ?)?(- ?)?{FIGURE}\)?{REMARK}\)?")


@dataclass(frozen=True, slots=True)
class Unit:
    """Money, a measure, or money for each measure; any of them perhaps for a period."""

    money: Decimal | None = None
    """Euros in one unit of its currency."""
    measure: Quantity | None = None
    scale: int = 1
    """kWh or kW in one unit of its measure."""
    period: Period | None = None
    percent: bool = False

    @property
    def kind(self) -> str:
        """`price` (ct/kWh), `amount` (€/a), `quantity` (kWh) or `percent`."""
        if self.money:
            return "price" if self.measure else "amount"
        return "percent" if self.percent else "quantity"

    @property
    def factor(self) -> Decimal:
        """Turns a figure into the tariff's units: ct/kWh, €/kW, €, kWh or kW."""
        if self.money and self.measure:
            factor = self.money / EUROS_PER_PRICE_UNIT[self.measure] / self.scale
            return ONE if factor == 1 else Decimal(int(factor)) if factor > 1 else factor
        return self.money or Decimal(self.scale)


@dataclass(frozen=True, slots=True)
class Figure:
    """A number with the unit that is printed beside it."""

    value: Decimal
    unit: Unit | None = None
    start: int = 0
    end: int = 0


CENTS_PER_KWH = Unit(CENT, "energy")


def parse_number(digits: str, multiplier: str | None = None) -> Decimal:
    """`1.234,56` or `12,-`, as `NUMBER` matches it, perhaps with `mio.` after it."""
    value = value_of(digits.rstrip("-"), COMMA)
    if multiplier:
        value *= _MULTIPLIERS[multiplier[:2]]
        return value.quantize(ONE) if value == int(value) else value.normalize()
    return value


@remembered
def parse_unit(folded: str) -> Unit:
    """One unit, as `UNIT` matches it."""
    if folded == "%":
        return Unit(percent=True)
    money = None
    if currency := find("unit.currency", folded):
        money = ONE if says("unit.euro", currency[0]) else CENT
    period = first_of("period", PERIODS, folded)
    if not (measure := find("unit.measure", folded)):
        return Unit(money, period=period)
    name = measure[0].replace(" ", "")
    energy = name.endswith("wh") or "stunde" in name
    return Unit(money, "energy" if energy else "capacity", PREFIXES[name[0]], period)


def units_in(folded: str) -> list[Unit]:
    """The units in a heading, those with money first. "Preis je kWh in Cent" is ct/kWh."""
    return list(_units_in(folded))


@remembered
def _units_in(folded: str) -> list[Unit]:
    units = sorted(map(_heading_unit, _UNIT.finditer(folded)), key=lambda u: not u.money)
    if (
        units
        and units[0].kind == "amount"
        and (per := _PER_MEASURE.search(_UNIT.sub(_keep_measure, folded)))
    ):
        units[0] = replace(parse_unit(per[1]), money=units[0].money, period=units[0].period)
    elif units and units[0] == Unit(CENT):
        units[0] = CENTS_PER_KWH
    return units


def per_measure(folded: str) -> Unit | None:
    """The measure in a label such as "Leistungspreis je kW"."""
    per = _PER_MEASURE.search(folded)
    return parse_unit(per[1]) if per else None


def _heading_unit(match: re.Match[str]) -> Unit:
    """Bounds may be headed "Mio. kWh" or "in 1.000 kWh"."""
    unit = parse_unit(match[0])
    multiple = _IN_MULTIPLES.search(match.string[: match.start()][-20:]) if not unit.money else None
    return (
        replace(unit, scale=unit.scale * _MULTIPLIERS[(multiple[1] or "ts")[:2]])
        if multiple
        else unit
    )


def _keep_measure(unit: re.Match[str]) -> str:
    return " " if says("unit.currency", unit[0]) else unit[0]


@remembered
def without_units(folded: str) -> str:
    """A heading's words alone."""
    return _UNIT.sub(" ", folded)


@remembered
def cell_figure(folded: str) -> Figure | None:
    """The figure of a cell that holds one and nothing else."""
    match = _IN_CELL.fullmatch(folded) if len(folded) < 80 else None
    if match is None:
        return None
    currency, minus, digits, multiplier, unit = match.groups()
    value = parse_number(digits, multiplier)
    if not is_sane(value):
        return None
    return Figure(-value if minus else value, _unit_of(value, unit or currency))


def figures_in(text: str) -> Iterator[Figure]:
    """The figures of a sentence or an equation. Dates and names such as G4 hold none."""
    lowered = text.lower()
    for match in _IN_TEXT.finditer(lowered if len(lowered) == len(text) else text):
        currency, digits, multiplier, unit = match.groups()
        value = parse_number(digits, multiplier)
        # In "/ 100 ct/€" the 100 only converts.
        if is_sane(value) and not _PER_EURO.match(lowered, match.end()):
            yield Figure(value, _unit_of(value, fold(unit or currency or "")), *match.span())


def is_sane(value: Decimal) -> bool:
    """Small enough for the tariff file under any unit's factor."""
    return value.adjusted() < MAX_MAGNITUDE - 1


def _unit_of(value: Decimal, folded: str | None) -> Unit | None:
    unit = parse_unit(folded) if folded else None
    return CENTS_PER_KWH if unit == Unit(CENT) and value < MAX_PRICE_IN_CENTS else unit
