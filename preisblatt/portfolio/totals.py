"""Finds the rows that sum up other rows, and so are no delivery points."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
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
        *accumulate(ZERO if labels.get(n) == "total" else a for n, a in enumerate(amounts)),
    ]
    found: dict[int, Finding] = {}
    since, counted = 0, ZERO
    for index, label in labels.items():
        own, above = amounts[index], index - len(found)
        groups = [(sums[index] - sums[since], index - since), (sums[index] - counted, above)]
        if label == "total":
            groups.append((sums[-1] - counted, len(rows)))  # It may stand on top.
        is_described = any(text_of(rows[index][column]) for column in describing)
        fewest = 1 if label == "total" and not is_described else 2
        adds_up = own and any(n >= fewest and abs(own - s) <= n * ROUNDING for s, n in groups)
        if adds_up and (label == "total" or not is_described):
            found[index] = "total" if label else "unproven"
        elif label == "total":
            found[index] = "namesake" if is_described else "unproven"
        if index in found:
            since, counted = index + 1, counted + (ZERO if label == "total" else own)
    return found


def _suspects(rows: Sequence[Row]) -> Iterator[tuple[int, str | None]]:
    """Rows whose first text is a label, and rows of numbers that lack what most rows have."""
    sample = sorted(map(filled, rows[:: len(rows) // 1000 + 1]))
    usual = sample[len(sample) // 2] if sample else 0
    for index, row in enumerate(rows):
        if not row or is_blank(row[0]) or not (first := str(row[0]).strip())[0].isdigit():
            texts = [text for cell in row if (text := text_of(cell)) and not text[0].isdigit()]
            is_sparse = filled(row) < usual
            label = next(filter(None, map(_label, texts if is_sparse else texts[:1])), None)
            if label or (is_sparse and not texts):
                yield index, label
        elif first.isdigit() and len(row) > 1 and isinstance(row[1], str):
            label = _label(row[1].strip())  # After a running number.
            if label and filled(row) <= usual:
                yield index, label


@lru_cache(maxsize=4096)
def _label(text: str) -> str | None:
    if len(text) > MAX_LABEL_LENGTH:
        return None
    words = folded(text)
    return next((n for n in ("total", "perhaps_total") if sign("cells", n).fullmatch(words)), None)


def _amount(energy: Callable[[Row], Decimal | None], row: Row) -> Decimal:
    try:
        return energy(row) or ZERO
    except CalculationError:
        return ZERO
