"""Cuts a cleaned picture into phrases: runs of words on one line, each within one cell."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from preisblatt.extract.layout import Box
from preisblatt.extract.layout.geometry import box_of
from preisblatt.extract.ocr.paper import MIN_DASH_WIDTH, Paper, Pixels, ink_of
from preisblatt.extract.pdf.suspects import Shelves

# In pixels at 300 dpi: the small letters of 5 pt type, and the capitals of 50 pt.
MIN_LETTER_HEIGHT, MAX_LETTER_HEIGHT = 10, 150
MIN_BLOT_AREA = 4
# A picture with more blots is a photograph.
MAX_BLOTS = 40_000
MIN_ORNAMENT = 8
# All further lengths are in heights of a capital letter.
PHRASE_GAP, DOT_GAP, FIRST_DOT_GAP = 0.85, 0.45, 0.8
# A footnote mark ends this far above the baseline, and is at least this high.
MARK_LIFT, MIN_MARK_HEIGHT = 0.3, 0.4
# What an engine is shown above the capitals, below the baseline, and at both ends.
ROOM_ABOVE, ROOM_BELOW, ROOM_BESIDE = 0.35, 0.4, 0.35


class Blot(NamedTuple):
    """Connected ink: a letter, some letters that touch, or a dot."""

    box: Box
    label: int


@dataclass(slots=True, eq=False)
class Phrase:
    """Blots on one baseline, from left to right."""

    blots: list[Blot]
    box: Box
    baseline: float = 0.0
    height: float = 0.0
    """From the baseline to the top of the highest letter."""
    marks: list["Phrase"] = field(default_factory=list)
    pitch: float = 0.0
    """The width of each letter, where they are typed with one."""

    def add(self, blot: Blot) -> None:
        self.blots.append(blot)
        self.box = box_of([self.box, blot.box])

    @property
    def is_flat(self) -> bool:
        """It has dashes and dots alone."""
        return all(blot.box.height < MIN_LETTER_HEIGHT for blot in self.blots)

    @property
    def frame(self) -> Box:
        """What the engines are shown."""
        room, top = ROOM_BESIDE * self.height, self.baseline - (1 + ROOM_ABOVE) * self.height
        sides = (
            self.box.x0 - room,
            top,
            self.box.x1 + room,
            self.baseline + ROOM_BELOW * self.height,
        )
        return Box(*map(round, sides))

    def gaps(self) -> Iterator[tuple[float, float]]:
        """The stretches without ink."""
        reach = self.box.x0
        for box in sorted(blot.box for blot in self.blots):
            if box.x0 > reach:
                yield reach, box.x0
            reach = max(reach, box.x1)


class Phrases:
    """The phrases of a picture."""

    def __init__(self, paper: Paper) -> None:
        self._type, self._ruled = paper.type, paper.ruled
        self._rules = Shelves((rule.grown(5), rule) for rule in paper.rules)
        _, self._labels, stats, _ = cv2.connectedComponentsWithStats(ink_of(paper.type))
        blots = sorted(
            Blot(Box(x, y, x + width, y + height), label)
            for label, (x, y, width, height, area) in enumerate(stats.tolist())
            if label and area >= MIN_BLOT_AREA and height <= MAX_LETTER_HEIGHT
            if not self._is_rest_of_a_rule(Box(x, y, x + width, y + height), area)
        )
        uprights = Shelves((rule, rule) for rule in paper.rules if rule.height > rule.width)
        grouped = _grouped(blots, uprights) if len(blots) <= MAX_BLOTS else []
        self.all = sorted(map(_measured, grouped), key=lambda phrase: phrase.baseline)
        self.all = _without_strays([phrase for phrase in self.all if not _is_ornament(phrase)])
        _lend_lines(self.all)

    def _is_rest_of_a_rule(self, box: Box, area: int) -> bool:
        """A hairline along a rule, or around a cell's corner."""
        length = box.width + box.height
        is_hairline = length > 5 * MIN_LETTER_HEIGHT and area < 2.2 * length
        return is_hairline and any(self._rules.touching(box))

    def picture_of(self, phrase: Phrase) -> Pixels:
        """A phrase's frame without the ink of its neighbours and marks."""
        frame = phrase.frame
        x0, top, x1, bottom = map(int, frame.within(Box(0, 0, *self._type.shape[::-1])))
        near = (rule for rule in self._rules.touching(phrase.box) if rule.top > phrase.baseline - 3)
        is_underlined = any(abs(rule.width - phrase.box.width) < 2 * phrase.height for rule in near)
        source = self._ruled if is_underlined else self._type
        labels, line = self._labels[top:bottom, x0:x1], source[top:bottom, x0:x1].copy()
        own = np.isin(labels, [blot.label for blot in phrase.blots])
        foreign = cv2.dilate(((labels > 0) & ~own).view(np.uint8), np.ones((5, 5), np.uint8))
        line[(foreign > 0) & ~own & (not is_underlined)] = 255
        room = (top - frame.top, frame.bottom - bottom), (x0 - frame.x0, frame.x1 - x1)
        return np.pad(line, np.array(room, int), constant_values=255)


