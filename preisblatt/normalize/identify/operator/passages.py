"""A sheet's text as running text, and as lines and cells that stand on their own."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from preisblatt.extract import Cell, Document, Paragraph
from preisblatt.normalize.identify.operator.words import is_a, legal_forms
from preisblatt.tariff import Place
from preisblatt.vocabulary import fold, says, without

# A footer on ten pages says no more than on two.
MAX_REPEATS = 2
MIN_PROSE_WORDS = 6
MAX_LINES_BETWEEN = 5
MIN_WRAPPED_LENGTH, MAX_LINE_LENGTH = 40, 240
_SENTENCE_END = re.compile(r"[a-zäöüß]{3}[.!?]$| (?:ab|an|zu|um)\.$|(?:GmbH|mbH|AG|KG|eG)\.$")
_BROKEN_COMPOUND = re.compile(r"(?<=[a-zäöü])- (?=[A-ZÄÖÜ][a-zäöü])")
_GLUED_PAGE_NUMBER = re.compile(r"(?<=\d)(?=[A-ZÄÖÜ][a-zäöü]{6})")


@dataclass(frozen=True, slots=True)
class Passage:
    """A paragraph of running text, or one line or cell."""

    text: str
    is_prose: bool
    lines: Paragraph
    before: str
    """The line above it, or the cell on its left."""
    in_row: bool = False
    """`before` is a cell on its left."""
    after: str = ""
    """The start of the next passage."""

    def place_at(self, offset: int) -> Place | None:
        return self.lines.line_at(offset).place


def passages_of(document: Document) -> list[Passage]:
    """The passages in reading order."""
    found: list[Passage] = []
    seen: Counter[str] = Counter()
    above = ""
    for paragraph, left in _paragraphs(document):
        text = _BROKEN_COMPOUND.sub("-", _GLUED_PAGE_NUMBER.sub(" ", paragraph.text))
        seen[key := without("cell.page_number", fold(text))] += 1
        if seen[key] <= MAX_REPEATS:
            found.append(Passage(text, _is_prose(text), paragraph, left or above, bool(left)))
        above = text if len(text) < MAX_LINE_LENGTH else ""
    found = _with_legal_forms(found)
    following = [passage.text[:MAX_LINE_LENGTH] for passage in found[1:]] + [""]
    return [replace(p, after=text) for p, text in zip(found, following, strict=False)]


def _paragraphs(document: Document) -> Iterator[tuple[Paragraph, str]]:
    for block in document.blocks:
        if isinstance(block, Paragraph):
            yield from (piece for part in _parts(block) for piece in _pieces(part))
            continue
        for row in block.rows:
            cells: list[Cell] = [cell for cell in dict.fromkeys(row) if cell.text]
            for left, cell in zip([None, *cells], cells, strict=False):
                if not cell.text[-1].isdigit() or len(cell.text) > len("1.000.000,00"):
                    yield Paragraph([cell]), left.text if left else ""


def _pieces(part: Paragraph) -> Iterator[tuple[Paragraph, str]]:
    """Texts that only stand level with each other are cells of a row."""
    line = part.lines[0]
    if len(part.lines) > 1 or not line.apart:
        yield part, ""
        return
    for left, text in pairwise(["", *line.pieces]):
        yield Paragraph([Cell(text, line.place)]), left


def _with_legal_forms(passages: list[Passage]) -> list[Passage]:
    """A legal form that has wrapped may come after the lines of the column beside it."""
    for n, passage in enumerate(passages):
        if is_a("legal_form", passage.text):
            near = range(n - 2, max(n - MAX_LINES_BETWEEN, -1), -1)
            named = (at for at in near if any(is_a("trade", w) for w in passages[at].text.split()))
            if (at := next(named, None)) is not None and not legal_forms(passages[at].text):
                passages[at] = replace(passages[at], text=f"{passages[at].text} {passage.text}")
                passages[n] = replace(passage, text="-")
    return passages


def _parts(paragraph: Paragraph) -> Iterator[Paragraph]:
    """The lines of a letterhead stand each for itself, though only a line break parts them."""
    lines = paragraph.lines
    is_title = paragraph.role == "heading" and len(lines[0].text) > MIN_WRAPPED_LENGTH
    if len(lines) < 2 or not (is_title or _is_prose(paragraph.text)):
        yield from (Paragraph([line]) for line in lines) if len(lines) > 1 else [paragraph]
        return
    widest = max(len(line.text) for line in lines)
    start = 0
    for n, (line, following) in enumerate(pairwise(lines), 1):
        has_room = len(line.text) + len(following.text.partition(" ")[0]) < 0.7 * widest
        if has_room and not following.text[:1].islower():
            yield Paragraph(lines[start:n])
            start = n
    yield Paragraph(lines[start:])


def _is_prose(text: str) -> bool:
    words = text.split()
    is_sentence = _SENTENCE_END.search(text[-6:]) or says("cell.verb", fold(text))
    return len(words) >= MIN_PROSE_WORDS and bool(is_sentence) and any(map(str.islower, words))
