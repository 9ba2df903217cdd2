"""Rules, shades and pictures from pypdfium2."""

import ctypes
from collections.abc import Iterator
from itertools import pairwise, repeat
from typing import Any

import pypdfium2.raw as raw

from preisblatt.extract.layout import Box
from preisblatt.extract.pdf.ink import Ink, turned

Matrix = tuple[float, float, float, float, float, float]
IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
MAX_FORM_DEPTH = 8
# A path of more points is a drawing, such as a logo.
MAX_PATH_POINTS = 4000
# A colour whose channels all reach this is as good as white.
WHITE = 250


class View:
    """Maps PDF coordinates to the page as it is shown."""

    def __init__(self, page: Any) -> None:
        self.left, bottom, right, self.top = page.get_bbox()
        self.width, self.height = right - self.left, self.top - bottom
        self.turns = page.get_rotation() // 90

    def point(self, x: float, y: float) -> tuple[float, float]:
        return self.box(x, y, x, y)[:2] if self.turns else (x - self.left, self.top - y)

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        box = Box(left - self.left, self.top - top, right - self.left, self.top - bottom)
        return turned(box, self.turns, self.width, self.height) if self.turns else box


def add_drawing(ink: Ink, page: Any, view: View) -> None:
    """Add all that is drawn on a page, given by its pdfium handle."""
    count = raw.FPDFPage_CountObjects(page)
    _add_objects(ink, map(raw.FPDFPage_GetObject, repeat(page), range(count)), view, IDENTITY, 0)


def _add_objects(ink: Ink, objects: Iterator[Any], view: View, outer: Matrix, depth: int) -> None:
    handles = list(objects)
    for handle, kind in zip(handles, map(raw.FPDFPageObj_GetType, handles), strict=True):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            continue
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


def _add_path(ink: Ink, handle: Any, view: View, outer: Matrix) -> None:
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
