"""Reads a line with one engine, and has the other read each of its figures again."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from preisblatt.extract.ocr.engines import Sign, by_ppocr, by_tesseract
from preisblatt.extract.ocr.paper import Pixels
from preisblatt.extract.ocr.spelling import mended
from preisblatt.tariff import Ocr

# Tesseract loses commas and digits in narrow type, so a figure is widened until it agrees.
STRETCHES = (1, 1.3, 1.7, 0.85)
# As shares of the line's height: how far a word's edge may be from where the engine saw a space,
# and a gap that is a space even where it saw none, if it is also wide among the line's gaps.
EDGE_REACH, SURE_SPACE, WIDE_GAP = 0.12, 0.17, 2.5
# From 0 to 1: below the first, ink is no text. Below the second, Tesseract is asked too.
MIN_CONFIDENCE, SURE = 0.5, 0.85

_UNPARTED = re.compile(r"[\d.,][\d.,]|[a-z][lt]|.[.,:;)\]/]|[(\[/].")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
_MARRED_PRICE = re.compile(r"\d[\d.]*, ?\d{2,5}\.?")
_LOST_COMMA = re.compile(r"\d+\.(?:\d\d|\d{4})")
# A rule under a cell may take the tail of its comma.
_CUT_COMMA = re.compile(r"0\.\d{2,4}|\d{2,}\.\d\d")
Gap = tuple[float, float]


class Word(NamedTuple):
    """A word, with its edges in pixels from the left of its line."""

    text: str
    x0: float
    x1: float
    ocr: Ocr | None = None
    """For a word with digits: whether the engines agree on them."""
    is_guess: bool = False
    """Neither engine is sure of its letters."""


def read_line(line: Pixels, edges: Gap, gaps: list[Gap], *, are_spaces: bool = False) -> list[Word]:
    """The words of a line, given where its ink starts and ends, and the gaps or spaces in it."""
    signs = by_ppocr(line)
    if confidence(signs) < MIN_CONFIDENCE:
        text, sureness = by_tesseract(line)
        is_kept = text and (sureness >= SURE or (signs and _NUMBER.fullmatch(text)))
        word = Word(mended(text), *edges, "disputed" if _NUMBER.search(text) else None)
        return [word] if is_kept and word.text else []
    parted = _between(signs, edges, gaps) if are_spaces else _words(signs, edges, gaps, len(line))
    words = [_spelt(line, *found) for found in parted]
    if _MARRED_PRICE.fullmatch(" ".join(word.text for word in words)):
        words = [Word("".join(word.text for word in words).rstrip("."), *edges)]
    figures = [n for n, word in enumerate(words) if _NUMBER.search(word.text)]
    second = by_tesseract(_around(line, words, figures))[0] if figures else ""
    seen = Counter(_numbers(second))
    for n in figures:
        own = Counter(_numbers(words[n].text))
        words[n] = words[n]._replace(ocr="agreed") if own <= seen else _again(line, words[n])
        seen -= own
    if len(words) == 1 and _CUT_COMMA.fullmatch(words[0].text):
        words = [words[0]._replace(text=words[0].text.replace(".", ","))]
    for n, (word, unit) in enumerate(pairwise(words)):
        if _LOST_COMMA.fullmatch(word.text) and unit.text.lower().startswith(("€", "eur", "ct")):
            words[n] = word._replace(text=word.text.replace(".", ","))
    return words


def confidence(signs: Iterable[Sign]) -> float:
    """How sure the engine is of a line, from 0 to 1."""
    each = [sign.confidence for sign in signs if sign.text != " "]
    return sum(each) / len(each) if each else 0.0


def _numbers(text: str) -> list[str]:
    return _NUMBER.findall(text)


def _spelt(line: Pixels, word: Word, sureness: float) -> Word:
    """Tesseract knows German words, so it reads those again of which PP-OCR is not sure."""
    if sureness < SURE and len(word.text) > 3 and not _NUMBER.search(word.text):
        text, second = by_tesseract(_part(line, word.x0, word.x1))
        is_alike = abs(len(text) - len(word.text)) < 2 and not _NUMBER.search(text)
        word = word._replace(text=text) if is_alike and second >= SURE else word
        word = word._replace(is_guess=max(sureness, second) < MIN_CONFIDENCE and text != word.text)
    return word._replace(text=mended(word.text))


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
    for stretch in STRETCHES:
        readings.append(_numbers(mended(by_tesseract(alone, stretch)[0].replace(" ", ""))))
        if readings[-1] == _numbers(word.text):
            return word._replace(ocr="agreed")
    # Tesseract takes the G of a meter size for a 6.
    sized = (f"(?:6 ?)?{n}" if f"G{n}" in word.text else n for n in _numbers(word.text))
    wanted = re.compile(" ".join(sized).replace(".", r"\."))
    if any(wanted.fullmatch(" ".join(found)) for found in readings):
        return word._replace(ocr="agreed")
    text = mended("".join(sign.text for sign in by_ppocr(alone)).replace(" ", ""))
    if text and _numbers(text) in readings:
        return word._replace(text=text, ocr="agreed" if _numbers(text) else None)
    return word._replace(ocr="disputed")


def _words(
    signs: list[Sign], edges: Gap, gaps: list[Gap], height: int
) -> Iterator[tuple[Word, float]]:
    """Each word, with the confidence of its least certain character."""
    spaced = groupby(signs, lambda sign: sign.text == " ")
    runs = [list(run) for is_space, run in spaced if not is_space]
    firsts = {run[0] for run in runs}
    letters = [sign for run in runs for sign in run]
    usual = median([x1 - x0 for x0, x1 in gaps]) if len(gaps) > 4 else 0
    wide = max(SURE_SPACE * height, min(WIDE_GAP * usual, 0.4 * height))
    word, x0 = letters[:1], edges[0]
    for before, sign in pairwise(letters):
        reach = EDGE_REACH * height if sign in firsts else 0
        between = (g for g in gaps if before.x - reach < (g[0] + g[1]) / 2 < sign.x + reach)
        gap = max((g for g in between if g[0] > x0), key=lambda g: g[1] - g[0], default=None)
        is_wide = gap is not None and gap[1] - gap[0] > wide
        is_wider = gap is not None and gap[1] - gap[0] > 1.6 * wide and before.text in ",:"
        if (
            sign in firsts
            or is_wider
            or (is_wide and not _UNPARTED.fullmatch(before.text + sign.text))
        ):
            x1, start = gap or ((before.x + sign.x) / 2,) * 2
            yield _word(word, x0, x1)
            word, x0 = [], start
        word.append(sign)
    yield _word(word, x0, edges[1])


def _between(signs: list[Sign], edges: Gap, spaces: list[Gap]) -> Iterator[tuple[Word, float]]:
    middles = [(x0 + x1) / 2 for x0, x1 in spaces]
    starts, ends = [edges[0], *(x1 for _, x1 in spaces)], [*(x0 for x0, _ in spaces), edges[1]]
    letters = (sign for sign in signs if sign.text != " ")
    for n, word in groupby(letters, lambda sign: bisect(middles, sign.x)):
        yield _word(list(word), starts[n], ends[n])


def _word(signs: list[Sign], x0: float, x1: float) -> tuple[Word, float]:
    return Word("".join(s.text for s in signs), x0, x1), min(s.confidence for s in signs)
