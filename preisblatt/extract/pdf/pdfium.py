"""Glyphs from pypdfium2: the fast source, and the first one."""

import ctypes
import math
import re
from collections.abc import Collection, Iterator
from itertools import groupby
from typing import NamedTuple

import pypdfium2.raw as raw

from preisblatt.extract.layout import Box
from preisblatt.extract.limits import MAX_PAGE_CHARACTERS, UnreadableError
from preisblatt.extract.pdf import calls
from preisblatt.extract.pdf.calls import Handle, Sides
from preisblatt.extract.pdf.ink import UNDECODABLE, Glyphs, turns_of
from preisblatt.extract.pdf.typefaces import Typefaces
from preisblatt.extract.pdf.view import View

# In points, and as a share of the first glyph's height.
SAME_BASELINE, SAME_SIZE = 0.2, 0.86
# As a share of a glyph's height: the next digit of one figure starts at least this far on.
MIN_DIGIT_STEP, MIN_DOT_STEP = 0.3, 0.12
# As a share of its height: a wider "t" is a ligature that has lost its second letter.
MAX_T_WIDTH = 0.42

_WORD = re.compile(r"[^ \r\n]+")
_DIGIT = re.compile(r"\d")
_DOUBLED = re.compile(r"(.)\1(.)\2|(\d)\3$")
_BOLD_NAME = re.compile(rb"bold|black|heavy|demi", re.IGNORECASE)
_SYMBOL_NAME = re.compile(rb"symbol|dings|dingbat|extra|math|awesome|icon", re.IGNORECASE)
# What a glyph's code looks like where its font gives no character for it.
_MAYBE_UNMAPPED = re.compile(r"[^ -~äöüÄÖÜß€§\r\n]|\r(?!\n)|(?<!\r)\n|(?<=\d)[!-(*:-~](?=[\d,])")
_LOST_LIGATURE = re.compile(r"ült[gG]|blat\b|\bbruto|\bneto\b|staton")
_T = re.compile("t")


class _Style(NamedTuple):
    size: float
    bold: bool
    turns: int
    unmapped: bool
    """The font does not say which characters its glyphs are."""
    symbols: bool


