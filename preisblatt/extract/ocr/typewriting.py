"""Finds type whose letters all take one width. Its spaces show in its grid, not in its gaps."""

from itertools import pairwise
from statistics import median

from preisblatt.extract.ocr.phrases import Phrase

# So many letters show whether a phrase is typed. This share of their steps fits the grid then.
MIN_LETTERS, MIN_FIT = 9, 0.9
# As shares of the pitch.
OFF_GRID, SPACE_STEP = 0.17, 1.55


def mark_typed(phrases: list[Phrase]) -> None:
    """Set each phrase's pitch, if most long phrases of the picture have one."""
    steps = {phrase: _steps(phrase) for phrase in phrases}
    long = [phrase for phrase in phrases if len(steps[phrase]) >= MIN_LETTERS]
    typed = [phrase for phrase in long if _fits(steps[phrase], median(steps[phrase]))]
    if len(typed) > max(len(long) / 2, 3):
        ratio = median(median(steps[phrase]) / phrase.height for phrase in typed)
        usual = median(median(steps[phrase]) for phrase in typed)
        for phrase in phrases:
            pitches = (usual, ratio * phrase.height)
            phrase.pitch = next((p for p in pitches if p and _fits(steps[phrase], p)), 0.0)


def typed_spaces(phrase: Phrase) -> list[tuple[float, float]]:
    """The gaps that hold a space."""
    wide = (step > SPACE_STEP * phrase.pitch for step in _steps(phrase))
    return [gap for gap, is_wide in zip(phrase.gaps(), wide, strict=True) if is_wide]


def _steps(phrase: Phrase) -> list[float]:
    """From the middle of each letter to that of the next. Of letters that touch, the outer count."""
    edges = [phrase.box.x0, *(x for gap in phrase.gaps() for x in gap), phrase.box.x1]
    inks, half = list(zip(edges[::2], edges[1::2], strict=True)), 0.45 * phrase.height
    return [
        min((x0 + x1) / 2, x0 + half) - max((left + right) / 2, right - half)
        for (left, right), (x0, x1) in pairwise(inks)
    ]


def _fits(steps: list[float], pitch: float) -> bool:
    off = [abs(step / pitch - max(round(step / pitch), 1)) for step in steps]
    return sum(share < OFF_GRID for share in off) >= MIN_FIT * len(off)
