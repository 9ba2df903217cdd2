"""Makes a picture level, with dark type on white, and takes its rules and shades out.

Lengths are in pixels, at 300 dpi.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, permutations
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from preisblatt.extract.layout import Box

Pixels = NDArray[Any]
# In degrees.
MAX_SKEW, MIN_SKEW = 6.0, 0.06
SKEW_STEPS = (0.25, 0.03)
MAX_SKEW_POINTS = 60_000
# No stroke of type is this thick, so what is thicker is ground.
GROUND = 19
# Of 255: darker is type, and on the way there, the faintest of rules.
INK, GREY_TYPE, PALE_DASH, FAINT = 168, 190, 216, 226
DARK_GROUND, SHADE, EVEN, FAINT_ON_DARK = 170, 7, 25, 9
MIN_RULE_LENGTH, MIN_UPRIGHT_LENGTH, MAX_RULE_WIDTH = 75, 38, 12
# No letter has a stroke this long.
SURE_LENGTH = 170
# Beside a rule, no more than this share is ink. Serifs that run together have more.
MAX_INK_BESIDE = 0.3
# Ground is found in a picture this many times as small.
COARSE = 3
MIN_SHADE_SIDES = (60, 30)
MIN_DASH_WIDTH = 8
# A rule is averaged over this length, which lifts it out of the noise.
ALONG = 7


@dataclass(slots=True)
class Paper:
    """A cleaned picture."""

    type: Pixels
    ruled: Pixels
    """The same with its rules, which underlined words need for their descenders."""
    rules: list[Box]
    shades: list[Box]


def is_sideways(picture: Pixels) -> bool:
    """Letters run together sooner along their line than across it."""
    ink = (_on_white(picture[::2, ::2]) < INK).astype(np.uint8)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink)
    letters = (stats[:, 2:4].max(axis=1) < 40)[labels] & (labels > 0)
    along, across = (
        cv2.connectedComponents(cv2.dilate(letters.astype(np.uint8), np.ones(shape, np.uint8)))[0]
        for shape in ((1, 5), (5, 1))
    )
    return bool(across * 1.3 < along)


def skew_of(picture: Pixels) -> float:
    """The angle in degrees, clockwise, along which the ink gathers in the sharpest lines."""
    ys, xs = np.nonzero(_on_white(picture[::2, ::2]) < INK)
    if not len(xs):
        return 0.0
    chosen = np.random.default_rng(0).permutation(len(xs))[:MAX_SKEW_POINTS]
    ys, xs = ys[chosen], xs[chosen]

    def sharpness(degrees: float) -> float:
        rows = np.rint(ys - xs * np.tan(np.radians(degrees))).astype(int)
        return float((np.bincount(rows - rows.min()).astype(float) ** 2).sum())

    best, reach = 0.0, MAX_SKEW
    for step in SKEW_STEPS:
        angles = sorted(best + np.arange(-reach, reach + step / 2, step), key=abs)
        best, reach = float(max(angles, key=sharpness)), step
    return best if abs(best) >= MIN_SKEW and sharpness(best) > 1.01 * sharpness(0) else 0.0


def straightened(picture: Pixels, degrees: float) -> Pixels:
    """The picture turned counter-clockwise about its centre."""
    height, width = picture.shape
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
    paper = (float(np.median(picture[::8, ::8])),)
    return cv2.warpAffine(picture, turn, (width, height), flags=cv2.INTER_CUBIC, borderValue=paper)


def cleaned(picture: Pixels) -> Paper:
    """Type alone on white, and the rules and shades that were around it."""
    shades, turned = _shades(picture), picture.copy()
    inner = [rule for shade in shades for rule in _turn_dark_ground(picture, shade, turned)]
    flat = _on_white(turned)
    rules = inner + _rules((flat < FAINT,) * 2, flat < INK, [*inner, *shades])
    underlined = flat.copy()
    # A shade's box is found coarsely, so a hairline of dark ground may be left beside it.
    parts = {s: np.s_[int(s.top) : int(s.bottom), int(s.x0) : int(s.x1)] for s in shades}
    dark = (s for s, part in parts.items() if np.mean(turned[part] != picture[part]) > 0.9)
    seams = [s._replace(x0=x - COARSE, x1=x + COARSE) for s in dark for x in (s.x0, s.x1)]
    for x0, top, x1, bottom in rules + seams:
        flat[max(int(top) - 1, 0) : int(bottom) + 1, max(int(x0) - 1, 0) : int(x1) + 1] = 255
    return Paper(flat, underlined, rules, shades)


def table_rules(paper: Paper) -> list[Box]:
    """The rules that part cells. A header's shade is one, if both it and the rows have others."""
    rules = _without_banding(paper.rules)
    for shade in paper.shades:
        upright = [r for r in rules if r.height > r.width and shade.x0 + 12 < r.x0 < shade.x1 - 12]
        inside = [rule for rule in upright if rule.meets(shade.grown(-12))]
        below = [rule for rule in upright if abs(rule.top - shade.bottom) < 12]
        is_alone = inside and all(shade.grown(12).holds(rule) for rule in inside)
        is_header = not any(abs(rule.bottom - shade.top) < 12 for rule in upright)
        is_ruled_alone = is_alone and not below and shade.height < SURE_LENGTH
        if is_header and ((below and not inside) or is_ruled_alone):
            rules = [
                rule
                for rule in rules
                if rule.width > rule.height or not rule.grown(12).meets(shade)
            ]
        elif below or not is_header:
            rules += [shade._replace(top=shade.bottom - 1), shade._replace(bottom=shade.top + 1)]
    return rules


