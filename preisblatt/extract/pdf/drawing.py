"""All that is drawn on a page beside its text: rules, shades, pictures, and what may cover text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress, pairwise, repeat
from operator import eq, not_
from typing import NamedTuple

import pypdfium2.raw as raw

from preisblatt.extract.layout import Box
from preisblatt.extract.limits import require_pixels
from preisblatt.extract.pdf import calls
from preisblatt.extract.pdf.calls import Colour, Handle, Matrix
from preisblatt.extract.pdf.ink import MAX_RULE_WIDTH, Ink, Stroke
from preisblatt.extract.pdf.view import View

IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
MAX_FORM_DEPTH = 16
# A path of more points is a drawing, such as a logo.
MAX_PATH_POINTS = 4000
RECTANGLE_POINTS = 5
# A filled path of more points, and no higher than this in points, may be letters in outline.
MIN_LETTER_POINTS, MAX_LETTER_HEIGHT = 10, 30
# A colour whose channels all reach this is as good as white.
WHITE = 250


class Paint(NamedTuple):
    """An area that may lie behind text, or over it."""

    order: int
    box: Box
    colour: Colour | None
    """None unless it is a rectangle of one plain colour."""


@dataclass(slots=True)
class Scene:
    """A page's objects."""

    view: View
    order: dict[Handle, int] = field(default_factory=dict)
    """The objects outside forms, each with its turn to be drawn."""
    texts: list[Handle] = field(default_factory=list)
    nested: dict[Handle, Matrix] = field(default_factory=dict)
    """The texts inside forms, each with the way from its form to the page."""
    paints: list[Paint] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    outlines: list[tuple[Box, int]] = field(default_factory=list)
    """Shapes that may be letters, each with its number of points."""
    makers: dict[Box | Stroke, Handle] = field(default_factory=dict)
    """The path that draws each rule and stroke."""

    def box_of(self, text: Handle) -> Box:
        return _box(text, self.nested.get(text, IDENTITY), self.view)


def read_scene(view: View, ink: Ink) -> Scene:
    """A page's objects. Its rules, strokes and shades are added to `ink`."""
    page = view.page.raw
    count = raw.FPDFPage_CountObjects(page)
    handles = list(map(calls.page_object, repeat(calls.handle_of(page)), range(count)))
    scene = Scene(view, dict(zip(handles, range(count), strict=True)))
    _Walk(scene, ink).add(handles, IDENTITY, ())
    return scene


