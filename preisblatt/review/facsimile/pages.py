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
    picture: str
    """The picture's address, or the picture itself as a `data:` URL."""
    marks: list[Mark]
    """Large before small, so that no mark covers another."""


def pdf_pages(data: bytes, marks: list[Mark], served_at: str | None = None) -> list[Page]:
    """The pages worth showing. Raises UnreadableError if the PDF cannot be drawn.

    Where a server draws them on demand, at `served_at` and their number, all are shown.
    """
    marks = sorted(marks, key=_area, reverse=True)
    marked = {1, *(mark.place.page for mark in marks)}
    with opened(data) as pdf, LIBRARIES:
        return [
            _page(pdf, number, [mark for mark in marks if mark.place.page == number], served_at)
            for number in range(1, len(pdf) + 1)
            if served_at or len(pdf) <= MAX_PAGES_SHOWN_WHOLE or number in marked
        ]


def page_picture(data: bytes, number: int) -> bytes | None:
    """One page as a PNG, or None if there is no such page. Raises UnreadableError."""
    with opened(data) as pdf, LIBRARIES:
        if not 1 <= number <= len(pdf):
            return None
        with closing(pdf[number - 1]) as page:
            return _drawn(page)


def _area(mark: Mark) -> float:
    if mark.place.box is None:
        return float("inf")
    left, top, right, bottom = mark.place.box
    return (right - left) * (bottom - top)


def _page(pdf: Any, number: int, marks: list[Mark], served_at: str | None) -> Page:
    with closing(pdf[number - 1]) as page:
        width, height = page.get_size()
        if served_at:
            picture = f"{served_at}{number}"
        else:
            picture = f"data:image/png;base64,{base64.b64encode(_drawn(page)).decode()}"
    return Page(number, len(pdf), width, height, picture, marks)


def _drawn(page: Any) -> bytes:
    scale = min(PIXELS_PER_POINT, MAX_SIDE_PIXELS / max(page.get_size()))
    with closing(page.render(scale=scale, grayscale=True)) as bitmap:
        return _png(bitmap.to_pil())


def _png(greyscale: Any) -> bytes:
    levels = 2**GREY_BITS
    picture = greyscale.point([grey * levels // 256 for grey in range(256)])
    picture.putpalette([level * 255 // (levels - 1) for level in range(levels) for _ in "RGB"])
    file = io.BytesIO()
    picture.save(file, "PNG", bits=GREY_BITS)
    return file.getvalue()
