"""Reads a sigmoid formula that is printed with its figures in it."""

import re
from collections.abc import Iterator

from preisblatt.normalize.collect.figures import Seen
from preisblatt.normalize.collect.items import Item
from preisblatt.normalize.propose.sigmoid import MAX_BARE_EXPONENT, Parameter
from preisblatt.tariff import Quantity

# A turning point above this is in kWh, and one below it in kW.
MAX_CAPACITY = 100_000
_DIVISOR = re.compile(r"1 ?\+ ?[(\[] ?([a-z][a-z ]{0,20}?) ?[/:] ?$")
_NUMERATOR_END = re.compile(r"[/:] ?[(\[{] ?$")


def parameters_in_formulas(figures: list[Seen]) -> Iterator[Parameter]:
    """For "0,15 + 0,41 / [1 + (W / 7.450.000)^0,9]", however its parts were set on lines."""
    for n, turning_point in enumerate(figures):
        if turning_point.setting.printed or not _DIVISOR.search(turning_point.words):
            continue
        near = [
            f for f in figures[max(n - 4, 0) : n + 3] if _belongs(f, turning_point, figures[n - 1])
        ]
        after = [f for f in near if figures.index(f, max(n - 4, 0)) > n]
        raised = [f for f in after if f.words.rstrip(" (").endswith(("^", ")"))]
        lone = [f for f in near if _is_lone(f) and f not in after]
        exponent = next((f for f in (*raised, *lone[-1:]) if f.value <= MAX_BARE_EXPONENT), None)
        same = (
            f
            for f in near
            if f is not exponent and (f not in after or f.setting is turning_point.setting)
        )
        prices = [
            f
            for f in same
            if f.value % 1 and f not in raised and not f.words.rstrip().endswith("^")
        ]
        before = [f for f in prices if f not in after]
        is_stacked = not figures[n - 1].words.strip()
        if not (
            exponent and before and (is_stacked or _NUMERATOR_END.search(figures[n - 1].words))
        ):
            continue
        if is_stacked:
            before.sort(key=_is_lone)  # The numerator has a line of its own.
        trailing = [f for f in prices if f in after and f.words.rstrip().endswith("+")]
        constant = next(iter([*trailing, *before[-2:-1]]), None)
        quantity: Quantity = "energy" if turning_point.value > MAX_CAPACITY else "capacity"
        named = {
            "turning_point": turning_point,
            "exponent": exponent,
            "local": before[-1],
            "transport": constant,
        }
        for name, figure in named.items():
            if figure:
                yield Parameter(
                    name,
                    quantity,
                    figure.origin(),
                    Item(figure.entry, figure.unit, figure.setting, ""),
                )


def _belongs(figure: Seen, turning_point: Seen, one: Seen) -> bool:
    is_left_side = not one.words.strip() and "=" in figure.words
    return figure not in (turning_point, one) and (
        figure.setting is turning_point.setting or _is_lone(figure) or is_left_side
    )


def _is_lone(figure: Seen) -> bool:
    return figure.setting.placed.folded == figure.entry.folded
