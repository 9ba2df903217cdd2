"""Finds the parameters of the sigmoid formula: by their names, their letters, or their size."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from preisblatt.extract import Paragraph
from preisblatt.normalize.account import NotUnderstoodError, doubt
from preisblatt.normalize.arrange.grid import Entry
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.collect.items import Item, items_of
from preisblatt.normalize.propose.candidate import Candidate, candidate
from preisblatt.notation.numbers import figures_in, units_in, without_units
from preisblatt.tariff import ONE, Charge, Origin, Quantity, Sigmoid
from preisblatt.vocabulary import first_of, fold, pattern, says
from preisblatt.vocabulary.sentences import sentences
from preisblatt.vocabulary.subjects import first_customer, quantity_in

PARAMETERS = ("exponent", "turning_point", "transport", "local")
MAX_EXPONENT = 100
# Without a unit, a turning point is at least this and an exponent at most this.
MIN_TURNING_POINT, MAX_BARE_EXPONENT = 100, 5
# A legend explains a symbol within this many characters of it.
LEGEND_REACH = 60
NUMERALS = {"zwei": 2, "drei": 3, "vier": 4, "fuen": 5, "sech": 6}
_EQUATION = re.compile(r"\(\d\)")
_SYMBOL = re.compile(
    r"(?:parameter |faktor )?([a-z][a-z_,\d]{0,6}(?: [a-z]{1,3})?)\b(?! ?[a-z]{4})"
)


@dataclass(slots=True, eq=False)
class Parameter:
    """One printed parameter. A `price` is one of the two, and nothing has yet told which."""

    name: str
    quantity: Quantity | None
    origin: Origin
    item: Item


def parameters_in(setting: Setting) -> list[Parameter]:
    """The parameters in a block. Unnamed figures count where the block has the shape of a set."""
    block = setting.placed.block
    if isinstance(block, Paragraph):
        items = list(_sentence_items(block, setting))
    else:
        items = [i for grid in setting.grids for i in items_of(grid, setting, money_only=False)]
    items = [
        item for item in items if item.entry.figure and not _EQUATION.fullmatch(item.entry.text)
    ]
    named = {item: _name(item) for item in items}
    is_lettered = len(items) <= 2 * len(PARAMETERS) and all(map(_symbols, items))
    is_set = "exponent" in named.values() or is_lettered
    names = {item: name or (is_set and _shape(item)) for item, name in named.items()}
    found = [_parameter(item, name) for item, name in names.items() if name]
    kinds = {parameter.name for parameter in found}
    # Two columns of tiers may be called "Verteilnetz" and "Transportnetz" too.
    is_table = setting.printed and "exponent" not in kinds
    return [] if is_table and (len(found) > len(PARAMETERS) or "price" in kinds) else found


def _parameter(item: Item, name: str) -> Parameter:
    unit = item.unit if name != "exponent" else None
    texts = [item.row, *reversed(item.heads), item.section]
    named = [unit.measure if unit else None, *map(_quantity, map(fold, texts))]
    quantity = next(filter(None, named), None)
    return Parameter(name, quantity, item.entry.origin(unit.factor if unit else ONE), item)


def _quantity(folded: str) -> Quantity | None:
    units = [unit.measure for unit in units_in(folded) if unit.measure]
    return quantity_in(folded) or (units[0] if len(units) == 1 else None)


def _symbols(item: Item) -> list[str]:
    """The letters that a figure's row or column calls it by."""
    texts = (without_units(fold(text)).strip(" =:;,[]()") for text in (item.row, *item.heads[-1:]))
    matches = (_SYMBOL.match(text) for text in texts)
    return [m[1] for m in matches if m and not quantity_in(m[1]) and len(m[1].split()[0]) < 6]


def _name(item: Item) -> str | None:
    """By its words or by the legend, where they fit its unit: only a stamp is money."""
    own = item.entry.figure.unit if item.entry.figure else None
    legend = (_explained(symbol, item.setting.sheet.text) for symbol in _symbols(item))
    for text in (fold(item.row), fold(" ".join(item.heads)), *legend):
        name = first_of("sigmoid", PARAMETERS, text)
        if name == "exponent" and not own:
            return name
        if name == "turning_point" and not (own and own.money):
            return name
        if name in ("local", "transport") and item.kind in ("price", None):
            return name
    return None


def _shape(item: Item) -> str | None:
    """The turning point is the large figure, and the exponent has no unit."""
    value = item.entry.value or 0
    if item.kind == "price":
        return "price"
    if item.kind in ("quantity", None) and value >= MIN_TURNING_POINT:
        return None if says("sigmoid.variable", item.texts[0]) else "turning_point"
    is_bare = not (item.entry.figure and item.entry.figure.unit) and item.kind != "amount"
    return "exponent" if is_bare and value <= MAX_BARE_EXPONENT and "," in item.entry.text else None


def _explained(symbol: str, legend: str) -> str:
    entry = rf"(?:^|[\n,;] ?){re.escape(symbol)}(?: ?[=:-] ?| )([^\n,;=]{{5,{LEGEND_REACH}}})"
    return " ".join(re.findall(entry, legend)[:1])


