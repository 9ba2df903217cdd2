"""Decides which tariff of the old folder a tariff of the new one is compared with."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from preisblatt.pricing import precedence
from preisblatt.tariff import Tariff


class Filed(NamedTuple):
    """A tariff, its file, and the file's path within the folder that is compared."""

    tariff: Tariff
    file: Path
    relative: Path


def predecessors(
    old: Sequence[Filed], new: Sequence[Filed]
) -> Iterator[tuple[Filed | None, Filed]]:
    """Each new tariff with the closest old one of its operator, or with None."""
    by_operator = defaultdict(list)
    for filed in old:
        by_operator[_operator(filed)].append(filed)
    for filed in new:
        yield _closest(by_operator[_operator(filed)], filed), filed


def _operator(filed: Filed) -> str | Path:
    """A tariff that names no operator is known only by its place in the folder."""
    return filed.tariff.operator.slug if filed.tariff.operator else filed.relative


def _closest(candidates: list[Filed], new: Filed) -> Filed | None:
    """The latest tariff that does not start later; of those with one start, the same status."""
    start, _ = precedence(new.tariff)

    def closeness(old: Filed) -> tuple[int, ...]:
        old_start, firmness = precedence(old.tariff)
        days_earlier = (start - old_start).days
        return (
            bool(_customers(old.tariff) & _customers(new.tariff)),
            days_earlier >= 0,
            -abs(days_earlier),
            days_earlier == 0 and old.tariff.status == new.tariff.status,
            firmness,
            old.relative == new.relative,
            len({c.key for c in old.tariff.charges} & {c.key for c in new.tariff.charges}),
        )

    return max(candidates, key=closeness, default=None)


def _customers(tariff: Tariff) -> set[str]:
    """Some operators publish one sheet for SLP and another for RLM."""
    return {charge.customer for charge in tariff.charges}
