"""Finds type whose letters all take one width. Its spaces show in its grid, not in its gaps."""

from itertools import pairwise
from statistics import median

from preisblatt.extract.ocr.phrases import Phrase

# So many letters show whether a phrase is typed. This share of their steps fits the grid then.
MIN_LETTERS, MIN_FIT = 9, 0.9
# As shares of the pitch.
OFF_GRID, SPACE_STEP, SPACE_GAP = 0.17, 1.55, 1.95


def with_typed_joined(phrases: list[Phrase]) -> list[Phrase]:
    """The phrases with their pitch, if most long ones have one. A typed space parts no phrases."""
    steps = {phrase: _steps(phrase) for phrase in phrases}
    long = [phrase for phrase in phrases if len(steps[phrase]) >= MIN_LETTERS]
    typed = [phrase for phrase in long if _fits(steps[phrase], median(steps[phrase]))]
    if len(typed) > max(len(long) / 2, 3):
        ratio = median(median(steps[phrase]) / phrase.height for phrase in typed)
        usual = median(median(steps[phrase]) for phrase in typed)
        for phrase in phrases:
            pitches = (usual, ratio * phrase.height)
            phrase.pitch = next((p for p in pitches if p and _fits(steps[phrase], p)), 0.0)
        return _joined(phrases, usual)
    return phrases


def _joined(phrases: list[Phrase], pitch: float) -> list[Phrase]:
    joined: list[Phrase] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.box.x0):
        before = (p for p in reversed(joined) if -2 < phrase.box.x0 - p.box.x1 < SPACE_GAP * pitch)
        host = next((p for p in before if _share_a_line(p, phrase)), None)
        if host is None:
            joined.append(phrase)
            continue
        if phrase.height > host.height and not phrase.is_flat:
            host.baseline, host.height = phrase.baseline, phrase.height
        for blot in phrase.blots:
            host.add(blot)
        host.marks += phrase.marks
        host.pitch = host.pitch or phrase.pitch
    return sorted(joined, key=lambda phrase: phrase.baseline)


def _share_a_line(left: Phrase, right: Phrase) -> bool:
    return bool(left.pitch or right.pitch) and left.frame.top < right.box.centre[1] < left.baseline


def typed_spaces(phrase: Phrase) -> list[tuple[float, float]]:
    """The gaps that hold a space."""
    wide = (step > SPACE_STEP * phrase.pitch for step in _steps(phrase))
    return [gap for gap, is_wide in zip(phrase.gaps(), wide, strict=True) if is_wide]


def _steps(phrase: Phrase) -> list[float]:
    """From the middle of each letter to the next one's. Of letters that touch, the outer count."""
    edges = [phrase.box.x0, *(x for gap in phrase.gaps() for x in gap), phrase.box.x1]
    inks, half = list(zip(edges[::2], edges[1::2], strict=True)), 0.45 * phrase.height
    return [
        min((x0 + x1) / 2, x0 + half) - max((left + right) / 2, right - half)
        for (left, right), (x0, x1) in pairwise(inks)
    ]


def _fits(steps: list[float], pitch: float) -> bool:
    off = [abs(step / pitch - max(round(step / pitch), 1)) for step in steps]
    return sum(share < OFF_GRID for share in off) >= MIN_FIT * len(off)
