"""Makes a picture level, with dark type on white, and takes its rules and shades out.

Lengths are in pixels, at 300 dpi.
"""

from dataclasses import dataclass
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
INK, GREY_TYPE, FAINT = 168, 190, 226
DARK_GROUND, SHADE = 170, 7
MIN_RULE_LENGTH, MIN_UPRIGHT_LENGTH, MAX_RULE_WIDTH = 75, 38, 12
# Beside a rule, no more than this share is ink. Serifs that run together have more.
MAX_INK_BESIDE = 0.3
# Ground is found in a picture this many times as small.
COARSE = 3
MIN_SHADE_SIDES = (60, 30)


@dataclass(slots=True)
class Paper:
    """A cleaned picture."""

    type: Pixels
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
    picture = picture.copy()
    shades = _shades(picture)
    for x0, top, x1, bottom in shades:
        _turn_dark_ground(picture[int(top) : int(bottom), int(x0) : int(x1)])
    flat = _on_white(picture)
    ink, faint = ((flat < level).astype(np.uint8) for level in (INK, FAINT))
    level = _rules(faint, ink, MIN_RULE_LENGTH)
    upright = [
        box
        for top, x0, bottom, x1 in _rules(faint.T.copy(), ink.T, MIN_UPRIGHT_LENGTH)
        if _is_no_letter(box := Box(x0, top, x1, bottom), [*level, *shades])
    ]
    for x0, top, x1, bottom in (*level, *upright):
        flat[max(int(top) - 1, 0) : int(bottom) + 1, max(int(x0) - 1, 0) : int(x1) + 1] = 255
    return Paper(flat, level + upright, shades)


def ink_of(flat: Pixels) -> Pixels:
    """1 where a cleaned picture has type. Grey type counts by how dark it gets at all."""
    darkest = cv2.erode(flat, np.ones((GROUND, GROUND), np.uint8))
    limits = [max(INK, (level + 255) * 0.52) if level < GREY_TYPE else 0 for level in range(256)]
    return np.asarray(flat < cv2.LUT(darkest, np.array(limits, np.uint8))).view(np.uint8)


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
    return [box for n, box in enumerate(found) if not any(b.grown(9).holds(box) for b in found[:n])]


def _is_ground(picture: Pixels, box: Box, paper: float) -> bool:
    """Dense type is dark on average too, but the paper shows through it everywhere."""
    x0, top, x1, bottom = map(int, box.grown(-4))
    lighter = np.percentile(picture[top:bottom, x0:x1], 70, axis=1)
    return bool(np.mean(lighter < paper - SHADE / 2) > 0.6)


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
    _, _, stats, _ = cv2.connectedComponentsWithStats(solid)
    return [
        Box(x, y, x + width, y + height)
        for x, y, width, height, area in stats[1:].tolist()
        if area > 0.85 * width * height
        and width * COARSE > MIN_SHADE_SIDES[0]
        and shaded[y : y + height, x : x + width].mean() > 0.6
        and shaded[y + 1, x : x + width].mean() > 0.85
    ]


def _turn_dark_ground(part: Pixels) -> None:
    inner = part[6:-6, 6:-6]
    darkest, ground, lightest = np.percentile(inner, (0.5, 50, 99.5))
    if ground < DARK_GROUND + 20 and lightest - ground > max(ground - darkest, 30):
        turned = 255 - (part - ground) * 255 / (lightest - ground)
        part[:] = np.clip(turned, 0, 255)


def _rules(faint: Pixels, ink: Pixels, length: int) -> list[Box]:
    """The level rules."""
    long = cv2.morphologyEx(faint, cv2.MORPH_OPEN, np.ones((1, length | 1), np.uint8))
    _, _, stats, _ = cv2.connectedComponentsWithStats(long)
    found = []
    for x, y, width, height, area in stats[1:].tolist():
        beside = (
            ink[max(y - 5, 0) : max(y - 2, 0), x : x + width],
            ink[y + height + 2 :][:3, x : x + width],
        )
        shares = [float(strip.mean()) if strip.size else 0.0 for strip in beside]
        is_clear = max(shares) < MAX_INK_BESIDE * (1 if width > 3 * length else 0.5)
        if area <= MAX_RULE_WIDTH * width and height < 2 * MAX_RULE_WIDTH and is_clear:
            found.append(Box(x, y, x + width, y + height))
    return found


def _is_no_letter(upright: Box, level: list[Box]) -> bool:
    """A short upright rule ends at a level one, where the stem of a large letter does not."""
    met = [rule for rule in level if rule.grown(5).meets(upright)]
    above = any(rule.top < upright.top + 10 for rule in met)
    below = any(rule.bottom > upright.bottom - 10 for rule in met)
    return upright.height > 3 * MIN_UPRIGHT_LENGTH or (above and below)
