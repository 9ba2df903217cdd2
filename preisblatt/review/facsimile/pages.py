"""A PDF's pages as pictures."""

import base64
import io
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from preisblatt.extract.locks import LIBRARIES
from preisblatt.extract.opening import opened
from preisblatt.review.marks import Mark

# 144 dpi keeps the smallest print on sheets legible.
PIXELS_PER_POINT = 2.0
# A poster-sized page is drawn smaller, as memory grows with the square of this.
MAX_SIDE_PIXELS = 2400
# Of a longer document, only the first page and those with marks are shown.
MAX_PAGES_SHOWN_WHOLE = 12
# Sixteen greys keep type smooth, make small files, and leave all colour to the marks.
GREY_BITS = 4


@dataclass(frozen=True, slots=True)
class Page:
    """A page as it is shown, that is rotated and cropped. Its size is in points, as boxes are."""

    number: int
    of: int
    width: float
    height: float
    png: str
    """The picture in base64."""
    marks: list[Mark]
    """Large before small, so that no mark covers another."""


def pdf_pages(data: bytes, marks: list[Mark]) -> list[Page]:
    """The pages worth showing. Raises UnreadableError if the PDF cannot be drawn."""
    marks = sorted(marks, key=_area, reverse=True)
    marked = {1, *(mark.place.page for mark in marks)}
    with opened(data) as pdf, LIBRARIES:
        return [
            _page(pdf, number, [mark for mark in marks if mark.place.page == number])
            for number in range(1, len(pdf) + 1)
            if len(pdf) <= MAX_PAGES_SHOWN_WHOLE or number in marked
        ]


def _area(mark: Mark) -> float:
    if mark.place.box is None:
        return float("inf")
    left, top, right, bottom = mark.place.box
    return (right - left) * (bottom - top)


def _page(pdf: Any, number: int, marks: list[Mark]) -> Page:
    with closing(pdf[number - 1]) as page:
        width, height = page.get_size()
        scale = min(PIXELS_PER_POINT, MAX_SIDE_PIXELS / max(width, height))
        with closing(page.render(scale=scale, grayscale=True)) as bitmap:
            png = _png(bitmap.to_pil())
    return Page(number, len(pdf), width, height, base64.b64encode(png).decode(), marks)


def _png(greyscale: Any) -> bytes:
    levels = 2**GREY_BITS
    picture = greyscale.point([grey * levels // 256 for grey in range(256)])
    picture.putpalette([level * 255 // (levels - 1) for level in range(levels) for _ in "RGB"])
    file = io.BytesIO()
    picture.save(file, "PNG", bits=GREY_BITS)
    return file.getvalue()
