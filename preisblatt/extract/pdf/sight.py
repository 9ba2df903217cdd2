"""What a person sees on each page of a PDF, whether the file holds it as text or as a picture."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from PIL.Image import Image

from preisblatt.extract.layout import Box
from preisblatt.extract.limits import MAX_OCR_PAGES, MAX_PAGES, UnreadableError
from preisblatt.extract.locks import LIBRARIES
from preisblatt.extract.opening import opened
from preisblatt.extract.pdf.annotations import printed_page
from preisblatt.extract.pdf.drawing import Scene, read_scene
from preisblatt.extract.pdf.garbled import Word, garbled_words, respell, spelt_by_pdfminer
from preisblatt.extract.pdf.ink import Ink
from preisblatt.extract.pdf.pictures import picture_parts
from preisblatt.extract.pdf.strikes import remove_struck
from preisblatt.extract.pdf.typefaces import Typefaces
from preisblatt.extract.pdf.view import View
from preisblatt.extract.pdf.visibility import add_text, is_drawn, switched_off
from preisblatt.extract.progress import OcrPage, announce

# 300 dpi.
OCR_PIXELS_PER_POINT = 300 / 72
# Where more of a page's text than this share is garbled, all of it is read from its picture.
MAX_GARBLED = 0.4


@dataclass(slots=True)
class _ForOcr:
    parts: list[tuple[Box, Image]] = field(default_factory=list)
    words: list[tuple[Word, Image]] = field(default_factory=list)


def inks_of(data: bytes, readers: list[str], *, logos: bool) -> Iterator[Ink]:
    """Each page's ink. The libraries that had to help are added to `readers`."""
    # The catalogue, which lists the layers, may be packed away in an object stream.
    layered = b"/OCProperties" in data or b"/ObjStm" in data
    sight = _Sight(data, readers, Typefaces(), layered, logos)
    with opened(data) as pdf:
        with LIBRARIES:
            count = len(pdf)
        if count > MAX_PAGES:
            raise UnreadableError(f"it has {count} pages, and the limit is {MAX_PAGES}")
        recognised, sizes = 0, list[float]()
        for index in range(count):
            with LIBRARIES:
                ink, rest = sight.look(pdf, index)
            if rest.parts or rest.words:
                recognised += 1
                if recognised > MAX_OCR_PAGES:
                    raise UnreadableError(f"it is past the limit of {MAX_OCR_PAGES} pages for OCR")
                announce(OcrPage(index + 1, count))
                _recognise(ink, rest, sizes)
                readers += ["tesseract", "rapidocr"]
            yield ink


@dataclass(frozen=True, slots=True)
class _Sight:
    data: bytes
    readers: list[str]
    typefaces: Typefaces
    layered: bool
    logos: bool

    def look(self, pdf: Any, index: int) -> tuple[Ink, _ForOcr]:
        with printed_page(pdf, index) as (page, annotations):
            ink = Ink(index + 1, page.get_width(), page.get_height(), doubts=annotations.doubts)
            scene = read_scene(View(page), ink)
            add_text(ink, scene, self.typefaces, layered=self.layered)
            remove_struck(ink, lambda line, box: is_drawn(scene, scene.makers[line], box))
            words = self._still_garbled(ink)
            lost = sum(len(ink.glyphs[n].text) for word in words for n in word.indices)
            if words and lost > MAX_GARBLED * sum(len(glyphs.text) for glyphs in ink.glyphs):
                ink.glyphs = []
                return ink, _ForOcr([(scene.view.whole, _drawn(scene, scene.view.whole))])
            rest = _ForOcr(words=[(word, _drawn(scene, word.box.grown(0.5))) for word in words])
            parts, others = picture_parts(scene, ink, annotations.stamps)
            ink.has_logos = bool(others) and not self.logos
            with switched_off(scene.texts if parts or self.logos else ()):
                rest.parts = [(box, _drawn(scene, box)) for box in parts + others * self.logos]
            return ink, rest

    def _still_garbled(self, ink: Ink) -> list[Word]:
        words = garbled_words(ink)
        if not words or not (spelt := spelt_by_pdfminer(ink, words, self.data)):
            return words
        self.readers.append("pdfminer")
        firsts = {word: ink.glyphs[word.indices.start] for word in spelt}
        respell(ink, {w: firsts[w]._replace(text=text, box=w.box) for w, text in spelt.items()})
        return garbled_words(ink)


def _drawn(scene: Scene, box: Box) -> Image:
    return scene.view.draw(OCR_PIXELS_PER_POINT, box.within(scene.view.whole)).convert("L")


def _recognise(ink: Ink, rest: _ForOcr, sizes: list[float]) -> None:
    from preisblatt.extract import ocr

    spellings = {}
    for word, picture in rest.words:
        first = ink.glyphs[word.indices.start]
        text, agreement = ocr.read_word(picture, first.turns)
        spellings[word] = first._replace(text=text, box=word.box, ocr=agreement)
    respell(ink, spellings)
    for box, picture in rest.parts:
        ocr.add_picture(ink, picture, box, sizes)
    if rest.parts:
        remove_struck(
            ink, lambda line, _: isinstance(line, Box) and any(b.holds(line) for b, _ in rest.parts)
        )
