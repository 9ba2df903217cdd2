"""A page as a viewer shows it: cropped, turned, and drawn."""

import math
from typing import Any

from PIL.Image import Image

from preisblatt.extract.layout import Box
from preisblatt.extract.pdf.ink import turned

# An A4 page has 8.7 million at 300 dpi. A poster is drawn smaller.
MAX_PIXELS = 18_000_000


class View:
    """Maps PDF coordinates to the page as it is shown."""

    def __init__(self, page: Any) -> None:
        self.page = page
        self.left, bottom, right, self.top = page.get_bbox()
        self.width, self.height = right - self.left, self.top - bottom
        self.turns = page.get_rotation() // 90
        self.whole = Box(0, 0, *page.get_size())

    def point(self, x: float, y: float) -> tuple[float, float]:
        return self.box(x, y, x, y)[:2] if self.turns else (x - self.left, self.top - y)

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        # There is a box for each word, and this takes half the time of calling the class.
        x, y = self.left, self.top
        box = tuple.__new__(Box, (left - x, y - top, right - x, y - bottom))
        return turned(box, self.turns, self.width, self.height) if self.turns else box

    def draw(self, scale: float, part: Box | None = None) -> Image:
        """The active objects in a part of the page, with up to `scale` pixels for a point."""
        x0, top, x1, bottom = part or self.whole
        scale = min(scale, math.sqrt(MAX_PIXELS / max((x1 - x0) * (bottom - top), 1)))
        margins = x0, self.whole.bottom - bottom, self.whole.x1 - x1, top
        bitmap = self.page.render(
            scale=scale, crop=margins, draw_annots=False, may_draw_forms=False
        )
        try:
            picture: Image = bitmap.to_pil().convert("RGB")
            return picture
        finally:
            bitmap.close()