class Characters:
    """The text of a page's active objects, read word by word: each call into pdfium costs."""

    def __init__(self, view: View, number: int) -> None:
        self.view, self.page = view, view.page.get_textpage()
        self.handle = calls.handle_of(self.page.raw)
        self.count = self.page.count_chars()
        if self.count > MAX_PAGE_CHARACTERS:
            self.close()
            raise UnreadableError(
                f"page {number} is past the limit of {MAX_PAGE_CHARACTERS} characters"
            )
        self.text = self._decoded(self._text())
        self.objects: set[Handle] = set()
        """The objects that draw the start of a word or any part of a figure."""
        self._gaps: set[int] = set()
        self._styles: dict[object, _Style] = {}
        self._digits: dict[Handle, list[int]] = {}
        self._replaced: set[int] = set()

    def close(self) -> None:
        self.page.close()

    def object_at(self, index: int) -> Handle:
        return calls.text_object(self.handle, index) or 0

    def ink_boxes(self) -> dict[int, Box]:
        """The box around each character's ink."""
        sides = ((n, calls.tight_box(self.handle, n)) for n, c in enumerate(self.text) if c > " ")
        return {n: self.view.box(*found) for n, found in sides}

    def glyphs(self, typefaces: Typefaces | None, only: Collection[int] = ()) -> list[Glyphs]:
        """The glyphs, or only those at some indices. Digits that `typefaces` doubts are lost."""
        text = (
            "".join(c if n in only else " " for n, c in enumerate(self.text)) if only else self.text
        )
        self._digits, self._replaced = {}, set()
        found = list(self._words(text))
        if typefaces and (
            false := typefaces.false_digits(self.handle, text, self._digits) | self._replaced
        ):
            return list(self._words(_lost_at(text, false)))
        return found

    def _words(self, whole: str) -> Iterator[Glyphs]:
        words, handle = list(_WORD.finditer(whole)), self.handle
        self._gaps = self._made_up_spaces(words)
        for word in words:
            text, start = word[0], word.start()
            origin, first = calls.origin(handle, start), calls.loose_box(handle, start)
            last = calls.loose_box(handle, start + len(text) - 1) if len(text) > 1 else first
            is_figure = not text.isalpha() and _DIGIT.search(text) is not None
            if is_figure:
                self._note_digits(text, start)
            if len(text) == 1 or self._is_level(text, start, origin, first, last, is_figure):
                sides = first[0], first[1], max(first[2], last[2]), first[3]
                yield self._glyphs(text, start, origin, sides, spaced=True)
            else:
                self._replaced.update(self._replacements(text, start) if is_figure else ())
                yield from self._one_by_one(text, start)

    def _replacements(self, text: str, start: int) -> Iterator[int]:
        """The digits of an /ActualText, which may be stale. They have no glyphs, and so no ink."""
        for n, character in enumerate(text, start):
            if character.isdigit() and calls.mark_count(self.object_at(n)) > 0:
                boxes = calls.tight_box(self.handle, n), calls.loose_box(self.handle, n)
                if math.dist(*boxes) < SAME_BASELINE:
                    yield n

    def _note_digits(self, text: str, start: int) -> None:
        known = font = 0
        for n, character in enumerate(text, start):
            if (drawn := calls.text_object(self.handle, n) or 0) != known:
                known, font = drawn, calls.font_of(drawn) or 0
                self.objects.add(drawn)
            if "0" <= character <= "9":
                self._digits.setdefault(font, []).append(n)

    def _made_up_spaces(self, words: list[re.Match[str]]) -> set[int]:
        """The words before which pdfium made up the space. TeX writes no spaces at all."""
        inline = [w for w in words[1:] if w.string[w.start() - 1] == " "]
        gaps = {w.start() for w in inline if calls.is_generated(self.handle, w.start() - 1)}
        in_prose = [word.start() in gaps for word in inline if word[0].islower()]
        return gaps if sum(in_prose) < len(in_prose) / 2 else set()

    def _is_level(
        self,
        text: str,
        start: int,
        origin: tuple[float, float],
        first: Sides,
        last: Sides,
        is_figure: bool,
    ) -> bool:
        """One size on one baseline. In a figure, which a mark would change, each glyph is tried."""
        height, (x, baseline) = first[3] - first[1], origin
        if last[3] - last[1] < SAME_SIZE * height or last[0] < first[0] or _DOUBLED.match(text):
            return False
        if not is_figure:
            return (
                abs(calls.origin(self.handle, start + len(text) - 1)[1] - baseline) < SAME_BASELINE
            )
        for n, before in enumerate(text[:-1], start + 1):
            left, (x, y) = x, calls.origin(self.handle, n)
            step = MIN_DIGIT_STEP if before.isdigit() else MIN_DOT_STEP
            if abs(y - baseline) >= SAME_BASELINE or x - left < step * height:
                return False
        return True

    def _one_by_one(self, text: str, start: int) -> Iterator[Glyphs]:
        """The letters of a ligature share one box, and stay together."""
        boxes = [
            (calls.loose_box(self.handle, n), c.isalpha() or n) for n, c in enumerate(text, start)
        ]
        at = 0
        for (sides, _), run in groupby(boxes):
            length = len(list(run))
            part, origin = text[at : at + length], calls.origin(self.handle, start + at)
            yield self._glyphs(part, start + at, origin, sides, spaced=at == 0)
            at += length

    def _text(self) -> str:
        buffer = (ctypes.c_ushort * (self.count + 1))()
        written = raw.FPDFText_GetText(self.page.raw, 0, self.count, buffer) - 1
        text = bytes(buffer)[:-2].decode("utf-16-le", "surrogatepass")
        if not written == len(text) == self.count:
            codes = (raw.FPDFText_GetUnicode(self.page.raw, n) for n in range(self.count))
            text = "".join(chr(code if 0 < code <= 0x10FFFF else 0xFFFD) for code in codes)
        return text

    def _decoded(self, text: str) -> str:
        """The text with UNDECODABLE for each glyph that has ink and no character."""
        characters = list(text)
        for match in _MAYBE_UNMAPPED.finditer(text):
            n, sign = match.start(), match[0]
            if sign in "\x02\ufffe" and raw.FPDFText_IsHyphen(self.page.raw, n) == 1:
                characters[n] = "-"
            elif sign < " " or sign in "\ufffd\ufffe" or calls.is_unmapped(self.handle, n) == 1:
                _, bottom, _, top = calls.tight_box(self.handle, n)
                characters[n] = (
                    UNDECODABLE if top - bottom > SAME_BASELINE and sign != "\t" else " "
                )
        for match in _T.finditer(text) if _LOST_LIGATURE.search(text) else ():
            left, bottom, right, top = calls.loose_box(self.handle, match.start())
            if right - left > MAX_T_WIDTH * (top - bottom):
                characters[match.start()] = UNDECODABLE
        return "".join(characters)

    def _glyphs(
        self, text: str, start: int, origin: tuple[float, float], sides: Sides, *, spaced: bool
    ) -> Glyphs:
        drawn, (x, y) = calls.text_object(self.handle, start) or 0, origin
        self.objects.add(drawn)
        # One font, with one reach above and below a level baseline, has one size and direction.
        above, below = round((sides[3] - y) * 20), round((y - sides[1]) * 20)
        is_level = 0 < below < above and sides[0] > x - 1
        key = (calls.font_of(drawn), above, below) if is_level else drawn
        style = self._styles.get(key) or self._styles.setdefault(key, self._style(start))
        if style.unmapped and calls.is_unmapped(self.handle, start) == 1:
            text = UNDECODABLE * len(text)
        elif not text.isascii():
            text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        box, shown, detached = self.view.box(*sides), self.view.point(x, y), start in self._gaps
        size, bold, turns, _, symbols = style
        fields = text, box, shown, size, bold, turns, spaced, detached, symbols, None
        return tuple.__new__(Glyphs, fields)  # As in `View.box`.

    def _style(self, index: int) -> _Style:
        page, matrix, name = self.page.raw, raw.FS_MATRIX(), ctypes.create_string_buffer(128)
        raw.FPDFText_GetMatrix(page, index, matrix)
        stretch = math.hypot(matrix.a, matrix.b) or 1
        nominal = raw.FPDFText_GetFontSize(page, index)
        size = abs(nominal * (matrix.a * matrix.d - matrix.b * matrix.c)) / stretch
        degrees = math.degrees(math.atan2(matrix.b, matrix.a)) + 180 * (nominal < 0)
        raw.FPDFText_GetFontInfo(page, index, name, len(name), None)
        return _Style(
            round(size, 1) or 0.1,
            _BOLD_NAME.search(name.value) is not None,
            turns_of(degrees - 90 * self.view.turns),
            calls.is_unmapped(self.handle, index) == 1,
            _SYMBOL_NAME.search(name.value) is not None,
        )


def _lost_at(text: str, indices: set[int]) -> str:
    return "".join(UNDECODABLE if n in indices else c for n, c in enumerate(text))
