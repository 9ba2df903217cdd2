"""Sets what OCR has read as glyphs and rules, where a PDF's own would stand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, pairwise, permutations
from statistics import median

import cv2
import numpy as np
from PIL.Image import Image

from preisblatt.extract.layout import Box
from preisblatt.extract.ocr import paper
from preisblatt.extract.ocr.bands import bands_of, cell_by_cell
from preisblatt.extract.ocr.engines import by_ppocr
from preisblatt.extract.ocr.paper import Pixels
from preisblatt.extract.ocr.phrases import MIN_LETTER_HEIGHT, Phrase, Phrases, is_bar_under
from preisblatt.extract.ocr.reading import Word, confidence, read_line
from preisblatt.extract.ocr.typewriting import typed_spaces, with_typed_joined
from preisblatt.extract.pdf.ink import UNDECODABLE, Glyphs, Ink, turned
from preisblatt.extract.pdf.suspects import Shelves
from preisblatt.tariff import Ocr

# In em: the height of capitals and of small letters, the room beside a glyph, and a space.
CAPITALS, SMALL_LETTERS, BEARING, SPACE = 0.72, 0.52, 0.04, 0.26
# Sizes within this factor of each other are one. A phrase of few letters is measured less surely.
SAME_SIZE, LIKE_SIZE, FEW_LETTERS = 1.1, 1.18, 10
# Digits and capitals are lower than a "d" or "l", by this factor on average.
ASCENDERS = 1.03
# In em: the width of a typed letter.
PITCH = 0.6
MIN_WORDS_IN_PROSE = 6
MIN_GUESSED_LETTERS = 6
# Bold strokes are this many times as thick as a picture's usual ones.
BOLD = 1.17
LINES_TRIED_UPSIDE_DOWN = 4
UPRIGHT_CONFIDENCE = 0.9
# A solid row of ink across a phrase, at this height in capitals, strikes it out.
STRIKE_BAND, MIN_STRIKE_LENGTH = (0.25, 0.65), 2.4

_PRICE = re.compile(r"\d,\d\d")
_ASCENDER = re.compile("[bdfhklß]")
_TALL = re.compile(r"[A-ZÄÖÜ\dbdfhklß€§%()/]")


@dataclass(slots=True)
class _Read:
    phrase: Phrase
    words: list[Word]
    size: float
    """In pixels."""
    weight: float
    is_mark: bool = False


def read_word(picture: Image, turns: int) -> tuple[str, Ocr]:
    """The text of a picture of one word, and whether the engines agree on its digits."""
    line = paper.evened(np.rot90(np.asarray(picture), -turns))
    words = read_line(line, (0, line.shape[1]), [])
    agreed = bool(words) and all(word.ocr != "disputed" for word in words)
    return "".join(word.text for word in words) or UNDECODABLE, "agreed" if agreed else "disputed"


def add_picture(ink: Ink, picture: Image, part: Box, sizes: list[float]) -> None:
    """Add what a picture of a part of the page shows. `sizes` gathers a document's type sizes."""
    turns, degrees, cleaned, phrases = _upright(np.asarray(picture))
    height, width = cleaned.type.shape
    scale = part.width / picture.width

    def shown(box: Box) -> Box:
        x0, top, x1, bottom = (side * scale for side in turned(box, -turns % 4, width, height))
        return Box(part.x0 + x0, part.top + top, part.x0 + x1, part.top + bottom)

    phrases.all = with_typed_joined(phrases.all)
    reads = [read for phrase in phrases.all for read in _read(phrases, phrase)]
    usual = median([r.weight for r in reads for _ in r.words] or [0])
    lines_above = _lines_above(reads)
    for read in sorted(reads, key=lambda read: -len(read.phrase.blots)):
        read.size = _usual_size(read, scale, sizes) / scale
    for read, above in lines_above:
        read.size = above.size
    for read in _in_drawing_order(list(_in_reading_order(reads)), bands_of(cleaned)):
        size, baseline = read.size, read.phrase.baseline
        for text, x0, x1, ocr, _ in _spaced(read):
            box = Box(x0, baseline - 0.8 * size, x1, baseline + 0.2 * size)
            origin, bold = shown(Box(x0, baseline, x0, baseline))[:2], read.weight > BOLD * usual
            glyphs = Glyphs(text, shown(box), origin, round(size * scale, 1), bold, turns, True)
            ink.glyphs.append(glyphs._replace(ocr=None if read.is_mark else ocr))
    for box in islice(chain(_unread(phrases, reads), _guessed(reads)), 1):
        ink.doubts.append(("OCR could not read some text", shown(box)))
    strikes = [box for read in reads for box in _strikes(phrases, read.phrase)]
    ink.rules = [rule for rule in ink.rules if not part.holds(rule)]
    ink.rules += [shown(_thin(rule)) for rule in (*paper.table_rules(cleaned), *strikes)]
    ink.shades += map(shown, cleaned.shades)
    ink.straightened += [(part, degrees)] * bool(degrees)


