"""Tells from a page's objects alone which texts might not be shown. Few pages have any."""

import ctypes
from collections.abc import Collection, Iterable, Iterator
from typing import Generic, TypeVar

import pypdfium2.raw as raw

from preisblatt.extract.layout import Box
from preisblatt.extract.pdf import calls
from preisblatt.extract.pdf.calls import Colour, Handle
from preisblatt.extract.pdf.drawing import RECTANGLE_POINTS, Paint, Scene

Thing = TypeVar("Thing")
PAPER: Colour = (255, 255, 255, 255)
# Colours that differ by this much in a channel can surely be told apart.
CLEAR_CONTRAST = 60
# In points: an overlap of no more hides nothing.
SLACK = 1.0
BAND_HEIGHT = 24
MAX_BANDS = 600
_PLAIN_MODES = (raw.FPDF_TEXTRENDERMODE_FILL, raw.FPDF_TEXTRENDERMODE_FILL_STROKE)


class Shelves(Generic[Thing]):
    """Things sorted by their height on the page, so that those near a box are found at once."""

    def __init__(self, things: Iterable[tuple[Box, Thing]] = ()) -> None:
        self._bands: dict[int, list[tuple[Box, Thing]]] = {}
        for box, thing in things:
            self.add(box, thing)

    def add(self, box: Box, thing: Thing) -> None:
        for band in _bands(box):
            self._bands.setdefault(band, []).append((box, thing))

    def touching(self, box: Box) -> Iterator[Thing]:
        """What shares more than its edge with a box. A thing may come twice."""
        x0, top, x1, bottom = box.grown(-min(SLACK, box.width / 3, box.height / 3))
        for band in _bands(box):
            for other, thing in self._bands.get(band, ()):
                if other.x0 < x1 and x0 < other.x1 and other.top < bottom and top < other.bottom:
                    yield thing


def _bands(box: Box) -> range:
    first, last = (min(max(y // BAND_HEIGHT, -1), MAX_BANDS) for y in (box.top, box.bottom))
    return range(int(first), int(last) + 1)


def suspects(scene: Scene, texts: Collection[Handle], *, layered: bool) -> set[Handle]:
    """Those of the texts that only a drawing of the page can vouch for."""
    found = {text for text in texts if text not in scene.order}
    own = [text for text in texts if text in scene.order]
    modes = zip(own, map(calls.render_mode, own), strict=True)
    found.update(text for text, mode in modes if mode not in _PLAIN_MODES)
    found.update(_clipped(scene, own))
    found.update(_painted_out(scene, own))
    found.update(filter(_is_in_a_layer, own) if layered else ())
    return found


def _clipped(scene: Scene, texts: list[Handle]) -> Iterator[Handle]:
    clips = list(map(calls.clip_of, texts))
    windows: dict[Handle, Box] = {}
    for text, clip, count in zip(texts, clips, map(calls.clip_count, clips), strict=True):
        for path in range(count) if count > 0 else ():
            # Objects under one clip share its points.
            first = calls.clip_segment(clip, path, 0)
            if first not in windows:
                windows[first] = _window(scene, clip, path)
            if not windows[first].grown(SLACK).holds(scene.box_of(text)):
                yield text


def _window(scene: Scene, clip: Handle, path: int) -> Box:
    """What a clipping path surely lets through."""
    count = calls.clip_size(clip, path)
    if not 0 < count <= RECTANGLE_POINTS:
        return Box(0, 0, 0, 0)
    xs, ys = zip(
        *(calls.point(calls.clip_segment(clip, path, n)) for n in range(count)), strict=True
    )
    return scene.view.box(min(xs), min(ys), max(xs), max(ys))


def _painted_out(scene: Scene, texts: list[Handle]) -> Iterator[Handle]:
    """Texts under a later paint, and those that may have the colour of their ground."""
    colours = list(map(calls.fill_colour, texts))
    grounds = {PAPER, *(paint.colour for paint in scene.paints)}
    weak = {colour for colour in set(colours) if not all(_stands_out(colour, g) for g in grounds)}
    last = max((paint.order for paint in scene.paints), default=-1)
    paints = Shelves((paint.box, paint) for paint in scene.paints)
    for text, colour in zip(texts, colours, strict=True):
        order = scene.order[text]
        if order < last or colour in weak:
            box = scene.box_of(text)
            top: Paint | None = max(paints.touching(box), key=lambda p: p.order, default=None)
            if top is None:
                is_safe = _stands_out(colour, PAPER)
            else:
                is_ground = top.order < order and top.box.grown(SLACK).holds(box)
                is_safe = top.order < order and colour not in weak
                is_safe = is_safe or (is_ground and _stands_out(colour, top.colour))
            if not is_safe:
                yield text


def _stands_out(colour: Colour | None, ground: Colour | None) -> bool:
    if colour is None or ground is None or ground[3] < PAPER[3]:
        return False
    difference = max(abs(a - b) for a, b in zip(colour[:3], ground[:3], strict=True))
    return difference * colour[3] / PAPER[3] >= CLEAR_CONTRAST


def _is_in_a_layer(text: Handle) -> bool:
    for n in range(calls.mark_count(text)):
        name, length = ctypes.create_string_buffer(8), ctypes.c_ulong()
        calls.mark_name(calls.mark_of(text, n), name, len(name), ctypes.byref(length))
        if name.raw.startswith("OC\0".encode("utf-16-le")):
            return True
    return False