def _without_banding(rules: list[Box]) -> list[Box]:
    """Where rows are shaded in turn, only every second one may show its upright rules."""
    upright = [rule for rule in rules if rule.height > rule.width]
    level = [rule for rule in rules if rule.height <= rule.width]
    broken: set[Box] = set()
    for rule in upright:
        inside = rule.grown(6)._replace(top=rule.top + 15, bottom=rule.bottom - 15)
        if rule.height > SURE_LENGTH or any(map(inside.meets, level)):
            continue
        for other in upright:
            top, bottom = min(rule.bottom, other.bottom), max(rule.top, other.top)
            if abs(other.x0 - rule.x0) < 6 and MIN_SHADE_SIDES[1] < bottom - top < SURE_LENGTH:
                beside = sum(r.top < (top + bottom) / 2 < r.bottom for r in upright)
                broken.update((rule, other) if beside <= 2 else ())
    return [rule for rule in rules if rule not in broken]


def ink_of(flat: Pixels) -> Pixels:
    """1 where a cleaned picture has type. Grey type counts by how dark it gets at all."""
    darkest = cv2.erode(flat, np.ones((GROUND, GROUND), np.uint8))
    limits = [max(INK, (level + 255) * 0.52) if level < GREY_TYPE else 0 for level in range(256)]
    ink = np.asarray(flat < cv2.LUT(darkest, np.array(limits, np.uint8))).view(np.uint8)
    # A thin dash in an empty cell is paler than any letter.
    pale = np.asarray(flat < PALE_DASH).view(np.uint8)
    outer, _ = cv2.findContours(pale, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    for x, y, width, height in map(cv2.boundingRect, outer):
        is_flat = max(1.5 * height, MIN_DASH_WIDTH) <= width < MIN_RULE_LENGTH and 1 < height < 8
        if is_flat and not ink[max(y - 9, 0) : y + height + 9, max(x - 9, 0) : x].any():
            ink[y : y + height, x : x + width] |= pale[y : y + height, x : x + width]
    return ink


def evened(picture: Pixels) -> Pixels:
    """A small picture as dark type on white, whatever its ground."""
    darkest, ground, lightest = np.percentile(picture, (1, 50, 99))
    ink = lightest if lightest - ground > ground - darkest else darkest
    return np.asarray(np.clip((picture - ink) * 255 / (ground - ink or 1), 0, 255), np.uint8)


def _on_white(picture: Pixels) -> Pixels:
    smooth = cv2.blur(picture, (3, 3))
    ground = cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, np.ones((GROUND, GROUND), np.uint8))
    return cv2.divide(picture, ground, scale=255)


