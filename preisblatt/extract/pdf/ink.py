"""The seam between PDF libraries and table finding: a page as glyphs and rules."""

from dataclasses import dataclass, field
from typing import NamedTuple

from preisblatt.extract.layout import Box
from preisblatt.tariff import Ocr

# In points: a filled rectangle no thicker than this is a rule.
MAX_RULE_WIDTH = 2.6
UNDECODABLE = "\ufffd"
# The value of `turns` for text at another angle than a right one, such as a watermark.
SLANTED = -1
# In degrees.
MAX_TILT = 3


class Glyphs(NamedTuple):
    """A glyph, or several without a space in one font. y runs down the page as it is shown."""

    text: str
    box: Box
    origin: tuple[float, float]
    """Where its baseline starts."""
    size: float
    bold: bool
    turns: int
    """Quarter turns of its writing direction, counter-clockwise."""
    spaced: bool
    """A space stands before it."""
    detached: bool = False
    """That space is only a gap, on a page whose words are parted by space characters."""
    symbols: bool = False
    """Its font has bullets, brackets and the like in place of letters."""
    ocr: Ocr | None = None


class Stroke(NamedTuple):
    """A straight line at another angle than a right one."""

    start: tuple[float, float]
    end: tuple[float, float]


@dataclass(slots=True)
class Ink:
    """All that is on one page."""

    number: int
    width: float
    height: float
    glyphs: list[Glyphs] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    shades: list[Box] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    hidden: list[Glyphs] = field(default_factory=list)
    """What the file holds and does not show, or shows struck through."""
    doubts: list[tuple[str, Box]] = field(default_factory=list)
    straightened: list[tuple[Box, float]] = field(default_factory=list)
    """Each part that was scanned askew, and the angle in degrees by which it is turned back."""
    has_logos: bool = False
    """Some of its pictures were not read."""

    def add_rectangle(self, box: Box, *, stroked: bool) -> None:
        """Sort a visible rectangle, which may be as thin as a line, into rules or shades."""
        x0, top, x1, bottom = box
        if min(x1 - x0, bottom - top) <= MAX_RULE_WIDTH:
            if max(x1 - x0, bottom - top) > MAX_RULE_WIDTH:
                self.rules.append(box)
        elif stroked:
            self.rules += [Box(x0, y, x1, y) for y in (top, bottom)]
            self.rules += [Box(x, top, x, bottom) for x in (x0, x1)]
        else:
            self.shades.append(box)


def turns_of(degrees: float) -> int:
    """An angle in quarter turns, or SLANTED."""
    turns = round(degrees / 90)
    return turns % 4 if abs(degrees - 90 * turns) <= MAX_TILT else SLANTED


def turned(box: Box, turns: int, width: float, height: float) -> Box:
    """A box after its page, of the given size, is turned clockwise by quarter turns."""
    x0, top, x1, bottom = box
    if turns == 1:
        return Box(height - bottom, x0, height - top, x1)
    if turns == 2:
        return Box(width - x1, height - bottom, width - x0, height - top)
    if turns == 3:
        return Box(top, width - x1, bottom, width - x0)
    return box
