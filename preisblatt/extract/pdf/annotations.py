"""Makes form fields, corrections and stamps part of their page, as printing does."""

import ctypes
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from typing import Any

import pypdfium2.raw as raw

from preisblatt.extract.layout import Box
from preisblatt.extract.pdf.calls import Sides
from preisblatt.extract.pdf.view import View

TYPE_SIZE, PADDING = 9.0, 2.0
_NO_CONTENT = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)
_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
# Viewers draw these from their text where the file has no drawing for them.
_TEXT_KEYS = {raw.FPDF_ANNOT_FREETEXT: b"Contents", raw.FPDF_ANNOT_STAMP: b"Name"}
_COMMENTS = (
    raw.FPDF_ANNOT_TEXT,
    raw.FPDF_ANNOT_CARET,
    raw.FPDF_ANNOT_HIGHLIGHT,
    raw.FPDF_ANNOT_STRIKEOUT,
)
_PRICE = re.compile(r"\d,\d\d")


@dataclass(slots=True)
class Annotations:
    """What is left to know of a page's annotations."""

    stamps: list[Box] = field(default_factory=list)
    doubts: list[tuple[str, Box]] = field(default_factory=list)


@contextmanager
def printed_page(pdf: Any, index: int) -> Iterator[tuple[Any, Annotations]]:
    """A page whose annotations have become ordinary objects. The file is left as it is."""
    found = Annotations()
    with closing(pdf[index]) as page:
        if not _keep_shown(page):
            yield page, found
            return
        # Drawing makes pdfium write the appearances that the file leaves to the viewer.
        page.render(scale=8 / max(page.get_size())).close()
        bare = _survey(page, found)
        raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY)
    with closing(pdf[index]) as page:
        for text, sides in bare:
            _write(pdf, page, text, sides)
        yield page, found


def _each(page: Any) -> Iterator[tuple[int, Any]]:
    for n in reversed(range(raw.FPDFPage_GetAnnotCount(page.raw))):
        if annotation := raw.FPDFPage_GetAnnot(page.raw, n):
            try:
                yield n, annotation
            finally:
                raw.FPDFPage_CloseAnnot(annotation)


def _keep_shown(page: Any) -> bool:
    """Drop the annotations that show nothing, and say whether any are left."""
    idle = [
        n
        for n, annotation in _each(page)
        if raw.FPDFAnnot_GetSubtype(annotation) in _NO_CONTENT
        or raw.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN
    ]
    if len(idle) == raw.FPDFPage_GetAnnotCount(page.raw):
        return False
    for n in idle:
        raw.FPDFPage_RemoveAnnot(page.raw, n)
    return True


def _survey(page: Any, found: Annotations) -> list[tuple[str, Sides]]:
    """The texts that have no appearance, each with its rectangle."""
    view, bare = View(page), []
    for _, annotation in _each(page):
        kind, rect = raw.FPDFAnnot_GetSubtype(annotation), raw.FS_RECTF()
        raw.FPDFAnnot_GetRect(annotation, rect)
        (left, right), (bottom, top) = (
            sorted((rect.left, rect.right)),
            sorted((rect.bottom, rect.top)),
        )
        box = view.box(left, bottom, right, top)
        key = b"V" if kind == raw.FPDF_ANNOT_WIDGET else _TEXT_KEYS.get(kind)
        if key and not raw.FPDFAnnot_HasKey(annotation, b"AP"):
            bare.append((_string(annotation, key), (left, bottom, right, top)))
        if kind == raw.FPDF_ANNOT_STAMP:
            found.stamps.append(box)
        elif kind in _COMMENTS and _PRICE.search(comment := _string(annotation, b"Contents")):
            found.doubts.append((f"a comment says {comment[:60]!r}", box))
    return [(text, sides) for text, sides in bare if text.strip() and text != "Off"]


def _string(annotation: Any, key: bytes) -> str:
    length = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (ctypes.c_ushort * (length // 2 + 1))()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, length)
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")


def _write(pdf: Any, page: Any, text: str, sides: Sides) -> None:
    left, bottom, _, top = sides
    lines = text.splitlines()
    size = min(TYPE_SIZE, max(top - bottom, TYPE_SIZE / 2) / len(lines))
    first = (top + bottom) / 2 + size * (0.6 * len(lines) - 0.95)
    for n, line in enumerate(filter(None, lines)):
        written = raw.FPDFPageObj_NewTextObj(pdf.raw, b"Helvetica", size)
        buffer = ctypes.create_string_buffer(f"{line}\0".encode("utf-16-le", "replace"))
        raw.FPDFText_SetText(written, ctypes.cast(buffer, raw.FPDF_WIDESTRING))
        raw.FPDFPageObj_Transform(written, 1, 0, 0, 1, left + PADDING, first - 1.2 * size * n)
        raw.FPDFPage_InsertObject(page.raw, written)