def _upright(picture: Pixels) -> tuple[int, float, paper.Paper, Phrases]:
    """The quarter turns and the angle that set a picture's text upright, and what it then shows."""
    turns = int(paper.is_sideways(picture))
    picture = np.ascontiguousarray(np.rot90(picture, -turns))
    if degrees := paper.skew_of(picture):
        picture = paper.straightened(picture, degrees)
    cleaned = paper.cleaned(picture)
    phrases = Phrases(cleaned)
    longest = sorted(phrases.all, key=lambda p: abs(len(p.blots) - 15))[:LINES_TRIED_UPSIDE_DOWN]
    lines = [phrases.picture_of(phrase) for phrase in longest]
    upright = confidence(sign for line in lines for sign in by_ppocr(line))
    if upright < UPRIGHT_CONFIDENCE:
        over = confidence(sign for line in lines for sign in by_ppocr(np.rot90(line, 2)))
        if over > upright:
            cleaned = paper.cleaned(np.rot90(picture, 2))
            return turns + 2, degrees, cleaned, Phrases(cleaned)
    return turns, degrees, cleaned, phrases


def _read(phrases: Phrases, phrase: Phrase) -> Iterator[_Read]:
    left, box = phrase.frame.x0, phrase.box
    if len(phrase.blots) <= 2 and phrase.is_flat:
        sign = "=" if sum(blot.box.width for blot in phrase.blots) > 1.5 * box.width else "-"
        sign = ":" if box.height > 1.5 * box.width else sign
        phrase.baseline = max(phrase.baseline, box.centre[1] + 0.8 * MIN_LETTER_HEIGHT)
        yield _Read(phrase, [Word(sign, box.x0 - left, box.x1 - left)], 0, 0)
        return
    line = phrases.picture_of(phrase)
    found = typed_spaces(phrase) if phrase.pitch else phrase.gaps()
    gaps, edges = [(x0 - left, x1 - left) for x0, x1 in found], (box.x0 - left, box.x1 - left)
    if not (words := read_line(line, edges, gaps, are_spaces=bool(phrase.pitch))):
        return
    words = [_by_its_shape(word, phrase) for word in words]
    is_tall = len(phrase.blots) <= 2 or any(_TALL.search(word.text) for word in words)
    size = phrase.pitch / PITCH or phrase.height / (CAPITALS if is_tall else SMALL_LETTERS)
    if not (phrase.pitch or any(_ASCENDER.search(word.text) for word in words)):
        size *= ASCENDERS
    yield _Read(phrase, words, size, _stroke_width(line) / size**0.6)
    for mark in phrase.marks:
        text = "".join(sign.text for sign in by_ppocr(phrases.picture_of(mark))).replace(" ", "")
        word = Word(text or "*", mark.box.x0 - mark.frame.x0, mark.box.x1 - mark.frame.x0)
        mark.baseline = phrase.baseline - 0.35 * size
        yield _Read(mark, [word], 0.62 * size, 0, is_mark=True)


def _by_its_shape(word: Word, phrase: Phrase) -> Word:
    """Signs that the engines confuse, and that the ink tells apart."""
    if word.text == "8" and len(phrase.blots) == 1 and phrase.box.width > phrase.box.height:
        return word._replace(text="∞", ocr=None)
    if "<" in word.text or ">" in word.text:
        left = phrase.frame.x0
        own = [b.box for b in phrase.blots if word.x0 <= b.box.centre[0] - left <= word.x1]
        if any(is_bar_under(bar, sign) for bar, sign in permutations(own, 2)):
            return word._replace(text=word.text.replace("<", "≤").replace(">", "≥"))
    return word


def _unread(phrases: Phrases, reads: list[_Read]) -> Iterator[Box]:
    """Letters that no engine has read, on a line with prices. Others are logos and signatures."""
    known = {read.phrase for read in reads}
    priced = [r.phrase for r in reads if any(_PRICE.search(word.text) for word in r.words)]
    for phrase in phrases.all:
        lost = [
            b.box
            for b in phrase.blots
            if phrase not in known or not phrase.frame.has(*b.box.centre)
        ]
        level = (
            p
            for p in priced
            if lost and p.box.top < phrase.box.bottom and phrase.box.top < p.box.bottom
        )
        if any(sum(0.6 < box.height / p.height < 1.5 for box in lost) > 1 for p in level):
            yield phrase.box


def _guessed(reads: list[_Read]) -> Iterator[Box]:
    """Illegible words beside a price or over it, which may be all that tells what it is for."""
    priced = [r.phrase.box for r in reads if any(_PRICE.search(word.text) for word in r.words)]
    for read in reads:
        guessed = sum(c.isalpha() for word in read.words if word.is_guess for c in word.text)
        if guessed >= max(MIN_GUESSED_LETTERS, len(read.phrase.blots) / 2):
            box = read.phrase.box
            column = box.grown(2 * read.size)._replace(bottom=box.bottom + 5 * read.size)
            if any(p.meets(column) or box.top < p.centre[1] < box.bottom for p in priced):
                yield box


def _stroke_width(line: Pixels) -> float:
    """A stroke's ink is its width times its length, and its edge twice its length."""
    ink = np.clip(240 - line.astype(np.float32), 0, None)
    edge = cv2.Canny(line, 150, 300)
    return float(ink.sum() / 255 / max(np.count_nonzero(edge), 1))


