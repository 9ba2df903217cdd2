"""Tells the parts of a page that only OCR can read from logos, photographs and letter paper."""

from itertools import groupby

from PIL import ImageChops, ImageFilter
from PIL.Image import Image, Resampling

from preisblatt.extract.layout import Box
from preisblatt.extract.layout.geometry import box_of
from preisblatt.extract.pdf.drawing import Scene
from preisblatt.extract.pdf.ink import Ink
from preisblatt.extract.pdf.visibility import switched_off

# All lengths are in points.
MIN_SIDE = 4
# Tiles of one picture, and letters in outline, are no further apart.
TILE_GAP, LETTER_GAP = 1, 60
# Outlines with fewer points in all are bullets and icons.
MIN_OUTLINE_POINTS = 90
MAX_PICTURES = 5000
# Shares of the page: where logos and addresses stand, and how wide they get.
HEAD, FOOT, SIDE_BAR, MAX_LOGO_WIDTH = 0.15, 0.88, 0.76, 0.4
MAX_LOGO_LINES = 2
MAX_LINE_HEIGHT = 26
# With this many characters on it, a picture may be letter paper.
MIN_CHARACTERS_ON_PAPER = 80
PIXELS_PER_POINT = 1.5
MIN_EDGE_CONTRAST = 40
# A row of pixels through text crosses at least this many edges more than one between lines.
MIN_EDGES = 6


def picture_parts(scene: Scene, ink: Ink, stamps: list[Box]) -> tuple[list[Box], list[Box]]:
    """The parts that seem to hold the sheet's text, and the others."""
    page = scene.view.whole
    letters = _joined([box for box, _ in scene.outlines], LETTER_GAP)
    points = {box: sum(n for part, n in scene.outlines if box.holds(part)) for box in letters}
    letters = [box.grown(2) for box in letters if points[box] >= MIN_OUTLINE_POINTS]
    parts = [box.within(page) for box in _joined(scene.pictures + letters, TILE_GAP)]
    parts = [box for box in parts if min(box.width, box.height) >= MIN_SIDE]
    wanted = [box for box in parts if any(map(box.meets, stamps)) or _holds_text(box, scene, ink)]
    return wanted, [box for box in parts if box not in wanted]


def _joined(boxes: list[Box], gap: float) -> list[Box]:
    if len(boxes) > MAX_PICTURES:
        return [box_of(boxes)]
    joined: list[Box] = []
    for box in boxes:
        while near := [other for other in joined if other.meets(box.grown(gap))]:
            joined = [other for other in joined if other not in near]
            box = box_of([box, *near])
        joined.append(box)
    return joined


def _holds_text(box: Box, scene: Scene, ink: Ink) -> bool:
    page = scene.view.whole
    covers = any(box.has(*glyphs.box.centre) for glyphs in ink.hidden)
    in_margin = box.bottom < HEAD * page.bottom or box.top > FOOT * page.bottom
    is_narrow = box.width < MAX_LOGO_WIDTH * page.x1
    in_a_row = box.height < MAX_LINE_HEIGHT and any(
        box.top < glyphs.box.centre[1] < box.bottom and glyphs.box.x1 < box.x1
        for glyphs in ink.glyphs
    )
    in_a_table = in_a_row and (not in_margin or any(r.meets(box.grown(8)) for r in ink.rules))
    if in_margin and is_narrow and not (covers or in_a_table):
        return False
    on_top = sum(len(glyphs.text) for glyphs in ink.glyphs if box.holds(glyphs.box))
    if on_top >= MIN_CHARACTERS_ON_PAPER:
        body = Box(0, HEAD * page.bottom, SIDE_BAR * page.x1, FOOT * page.bottom)
        box, is_narrow = box.within(body), True
    if min(box.width, box.height) < MIN_SIDE:
        return False
    with switched_off(scene.texts):
        picture = scene.view.draw(PIXELS_PER_POINT, box).convert("L")
    if covers or in_a_table or (box.width * box.height > page.x1 * page.bottom / 2 and not on_top):
        return _edges(picture).getbbox() is not None
    return lines_in(picture) > (MAX_LOGO_LINES if is_narrow or in_margin else 0)


def _edges(picture: Image) -> Image:
    smooth = picture.filter(ImageFilter.BoxBlur(0.3))
    steps = ImageChops.difference(smooth, ImageChops.offset(smooth, 1, 0))
    inner = steps.crop((2, 1, max(steps.width - 1, 2), max(steps.height - 1, 1)))
    return inner.point([255 * (value > MIN_EDGE_CONTRAST) for value in range(256)])


def lines_in(picture: Image) -> int:
    """Text shows as low bands with many upright edges, and bands with few between them."""
    edges = _edges(picture)
    means = edges.convert("F").resize((1, edges.height), Resampling.BOX)
    counts = [float(means.getpixel((0, y))) * edges.width / 255 for y in range(edges.height)]  # type: ignore[arg-type]
    reach = round(MAX_LINE_HEIGHT * PIXELS_PER_POINT / 3)
    dense = (
        count > MIN_EDGES + 1.5 * min(counts[max(y - reach, 0) : y + reach])
        for y, count in enumerate(counts)
    )
    heights = (len(list(rows)) / PIXELS_PER_POINT for is_dense, rows in groupby(dense) if is_dense)
    return sum(2 < height < MAX_LINE_HEIGHT for height in heights)
