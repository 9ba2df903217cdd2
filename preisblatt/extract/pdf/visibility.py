"""Lets pdfium's drawing of a page decide which characters are shown.

A character is shown if the page looks different with it than without it. That one test covers
white and invisible text, layers, covers, clipping and the crop box alike.
"""

from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import reduce

from PIL import ImageChops
from PIL.Image import Image

from preisblatt.extract.colours import MIN_CONTRAST
from preisblatt.extract.layout import Box
from preisblatt.extract.pdf import calls
from preisblatt.extract.pdf.calls import Handle
from preisblatt.extract.pdf.drawing import Scene
from preisblatt.extract.pdf.ink import Glyphs, Ink
from preisblatt.extract.pdf.pdfium import Characters
from preisblatt.extract.pdf.suspects import Shelves, suspects
from preisblatt.extract.pdf.typefaces import Typefaces

PIXELS_PER_POINT = 2.0
# Of 255: a dot beside a character that is seen may be this faint.
MIN_DOT_CONTRAST = 4
# A character is shown if this share of its height and of its width is.
MIN_HEIGHT_SHOWN, MIN_WIDTH_SHOWN = 0.6, 0.5
# In points.
MAX_DOT_HEIGHT = 3.2
MIN_TYPE_SIZE = 2.0
# Texts that lie on each other are drawn in separate rounds, up to this many.
MAX_ROUNDS = 8


def add_text(ink: Ink, scene: Scene, typefaces: Typefaces, *, layered: bool) -> None:
    """Add a page's text: what is shown to `glyphs`, and the rest to `hidden`."""
    with closing(Characters(scene.view, ink.number)) as characters:
        ink.glyphs = characters.glyphs(typefaces)
        sample = characters.objects
    page = scene.view.whole
    is_whole = all(page.holds(glyphs.box) for glyphs in ink.glyphs)
    if not is_whole or suspects(scene, sample, layered=layered):
        doubtful = suspects(scene, scene.texts, layered=layered)
        doubtful.update(text for text in scene.texts if not page.holds(scene.box_of(text)))
        _sort_out(ink, scene, [text for text in scene.texts if text in doubtful], typefaces)
    if any(glyphs.size < MIN_TYPE_SIZE for glyphs in ink.glyphs):
        ink.hidden += [glyphs for glyphs in ink.glyphs if glyphs.size < MIN_TYPE_SIZE]
        ink.glyphs = [glyphs for glyphs in ink.glyphs if glyphs.size >= MIN_TYPE_SIZE]


def is_drawn(scene: Scene, path: Handle, box: Box) -> bool:
    """Whether a path leaves a trace in a box."""
    part = box.grown(2).within(scene.view.whole)
    if min(part.width, part.height) < 2:
        return False
    with switched_off(scene.texts):
        whole = scene.view.draw(PIXELS_PER_POINT, part)
        with switched_off([path]):
            rest = scene.view.draw(PIXELS_PER_POINT, part)
    return _brighter_than(_difference(whole, rest), MIN_CONTRAST).getbbox() is not None


@contextmanager
def switched_off(objects: Iterable[Handle], *, off: bool = True) -> Iterator[None]:
    """Takes objects out of the page, for its drawing and its text alike, or puts them in."""
    handles = list(objects)
    for handle in handles:
        calls.set_active(handle, not off)
    try:
        yield
    finally:
        for handle in handles:
            calls.set_active(handle, off)


def _sort_out(ink: Ink, scene: Scene, doubtful: list[Handle], typefaces: Typefaces) -> None:
    """pdfium drops characters that lie on each other, so each such text is read on its own."""
    view, rests = scene.view, list[Glyphs]()
    affected: set[Handle] = set()
    with switched_off(scene.texts):
        bare = view.draw(PIXELS_PER_POINT)
        for texts in _rounds(scene, doubtful):
            with switched_off(texts, off=False), closing(Characters(view, ink.number)) as alone:
                trace = _difference(view.draw(PIXELS_PER_POINT), bare)
                boxes = alone.ink_boxes()
                unseen = _unseen(boxes, trace, trace.width / view.whole.x1)
                owners = {n: alone.object_at(n) for n in boxes}
                touched = {owners[n] for n in unseen}
                rest = {n for n in boxes if owners[n] in touched} - unseen
                ink.hidden += alone.glyphs(None, unseen) if unseen else []
                rests += alone.glyphs(typefaces, rest) if rest else []
                affected |= touched
    if affected:
        with switched_off(affected), closing(Characters(view, ink.number)) as others:
            ink.glyphs = others.glyphs(typefaces) + rests


def _rounds(scene: Scene, texts: list[Handle]) -> list[list[Handle]]:
    placed: Shelves[int] = Shelves()
    rounds: dict[int, list[Handle]] = {}
    for text in texts:
        box = scene.box_of(text)
        taken = set(placed.touching(box))
        free = next((n for n in range(MAX_ROUNDS) if n not in taken), MAX_ROUNDS)
        placed.add(box, free)
        rounds.setdefault(free, []).append(text)
    return list(rounds.values())


def _unseen(boxes: dict[int, Box], trace: Image, scale: float) -> set[int]:
    clear, faint = _brighter_than(trace, MIN_CONTRAST), _brighter_than(trace, MIN_DOT_CONTRAST)
    dots = {n for n, box in boxes.items() if min(box.width, box.height) < 1 or _is_dot(box)}
    shown = {n for n, box in boxes.items() if n not in dots and _fills(clear, box, scale)}
    for n in sorted(dots):
        mask = faint if not shown.isdisjoint((n - 2, n - 1, n + 1, n + 2)) else clear
        if _ink_in(mask, boxes[n].grown(0.25), scale):
            shown.add(n)
    return boxes.keys() - shown


def _is_dot(box: Box) -> bool:
    return max(box.width, box.height) < MAX_DOT_HEIGHT


def _fills(mask: Image, box: Box, scale: float) -> bool:
    found = _ink_in(mask, box, scale)
    return (
        found is not None
        and found.height >= MIN_HEIGHT_SHOWN * box.height * scale - 0.5
        and found.width >= MIN_WIDTH_SHOWN * box.width * scale - 0.5
    )


def _ink_in(mask: Image, box: Box, scale: float) -> Box | None:
    part = Box(*(side * scale for side in box)).within(Box(0, 0, *mask.size))
    found = mask.crop(part).getbbox() if part.width > 0 and part.height > 0 else None
    return Box(*found) if found else None


def _difference(one: Image, other: Image) -> Image:
    return reduce(ImageChops.lighter, ImageChops.difference(one, other).split())


def _brighter_than(picture: Image, level: int) -> Image:
    return picture.point([255 * (value >= level) for value in range(256)])
