"""Glyphs and rules from pypdfium2: the fast source, and the first one."""

import ctypes
import math
import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any

import pypdfium2
import pypdfium2.raw as raw

from preisblatt.extract.layout import Box
from preisblatt.extract.limits import MAX_PAGE_CHARACTERS, UnreadableError
from preisblatt.extract.pdf.ink import UNDECODABLE, Glyphs, Ink, turned, turns_of

Matrix = tuple[float, float, float, float, float, float]
IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
MAX_FORM_DEPTH = 8
# A path of more points is a drawing, such as a logo.
MAX_PATH_POINTS = 4000
# A colour whose channels all reach this is as good as white.
WHITE = 250
BOLD_WEIGHT = 600

_WORD = re.compile(r"[^ \r\n\t\x00]+")
_DOUBLED = re.compile(r"(.)\1(.)\2|(\d)\3$")
_BOLD_NAME = re.compile(rb"bold|black|heavy|demi", re.IGNORECASE)
# pdfium marks a hyphen at the end of a line with one of these.
_HYPHENS = {0x2: "-", 0xFFFE: "-"}


def read_ink(page: Any, number: int) -> Ink:
    """The glyphs and rules of a pypdfium2 page."""
    view = _View(page)
    ink = Ink(number, *page.get_size())
    text_page = page.get_textpage()
    try:
        ink.glyphs = list(_Characters(text_page.raw, view, number).glyphs())
    finally:
        text_page.close()
    count = raw.FPDFPage_CountObjects(page.raw)
    _add_objects(
        ink, (raw.FPDFPage_GetObject(page.raw, n) for n in range(count)), view, IDENTITY, 0
    )
    return ink


def open_pdf(data: bytes) -> Any:
    """A pypdfium2 document. Raises pypdfium2.PdfiumError."""
    return pypdfium2.PdfDocument(data)


class _View:
    """Maps PDF coordinates to the page as it is shown."""

    def __init__(self, page: Any) -> None:
        self.left, bottom, right, self.top = page.get_bbox()
        self.width, self.height = right - self.left, self.top - bottom
        self.turns = page.get_rotation() // 90

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        box = Box(left - self.left, self.top - top, right - self.left, self.top - bottom)
        return turned(box, self.turns, self.width, self.height) if self.turns else box


class _Characters:
    """Reads a page word by word, as a call into pdfium for each character costs the most."""

    def __init__(self, handle: Any, view: _View, number: int) -> None:
        self.handle, self.view = handle, view
        self.count = raw.FPDFText_CountChars(handle)
        if self.count > MAX_PAGE_CHARACTERS:
            raise UnreadableError(
                f"page {number} is past the limit of {MAX_PAGE_CHARACTERS} characters"
            )
        self.rect, self.matrix = raw.FS_RECTF(), raw.FS_MATRIX()
        self.x, self.y = ctypes.c_double(), ctypes.c_double()
        self.name = ctypes.create_string_buffer(128)

    def glyphs(self) -> Iterator[Glyphs]:
        known, style = None, (0.0, False, 0, False)
        for word in _WORD.finditer(self._text()):
            for start, end, owner in self._parts(word):
                if owner != known:
                    known, style = owner, self._style(start)
                text = word[0][start - word.start() : end - word.start()]
                if style[0] > 0:
                    yield self._glyphs(text, start, end, style, spaced=start == word.start())

    def _text(self) -> str:
        buffer = (ctypes.c_ushort * (self.count + 1))()
        written = raw.FPDFText_GetText(self.handle, 0, self.count, buffer) - 1
        text = bytes(buffer)[:-2].decode("utf-16-le", "surrogatepass")
        if not written == len(text) == self.count:
            codes = (raw.FPDFText_GetUnicode(self.handle, n) for n in range(self.count))
            text = "".join(chr(code if 0 < code <= 0x10FFFF else 0xFFFD) for code in codes)
        return text.translate(_HYPHENS)

    def _owner(self, index: int) -> bytes:
        return bytes(raw.FPDFText_GetTextObject(self.handle, index))

    def _parts(self, word: re.Match[str]) -> Iterator[tuple[int, int, bytes]]:
        """The stretches of a word that one text object draws, and so share size and baseline."""
        start, end = word.span()
        first = self._owner(start)
        if _DOUBLED.match(word[0]):
            yield from ((n, n + 1, self._owner(n)) for n in range(start, end))
        elif end - start == 1 or first == self._owner(end - 1):
            yield start, end, first
        else:
            for owner, run in groupby(range(start, end), self._owner):
                indexes = list(run)
                yield indexes[0], indexes[-1] + 1, owner

    def _style(self, index: int) -> tuple[float, bool, int, bool]:
        """Size, boldness, direction, and whether the font lacks a Unicode map."""
        handle, matrix = self.handle, self.matrix
        raw.FPDFText_GetMatrix(handle, index, matrix)
        stretch = math.hypot(matrix.a, matrix.b) or 1
        nominal = raw.FPDFText_GetFontSize(handle, index)
        size = abs(nominal * (matrix.a * matrix.d - matrix.b * matrix.c)) / stretch
        degrees = math.degrees(math.atan2(matrix.b, matrix.a)) + 180 * (nominal < 0)
        raw.FPDFText_GetFontInfo(handle, index, self.name, len(self.name), None)
        bold = _BOLD_NAME.search(self.name.value) is not None
        unmapped = raw.FPDFText_HasUnicodeMapError(handle, index) == 1
        return size, bold, turns_of(degrees - 90 * self.view.turns), unmapped

    def _glyphs(
        self, text: str, start: int, end: int, style: tuple[float, bool, int, bool], *, spaced: bool
    ) -> Glyphs:
        handle, rect = self.handle, self.rect
        raw.FPDFText_GetLooseCharBox(handle, start, rect)
        left, bottom, right, top = rect.left, rect.bottom, rect.right, rect.top
        if end - start > 1:
            raw.FPDFText_GetLooseCharBox(handle, end - 1, rect)
            left, right = min(left, rect.left), max(right, rect.right)
            bottom, top = min(bottom, rect.bottom), max(top, rect.top)
        raw.FPDFText_GetCharOrigin(handle, start, self.x, self.y)
        x, y = self.x.value, self.y.value
        size, bold, turns, unmapped = style
        if unmapped:
            text = UNDECODABLE * len(text)
        elif not text.isascii():
            text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        box, origin = self.view.box(left, bottom, right, top), self.view.box(x, y, x, y)
        return Glyphs(text, box, origin[:2], size, bold, turns, spaced)