class _Walk:
    def __init__(self, scene: Scene, ink: Ink) -> None:
        self.scene, self.ink, self.view = scene, ink, scene.view

    def add(self, handles: Sequence[Handle], outer: Matrix, forms: tuple[Handle, ...]) -> None:
        scene, kinds = self.scene, list(map(calls.kind_of, handles))
        is_text = list(map(eq, kinds, repeat(raw.FPDF_PAGEOBJ_TEXT)))
        texts = list(compress(handles, is_text))
        scene.texts += texts
        scene.nested.update(dict.fromkeys(texts if forms else (), outer))
        for handle, kind in compress(zip(handles, kinds, strict=True), map(not_, is_text)):
            order = scene.order[forms[0] if forms else handle]
            if kind == raw.FPDF_PAGEOBJ_PATH:
                self._add_path(handle, outer, order)
            elif kind == raw.FPDF_PAGEOBJ_FORM and len(forms) < MAX_FORM_DEPTH:
                parts = [calls.form_object(handle, n) for n in range(calls.form_size(handle))]
                self.add(parts, _within(calls.matrix(handle), outer), (*forms, handle))
            else:
                scene.paints.append(Paint(order, _box(handle, outer, self.view), None))
                if kind == raw.FPDF_PAGEOBJ_IMAGE:
                    require_pixels(calls.pixels(handle), f"a picture on page {self.ink.number}")
                    scene.pictures.append(scene.paints[-1].box)

    def _add_path(self, handle: Handle, outer: Matrix, order: int) -> None:
        filled, stroked = calls.draw_mode(handle)
        count, box = calls.path_size(handle), _box(handle, outer, self.view)
        fill = calls.fill_colour(handle) if filled else None
        thickness = min(box.x1 - box.x0, box.bottom - box.top)
        if thickness > MAX_RULE_WIDTH and (filled or _pen(handle, outer) > MAX_RULE_WIDTH):
            is_plain = count <= RECTANGLE_POINTS and outer is IDENTITY and not _is_clipped(handle)
            self.scene.paints.append(Paint(order, box, fill if is_plain else None))
        filled = filled and _is_visible(fill)
        stroked = stroked and _is_visible(calls.stroke_colour(handle))
        is_low = box.bottom - box.top < MAX_LETTER_HEIGHT
        if filled and count > (MIN_LETTER_POINTS if is_low else MAX_PATH_POINTS):
            self.scene.outlines.append((box, count))
        known = len(self.ink.rules), len(self.ink.strokes)
        if filled and not stroked and count <= RECTANGLE_POINTS:
            self.ink.add_rectangle(box, stroked=False)
        elif (filled or stroked) and count <= MAX_PATH_POINTS:
            self._add_parts(_subpaths(handle, count, outer), stroked=stroked)
        self.scene.makers.update(dict.fromkeys(self.ink.rules[known[0] :], handle))
        self.scene.makers.update(dict.fromkeys(self.ink.strokes[known[1] :], handle))

    def _add_parts(self, parts: list[list[tuple[float, float]]], *, stroked: bool) -> None:
        for points in parts:
            for corners in list(pairwise(points)) if stroked else [tuple(points)]:
                xs, ys = zip(*corners, strict=True)
                box = self.view.box(min(xs), min(ys), max(xs), max(ys))
                if not stroked or min(box.x1 - box.x0, box.bottom - box.top) < 1:
                    self.ink.add_rectangle(box, stroked=stroked)
                elif len(points) == 2:
                    ends = (self.view.point(*corner) for corner in corners)
                    self.ink.strokes.append(Stroke(*ends))


def _within(own: Matrix, outer: Matrix) -> Matrix:
    a, b, c, d, e, f = outer
    return (
        own[0] * a + own[1] * c,
        own[0] * b + own[1] * d,
        own[2] * a + own[3] * c,
        own[2] * b + own[3] * d,
        own[4] * a + own[5] * c + e,
        own[4] * b + own[5] * d + f,
    )


def _box(handle: Handle, outer: Matrix, view: View) -> Box:
    left, bottom, right, top = calls.bounds(handle)
    if outer is IDENTITY:
        return view.box(left, bottom, right, top)
    corners = [_within((0, 0, 0, 0, x, y), outer)[4:] for x in (left, right) for y in (bottom, top)]
    xs, ys = zip(*corners, strict=True)
    return view.box(min(xs), min(ys), max(xs), max(ys))


def _pen(handle: Handle, outer: Matrix) -> float:
    a, b, *_ = _within(calls.matrix(handle), outer)
    return calls.stroke_width(handle) * math.hypot(a, b)


def _is_clipped(handle: Handle) -> bool:
    return bool(calls.clip_count(calls.clip_of(handle)) > 0)


def _is_visible(colour: Colour | None) -> bool:
    return colour is None or (colour[3] > 0 and min(colour[:3]) < WHITE)


def _subpaths(handle: Handle, count: int, outer: Matrix) -> list[list[tuple[float, float]]]:
    """The corners of each part of a path. A curve ends a part."""
    a, b, c, d, e, f = _within(calls.matrix(handle), outer)
    parts: list[list[tuple[float, float]]] = [[]]
    for segment in map(calls.path_segment, repeat(handle), range(count)):
        x, y = calls.point(segment)
        if calls.segment_kind(segment) != raw.FPDF_SEGMENT_LINETO:
            parts.append([])
        parts[-1].append((x * a + y * c + e, x * b + y * d + f))
        if calls.segment_closes(segment):
            parts[-1].append(parts[-1][0])
    return [part for part in parts if len(part) > 1]
