"""Glyphs and rules from pypdfium2: the fast source, and the first one."""

import ctypes
import math
import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as raw

from preisblatt.extract.limits import MAX_PAGE_CHARACTERS, UnreadableError
from preisblatt.extract.pdf.drawing import View, add_drawing
from preisblatt.extract.pdf.ink import UNDECODABLE, Glyphs, Ink, turns_of

Sides = tuple[float, float, float, float]
# In points, and as a share of the first glyph's height.
SAME_BASELINE, SAME_SIZE = 0.2, 0.86

_WORD = re.compile(r"[^ \r\n\t\x00]+")
_DIGIT = re.compile(r"\d")
_DOUBLED = re.compile(r"(.)\1(.)\2|(\d)\3$")
_BOLD_NAME = re.compile(rb"bold|black|heavy|demi", re.IGNORECASE)


def read_ink(page: Any, number: int) -> Ink:
    """The glyphs and rules of a pypdfium2 page."""
    view = View(page)
    ink = Ink(number, *page.get_size())
    text_page = page.get_textpage()
    try:
        ink.glyphs = list(_Characters(text_page.raw, view, number).glyphs())
    finally:
        text_page.close()
    add_drawing(ink, page.raw, view)
    return ink


def open_pdf(data: bytes) -> Any:
    """A pypdfium2 document. Raises pypdfium2.PdfiumError."""
    return pypdfium2.PdfDocument(data)


class _Style(NamedTuple):
    size: float
    bold: bool
    turns: int
    unmapped: bool
    """The font does not say which characters its glyphs are."""


class _Characters:
    """Reads a page word by word, as a call into pdfium for each character costs the most."""

    def __init__(self, handle: Any, view: View, number: int) -> None:
        self.handle, self.view = handle, view
        self.count = raw.FPDFText_CountChars(handle)
        if self.count > MAX_PAGE_CHARACTERS:
            raise UnreadableError(
                f"page {number} is past the limit of {MAX_PAGE_CHARACTERS} characters"
            )
        self.rect = raw.FS_RECTF()
        self.x, self.y = ctypes.c_double(), ctypes.c_double()
        self.gaps: set[int] = set()
        self.styles: dict[tuple[bytes, int, int], _Style] = {}

    def glyphs(self) -> Iterator[Glyphs]:
        words = list(_WORD.finditer(self._text()))
        self.gaps = self._gaps(words)
        for word in words:
            text, start = word[0], word.start()
            origin, first = self._origin(start), self._sides(start)
            last = self._sides(start + len(text) - 1) if len(text) > 1 else first
            if len(text) == 1 or self._is_level(text, start, origin[1], first, last):
                sides = min(first[0], last[0]), first[1], max(first[2], last[2]), first[3]
                yield self._glyphs(text, start, origin, sides, spaced=True)
            else:
                yield from self._one_by_one(text, start)

    def _gaps(self, words: list[re.Match[str]]) -> set[int]:
        """The words before which pdfium made up the space. TeX writes no spaces at all."""
        inline = [w for w in words[1:] if w.string[w.start() - 1] == " "]
        gaps = {w.start() for w in inline if raw.FPDFText_IsGenerated(self.handle, w.start() - 1)}
        in_prose = [word.start() in gaps for word in inline if word[0].islower()]
        return gaps if sum(in_prose) < len(in_prose) / 2 else set()

    def _is_level(self, text: str, start: int, baseline: float, first: Sides, last: Sides) -> bool:
        """One size on one baseline. In a figure, which a mark would change, each glyph is tried."""
        if _DOUBLED.match(text) or last[3] - last[1] < SAME_SIZE * (first[3] - first[1]):
            return False
        end = start + len(text)
        tried = range(start + 1 if _DIGIT.search(text) else end - 1, end)
        return all(abs(self._origin(n)[1] - baseline) < SAME_BASELINE for n in tried)

    def _one_by_one(self, text: str, start: int) -> Iterator[Glyphs]:
        """The letters of a ligature share one box, and stay together."""
        boxes = [(self._sides(n), c.isalpha() or n) for n, c in enumerate(text, start)]
        at = 0
        for (sides, _), run in groupby(boxes):
            length = len(list(run))
            part, origin = text[at : at + length], self._origin(start + at)
            yield self._glyphs(part, start + at, origin, sides, spaced=at == 0)
            at += length

    def _text(self) -> str:
        buffer = (ctypes.c_ushort * (self.count + 1))()
        written = raw.FPDFText_GetText(self.handle, 0, self.count, buffer) - 1
        text = bytes(buffer)[:-2].decode("utf-16-le", "surrogatepass")
        if not written == len(text) == self.count:
            codes = (raw.FPDFText_GetUnicode(self.handle, n) for n in range(self.count))
            text = "".join(chr(code if 0 < code <= 0x10FFFF else 0xFFFD) for code in codes)
        # pdfium marks a hyphen at the end of a line with one of these.
        return text.replace("\x02", "-").replace("\ufffe", "-")

    def _sides(self, index: int) -> Sides:
        rect = self.rect
        raw.FPDFText_GetLooseCharBox(self.handle, index, rect)
        return rect.left, rect.bottom, rect.right, rect.top

    def _origin(self, index: int) -> tuple[float, float]:
        raw.FPDFText_GetCharOrigin(self.handle, index, self.x, self.y)
        return self.x.value, self.y.value

    def _glyphs(
        self, text: str, start: int, origin: tuple[float, float], sides: Sides, *, spaced: bool
    ) -> Glyphs:
        handle, (x, y) = self.handle, origin
        # One font, with one reach above and below the baseline, has one size and direction.
        font = raw.FPDFTextObj_GetFont(raw.FPDFText_GetTextObject(handle, start))
        key = bytes(font), round((sides[3] - y) * 20), round((y - sides[1]) * 20)
        style = self.styles.get(key) or self.styles.setdefault(key, self._style(start))
        if style.unmapped:
            text = UNDECODABLE * len(text)
        elif not text.isascii():
            text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        box, shown = self.view.box(*sides), self.view.point(x, y)
        return Glyphs(
            text, box, shown, style.size, style.bold, style.turns, spaced, start in self.gaps
        )

    def _style(self, index: int) -> _Style:
        handle, matrix, name = self.handle, raw.FS_MATRIX(), ctypes.create_string_buffer(128)
        raw.FPDFText_GetMatrix(handle, index, matrix)
        stretch = math.hypot(matrix.a, matrix.b) or 1
        nominal = raw.FPDFText_GetFontSize(handle, index)
        size = abs(nominal * (matrix.a * matrix.d - matrix.b * matrix.c)) / stretch
        degrees = math.degrees(math.atan2(matrix.b, matrix.a)) + 180 * (nominal < 0)
        raw.FPDFText_GetFontInfo(handle, index, name, len(name), None)
        return _Style(
            round(size, 1) or 0.1,
            _BOLD_NAME.search(name.value) is not None,
            turns_of(degrees - 90 * self.view.turns),
            raw.FPDFText_HasUnicodeMapError(handle, index) == 1,
        )
