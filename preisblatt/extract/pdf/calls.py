"""The pdfium functions that are called for each glyph or object, bound for speed.

pypdfium2 wraps each handle in a new Python object, and frees the interpreter's lock for each call.
Here handles and addresses are plain integers, which takes a third of the time.
"""

import ctypes
from collections.abc import Callable
from ctypes import c_float, c_int, c_uint, c_void_p
from typing import Any

import pypdfium2.raw as raw

Handle = int
Sides = tuple[float, float, float, float]
Matrix = tuple[float, float, float, float, float, float]
Colour = tuple[int, int, int, int]


def _bound(name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    return ctypes.PYFUNCTYPE(result, *arguments)(handle_of(getattr(raw, name)))


def handle_of(pointer: Any) -> Handle:
    """One of pypdfium2's raw pointers as an integer."""
    return ctypes.cast(pointer, c_void_p).value or 0


_P = c_void_p
page_object = _bound("FPDFPage_GetObject", _P, _P, c_int)
form_size = _bound("FPDFFormObj_CountObjects", c_int, _P)
form_object = _bound("FPDFFormObj_GetObject", _P, _P, ctypes.c_ulong)
kind_of = _bound("FPDFPageObj_GetType", c_int, _P)
set_active = _bound("FPDFPageObj_SetIsActive", c_int, _P, c_int)
mark_count = _bound("FPDFPageObj_CountMarks", c_int, _P)
mark_of = _bound("FPDFPageObj_GetMark", _P, _P, ctypes.c_ulong)
mark_name = _bound("FPDFPageObjMark_GetName", c_int, _P, _P, ctypes.c_ulong, _P)
clip_of = _bound("FPDFPageObj_GetClipPath", _P, _P)
clip_count = _bound("FPDFClipPath_CountPaths", c_int, _P)
clip_size = _bound("FPDFClipPath_CountPathSegments", c_int, _P, c_int)
clip_segment = _bound("FPDFClipPath_GetPathSegment", _P, _P, c_int, c_int)
path_size = _bound("FPDFPath_CountSegments", c_int, _P)
path_segment = _bound("FPDFPath_GetPathSegment", _P, _P, c_int)
segment_kind = _bound("FPDFPathSegment_GetType", c_int, _P)
segment_closes = _bound("FPDFPathSegment_GetClose", c_int, _P)
render_mode = _bound("FPDFTextObj_GetTextRenderMode", c_int, _P)
font_of = _bound("FPDFTextObj_GetFont", _P, _P)
glyph_path = _bound("FPDFFont_GetGlyphPath", _P, _P, c_uint, c_float)
glyph_size = _bound("FPDFGlyphPath_CountGlyphSegments", c_int, _P)
glyph_segment = _bound("FPDFGlyphPath_GetGlyphPathSegment", _P, _P, c_int)
text_object = _bound("FPDFText_GetTextObject", _P, _P, c_int)
is_generated = _bound("FPDFText_IsGenerated", c_int, _P, c_int)
is_unmapped = _bound("FPDFText_HasUnicodeMapError", c_int, _P, c_int)

_bounds = _bound("FPDFPageObj_GetBounds", c_int, _P, _P, _P, _P, _P)
_matrix = _bound("FPDFPageObj_GetMatrix", c_int, _P, _P)
_fill = _bound("FPDFPageObj_GetFillColor", c_int, _P, _P, _P, _P, _P)
_stroke = _bound("FPDFPageObj_GetStrokeColor", c_int, _P, _P, _P, _P, _P)
_stroke_width = _bound("FPDFPageObj_GetStrokeWidth", c_int, _P, _P)
_draw_mode = _bound("FPDFPath_GetDrawMode", c_int, _P, _P, _P)
_pixel_size = _bound("FPDFImageObj_GetImagePixelSize", c_int, _P, _P, _P)
_point = _bound("FPDFPathSegment_GetPoint", c_int, _P, _P, _P)
_origin = _bound("FPDFText_GetCharOrigin", c_int, _P, c_int, _P, _P)
_loose_box = _bound("FPDFText_GetLooseCharBox", c_int, _P, c_int, _P)
_tight_box = _bound("FPDFText_GetCharBox", c_int, _P, c_int, _P, _P, _P, _P)

# pdfium answers into these. Callers hold `locks.LIBRARIES`, so one set serves all.
_floats: Any = (c_float * 6)()
_doubles: Any = (ctypes.c_double * 4)()
_integers: Any = (c_uint * 4)()
_F0, _F1, _F2, _F3 = (ctypes.addressof(_floats) + 4 * n for n in range(4))
_D0, _D1, _D2, _D3 = (ctypes.addressof(_doubles) + 8 * n for n in range(4))
_I0, _I1, _I2, _I3 = (ctypes.addressof(_integers) + 4 * n for n in range(4))


def bounds(handle: Handle) -> Sides:
    """Left, bottom, right and top of an object."""
    _bounds(handle, _F0, _F1, _F2, _F3)
    return _floats[0], _floats[1], _floats[2], _floats[3]


def matrix(handle: Handle) -> Matrix:
    _matrix(handle, _F0)
    return tuple(_floats)


def fill_colour(handle: Handle) -> Colour | None:
    """Red, green, blue and alpha, where the object has a plain colour."""
    return tuple(_integers[:]) if _fill(handle, _I0, _I1, _I2, _I3) else None


def stroke_colour(handle: Handle) -> Colour | None:
    return tuple(_integers[:]) if _stroke(handle, _I0, _I1, _I2, _I3) else None


def stroke_width(handle: Handle) -> float:
    return float(_floats[0]) if _stroke_width(handle, _F0) else 0.0


def draw_mode(handle: Handle) -> tuple[bool, bool]:
    """Whether a path is filled, and whether it is stroked."""
    _draw_mode(handle, _I0, _I1)
    return _integers[0] != 0, _integers[1] != 0


def pixels(handle: Handle) -> int:
    return int(_integers[0] * _integers[1]) if _pixel_size(handle, _I0, _I1) else 0


def point(segment: Handle) -> tuple[float, float]:
    _point(segment, _F0, _F1)
    return _floats[0], _floats[1]


def origin(text: Handle, index: int) -> tuple[float, float]:
    """Where a character's baseline starts."""
    _origin(text, index, _D0, _D1)
    return _doubles[0], _doubles[1]


def loose_box(text: Handle, index: int) -> Sides:
    """A character's room on its line."""
    _loose_box(text, index, _F0)
    return _floats[0], _floats[3], _floats[2], _floats[1]


def tight_box(text: Handle, index: int) -> Sides:
    """The box around a character's ink."""
    _tight_box(text, index, _D0, _D2, _D1, _D3)
    return _doubles[0], _doubles[1], _doubles[2], _doubles[3]
