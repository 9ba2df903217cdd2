"""Finds where each name in a line starts and ends.

A name grows from a legal form or a word such as "Stadtwerke" until it meets something that is
known to be no name: the end of its line or cell, an article, an address, or the sheet's own words.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from preisblatt.normalize.identify.operator.words import (
    ends_a_sentence,
    is_a,
    is_foreign,
    legal_forms,
    own_words,
)

MAX_WORDS_BEFORE, MAX_WORDS_AFTER = 11, 6
# A link such as "und" is inside a name if a word of the trade stands at most so far before it.
LINK_REACH = 4
_WORD = re.compile(r"\S+")
_BARS = frozenset("|·•/\\~*©–—=>■▪")
_JOINTS = frozenset("-&+")
_POSTCODE = re.compile(r"(?:D-)?\d{5}")
_QUOTES = tuple('„"“[')


class Name(NamedTuple):
    """A name's offsets in its line."""

    start: int
    end: int
    is_formal: bool
    """It has a legal form."""
    is_set_off: bool
    """Something other than the sheet's own words shows where it starts."""


class Line:
    """A passage as words."""

    def __init__(self, text: str, *, is_prose: bool = False) -> None:
        found = list(_WORD.finditer(text))
        self.text, self.is_prose = text, is_prose
        self.words = [word[0] for word in found]
        self.starts = [word.start() for word in found]

    def names(self, *, is_labelled: bool = False) -> list[Name]:
        """The names. One that may go on after its legal form comes twice."""
        taken: set[int] = set()
        return [*self._formal(taken), *self._informal(taken, is_labelled=is_labelled)]

    def tail(self) -> str:
        """The last words, as far back as they could be a name."""
        return self.text[self.starts[self._left_edge(len(self.words) - 1, 0)] :]

    def _formal(self, taken: set[int]) -> Iterator[Name]:
        floor = 0
        for form in legal_forms(self.text):
            at, last = (bisect_right(self.starts, x) - 1 for x in (form.start(), form.end() - 1))
            first, floor = self._left_edge(at, floor), last + 1
            if at not in taken and self.starts[first] < form.start():
                name = self._name(first, last, is_formal=True)._replace(end=form.end())
                end = self._end_after_form(last)
                yield from [name, *[self._name(first, end, is_formal=True)] * (end > last)]
                taken.update(range(first, end + 1))

    def _informal(self, taken: set[int], *, is_labelled: bool) -> Iterator[Name]:
        for at in (at for at in range(len(self.words)) if at not in taken):
            if self._is_anchor(at) or (is_labelled and not at):
                floor = max((n + 1 for n in taken if n < at), default=0)
                first, last = self._left_edge(at, floor), self._right_edge(at)
                if taken.isdisjoint(range(first, last + 1)) and (last > first or is_labelled):
                    taken.update(range(first, last + 1))
                    yield self._name(first, last, is_formal=False)

    def _is_anchor(self, at: int) -> bool:
        word = self.words[at]
        is_first = not self.is_prose and (not at or self.words[at - 1][-1] == ":")
        return not word.islower() and (
            is_a("trade", word) or (is_first and is_a("municipality", word))
        )

    def _name(self, first: int, last: int, *, is_formal: bool) -> Name:
        stop = self.words[first - 1] if first else ":"
        end = self.starts[last] + len(self.words[last])
        return Name(self.starts[first], end, is_formal, stop[-1] in ":," or not is_foreign(stop))

    def _left_edge(self, at: int, floor: int) -> int:
        words, first = self.words, at
        while first > max(floor, at - MAX_WORDS_BEFORE) and self._goes_left(first - 1, at, floor):
            first -= 1
        while first < at and (is_a("function", words[first]) or words[first] in _JOINTS):
            first += 1
        stop = words[first - 1] if first else ":"
        # A postcode has its town after it, and a title its commodity.
        is_title = (is_a("no_name", stop) and stop[-1] not in ":,") or is_a("preposition", stop)
        is_theirs = _POSTCODE.fullmatch(stop) or (is_title and is_a("commodity", words[first]))
        return first + bool(is_theirs and first < at - 1)

    def _goes_left(self, n: int, at: int, floor: int) -> bool:
        word = self.words[n]
        is_opened = self.words[n + 1].startswith(_QUOTES) or _is_left_open(self.words[n + 1])
        if is_opened or word in _BARS or is_foreign(word) or ends_a_sentence(word):
            return False
        if len(word) > 3 and word.lower() in map(str.lower, self.words[n + 2 : at + 1]):
            return False  # A logo repeats the name beside it.
        if word == "-" or _ends_in_a_comma(word):
            return self._crosses(n, at, floor)
        if word[-1] in ')"“':
            return word[0] == "("
        if is_a("function", word):
            return n > floor and self._links(n)
        return not (self.is_prose and word.islower() and is_a("adjective", word))

    def _links(self, n: int) -> bool:
        """A small word inside a name: "Neustadt an der Orla", "Betriebe der Stadt X"."""
        before, word, after = [*self.words[n - 1 : n + 2], "", ""][:3] if n else ("", "", "")
        if is_a("article", word) and is_a("link", before):
            return self._links(n - 1)
        if not (before and after) or is_foreign(before) or before[-1] in ",:":
            return False
        if not is_a("link", word):
            is_company = is_a("trade", before) or before == "Gesellschaft"
            return is_company and (is_a("municipality", after) or not is_a("article", word))
        if before[-1] == "-" and before[0].isupper():
            return True
        is_verb = self.is_prose and before.islower() and before[-1] != "-"
        near = self.words[max(n - LINK_REACH, 0) : n]
        is_in_name = not self.is_prose or any(is_a("trade", w) or is_a("general", w) for w in near)
        is_small = word.islower() or self.text.isupper() or before.isupper()
        return is_in_name and is_small and not (is_verb or is_a("function", before))

    def _crosses(self, n: int, at: int, floor: int) -> bool:
        """A dash or comma parts a name from its address, but some names hold one."""
        is_dash, rest = self.words[n] == "-", self.words[n + 1 : at + 1]
        before = self.words[floor : n if is_dash else n + 1][::-1]
        piece = before[:1] + list(takewhile(_is_plain, before[1:]))
        stop = before[len(piece)] if len(before) > len(piece) else ":"
        if not piece or is_foreign(piece[0]) or (is_foreign(stop) and stop[-1] != ":"):
            return False
        is_brand = len(piece) == 1 and not is_a("commodity", piece[0])
        is_brand = is_brand and (piece[0].isupper() or not is_a("starter", rest[0]))
        has_trade = any(is_a("trade", word) for word in piece)
        is_partial = not own_words(" ".join(rest)) or (has_trade and not is_a("starter", rest[0]))
        if self.is_prose:
            return is_dash and (is_partial or (is_brand and is_a("article", stop)))
        return is_partial or (is_brand and (is_dash or piece[0].isupper()))

    def _end_after_form(self, at: int) -> int:
        """On a line of its own, only a rest that is all name belongs to the name."""
        following = self.words[at + 1 : at + 2]
        if self.words[at][-1] == "." or not following or not following[0][0].isupper():
            return at
        last = self._right_edge(at, after_form=True)
        if legal_forms(" ".join(["", *self.words[at + 1 : last + 1]])):
            return at
        stop = self.words[last + 1] if last + 1 < len(self.words) else "|"
        return (
            last
            if self.is_prose or stop in _BARS or stop == "-" or _is_last(self.words[last])
            else at
        )

    def _right_edge(self, at: int, *, after_form: bool = False) -> int:
        words, last = self.words, at
        limit = min(len(words) - 1, at + MAX_WORDS_AFTER)
        while last < limit and not _is_last(words[last]):
            if not (after_form if words[last + 1] == "-" else self._goes_right(last + 1)):
                break
            last += 1
        while last > at and (is_a("function", words[last]) or words[last] in _JOINTS):
            last -= 1
        return last

    def _goes_right(self, n: int) -> bool:
        word = self.words[n]
        if is_a("commodity", word) and is_a("starter", self.words[n - 1]):
            return n + 1 < len(self.words) and self._goes_right(n + 1)
        if word in _BARS or is_foreign(word) or is_a("no_extension", word) or self._is_street(n):
            return False
        if word.startswith(("(", *_QUOTES)):
            return word[-1] == ")" and word[1:-1].istitle()
        if not is_a("function", word):
            return not word.islower() or word[-1] in ".-"
        ahead = [other for other in self.words[n + 1 : n + 3] if not is_a("article", other)]
        is_name = bool(ahead) and ahead[0][0].isupper() and not is_foreign(ahead[0])
        is_place = any(is_a("place_link", other) for other in self.words[n - 1 : n + 1])
        is_bound = (
            is_place or self.words[n - 1][-1] == "-" or is_a("municipality", "".join(ahead[:1]))
        )
        return is_name and (is_bound or not self.is_prose) and self._links(n)

    def _is_street(self, n: int) -> bool:
        """A street's name has a number after it: "Werkweg 3", "Lange Straße 3", "Am Anger 3"."""
        street = list(takewhile(lambda word: not word[0].isdigit(), self.words[n : n + 4]))
        if len(street) in (0, len(self.words[n : n + 4])):
            return False
        if len(street) == 1:
            return is_a("street", street[0])
        return (len(street) == 2 and is_a("bare_street", street[1])) or (
            street[0].istitle() and is_a("link", street[0])
        )


def _is_plain(word: str) -> bool:
    is_edge = word in _BARS or word == "-" or word[-1] in ",:"
    return not (is_edge or is_foreign(word) or is_a("function", word))


def _is_left_open(word: str) -> bool:
    return word[0] == "(" and word[-1] != ")"


def _ends_in_a_comma(word: str) -> bool:
    return word[-1] == "," and word[-2:] != "-,"


def _is_last(word: str) -> bool:
    return ends_a_sentence(word) or word[-1] in ')"“' or _ends_in_a_comma(word)