def _shades(picture: Pixels) -> list[Box]:
    small = cv2.resize(picture, None, fx=1 / COARSE, fy=1 / COARSE, interpolation=cv2.INTER_AREA)
    plain = cv2.morphologyEx(cv2.medianBlur(small, 3), cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    paper = np.percentile(plain, 90)
    found: list[Box] = []
    for level in (DARK_GROUND, paper - SHADE):
        shaded = (plain < level).astype(np.uint8)
        outer, _ = cv2.findContours(shaded, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        for part in outer:
            x, y, width, height = cv2.boundingRect(part)
            if width * COARSE > MIN_SHADE_SIDES[0] and height * COARSE > MIN_SHADE_SIDES[1]:
                found += [
                    Box(*(side * COARSE for side in (x + x0, y + top, x + x1, y + bottom)))
                    for x0, top, x1, bottom in _filled(shaded[y : y + height, x : x + width])
                ]
    found = [box for box in found if _is_ground(picture, box, float(paper))]
    found = [b for n, b in enumerate(found) if not any(a.grown(9).holds(b) for a in found[:n])]
    # A ground of middle grey is dark in patches only.
    levels = {box: np.median(_rows(picture, box)) for box in found}
    patches = {
        box
        for box, whole in permutations(found, 2)
        if whole.grown(9).holds(box) and abs(levels[whole] - levels[box]) < EVEN
        if _is_even(picture, whole)
    }
    return [box for box in found if box not in patches]


def _rows(picture: Pixels, box: Box) -> Pixels:
    """The level of the ground under light type, from top to bottom."""
    x0, top, x1, bottom = map(int, box.grown(-4))
    return np.asarray(np.percentile(picture[top:bottom:2, x0:x1:4], 15, axis=1))


def _is_even(picture: Pixels, box: Box) -> bool:
    """One ground fills it, unlike a dark header together with the pale row under it."""
    rows = _rows(picture, box)
    return bool(np.mean(np.abs(rows - np.median(rows)) < 2 * EVEN) > 0.85)


def _is_ground(picture: Pixels, box: Box, paper: float) -> bool:
    """Dense type is dark on average too, but ground is even or dark all along its edges."""
    x0, top, x1, bottom = map(int, box.grown(-4))
    rims = [picture[y, x0:x1] for y in (top, top + (bottom - top) // 8, bottom - 1)]
    levels = [np.percentile(rim, (15, 85)) for rim in rims]
    is_even = (high < paper - SHADE / 2 and high - low < EVEN for low, high in levels)
    return sum(is_even) > 1 or all(high < DARK_GROUND for _, high in levels)


def _filled(shaded: Pixels) -> list[Box]:
    """The solid rectangles of a shape, such as a header's band in a table's frame."""
    size = MIN_SHADE_SIDES[1] // COARSE
    # Light type leaves holes in its ground.
    _, labels, stats, _ = cv2.connectedComponentsWithStats(1 - shaded, connectivity=4)
    is_letter = (stats[:, 3] < 2 * size) & (stats[:, 4] < 0.8 * stats[:, 2] * stats[:, 3])
    closed: Pixels = shaded | np.take(
        is_letter | (stats[:, 4] < size * size), np.asarray(labels, int)
    )
    solid = cv2.morphologyEx(closed, cv2.MORPH_OPEN, np.ones((size | 1, size | 1), np.uint8))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(solid)
    boxes: list[Box] = []
    for label, (x, y, width, height, area) in enumerate(stats[1:].tolist(), 1):
        if area > 0.85 * width * height:
            boxes.append(Box(x, y, x + width, y + height))
        else:
            boxes += _storeys(labels == label, size)
    return [
        box
        for box in boxes
        if box.width * COARSE > MIN_SHADE_SIDES[0]
        and shaded[int(box.top) : int(box.bottom), int(box.x0) : int(box.x1)].mean() > 0.6
    ]


def _storeys(shape: Pixels, min_height: int) -> Iterator[Box]:
    """A shape as rectangles over each other, such as a header's cells of different widths."""
    lefts, rights = shape.argmax(axis=1), shape.shape[1] - shape[:, ::-1].argmax(axis=1)
    steps = np.abs(np.diff(np.stack([lefts, rights, shape.sum(axis=1)]))).max(axis=0)
    cuts = [0, *(np.flatnonzero(steps > min_height) + 1).tolist(), len(shape)]
    for top, bottom in pairwise(cuts):
        if bottom - top >= min_height and shape[top].any():
            x0, x1 = (int(np.median(sides[top:bottom])) for sides in (lefts, rights))
            yield Box(x0, top, x1, bottom)


def _turn_dark_ground(picture: Pixels, shade: Box, turned: Pixels) -> list[Box]:
    """Put a dark shade's light type into `turned` as dark, and return the rules between cells."""
    x0, top, x1, bottom = map(int, shade)
    part = picture[top:bottom, x0:x1].copy()
    darkest, ground, lightest = np.percentile(part[6:-6, 6:-6], (0.3, 50, 99.7))
    if ground > DARK_GROUND + 20 or lightest - ground < max(ground - darkest, 30):
        return []
    if not _is_even(picture, shade):
        return []
    apart = np.abs(part - ground).astype(np.uint8)
    ink = apart > (lightest - ground) / 2
    along = (cv2.blur(apart, shape) > FAINT_ON_DARK for shape in ((ALONG, 1), (1, ALONG)))
    faint = tuple(mask & (apart > FAINT_ON_DARK / 2) for mask in along)
    found = _rules(faint, ink, [Box(0, 0, *part.shape[::-1])])
    rules = [Box(x0 + r.x0, top + r.top, x0 + r.x1, top + r.bottom) for r in found]
    rules = [rule for rule in rules if shade.grown(-12).has(*rule.centre)]
    part[:] = np.clip(255 - (part - ground) * 255 / (lightest - ground), 0, 255)
    # The paper around it has turned dark too.
    marked = np.pad(part < FAINT + 15, 4, constant_values=True)
    marked[:7] = marked[-7:] = marked[:, :7] = marked[:, -7:] = True
    marked[12:-12, 12:-12] &= part[8:-8, 8:-8] < INK
    labels = np.asarray(cv2.connectedComponents(marked.view(np.uint8))[1])
    part[labels[4:-4, 4:-4] == labels[0, 0]] = 255
    turned[top:bottom, x0:x1] = part
    frame = [Box(x0, y, x1, y + 1) for y in (top, bottom)] + [
        Box(x, top, x + 1, bottom) for x in (x0, x1)
    ]
    return rules + frame * any(rule.height > rule.width for rule in rules)


def _rules(faint: tuple[Pixels, ...], ink: Pixels, edges: list[Box]) -> list[Box]:
    """A short line is a rule only if it ends at others or at `edges`, as no letter does."""
    level = _lines(faint[0], ink, MIN_RULE_LENGTH)
    upright = [
        Box(x0, top, x1, bottom)
        for top, x0, bottom, x1 in _lines(faint[1].T, ink.T, MIN_UPRIGHT_LENGTH)
    ]
    long = [line for line in level if line.width > SURE_LENGTH]
    upright = [x for x in upright if x.height > SURE_LENGTH or _ends_at(x, [*long, *edges], 1)]
    short = [line for line in level if line.width <= SURE_LENGTH]
    return long + upright + [x for x in short if x.height < 6 or _ends_at(x, upright, 0)]


def _lines(faint: Pixels, ink: Pixels, length: int) -> list[Box]:
    """The level lines that are not made of serifs, and strike nothing out."""
    mask = np.ascontiguousarray(faint).view(np.uint8)
    long = cv2.morphologyEx(mask, cv2.MORPH_OPEN, np.ones((1, length | 1), np.uint8))
    found = []
    for x, y, width, height, _ in cv2.connectedComponentsWithStats(long)[2][1:].tolist():
        cover = long[y : y + height, x : x + width].mean(axis=1)
        rows = y + np.flatnonzero(cover >= 0.6 * cover.max())
        top, bottom = int(rows[0]), int(rows[-1]) + 1
        strips = ink[max(top - 5, 0) : max(top - 2, 0)], ink[bottom + 2 : bottom + 5]
        less, more = sorted(float(s[:, x : x + width].mean()) if len(s) else 0.0 for s in strips)
        limit = MAX_INK_BESIDE * (1 if width > SURE_LENGTH else 0.5)
        # Figures may stand right against their cell's edge.
        is_clear = more < limit or (less < limit / 2 and width > 5 * length and cover.max() > 0.98)
        if bottom - top <= MAX_RULE_WIDTH and is_clear:
            found.append(Box(x, top, x + width, bottom))
    return found


def _ends_at(line: Box, others: list[Box], axis: int) -> bool:
    met = [other for other in others if other.grown(5).meets(line)]
    edges = [other[side] for other in met for side in (axis, axis + 2)]
    return all(any(abs(edge - line[end]) < 8 for edge in edges) for end in (axis, axis + 2))
