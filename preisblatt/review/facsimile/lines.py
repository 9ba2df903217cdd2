"""A text or HTML source as numbered lines. No markup of the source reaches the page."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from html.parser import HTMLParser
from typing import NamedTuple

from preisblatt.review.marks import Mark
from preisblatt.tariff import plain

# Of a longer text, only the lines around marks are shown.
MAX_LINES_SHOWN_WHOLE = 1500
LINES_AROUND_MARK = 12

_UNSEEN_TAGS = ("script", "style")
_AFTER_TAG = dict.fromkeys(("td", "th", "dt", "span"), "\t") | dict.fromkeys(
    ("tr", "p", "div", "li", "dd", "caption", "title", "h1", "h2", "h3", "h4", "h5", "h6"), "\n"
)
# Digits in groups of three, or in one run, and then perhaps decimals.
_FIGURE = re.compile(r"(?<![\d,.])(?:\d{1,3}(?:[. \xa0\u2009\u202f]\d{3})+(?!\d)|\d+)(?:[,.]\d+)?")
_WORD = re.compile(r"\S+")


class Piece(NamedTuple):
    """A stretch of a line, and the marks on it."""

    text: str
    marks: list[Mark]


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    pieces: list[Piece]
    marks: list[Mark]
    """The marks on the line as a whole."""
    after_gap: bool
    """Lines before it are left out."""

    @property
    def laid_out(self) -> bool:
        """Spaces set it in columns, which wrapping would destroy."""
        return any("   " in piece.text.strip() for piece in self.pieces)


def text_lines(text: str) -> dict[int, str]:
    """A text's lines by number, counted as the reader counts them."""
    return dict(enumerate(text.replace("\f", "").rstrip("\n").split("\n"), 1))


def html_lines(markup: str) -> dict[int, str]:
    """The text on each line of an HTML file that has any."""
    parser = _TextByLine()
    parser.feed(markup)
    parser.close()
    texts = {number: "".join(parts).strip() for number, parts in parser.parts.items()}
    return {number: text for number, text in texts.items() if text}


class _TextByLine(HTMLParser):
    """Unlike the reader's, this parser tells the line of each piece of text."""

    def __init__(self) -> None:
        super().__init__()
        self.parts: defaultdict[int, list[str]] = defaultdict(list)
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen = tag in _UNSEEN_TAGS
        if tag in ("br", "sup", "td", "th"):
            self.parts[self.getpos()[0]].append(" ")

    def handle_endtag(self, tag: str) -> None:
        self._unseen = False
        self.parts[self.getpos()[0]].append(_AFTER_TAG.get(tag, ""))

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            for number, text in enumerate(data.split("\n"), self.getpos()[0]):
                self.parts[number].append(text)


def marked_lines(texts: dict[int, str], marks: list[Mark]) -> list[Line]:
    """The lines worth showing, each with its marks."""
    on_line = defaultdict(list)
    for mark in marks:
        if mark.place.line is not None:
            on_line[mark.place.line].append(mark)
    numbers = sorted({*texts, *on_line})
    shown = set(range(len(numbers)))
    if len(numbers) > MAX_LINES_SHOWN_WHOLE:
        centres = [0, *(n for n, number in enumerate(numbers) if number in on_line)]
        shown &= {n + d for n in centres for d in range(-LINES_AROUND_MARK, LINES_AROUND_MARK + 1)}
    return [
        _line(
            number, texts.get(number, ""), on_line[number], after_gap=n > 0 and n - 1 not in shown
        )
        for n, number in enumerate(numbers)
        if n in shown
    ]


def _line(number: int, text: str, marks: list[Mark], *, after_gap: bool) -> Line:
    pieces = list(_pieces(text, marks)) if marks else [Piece(text, [])]
    placed = {mark.id for piece in pieces for mark in piece.marks}
    return Line(number, pieces, [mark for mark in marks if mark.id not in placed], after_gap)


def _pieces(text: str, marks: list[Mark]) -> Iterator[Piece]:
    """A place names only the line, so a figure that stands twice on it is marked twice."""
    by_digits = defaultdict(list)
    for mark in marks:
        if mark.figure is not None:
            by_digits[_digits(mark.figure)].append(mark)

    def marks_on(printed: str) -> list[Mark]:
        """A converted spreadsheet may have a decimal point."""
        readings = (re.sub(r"[^\d,]", "", printed), printed.replace(".", ","))
        return next((by_digits[digits] for digits in readings if digits in by_digits), [])

    end = 0
    for whole in _FIGURE.finditer(text):
        # In "G 100 145,00" the space parts two figures, and no thousands.
        for found in [whole] if marks_on(whole[0]) else _WORD.finditer(text, *whole.span()):
            if here := marks_on(found[0]):
                yield Piece(text[end : found.start()], [])
                yield Piece(found[0], here)
                end = found.end()
    yield Piece(text[end:], [])


def _digits(figure: Decimal) -> str:
    """A figure as a sheet prints it, without sign and thousands separators."""
    return plain(abs(figure)).replace(".", ",")
