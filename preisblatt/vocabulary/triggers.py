"""Tells from a pattern which plain words a text must hold before a search is worth its time.

`re` tries every alternative at every position, which costs many times what `in` does.
"""

from itertools import groupby
from re import _parser  # type: ignore[attr-defined]
from typing import Any

# Every text holds the empty word.
ALWAYS = ("",)
_INNER = {"SUBPATTERN": 3, "ASSERT": 1}


def triggers(pattern: str) -> tuple[str, ...]:
    """Words of which each text with a match holds at least one."""
    words = set(_of_sequence(_parser.parse(pattern)))
    return tuple(sorted(w for w in words if not any(other in w for other in words - {w})))


def _of_sequence(items: Any) -> tuple[str, ...]:
    """All parts of a sequence must match, so the part with the longest words speaks for it."""
    options: list[tuple[str, ...]] = [ALWAYS]
    for is_literal, run in groupby(items, lambda item: str(item[0]) == "LITERAL"):
        if is_literal:
            options.append(("".join(chr(code) for _, code in run),))
        else:
            options += (_of_part(str(kind), content) for kind, content in run)
    return max(options, key=lambda words: min(map(len, words)))


def _of_part(kind: str, content: Any) -> tuple[str, ...]:
    if kind == "BRANCH":
        return tuple(word for branch in content[1] for word in _of_sequence(branch))
    if kind == "MAX_REPEAT" and content[0]:
        return _of_sequence(content[2])
    ignores_case = kind == "SUBPATTERN" and content[1]
    return _of_sequence(content[_INNER[kind]]) if kind in _INNER and not ignores_case else ALWAYS
