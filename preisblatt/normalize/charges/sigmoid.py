"""Reads the parameters of the sigmoid formula. The typeset formula itself extracts as noise."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from preisblatt.extract import Paragraph
from preisblatt.normalize.account import NotUnderstoodError
from preisblatt.normalize.charges.candidate import Candidate, candidate
from preisblatt.normalize.grid import Entry
from preisblatt.normalize.items import Item
from preisblatt.normalize.numbers import Unit, figures_in, units_in
from preisblatt.normalize.setting import Setting
from preisblatt.normalize.words import first_customer, quantity_in
from preisblatt.tariff import ONE, Charge, Origin, Quantity, Sigmoid
from preisblatt.vocabulary import first_of, fold, says

PARAMETERS = ("exponent", "turning_point", "transport", "local")
MAX_EXPONENT = 100
# A legend explains a symbol within this many characters of it.
LEGEND_REACH = 60
_SYMBOL = re.compile(r"[a-z][a-z_,]{0,6}(?: [a-z]{1,3})?")


@dataclass(slots=True)
class Parameter:
    """One printed parameter."""

    name: str
    quantity: Quantity | None
    origin: Origin
    setting: Setting
    words: list[str]


def parameters_in(items: list[Item], setting: Setting) -> list[Parameter]:
    """The items that are parameters. A bare symbol is looked up in the sheet's text."""
    found = []
    for item in items:
        texts = item.texts
        name = _name(item, texts) or _name(
            item, [_explained(text, setting.sheet) for text in texts[:2]]
        )
        if name is None or item.entry.value is None:
            continue
        unit = item.unit if name != "exponent" else None
        quantity = unit.measure if unit else None
        quantity = quantity or next(
            filter(None, map(_quantity, [texts[0], *map(fold, reversed(item.heads)), texts[2]])),
            None,
        )
        origin = item.entry.origin(unit.factor if unit else ONE)
        found.append(
            Parameter(
                name, quantity, origin, setting, [item.row, item.column, item.section, item.corner]
            )
        )
    return found


def _quantity(folded: str) -> Quantity | None:
    units = [unit.measure for unit in units_in(folded) if unit.measure]
    return quantity_in(folded) or (units[0] if len(units) == 1 else None)


def _name(item: Item, texts: list[str]) -> str | None:
    """By its words, where they fit its unit: only a stamp is money, only a turning point is kWh."""
    own = item.entry.figure.unit if item.entry.figure else None
    for text in texts[:2]:
        name = first_of("sigmoid", PARAMETERS, text)
        if name == "exponent" and not own:
            return name
        if name == "turning_point" and not (own and own.money):
            return name
        if name in ("local", "transport") and item.kind in ("price", None):
            return name
    return None


def _explained(label: str, legend: str) -> str:
    """What the legend says right after a symbol, or right before it."""
    symbol = _SYMBOL.match(label)
    if (
        symbol is None
        or len(label) > 20
        or (len(label) > symbol.end() and label[symbol.end()].isalpha())
    ):
        return ""
    name = re.escape(symbol[0])
    entry = rf"(?:^|[\n,;] ?){name}(?: ?[=:-] ?| )([^\n,;=]{{5,{LEGEND_REACH}}})"
    return " ".join(re.findall(entry, legend)[:1])


def sentence_items(paragraph: Paragraph) -> Iterator[Item]:
    """Figures in lines such as "Wendepunkt Arbeit: 9.850.000 kWh"."""
    if not says("sigmoid.parameter", fold(paragraph.text)):
        return
    start = 0
    for figure in figures_in(paragraph.text):
        label = paragraph.text[start : figure.start][-LEGEND_REACH * 2 :]
        text = paragraph.text[figure.start : figure.end]
        start = figure.end
        if figure.unit or "," in text or label.rstrip().endswith(("=", ":")):
            entry = Entry(text, fold(text), paragraph.line_at(figure.start).place, figure)
            yield (
                Item(entry, figure.unit or Unit(), label)
                if figure.unit
                else Item(entry, None, label)
            )


def sigmoid_charges(parameters: list[Parameter]) -> Iterator[Candidate]:
    """A charge for each area and quantity. Raises NotUnderstoodError where one is incomplete."""
    groups: dict[tuple[str | None, Quantity], dict[str, Parameter]] = {}
    for n, parameter in enumerate(parameters):
        quantity = parameter.quantity or _neighbours_quantity(parameters, n)
        setting = parameter.setting
        area = setting.areas.first([*parameter.words, *(h.text for h in setting.placed.earlier)])
        group = groups.setdefault((area, quantity), {})
        known = group.setdefault(parameter.name, parameter)
        if _value(known) != _value(parameter):
            raise NotUnderstoodError(f"the {quantity} formula has two values for {parameter.name}")
    for (_, quantity), group in groups.items():
        if missing := [name for name in PARAMETERS if name not in group]:
            raise NotUnderstoodError(f"the {quantity} formula lacks {' and '.join(missing)}")
        numbers = {name: _value(parameter) for name, parameter in group.items()}
        if not 0 < numbers["exponent"] <= MAX_EXPONENT or numbers["turning_point"] <= 0:
            raise NotUnderstoodError(f"the {quantity} formula has an impossible parameter")
        first = group["turning_point"]
        sigmoid = Sigmoid(**numbers, origins={name: p.origin for name, p in group.items()})
        customer = first.setting.rule.customer or first_customer(*map(fold, first.words)) or "rlm"
        charge = Charge(
            customer=customer,
            quantity=quantity,
            model="sigmoid",
            sigmoid=sigmoid,
            place=first.origin.place,
        )
        found = candidate(charge, first.setting, first.words)
        found.upstream = found.upstream if found.upstream == "included" else None
        first.setting.account.reasons.append(
            f"{charge.title} is sigmoid: it names the four parameters"
        )
        yield found


def _value(parameter: Parameter) -> Decimal:
    return parameter.origin.value * parameter.origin.factor


def _neighbours_quantity(parameters: list[Parameter], n: int) -> Quantity:
    """An exponent has no unit. It belongs to the parameters of its column, row or list."""
    own = parameters[n]
    near = [
        p
        for p in (*reversed(parameters[max(n - 8, 0) : n]), *parameters[n + 1 : n + 9])
        if p.quantity
    ]
    for side in (1, 0):
        alike = {p.quantity for p in near if own.words[side] and p.words[side] == own.words[side]}
        if len(alike) == 1:
            return alike.pop() or "energy"
    if not near:
        raise NotUnderstoodError("nothing tells whether the formula prices energy or capacity")
    return near[0].quantity or "energy"
