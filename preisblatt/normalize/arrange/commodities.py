"""Finds the parts of a document that price electricity, water or heat."""

from preisblatt.extract import Table
from preisblatt.normalize.arrange.outline import Placed
from preisblatt.vocabulary import fold, says

MAX_TITLE_LENGTH = 90


def other_commodities(blocks: list[Placed]) -> list[Placed]:
    """The blocks from a title that names another commodity up to the next one that names gas."""
    other: list[Placed] = []
    is_other = has_gas_part = False
    for placed in blocks:
        title = placed.folded if placed.heading and len(placed.folded) < MAX_TITLE_LENGTH else ""
        title = "" if says("operator.legal_form_word", title) else title
        gas, rest = says("topic.gas", title), says("topic.electricity", title)
        if gas != rest:
            has_gas_part, is_other = has_gas_part or gas, rest
        elif gas:
            is_other = False
        if is_other or _has_voltages(placed):
            other.append(placed)
    return other if has_gas_part else []


def _has_voltages(placed: Placed) -> bool:
    rows = placed.block.rows if isinstance(placed.block, Table) else []
    return any(says("topic.voltage", fold(row[0].text)) for row in rows)