def _add_objects(ink: Ink, objects: Iterator[Any], view: _View, outer: Matrix, depth: int) -> None:
    for handle in objects:
        kind = raw.FPDFPageObj_GetType(handle)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(ink, handle, view, outer)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            a, b, c, d, _, _ = _matrix(handle, outer)
            ink.picture_area += abs(a * d - b * c)
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < MAX_FORM_DEPTH:
            count = raw.FPDFFormObj_CountObjects(handle)
            parts = [raw.FPDFFormObj_GetObject(handle, n) for n in range(count)]
            _add_objects(ink, iter(parts), view, _matrix(handle, outer), depth + 1)


def _matrix(handle: Any, outer: Matrix) -> Matrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, own)
    a, b, c, d, e, f = outer
    return (
        own.a * a + own.b * c,
        own.a * b + own.b * d,
        own.c * a + own.d * c,
        own.c * b + own.d * d,
        own.e * a + own.f * c + e,
        own.e * b + own.f * d + f,
    )


def _is_visible(get_colour: Any, handle: Any) -> bool:
    red, green, blue, alpha = ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint()
    if not get_colour(handle, red, green, blue, alpha):
        return True
    return alpha.value > 0 and min(red.value, green.value, blue.value) < WHITE


def _add_path(ink: Ink, handle: Any, view: _View, outer: Matrix) -> None:
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(handle, fill, stroke)
    stroked = bool(stroke.value) and _is_visible(raw.FPDFPageObj_GetStrokeColor, handle)
    filled = bool(fill.value) and _is_visible(raw.FPDFPageObj_GetFillColor, handle)
    count = raw.FPDFPath_CountSegments(handle)
    if not (stroked or filled) or count > MAX_PATH_POINTS:
        return
    if not stroked and count <= 5 and outer is IDENTITY:
        sides = ctypes.c_float(), ctypes.c_float(), ctypes.c_float(), ctypes.c_float()
        raw.FPDFPageObj_GetBounds(handle, *sides)
        ink.add_rectangle(view.box(*[side.value for side in sides]), stroked=False)
        return
    for points in _subpaths(handle, count, _matrix(handle, outer)):
        for corners in list(pairwise(points)) if stroked else [tuple(points)]:
            xs, ys = zip(*corners, strict=True)
            box = view.box(min(xs), min(ys), max(xs), max(ys))
            if not stroked or min(box.x1 - box.x0, box.bottom - box.top) < 1:
                ink.add_rectangle(box, stroked=stroked)


def _subpaths(handle: Any, count: int, matrix: Matrix) -> list[list[tuple[float, float]]]:
    """The corners of each part of a path. A curve ends a part."""
    a, b, c, d, e, f = matrix
    x, y = ctypes.c_float(), ctypes.c_float()
    parts: list[list[tuple[float, float]]] = [[]]
    for n in range(count):
        segment = raw.FPDFPath_GetPathSegment(handle, n)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_LINETO:
            parts.append([])
        parts[-1].append((x.value * a + y.value * c + e, x.value * b + y.value * d + f))
        if raw.FPDFPathSegment_GetClose(segment):
            parts[-1].append(parts[-1][0])
    return [part for part in parts if len(part) > 1]
