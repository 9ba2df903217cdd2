"""Finds the words that a font's map garbles, and mends those that need no OCR."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from preisblatt.extract.layout import Box
from preisblatt.extract.layout.geometry import box_of
from preisblatt.extract.pdf.ink import SLANTED, UNDECODABLE, Glyphs, Ink
from preisblatt.extract.pdf.pdfminer import read_characters
from preisblatt.extract.pdf.suspects import Shelves

# In em: glyphs this near to each other are one word.
TOUCHING = 0.15
# Calibri's ligatures, where their glyph numbers were taken for characters.
_LIGATURES = str.maketrans({"Ɵ": "ti", "Ʃ": "tt", "ƫ": "tti", "Ō": "ft", "ƞ": "tf"})
_NO_CHARACTER = rf"[{UNDECODABLE}\ue000-\uf8ff\x80-\x9f]"
# Letters and signs that another encoding makes of umlauts and ligatures.
_FOREIGN = r"[¸‰ˆƒ÷‹ÃÂ¤¦¨¯\u0100-\u02ff]"
_GARBLED = re.compile(rf"{_NO_CHARACTER}.|.{_NO_CHARACTER}|{_FOREIGN}[a-z]{{2}}|[A-Za-z]{_FOREIGN}")
_ODD = re.compile(f"{_NO_CHARACTER}|{_FOREIGN}")
_LOST = re.compile(rf"{UNDECODABLE}{{3}}|{UNDECODABLE}[.,]?\d|\d[.,]?{UNDECODABLE}")
_BULLETS = "\uf0a7\uf0b7\uf0d8"


class Word(NamedTuple):
    """Some neighbours among a page's glyphs."""

    indices: range
    box: Box


def garbled_words(ink: Ink) -> list[Word]:
    """The words that hold a glyph without a character.

    A lone one is a bullet or a bracket, unless words or digits of the page are lost too.
    """
    if not _ODD.search("".join([glyphs.text for glyphs in ink.glyphs])):
        return []
    ink.glyphs = [glyphs._replace(text=glyphs.text.translate(_LIGATURES)) for glyphs in ink.glyphs]
    found, lone, is_lost = list[Word](), list[Word](), False
    for indices in _words(ink.glyphs):
        parts = ink.glyphs[indices.start : indices.stop]
        text = "".join(glyphs.text for glyphs in parts if not glyphs.symbols).lstrip(_BULLETS)
        if (text == UNDECODABLE or _GARBLED.search(text)) and parts[0].turns != SLANTED:
            word = Word(indices, box_of([glyphs.box for glyphs in parts]))
            (lone if text == UNDECODABLE else found).append(word)
            is_lost |= _LOST.search(text) is not None
    return found + lone * is_lost


def spelt_by_pdfminer(ink: Ink, words: list[Word], data: bytes) -> dict[Word, str]:
    """The words of which pdfminer knows more. Figures are left to OCR, which sees their shapes."""
    characters = Shelves((box, (box, text)) for box, text in read_characters(data, ink.number))
    found = {}
    for word in words:
        own = "".join(ink.glyphs[n].text for n in word.indices)
        near = sorted(set(characters.touching(word.box)))
        text = "".join(sign for box, sign in near if word.box.has(*box.centre))
        is_same = re.fullmatch(_ODD.sub("..?", re.escape(own)), text) if len(own) < 40 else None
        if is_same and len(text) > len(own) - 1 and _is_mended(own, text):
            found[word] = text
    return found


def _is_mended(own: str, text: str) -> bool:
    gained = sum(map(str.isdigit, text)) - sum(map(str.isdigit, own))
    return not gained and not _ODD.search(text) and (UNDECODABLE not in own or not text.isascii())


def respell(ink: Ink, spellings: dict[Word, Glyphs]) -> None:
    """Put new glyphs in the place of some words."""
    starts = {word.indices.start: glyphs for word, glyphs in spellings.items()}
    gone = {n for word in spellings for n in word.indices[1:]}
    ink.glyphs = [starts.get(n, glyphs) for n, glyphs in enumerate(ink.glyphs) if n not in gone]


def _words(glyphs: list[Glyphs]) -> Iterator[range]:
    start = 0
    for n in range(1, len(glyphs)):
        before, after = glyphs[n - 1], glyphs[n]
        is_apart = not before.box.grown(TOUCHING * before.size).meets(after.box)
        is_off = abs(before.origin[1 - before.turns % 2] - after.origin[1 - before.turns % 2]) > 1
        if is_apart or is_off:
            yield range(start, n)
            start = n
    yield range(start, len(glyphs))