def _grouped(blots: list[Blot], uprights: Shelves[Box]) -> list[Phrase]:
    """Letters join the phrase on their left. Dots join too, but a row of them leads nowhere."""
    phrases: list[Phrase] = []
    letters: dict[Phrase, list[Box]] = {}
    ends: dict[int, list[Phrase]] = {}
    loose: list[Blot] = []
    for blot in blots:
        box = blot.box
        is_letter = box.height >= MIN_LETTER_HEIGHT
        is_dash = not is_letter and box.width >= max(MIN_DASH_WIDTH, 1.5 * box.height)
        # Two dots of a leader may run together.
        is_dash = is_dash and not any(box.grown(box.width).meets(dot.box) for dot in loose[-40:])
        band = int(box.centre[1] // MAX_LETTER_HEIGHT)
        near = (p for n in (band - 1, band, band + 1) for p in ends.get(n, ()))
        fits = ((_fit(letters[p][-6:], p, box, is_letter or is_dash), p) for p in near)
        fit, phrase = max(fits, key=lambda pair: pair[0], default=(0.0, None))
        if phrase and fit > 0 and not any(uprights.touching(_between(phrase.box, box))):
            phrase.add(blot)
            letters[phrase] += [box] * (is_letter or is_dash)
        elif is_letter or is_dash:
            phrases.append(Phrase([blot], box))
            letters[phrases[-1]] = [box]
            kept = (p for p in ends.get(band, ()) if box.x0 - p.box.x1 < MAX_LETTER_HEIGHT)
            ends[band] = [*kept, phrases[-1]]
        else:
            loose.append(blot)
    _add_accents(phrases, loose)
    phrases = _with_bars_joined(_with_splinters_joined(phrases)) + list(_colons(loose, phrases))
    return [p for p in phrases if p.box.width > 3 or len(p.blots) > 1 or p.box.height > 18]


def _between(left: Box, right: Box) -> Box:
    return Box(left.x1 - 3, right.top, max(right.x0, left.x1) + 3, right.bottom)


def _fit(last: list[Box], phrase: Phrase, box: Box, is_letter: bool) -> float:
    """How well a blot goes on from a phrase's last letters; 0 if it does not."""
    gap = box.x0 - phrase.box.x1
    if gap > MAX_LETTER_HEIGHT:
        return 0
    line = box_of(last)
    tallest = max(box.height, *(letter.height for letter in last))
    tallest = tallest if tallest >= MIN_LETTER_HEIGHT else max(box.width, tallest)
    if line.height < MIN_LETTER_HEIGHT and abs(box.x0 - line.x0) < 4:
        return float(abs(box.top - line.top) < line.width)  # The second bar of "=".
    if not is_letter and line.top < box.top and box.bottom < line.bottom - 0.25 * tallest:
        return float(box.x0 - line.x1 < PHRASE_GAP * tallest)  # A dot that multiplies.
    if not is_letter:
        is_near = box.x0 - line.x1 < FIRST_DOT_GAP * tallest
        is_level = line.top - 0.45 * tallest < box.centre[1] < line.bottom + 0.2 * tallest
        return 1 / (1 + abs(box.centre[1] - line.centre[1])) if is_near and is_level else 0
    shared = min(line.bottom, box.bottom) - max(line.top, box.top)
    share = shared / min(line.height, box.height)
    is_mark = box.top < line.top and box.height < 0.8 * line.height
    return share if gap < PHRASE_GAP * tallest and share > (0 if is_mark else 0.3) else 0


def _add_accents(phrases: list[Phrase], dots: list[Blot]) -> None:
    """The dots of an umlaut may start further left than the first letter's body."""
    shelves = Shelves((phrase.box.grown(MIN_LETTER_HEIGHT), phrase) for phrase in phrases)
    for dot in dots:
        below = (p for p in shelves.touching(dot.box) if p.box.x0 < dot.box.x1 <= p.box.x1 + 2)
        if phrase := next((p for p in below if dot.box.top < p.box.bottom), None):
            phrase.add(dot)


def _colons(dots: list[Blot], phrases: list[Phrase]) -> Iterator[Phrase]:
    """Two dots over each other that no phrase has taken, and no others near them."""
    taken = {blot for phrase in phrases for blot in phrase.blots}
    free = Shelves((dot.box, dot) for dot in dots if dot not in taken)
    for dot in (dot for dot in dots if dot not in taken):
        below = dot.box._replace(
            top=dot.box.bottom + 2, bottom=dot.box.top + 2.5 * MIN_LETTER_HEIGHT
        )
        row = dot.box.grown(2 * MIN_LETTER_HEIGHT)
        for other in list(free.touching(below))[:1] if len(set(free.touching(row))) == 2 else ():
            yield Phrase([dot, other], box_of([dot.box, other.box]))


def _with_splinters_joined(phrases: list[Phrase]) -> list[Phrase]:
    """The dot of a large "i", or half of a broken digit, is high enough to start a phrase."""
    rooms = {p: p.box._replace(top=p.box.top - p.box.height / 4) for p in phrases}
    hosts = Shelves((rooms[p], p) for p in phrases if len(p.blots) > 1)
    joined = set()
    for splinter in (p for p in phrases if len(p.blots) == 1 and not p.is_flat):
        around = (p for p in hosts.touching(splinter.box) if rooms[p].grown(2).holds(splinter.box))
        if host := next(around, None):
            host.add(splinter.blots[0])
            joined.add(splinter)
    return [phrase for phrase in phrases if phrase not in joined]


def _with_bars_joined(phrases: list[Phrase]) -> list[Phrase]:
    """The bar of "≤" lies below its line's letters, and so starts a phrase of its own."""
    bars = {p for p in phrases if len(p.blots) == 1 and p.box.height < MIN_LETTER_HEIGHT}
    hosts = Shelves((p.box.grown(MIN_LETTER_HEIGHT), p) for p in phrases if p not in bars)
    joined = set()
    for bar in bars:
        for host in hosts.touching(bar.box):
            if bar not in joined and any(is_bar_under(bar.box, blot.box) for blot in host.blots):
                host.add(bar.blots[0])
                joined.add(bar)
    return [phrase for phrase in phrases if phrase not in joined]


def is_bar_under(bar: Box, sign: Box) -> bool:
    is_as_wide = abs(bar.x0 - sign.x0) < 4 > abs(bar.x1 - sign.x1)
    return (
        is_as_wide and -2 <= bar.top - sign.bottom < MIN_LETTER_HEIGHT > bar.height < bar.width / 2
    )


def _measured(phrase: Phrase) -> Phrase:
    """The phrase with its baseline and height, and with its raised marks set apart."""
    boxes = [blot.box for blot in phrase.blots]
    tallest = max(box.height for box in boxes)
    letters = [box for box in boxes if box.height >= 0.5 * tallest]
    bottoms = np.array([box.bottom for box in letters])
    weights = np.array([box.width * box.height for box in letters])
    support = (abs(bottoms[:, None] - bottoms) <= 1 + 0.06 * tallest) @ weights
    near = abs(bottoms - bottoms[support.argmax()]) <= 1 + 0.06 * tallest
    phrase.baseline = float(np.median(bottoms[near]))
    tops = sorted(box.top for box, on_line in zip(letters, near, strict=True) if on_line)
    highest = [top for top in tops if top < tops[0] + 0.15 * tallest]
    phrase.height = phrase.baseline - highest[len(highest) // 2]
    raised = _raised(phrase)
    if raised and len(raised) < len(phrase.blots):
        phrase.blots = [blot for blot in phrase.blots if blot not in raised]
        phrase.box = box_of([blot.box for blot in phrase.blots])
        for before, blot in pairwise([None, *raised]):
            if blot and before and blot.box.x0 - before.box.x1 < DOT_GAP * phrase.height:
                phrase.marks[-1].add(blot)
            elif blot:
                phrase.marks.append(Phrase([blot], blot.box))
        for mark in phrase.marks:
            first = mark.blots[0].box
            mark.baseline, mark.height = first.bottom, first.height
    return phrase


def _is_ornament(phrase: Phrase) -> bool:
    """A row of dashes or equals signs."""
    flat = sum(blot.box.width > 2 * blot.box.height for blot in phrase.blots)
    return flat >= max(MIN_ORNAMENT, 0.9 * len(phrase.blots))


def _without_strays(phrases: list[Phrase]) -> list[Phrase]:
    """A dash stands at half the height of its line. Other flat blots are the remains of rules."""
    lines = Shelves((p.box._replace(x0=0, x1=1e6), p) for p in phrases if not p.is_flat)

    def is_dash(box: Box) -> bool:
        lifts = ((p.baseline - box.centre[1]) / p.height for p in lines.touching(box))
        return box.width < MAX_LETTER_HEIGHT / 2 and any(0.1 < lift < 0.7 for lift in lifts)

    return [p for p in phrases if not p.is_flat or len(p.blots) > 4 or is_dash(p.box)]


def _lend_lines(phrases: list[Phrase]) -> None:
    """A lone sign such as "+" tells neither its baseline nor its size, but its neighbours do."""
    worded = (phrase for phrase in phrases if len(phrase.blots) > 2)
    shelves = Shelves((phrase.box._replace(x0=0, x1=1e6), phrase) for phrase in worded)
    for sign in (phrase for phrase in phrases if len(phrase.blots) <= 2):
        hosts = (p for p in shelves.touching(sign.box) if p.frame.top < sign.box.top)
        level = (p for p in hosts if sign.box.bottom < p.baseline + 3)
        host = min(level, key=lambda p: abs(p.box.centre[0] - sign.box.x0), default=None)
        if host and sign.box.height < 0.8 * host.height:
            sign.baseline, sign.height = host.baseline, host.height


def _raised(phrase: Phrase) -> list[Blot]:
    height, found = phrase.height, list[Blot]()
    low = [b.box for b in phrase.blots if b.box.bottom > phrase.baseline - 0.08 * height]
    for blot in sorted(phrase.blots):
        box = blot.box
        lift = (phrase.baseline - box.bottom) / height
        starts = lift > MARK_LIFT and box.height >= max(MIN_MARK_HEIGHT * height, MIN_LETTER_HEIGHT)
        starts = starts and box.top < phrase.baseline - 0.93 * height
        goes_on = lift > 0.08 and found and box.x0 - found[-1].box.x1 < 0.3 * height
        if (starts or goes_on) and not any(box.within(other).width > 1 for other in low):
            found.append(blot)
    return [blot for blot in found if not _multiplies(blot.box, phrase)]


def _multiplies(box: Box, phrase: Phrase) -> bool:
    """A star with a space on both sides is no footnote mark."""
    room = box.grown(0.22 * phrase.height)._replace(top=0, bottom=1e6)
    is_inside = phrase.box.x0 < box.x0 and box.x1 < phrase.box.x1
    is_round = box.width > 0.8 * box.height
    return is_inside and is_round and sum(room.meets(blot.box) for blot in phrase.blots) == 1
