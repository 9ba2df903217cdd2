"""Joins wrapped lines into paragraphs, and tells headings by their type."""

import re

from preisblatt.extract.document import Paragraph, Role
from preisblatt.extract.layout.geometry import Line, Locate, cell_of
from preisblatt.extract.layout.rows import HEADING_SIZE, MAX_LINE_GAP
from preisblatt.vocabulary import fold, says, source

# In em: the width of an average letter, to tell whether a word would have fitted on a line.
LETTER_WIDTH = 0.55
# A line of fewer characters was not wrapped, even if it is the longest around.
MIN_WRAPPED_LENGTH = 30
MIN_SENTENCE_LENGTH = 45
MAX_HEADING_LENGTH = 200

_SENTENCE_START = re.compile(r"[a-zäöü]{5}\. [A-ZÄÖÜ]")
_PRICE_IN_PROSE = re.compile(
    r"[\d.]{1,9},\d{2,5} ?(?:€|eur|ct|cent)\S{0,9}(?:[.,;]| [a-z])", re.IGNORECASE
)
_NUMBERED = re.compile(r"\d\d?\.?\)? [A-ZÄÖÜ]")
_ITEM = re.compile(
    r"(?:\d{1,2}(?:\.\d{1,2}){0,3}[.)]|\d\.\d|[a-z]\)|[IVX]{1,4}\.|[A-Z]\.\d?|[-•▪·]) "
    rf"(?!(?i:{source('date.months')}|märz)\b)"
)


def paragraphs_of(
    lines: list[Line], right: float, body_size: float, locate: Locate
) -> list[Paragraph]:
    """The paragraphs among lines whose column ends at `right`."""
    groups: list[list[Line]] = []
    for line in lines:
        if groups and _wraps_into(groups[-1][-1], line, right):
            groups[-1].append(line)
        else:
            groups.append([line])
    return [
        Paragraph(
            [cell_of(line.spans, locate) for line in group],
            _role(group, body_size),
            round(group[0].size, 1),
        )
        for group in groups
    ]


def _wraps_into(above: Line, below: Line, right: float) -> bool:
    if below.footnote or abs(above.size - below.size) > 0.06 * above.size:
        return False
    if below.top - above.bottom > MAX_LINE_GAP * below.size or _ITEM.match(below.text):
        return False
    text = above.text
    if text.endswith(".") and _is_title(below.text):
        return False
    if says("cell.connector", fold(text[-12:])):
        return True
    if above.bold != below.bold or len(below.spans) > 1:
        return False
    if below.text[0].islower() and not text.endswith((".", ":")):
        return True
    if _breaks_off(text, below.text):
        return True
    last = text.rsplit(" ", 1)[-1]
    if len(text) >= 2 * MIN_WRAPPED_LENGTH and last.isalpha() and last.islower() and not above.bold:
        return not says("vat.side", last)
    word = below.text.split(" ", 1)[0]
    full = above.x1 + (len(word) + 3) * LETTER_WIDTH * below.size > right
    return full and len(text) >= MIN_WRAPPED_LENGTH


def _is_title(text: str) -> bool:
    """A short line that names a part of the tariff, and is no sentence."""
    folded = fold(text)
    is_bare = len(text) < MAX_HEADING_LENGTH / 2 and not says("cell.verb", folded)
    return is_bare and _NUMBERED.match(text) is not None and says("topic.section", folded)


def _role(lines: list[Line], body_size: float) -> Role:
    if lines[0].footnote and not lines[0].bold:
        return "footnote"
    stands_out = lines[0].size >= body_size * (1 + HEADING_SIZE) / 2 or all(x.bold for x in lines)
    short = sum(len(line.text) for line in lines) <= MAX_HEADING_LENGTH
    return "heading" if stands_out and short else "text"


def _breaks_off(text: str, following: str) -> bool:
    """A long line that has begun a sentence and not ended it. Headings have no verb."""
    if (
        len(text) < MIN_SENTENCE_LENGTH
        or text.endswith((".", ":", ";"))
        or "=" in text
        or _ITEM.match(text)
    ):
        return False
    return bool(
        says("cell.verb", fold(text))
        or _SENTENCE_START.search(text)
        or _PRICE_IN_PROSE.match(following)
    )
