"""Finds the counterparts in two lists whose order and length may differ."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def counterparts(
    old: Sequence[Item],
    new: Sequence[Item],
    same: Callable[[Item], Hashable],
    *alike: Callable[[Item], Hashable],
) -> Iterator[tuple[Item | None, Item | None]]:
    """Pairs in the order of `new`, then what is left of `old`. None stands for no counterpart.

    Items with equal `same` keys pair up in order. Each `alike` key then pairs what is left, but
    only where one item on each side has it, as anything more would be a guess. A key of None
    pairs nothing.
    """
    partners: dict[int, int] = {}
    for key in (same, *alike):
        olds = _grouped(old, key, partners.values())
        for name, news in _grouped(new, key, partners).items():
            if key is same or len(news) == len(olds[name]) == 1:
                partners.update(zip(news, olds[name], strict=False))
    for index, item in enumerate(new):
        yield old[partners[index]] if index in partners else None, item
    taken = set(partners.values())
    yield from ((item, None) for index, item in enumerate(old) if index not in taken)


def _grouped(
    items: Sequence[Item], key: Callable[[Item], Hashable], taken: Iterable[int]
) -> defaultdict[Hashable, list[int]]:
    groups: defaultdict[Hashable, list[int]] = defaultdict(list)
    for index in sorted(set(range(len(items))).difference(taken)):
        if (name := key(items[index])) is not None:
            groups[name].append(index)
    return groups