def _sentence_items(paragraph: Paragraph, setting: Setting) -> Iterator[Item]:
    """Figures in lines such as "Wendepunkt Arbeit: 9.850.000 kWh" or "B = 9.850.000 kWh"."""
    is_named = says("sigmoid.parameter", setting.placed.folded)
    start = 0
    for figure in figures_in(paragraph.text) if is_named or "=" in paragraph.text else ():
        label = paragraph.text[start : figure.start][-LEGEND_REACH * 2 :].strip()
        text = paragraph.text[figure.start : figure.end]
        if (figure.unit or "," in text or label.endswith(("=", ":"))) and (
            is_named or "=" in label
        ):
            entry = Entry(text, fold(text), paragraph.line_at(figure.start).place, figure)
            yield Item(entry, figure.unit, setting, label)
            start = figure.end


def sigmoid_charges(parameters: list[Parameter]) -> Iterator[Candidate]:
    """A charge for each area and quantity. Raises NotUnderstoodError where one is incomplete."""
    groups: dict[tuple[str | None, Quantity], list[Parameter]] = {}
    for n, parameter in enumerate(parameters):
        item = parameter.item
        headings = (heading.text for heading in item.setting.placed.earlier)
        area = item.setting.sheet.areas.first([item.row, item.column, item.section, *headings])
        parameter.quantity = parameter.quantity or _neighbours_quantity(parameters, n)
        group = groups.setdefault((area, parameter.quantity), [])
        if all((p.name, p.origin.value) != (parameter.name, parameter.origin.value) for p in group):
            group.append(parameter)
    for (_, quantity), group in groups.items():
        yield _charge(quantity, group)


def _charge(quantity: Quantity, group: list[Parameter]) -> Candidate:
    prices = [p for p in group if p.name in ("price", "local", "transport")]
    named = {p.name: p for p in group if p not in prices}
    if len(prices) != 2 or len(named) != 2 or len(group) != len(PARAMETERS):
        found = ", ".join(p.origin.text for p in group)
        raise NotUnderstoodError(f"the {quantity} formula needs four parameters, and has {found}")
    damped = [p for p in prices if _is_numerator(p.item)]
    local = [p for p in prices if p.name == "local"] or [p for p in prices if p.name == "price"]
    told = damped if len(damped) == 1 else local
    named["local"] = max(told or prices, key=lambda p: p.origin.value)
    named["transport"] = next(p for p in prices if p is not named["local"])
    numbers = {name: p.origin.value * p.origin.factor for name, p in named.items()}
    if not 0 < numbers["exponent"] <= MAX_EXPONENT or numbers["turning_point"] <= 0:
        raise NotUnderstoodError(f"the {quantity} formula has an impossible parameter")
    item = named["turning_point"].item
    setting, words = item.setting, [item.row, item.column, item.section, item.corner]
    sigmoid = Sigmoid(**numbers, origins={name: p.origin for name, p in named.items()})
    sigmoid.decimals = _decimals(setting.sheet.text, quantity)
    customer = setting.rule.customer or first_customer(*map(fold, words)) or "rlm"
    charge = Charge(customer=customer, quantity=quantity, model="sigmoid", sigmoid=sigmoid)
    charge.place = item.entry.place
    proposal = candidate(charge, setting, words, "the reader of formulas")
    proposal.upstream = proposal.upstream if proposal.upstream == "included" else None
    proposal.why = "it gives the four parameters"
    if len(told) != 1:
        origins = sigmoid.origins | {
            "local": named["transport"].origin,
            "transport": named["local"].origin,
        }
        swapped = {"local": sigmoid.transport, "transport": sigmoid.local, "origins": origins}
        proposal.alternative = charge.model_copy(
            update={"sigmoid": sigmoid.model_copy(update=swapped)}
        )
        message = f"{charge.title}: nothing tells which of the formula's two prices is constant."
        proposal.assumption = doubt("model_assumed", message, charge.place)
    return proposal


def _is_numerator(item: Item) -> bool:
    """In the printed formula, the price that falls with the quantity stands over "1 + ..."."""
    over = (rf"\b{re.escape(symbol)} ?[/:] ?[(\[{{] ?1 ?\+" for symbol in _symbols(item))
    return any(re.search(fraction, item.setting.sheet.text) for fraction in over)


def _decimals(text: str, quantity: Quantity) -> int | None:
    """To how many decimals the sheet says that it rounds the formula's price."""
    for line in (line for line in text.split("\n") if says("sigmoid.decimals", line)):
        for _, sentence in sentences(line):
            found = list(pattern("sigmoid.decimals").finditer(sentence))
            if not says("sigmoid.unit_price", sentence) or says("sigmoid.shown_only", sentence):
                continue
            for start, match in zip([0, *(m.end() for m in found)], found, strict=False):
                words = sentence[start : match.start()]
                if quantity_in(words) in (None, quantity) and says("sigmoid.unit_price", words):
                    return NUMERALS.get(match[0][:4]) or int(match[0][0])
    return None


def _neighbours_quantity(parameters: list[Parameter], n: int) -> Quantity:
    """An exponent has no unit. It belongs to the parameters of its column, row or list."""
    own = parameters[n].item
    last = [p.quantity for p in parameters[max(n - 4, 0) : n]]
    if len(set(last)) == 2 and last[:2] == last[2:] and last[0]:
        return last[0]  # Energy and capacity take turns.
    around = (*reversed(parameters[max(n - 8, 0) : n]), *parameters[n + 1 : n + 9])
    near = [p for p in around if p.quantity]
    for side in ("lane", "line"):
        alike = {p.quantity for p in near if getattr(p.item, side) == (getattr(own, side) or 0)}
        if len(alike) == 1:
            return alike.pop() or "energy"
    if not near:
        raise NotUnderstoodError("nothing tells whether the formula prices energy or capacity")
    return near[0].quantity or "energy"
