"""Finds the rows that sum up other rows, and so are no delivery points."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate
from typing import Literal

from preisblatt.errors import CalculationError
from preisblatt.portfolio.points import Row, filled, is_blank, text_of
from preisblatt.portfolio.synonyms import folded, sign
from preisblatt.tariff import ZERO

Finding = Literal["total", "unproven", "namesake"]
"""Labelled and adding up; only one of the two; or labelled, but described like a point."""

# No label of a total is longer.
MAX_LABEL_LENGTH = 80
# kWh. A total of quantities that are shown rounded may be off by this much for each row.
ROUNDING = Decimal("0.5")
# So many rows tell how many cells a point usually fills.
SAMPLED_ROWS = 1000
# The lists of `signs.toml`, surest first.
_FIRM = ("sum", "total")
_LABELS = (*_FIRM, "perhaps_total")


def total_rows(
    rows: Sequence[Row], energy: Callable[[Row], Decimal | None], describing: Sequence[int]
) -> dict[int, Finding]:
    """By index. `describing` are the columns, such as the meter's, that a total leaves empty."""
    labels = dict(_suspects(rows))
    if not labels:
        return {}
    amounts = [_amount(energy, row) for row in rows]
    sums = [
        ZERO,
        *accumulate(ZERO if labels.get(n) in _FIRM else a for n, a in enumerate(amounts)),
    ]
    found: dict[int, Finding] = {}
    since, counted = 0, ZERO
    for index, label in labels.items():
        own, above = amounts[index], index - len(found)
        is_firm = label in _FIRM
        groups = [(sums[index] - sums[since], index - since), (sums[index] - counted, above)]
        if is_firm:
            groups.append((sums[-1] - counted, len(rows) - 1))  # It may stand on top.
        is_described = any(text_of(rows[index][column]) for column in describing)
        fewest = 1 if is_firm and not is_described else 2
        adds_up = own and any(n >= fewest and abs(own - s) <= n * ROUNDING for s, n in groups)
        if adds_up and (is_firm or not is_described):
            found[index] = "total" if label else "unproven"
        elif is_firm:
            found[index] = "namesake" if is_described and label != "sum" else "unproven"
        if index in found:
            since, counted = index + 1, counted + (ZERO if is_firm else own)
    return found


def _suspects(rows: Sequence[Row]) -> Iterator[tuple[int, str | None]]:
    """Rows with a label, and rows of mere numbers that lack what most rows have."""
    texts = {cell for row in rows for cell in row if isinstance(cell, str)}
    labels = {text: label for text in texts if (label := _label(text.strip()))}
    sample = sorted(map(filled, rows[:: len(rows) // SAMPLED_ROWS + 1]))
    usual = sample[len(sample) // 2] if sample else 0
    for index, row in enumerate(rows):
        found = [labels[c] for c in row if isinstance(c, str) and c in labels] if labels else []
        if not found and not (row and is_blank(row[0])):
            continue
        words = [text for cell in row if (text := text_of(cell)) and not text[0].isdigit()]
        is_sparse = filled(row) < usual
        if not found:
            if is_sparse and not words:
                yield index, None
        elif "sum" in found or is_sparse or _label(words[0]):
            yield index, min(found, key=_LABELS.index)
        else:
            yield index, "perhaps_total"  # "Gesamt" may be a value of some column.


def _label(text: str) -> str | None:
    if not text or text[0].isdigit() or len(text) > MAX_LABEL_LENGTH:
        return None
    words = folded(text)
    return next((name for name in _LABELS if sign("cells", name).fullmatch(words)), None)


def _amount(energy: Callable[[Row], Decimal | None], row: Row) -> Decimal:
    try:
        return energy(row) or ZERO
    except CalculationError:
        return ZERO
