"""Upright glyphs to lines of words, without overprints and footnote marks."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from preisblatt.extract.cleaning import marks_in, starts_with_mark, without_leaders
from preisblatt.extract.layout import Box, Span
from preisblatt.extract.layout.geometry import box_of

# All lengths are in em.
ASCENT, DESCENT = 0.8, 0.2
SAME_BASELINE = 0.08
SAME_LINE = 0.3
# A raised or lowered glyph is this far off the baseline, and this near to its neighbour.
SHIFT = (0.1, 0.7)
MARK_GAP = 0.7
# A mark is smaller than its neighbour by this factor, unless it is raised and touches it.
MARK_SIZE = 0.87
TOUCHING = 0.12
MAX_SHIFTED_LENGTH = 12  # characters
WORD_GAP = 0.17
# Overprinting repeats a glyph within this distance; a real double letter is further on.
OVERPRINT = 0.11
# Glyphs that share more width are printed on each other, if their baselines are this near.
OVERLAP, COLLIDING = 0.24, 0.45
# A program may place the first digit of a figure apart from the rest, by less than a space.
DIGIT_GAP = 0.19
MAX_FIGURES_IN_A_LINE = 40

_HAS_NO_DIGIT = re.compile(r"\D*")
_MARK = re.compile(r"[\d*a-h(),;. -]{1,9}")
_OF_FIGURES = "0123456789,."
_REST_OF_PRICE = re.compile(r"[\d.]*,\d+")
_LONE_MARK = re.compile(r"[\d*a-h]\)|\d(?:;\d){1,3}")


@dataclass(slots=True, eq=False)
class Run:
    """Upright glyphs."""

    text: str
    x0: float
    x1: float
    baseline: float
    size: float
    bold: bool
    spaced: bool
    detached: bool
    order: int
    mark: bool = False


@dataclass(slots=True)
class Words:
    """The words on one baseline, from left to right."""

    words: list[Span]
    marks: list[float]
    """The x of each footnote mark that stands before a word."""


def lines_of_words(runs: list[Run]) -> list[Words]:
    """The lines of a page from top to bottom."""
    rows = [_without_overprints(row) for row in _by_baseline(runs, SAME_BASELINE)]
    sizes = Counter(run.size for run in runs)
    usual = sizes.most_common(1)[0][0] if sizes else 0.0
    baselines = [row[0].baseline for row in rows]
    largest = [max([run.size for run in row]) for row in rows]
    for n, row in enumerate(rows):
        for m in range(max(n - 3, 0), min(n + 4, len(rows))):
            if m != n and abs(baselines[m] - baselines[n]) < SHIFT[1] * largest[m]:
                _attach_shifted(row, rows[m])
        _flag_small_marks(row, usual)
    lines = _by_baseline([run for row in rows for run in row], SAME_LINE)
    return [words for line in lines if (words := _words(_without_overprints(line))).words]


def overprinted(lines: list[Words]) -> Iterator[Box]:
    """Where one figure lies on another."""
    figures = [w for line in lines for w in line.words if not _HAS_NO_DIGIT.fullmatch(w.text)]
    figures.sort(key=lambda word: word.top)
    tops = [word.top for word in figures]
    for n, word in enumerate(figures):
        near = figures[n + 1 : bisect_left(tops, word.top + COLLIDING * word.size)]
        for other in near[:MAX_FIGURES_IN_A_LINE]:
            if other.x0 < word.x1 and word.overlap(other.x0, other.x1) > OVERLAP * word.size:
                yield box_of([word, other])
                return


def _by_baseline(runs: list[Run], tolerance: float) -> list[list[Run]]:
    rows: list[list[Run]] = []
    start = 0.0
    for run in sorted(runs, key=lambda run: run.baseline):
        if not rows or run.baseline - start > tolerance * run.size:
            rows.append([])
            start = run.baseline
        rows[-1].append(run)
    for row in rows:
        row.sort(key=lambda run: run.x0)
    return rows


def _without_overprints(row: list[Run]) -> list[Run]:
    kept = row[:1]
    for run in row[1:]:
        last = kept[-1]
        if run.x0 - last.x0 > OVERPRINT * run.size or not (
            last.text.startswith(run.text) or run.text.startswith(last.text)
        ):
            kept.append(run)
        else:
            kept[-1] = run if len(run.text) > len(last.text) else last
            kept[-1].bold = True
    return kept


def _attach_shifted(row: list[Run], hosts: list[Run]) -> None:
    """Move superscripts and subscripts to the baseline of the text they belong to."""
    starts = [host.x0 for host in hosts]
    for group in _neighbours(row):
        text = "".join(run.text for run in group)
        if len(text) > MAX_SHIFTED_LENGTH:
            continue
        whole = replace(group[0], text=text, x1=group[-1].x1) if len(group) > 1 else group[0]
        at, own = bisect_left(starts, whole.x0), whole.baseline
        if host := next(
            (h for h in hosts[max(at - 1, 0) : at + 1] if _is_shifted_beside(whole, h)), None
        ):
            for run in group:
                run.mark, run.baseline = own < host.baseline, host.baseline


def _neighbours(row: list[Run]) -> list[list[Run]]:
    groups: list[list[Run]] = []
    for before, run in zip([None, *row], row, strict=False):
        if before is None or run.size != before.size or run.x0 - before.x1 > MARK_GAP * run.size:
            groups.append([])
        groups[-1].append(run)
    return groups


def _is_shifted_beside(run: Run, host: Run) -> bool:
    shift = (host.baseline - run.baseline) / host.size
    gap = max(run.x0 - host.x1, host.x0 - run.x1) / host.size
    if host.mark or not SHIFT[0] < abs(shift) < SHIFT[1] or not -0.3 < gap < MARK_GAP:
        return False
    if run.size < MARK_SIZE * host.size:
        return gap < TOUCHING or (shift > 0 and _MARK.fullmatch(run.text) is not None)
    glued = gap < TOUCHING and run.x0 > host.x0 and run.size <= host.size
    return glued and shift > 2 * SHIFT[0] and len(run.text) <= 2 and bool(_MARK.fullmatch(run.text))


def _flag_small_marks(row: list[Run], usual: float) -> None:
    """Marks that only their size gives away: on the baseline of a figure, or wrapped off it."""
    for before, run in zip([None, *row], row, strict=False):
        if run.size < MARK_SIZE * usual and _LONE_MARK.fullmatch(run.text) and run.spaced:
            run.mark = run.mark or before is None or run.x0 - before.x1 > run.size
        elif before and not run.spaced and run.x0 - before.x1 < TOUCHING * run.size:
            smaller = run.size < MARK_SIZE * before.size and before.text[-1].isdigit()
            run.mark = run.mark or (
                smaller and run.baseline == before.baseline and run.text[0].isdigit()
            )


def _exponents(line: list[Run]) -> set[Run]:
    """Raised figures in a line such as "1 + (W / 5.000)": they are no footnote marks."""
    raised = {
        run for run in line if run.mark and run.text.strip(",.").isdigit() | ("," in run.text)
    }
    return raised if raised and "1+(" in "".join(run.text for run in line) else set()


def _words(line: list[Run]) -> Words:
    words: list[Span] = []
    marks: list[float] = []
    after_mark, leading = False, ""
    exponents = _exponents(line)
    for run in line:
        last = words[-1] if words else None
        gap = run.x0 - last.x1 if last else run.size
        if run.mark and last and (last.text.endswith(")") or "^" in last.text) and run in exponents:
            last.text += "^" * ("^" not in last.text) + run.text
            last.x1 = run.x1
            continue
        if run.mark:
            if last is None or gap > MARK_GAP * last.size:
                marks.append(run.x0)
                leading += run.text
            else:
                last.marks += marks_in(run.text)
            after_mark = True
            continue
        if last and not after_mark and gap < DIGIT_GAP * run.size and _goes_on(last, run, gap):
            last.text += run.text
            last.x1 = max(last.x1, run.x1)
        else:
            top, bottom = run.baseline - ASCENT * run.size, run.baseline + DESCENT * run.size
            words.append(
                Span(run.text, run.x0, top, run.x1, bottom, run.size, run.bold, order=run.order)
            )
            words[-1].detached = run.detached and not after_mark
            words[-1].marks, leading = marks_in(leading) if leading else (), ""
        after_mark = False
    if words and starts_with_mark(words[0].text + " "):
        marks.append(words[0].x0)
    text = "".join([word.text for word in words])
    if "....." in text or "_____" in text:
        words = [part for word in words for part in _parted_at_leaders(word)]
    return Words([word for word in words if word.text != "."], marks)


def _goes_on(word: Span, run: Run, gap: float) -> bool:
    in_figure = word.text[-1] in _OF_FIGURES and run.text[0] in _OF_FIGURES
    if gap < -OVERLAP * run.size and (in_figure or gap < -run.size):
        return False
    is_split = in_figure and len(word.text) == 1 and _REST_OF_PRICE.fullmatch(run.text)
    return bool(is_split) or gap < (TOUCHING if run.spaced else WORD_GAP) * run.size


def _parted_at_leaders(word: Span) -> list[Span]:
    if "....." not in word.text and "_____" not in word.text:
        return [word]
    step = (word.x1 - word.x0) / len(word.text)
    return [
        Span(
            part[0],
            word.x0 + step * part.start(),
            word.top,
            word.x0 + step * part.end(),
            word.bottom,
            word.size,
            order=word.order,
        )
        for part in re.finditer(r"\S+", without_leaders(word.text))
    ]
