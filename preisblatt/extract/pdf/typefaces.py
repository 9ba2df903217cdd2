"""Finds digits that a font calls by a wrong name, by comparing their shapes with known ones."""

import math
from contextlib import closing
from functools import cache, lru_cache
from itertools import pairwise

import pypdfium2
import pypdfium2.raw as raw

from preisblatt.extract.pdf import calls
from preisblatt.extract.pdf.calls import Handle

Profile = list[float]
Outline = tuple[tuple[int, tuple[float, float]], ...]
# Most sheets are set in the same few typefaces.
REMEMBERED_GLYPHS = 512
DIGITS = "0123456789"
MODELS = (b"Helvetica", b"Helvetica-Bold", b"Times-Roman", b"Times-Bold", b"Courier")
LEVELS = 12
# A digit is false if its own models are this many times as far from it as another digit's.
MISFIT = 1.8
# As a share of its room: the ink of one glyph always starts and ends at the same place.
SAME_SIDES = 0.004


class Typefaces:
    """Remembers the shapes of one document's digits."""

    def __init__(self) -> None:
        self._verdicts: dict[tuple[object, ...], bool] = {}

    def false_digits(self, page: Handle, text: str, digits: dict[Handle, list[int]]) -> set[int]:
        """Those of each font's digits that may show something else than the text says."""
        found: set[int] = set()
        for font, indices in digits.items():
            used = {text[n] for n in indices} if font else set()
            false = {digit for digit in used if self._is_misnamed(font, digit)}
            if len(used) < len(DIGITS):
                false |= _with_two_shapes(page, text, indices)
            found.update(n for n in (indices if false else ()) if text[n] in false)
        return found

    def _is_misnamed(self, font: Handle, digit: str) -> bool:
        path = calls.glyph_path(font, ord(digit), 1.0)
        if not path or (count := calls.glyph_size(path)) < 1:
            return False
        key = digit, count, calls.point(calls.glyph_segment(path, 0))
        if key not in self._verdicts:
            self._verdicts[key] = _is_another(digit, _outline(path))
        return self._verdicts[key]


@lru_cache(REMEMBERED_GLYPHS)
def _is_another(digit: str, outline: Outline) -> bool:
    profile, models = _profile(outline), _models()
    own = min((math.dist(profile, model) for model in models[digit]), default=0.0)
    others = (m for other in DIGITS.replace(digit, "") for m in models[other])
    return any(MISFIT * math.dist(profile, m) < own for m in others)


def _with_two_shapes(page: Handle, text: str, indices: list[int]) -> set[str]:
    """Where a digit is missing, another may stand for both."""
    firsts: dict[str, tuple[float, ...]] = {}
    found = set()
    for n in indices:
        left, bottom, right, top = calls.tight_box(page, n)
        start, low, end, high = calls.loose_box(page, n)
        width, height = end - start, high - low
        if height > width > 0:
            sides = (left - start) / width, (right - start) / width, (top - bottom) / height
            first = firsts.setdefault(text[n], sides)
            if math.dist(first, sides) > SAME_SIDES:
                found.add(text[n])
    return found


def _outline(path: Handle) -> Outline:
    segments = [calls.glyph_segment(path, n) for n in range(calls.glyph_size(path))]
    return tuple(zip(map(calls.segment_kind, segments), map(calls.point, segments), strict=True))


def _profile(outline: Outline) -> Profile:
    """How far a glyph's ink is from the left and right of its box, at several heights."""
    kinds, points = zip(*outline, strict=True)
    xs, ys = zip(*points, strict=True)
    left, bottom = min(xs), min(ys)
    width, height = max(xs) - left or 1, max(ys) - bottom or 1
    scaled = [((x - left) / width, (y - bottom) / height * LEVELS - 0.5) for x, y in points]
    crossings: list[list[float]] = [[] for _ in range(LEVELS)]
    for kind, ((x0, y0), (x1, y1)) in zip(kinds[1:], pairwise(scaled), strict=True):
        if kind != raw.FPDF_SEGMENT_MOVETO:
            for level in range(int(min(y0, y1) + 1), int(max(y0, y1) + 1)):
                crossings[level].append(x0 + (x1 - x0) * (level - y0) / (y1 - y0))
    return [side(row or [0.5]) for row in crossings for side in (min, max)]


@cache
def _models() -> dict[str, list[Profile]]:
    found: dict[str, list[Profile]] = {digit: [] for digit in DIGITS}
    with closing(pypdfium2.PdfDocument.new()) as document:
        for name in MODELS:
            font = raw.FPDFText_LoadStandardFont(document.raw, name)
            for digit in DIGITS:
                if path := calls.glyph_path(calls.handle_of(font), ord(digit), 1.0):
                    found[digit].append(_profile(_outline(path)))
            raw.FPDFFont_Close(font)
    return found
