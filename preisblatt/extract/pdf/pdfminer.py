"""Glyphs and rules from pdfplumber's own parser: slower, for pages that pdfium cannot decode."""

import io
import logging
import math
from typing import Any

import pdfplumber

from preisblatt.extract.layout import Box
from preisblatt.extract.pdf.ink import UNDECODABLE, Glyphs, Ink, turns_of

# A colour whose channels all reach this is as good as white.
WHITE = 0.98
CMYK_CHANNELS = 4


def read_ink(data: bytes, number: int) -> Ink | None:
    """The glyphs and rules of one page, or None where pdfminer fails on it."""
    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    try:
        with pdfplumber.open(io.BytesIO(data), pages=[number]) as pdf:
            return _ink(pdf.pages[0], number)
    except Exception:  # pdfminer reports a damaged file with errors of any type
        return None


def _ink(page: Any, number: int) -> Ink:
    ink = Ink(number, float(page.width), float(page.height))
    spaced = True
    for char in page.chars:
        if char["text"].strip(" "):
            ink.glyphs.append(_glyphs(char, ink.height, spaced=spaced))
        spaced = not char["text"].strip(" ")
    for shape in (*page.rects, *page.lines):
        stroked = shape["stroke"] and _is_visible(shape["stroking_color"])
        if stroked or (shape["fill"] and _is_visible(shape["non_stroking_color"])):
            ink.add_rectangle(_box(shape), stroked=bool(stroked))
    return ink


def _box(shape: dict[str, Any]) -> Box:
    return Box(shape["x0"], shape["top"], shape["x1"], shape["bottom"])


def _glyphs(char: dict[str, Any], height: float, *, spaced: bool) -> Glyphs:
    a, b, _, _, x, y = char["matrix"]
    turns = turns_of(math.degrees(math.atan2(b, a)))
    size = char["width"] if turns % 2 else char["height"]
    text = UNDECODABLE if char["text"].startswith("(cid:") else char["text"]
    bold = "bold" in str(char["fontname"]).lower()
    return Glyphs(text, _box(char), (x, height - y), round(size, 1) or 0.1, bold, turns, spaced)


def _is_visible(colour: Any) -> bool:
    channels = colour if isinstance(colour, tuple | list) else (colour,)
    if not channels or not all(isinstance(channel, int | float) for channel in channels):
        return True
    if len(channels) == CMYK_CHANNELS:
        return bool(max(channels) > 1 - WHITE)
    return bool(min(channels) < WHITE)