def _lines_above(reads: list[_Read]) -> list[tuple[_Read, _Read]]:
    """Each line that goes on from a longer one of about its size, from the top down."""
    long = Shelves((r.phrase.box, r) for r in reads if len(r.words) >= MIN_WORDS_IN_PROSE)
    return [
        (read, above)
        for read in reads
        for above in list(
            long.touching(read.phrase.box._replace(top=read.phrase.box.top - 0.8 * read.size))
        )[:2]
        if above.phrase.baseline < read.phrase.box.top and not read.is_mark
        if above.size / SAME_SIZE < read.size < above.size * SAME_SIZE
    ]


def _usual_size(read: _Read, scale: float, sizes: list[float]) -> float:
    """Measured sizes scatter, and the layout needs to know which lines are set alike."""
    size = read.size * scale
    if read.is_mark:
        return size
    if sizes and (not size or len(read.phrase.blots) < 3):
        return min(sizes, key=lambda known: abs(known - size)) if size else sizes[0]
    reach = LIKE_SIZE if len(read.phrase.blots) < FEW_LETTERS else SAME_SIZE
    near = (known for known in sizes if known / reach < size < known * reach)
    if (known := min(near, key=lambda known: abs(known - size), default=None)) is None:
        sizes.append(known := round(size, 1) or 10.0)
    return known


def _in_reading_order(reads: list[_Read]) -> Iterator[_Read]:
    """Row by row. The phrases of a row get one baseline, and one size if theirs are alike."""
    row: list[_Read] = []
    for read in [
        *sorted((r for r in reads if not r.is_mark), key=lambda r: r.phrase.baseline),
        None,
    ]:
        if row and (not read or read.phrase.baseline - row[0].phrase.baseline > 0.25 * read.size):
            longest = max(row, key=lambda r: len(r.phrase.blots))
            for member in sorted(row, key=lambda r: r.phrase.box.x0):
                member.phrase.baseline = longest.phrase.baseline
                if longest.size / LIKE_SIZE < member.size < longest.size * LIKE_SIZE:
                    member.size = longest.size
                yield member
            row = []
        row += [read] if read else []
    yield from (read for read in reads if read.is_mark)


def _in_drawing_order(reads: list[_Read], bands: list[Box]) -> list[_Read]:
    """A band with prices on several lines is several rows, and stays as it is."""
    for band in bands:
        inside = [
            n for n, r in enumerate(reads) if band.has(*r.phrase.box.centre) and not r.is_mark
        ]
        own = {reads[n].phrase: reads[n] for n in inside}
        priced = {p.baseline for p in own if any(_PRICE.search(w.text) for w in own[p].words)}
        if len(priced) < 2:
            for n, phrase in zip(inside, cell_by_cell(list(own)), strict=True):
                reads[n] = own[phrase]
    return reads


def _spaced(read: _Read) -> Iterator[Word]:
    """Words in the picture's coordinates, each with its room, and a space between two."""
    left, size, words = read.phrase.frame.x0, read.size, read.words
    room = BEARING * size * (3 if read.phrase.pitch else 1)
    edges = [[left + word.x0 - room, left + word.x1 + room] for word in words]
    for before, after in pairwise(edges):
        # The spaces around a footnote mark part no cells.
        for mark in (m.box for m in read.phrase.marks if before[1] < m.box.centre[0] < after[0]):
            before[1], after[0] = mark.x0, mark.x1
        lack = (read.phrase.pitch or SPACE * size) - (after[0] - before[1])
        if lack > 0 or (read.phrase.pitch and lack > -read.phrase.pitch):
            before[1], after[0] = before[1] - lack / 2, after[0] + lack / 2
    for word, (x0, x1) in zip(words, edges, strict=True):
        yield word._replace(x0=x0, x1=max(x1, x0 + 1))


def _strikes(phrases: Phrases, phrase: Phrase) -> Iterator[Box]:
    """A line through a figure joins its digits into one long blot."""
    length = MIN_STRIKE_LENGTH * phrase.height
    if phrase.box.height < MIN_LETTER_HEIGHT or all(b.box.width < length for b in phrase.blots):
        return
    frame = phrase.frame
    top, bottom = (
        round(phrase.baseline - s * phrase.height - frame.top) for s in STRIKE_BAND[::-1]
    )
    band = (phrases.picture_of(phrase)[top:bottom] < paper.INK - 30).view(np.uint8)
    solid = cv2.morphologyEx(band, cv2.MORPH_OPEN, np.ones((1, round(length) | 1), np.uint8))
    y = phrase.baseline - 0.45 * phrase.height
    for x, _, width, *_ in cv2.connectedComponentsWithStats(solid)[2][1:].tolist():
        yield Box(frame.x0 + x, y, frame.x0 + x + width, y)


def _thin(rule: Box) -> Box:
    x, y = rule.centre
    return rule._replace(top=y, bottom=y) if rule.width > rule.height else rule._replace(x0=x, x1=x)
