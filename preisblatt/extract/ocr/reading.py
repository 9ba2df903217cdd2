"""Reads a line with one engine, and has the other read each of its figures again."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from preisblatt.extract.ocr.engines import Sign, by_ppocr, by_tesseract
from preisblatt.extract.ocr.paper import Pixels
from preisblatt.tariff import Ocr

# In pixels: the heights at which Tesseract is asked, until it agrees.
HEIGHTS = (44, 60, 34)
# As shares of the line's height: how far a word's edge may be from where the engine saw a space,
# and a gap that is a space even where it saw none.
EDGE_REACH, SURE_SPACE = 0.35, 0.3
MIN_CONFIDENCE = 0.5

_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
Gap = tuple[float, float]


class Word(NamedTuple):
    """A word, with its edges in pixels from the left of its line."""

    text: str
    x0: float
    x1: float
    ocr: Ocr | None = None
    """For a word with digits: whether the engines agree on them."""


def read_line(line: Pixels, edges: Gap, gaps: list[Gap]) -> list[Word]:
    """The words of a line, given where its ink starts and ends, and the gaps in it."""
    signs = by_ppocr(line)
    if confidence(signs) < MIN_CONFIDENCE:
        return []
    words = list(_words(signs, edges, gaps, line.shape[0]))
    figures = [n for n, word in enumerate(words) if _NUMBER.search(word.text)]
    seen = Counter(_numbers(by_tesseract(_around(line, words, figures), HEIGHTS[0])) if figures else ())
    for n in figures:
        own = Counter(_numbers(words[n].text))
        words[n] = words[n]._replace(ocr="agreed") if own <= seen else _again(line, words[n])
        seen -= own
    return words


def confidence(signs: Iterable[Sign]) -> float:
    """How sure the engine is of a line, from 0 to 1."""
    each = [sign.confidence for sign in signs if sign.text != " "]
    return sum(each) / len(each) if each else 0.0


def _numbers(text: str) -> list[str]:
    return _NUMBER.findall(text)


def _around(line: Pixels, words: list[Word], figures: list[int]) -> Pixels:
    """The part of a line with its figures, and a word on each side."""
    first, last = words[max(figures[0] - 1, 0)], words[min(figures[-1] + 1, len(words) - 1)]
    return _part(line, first.x0, last.x1)


def _part(line: Pixels, x0: float, x1: float) -> Pixels:
    room = line.shape[0] / 10
    return line[:, max(round(x0 - room), 0) : max(round(x1 + room), 1)]


def _again(line: Pixels, word: Word) -> Word:
    """A figure on which the engines differ is shown to both alone."""
    alone = _part(line, word.x0, word.x1)
    readings = []
    for height in HEIGHTS:
        readings.append(_numbers(by_tesseract(alone, height).replace(" ", "")))
        if readings[-1] == _numbers(word.text):
            return word._replace(ocr="agreed")
    text = "".join(sign.text for sign in by_ppocr(alone)).replace(" ", "")
    if _numbers(text) in readings:
        return word._replace(text=text, ocr="agreed" if _numbers(text) else None)
    return word._replace(ocr="disputed")


def _words(signs: list[Sign], edges: Gap, gaps: list[Gap], height: int) -> Iterator[Word]:
    """Words end at the ink's gaps: those where the engine saw a space, and the wide ones."""
    spaced = groupby(signs, lambda sign: sign.text == " ")
    runs = [list(run) for is_space, run in spaced if not is_space]
    firsts = {run[0] for run in runs}
    letters = [sign for run in runs for sign in run]
    text, x0 = letters[0].text, edges[0]
    for before, sign in pairwise(letters):
        reach = EDGE_REACH * height / 3 if sign in firsts else 0
        between = (g for g in gaps if before.x - reach < (g[0] + g[1]) / 2 < sign.x + reach)
        gap = max((g for g in between if g[0] > x0), key=lambda g: g[1] - g[0], default=None)
        is_wide = gap is not None and gap[1] - gap[0] > SURE_SPACE * height
        if sign in firsts or (is_wide and (before.text + sign.text).isalpha()):
            x1, start = gap or ((before.x + sign.x) / 2,) * 2
            yield Word(text, x0, x1)
            text, x0 = "", start
        text += sign.text
    yield Word(text, x0, edges[1])
