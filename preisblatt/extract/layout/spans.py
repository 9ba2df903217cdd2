"""Groups a line's words into spans: what could be a cell each."""

import re
from itertools import groupby, pairwise
from statistics import median

from preisblatt.extract.cleaning import cleaned, marks_in
from preisblatt.extract.layout.geometry import Line, Span
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import NUMBER, is_unit

# Gaps in em. A space is up to 0.6 em wide (monospace), so anything wider parts two cells.
CELL_GAP = 0.72
# A gap without a space character parts two cells if it is this many times as wide as a space.
DETACHED_GAP = 1.3
USUAL_SPACE = 0.3
# Two numbers are never one cell, unless a space stands between thousands.
NUMBER_GAP = 0.4
# Justified prose stretches all its spaces alike, up to about this much.
MAX_JUSTIFIED_GAP = 2.0
# In a narrow column it may stretch them further, and then all are the same to within this.
MAX_STRETCHED_GAP, SAME_GAP = 7.0, 0.04
MIN_JUSTIFIED_WORDS = 5
# A number that stands further from some words belongs to another column of the page.
MAX_INDENT = 9

ENUMERATOR = re.compile(
    r"(?:\d{1,2}(?:\.\d{1,2}){0,3}\.?|[IVX]{1,4}\.|[A-Z](?:\.\d{0,2}){0,2}|[a-z\d]\)"
    r"|§ ?\d{1,2}|\(\d{1,2}\)|[^\w=+])"
)
_NUMBER = re.compile(NUMBER)
_ORNAMENT = re.compile(r"[=_*+|─━═-]{3}[ =_*+|─━═-]{2,}")
_LONE_MARK = re.compile(r"[\d*]\)")
_PUNCTUATED_NUMBER = re.compile(r"\d[\d.]{0,14}[.,]\d{2,6}")


def line_of(words: list[Span], *, footnote: bool = False) -> Line | None:
    """A line from its words, or None where nothing but marks and dots stand on it."""
    if len(words) > 2 and words[0].text[0] == words[-1].text[-1] == "|":
        return _typed_row(words)
    gaps = [(right.x0 - left.x1) / max(left.size, right.size) for left, right in pairwise(words)]
    limit = MAX_JUSTIFIED_GAP if _is_justified(words, gaps) else CELL_GAP
    stretched = _stretched_spaces(words, gaps) if max(gaps, default=0) > limit else set()
    unexplained = _unexplained_gap(words, gaps)
    groups = [words[:1]]
    for (left, right), gap in zip(pairwise(words), gaps, strict=True):
        apart = gap > limit or (
            right.detached
            and gap > unexplained
            and not (left.text[-1].isdigit() and is_unit(right.text))
        )
        apart = apart or (left.text[-1].isdigit() and _are_two_numbers(left, right, gap))
        if apart and right not in stretched:
            groups.append([])
        groups[-1].append(right)
    spans = _with_marks_attached([merged(group) for group in groups if group])
    if len(spans) == 2 and len(spans[1].text) == spans[1].figure and spans[0].text.count(" ") > 2:
        spans[0].marks += (spans.pop().text,)
    is_near = len(spans) == 2 and spans[1].x0 - spans[0].x1 < MAX_INDENT * spans[1].size
    if is_near and ENUMERATOR.fullmatch(spans[0].text) and not spans[1].figure:
        spans = [merged(spans)]
    return Line(spans, footnote) if spans else None


def _typed_row(words: list[Span]) -> Line | None:
    """A report's row whose cells are parted by bars."""
    cells = (
        list(run) for is_bar, run in groupby(words, lambda word: word.text == "|") if not is_bar
    )
    spans = [span for cell in cells if (span := merged(cell)).text.strip("|+- ")]
    return Line(spans) if spans else None


def merged(words: list[Span]) -> Span:
    """Words of one line as one span."""
    first = words[0]
    texts = [word.text for word in words]
    main = words[texts.index(max(texts, key=len))]
    text, marks = cleaned(" ".join(texts))
    bold = first.bold and all(word.bold for word in words)
    span = Span(text, first.x0, main.top, words[-1].x1, main.bottom, main.size, bold)
    span.order, span.marks = first.order, (*[m for word in words for m in word.marks], *marks)
    return span.classified()


def _with_marks_attached(spans: list[Span]) -> list[Span]:
    """A mark that stands apart belongs to the text on its left, or else starts a footnote."""
    kept: list[Span] = []
    leading: tuple[str, ...] = ()
    for span in spans:
        if kept and (not span.text or _LONE_MARK.fullmatch(span.text)):
            kept[-1].marks += span.marks + marks_in(span.text)
        elif not span.text:
            leading += span.marks
        elif not _ORNAMENT.fullmatch(span.text):
            span.marks, leading = leading + span.marks, ()
            kept.append(span)
    return kept


def _is_justified(words: list[Span], gaps: list[float]) -> bool:
    if (
        len(words) < MIN_JUSTIFIED_WORDS
        or not NUMBER_GAP < min(gaps) <= max(gaps) < MAX_JUSTIFIED_GAP
    ):
        return False
    has_small_words = sum(word.text.islower() and word.text.isalpha() for word in words) > 1
    bounds = any(word.text in ("netto", "brutto", "bis") for word in words)
    return has_small_words and not bounds and max(gaps) - min(gaps) < 0.1


def _stretched_spaces(words: list[Span], gaps: list[float]) -> set[Span]:
    """The words after wide gaps that are all alike, where one of them is a word of sentences."""
    wide = [(n, gap) for n, gap in enumerate(gaps) if gap > CELL_GAP]
    found: set[Span] = set()
    start = 0
    for end in range(1, len(wide) + 1):
        if end == len(wide) or abs(wide[end][1] - wide[start][1]) > SAME_GAP:
            run = wide[start:end]
            own = words[run[0][0] : run[-1][0] + 2]
            alone = len(own) <= len(run) + 2 and len(run) > 2 and run[0][1] < MAX_STRETCHED_GAP
            if alone and any(says("cell.loose_word", fold(word.text)) for word in own):
                found.update(words[n + 1] for n, _ in run)
            start = end
    return found


def _are_two_numbers(left: Span, right: Span, gap: float) -> bool:
    if not (_NUMBER.fullmatch(left.text) and _NUMBER.fullmatch(right.text)):
        return False
    if _PUNCTUATED_NUMBER.fullmatch(left.text):
        return True
    return gap > NUMBER_GAP and not re.match(r"\d{3}(?![\d.])", right.text)


def _unexplained_gap(words: list[Span], gaps: list[float]) -> float:
    """Formulas and some justified lines are set without spaces too, and are no cells for that."""
    if not any(word.detached for word in words[1:]):
        return CELL_GAP
    spaces = [gap for word, gap in zip(words[1:], gaps, strict=True) if not word.detached]
    is_formula = any(sign in word.text for word in words for sign in "=+≈·")
    is_prose = not spaces and says(
        "cell.function_word", fold(" ".join(word.text for word in words))
    )
    return (
        MAX_JUSTIFIED_GAP
        if is_formula or is_prose
        else DETACHED_GAP * (median(spaces) if spaces else USUAL_SPACE)
    )
