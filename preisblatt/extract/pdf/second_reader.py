"""camelot as the second reader: for pages that leave doubt, and for a cross-check on request."""

import io
import logging
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from itertools import product
from typing import Any, NamedTuple

import pypdfium2

from preisblatt.extract.cleaning import clean
from preisblatt.extract.document import Document
from preisblatt.extract.layout import Box
from preisblatt.extract.locks import LIBRARIES
from preisblatt.extract.opening import opened
from preisblatt.extract.pdf.ink import SLANTED, turned
from preisblatt.extract.pdf.pdfium import Characters
from preisblatt.extract.pdf.reader import read_pdf
from preisblatt.extract.pdf.view import View
from preisblatt.tariff import Finding, Origin, Place, Tariff, values

# camelot's ways to find a table: by drawn rules, by aligned text, and by white space.
FLAVOURS: dict[str, dict[str, str]] = {"lattice": {"engine": "vector"}, "network": {}, "stream": {}}
# In points: how far camelot's cell may be from the first reader's figure.
TOLERANCE = 3

Cell = tuple[Box, str]
_NUMBER = re.compile(r"\d[\d.,]*\d|\d")
_FLAGGED = re.compile(r"<s>.*?</s>")


class _Copy(NamedTuple):
    """One page as a PDF of its own, turned so that some of its text is upright."""

    data: bytes
    turns: int
    size: tuple[float, float]


def second_documents(data: bytes, pages: list[int]) -> Iterator[Document]:
    """The document with the tables of some pages as each of camelot's ways finds them.

    Only the cells' outlines are camelot's. Their text is the first reader's, which keeps footnote
    marks out of figures.
    """
    copies = {page: copy for page in pages for copy in _upright_copies(data, page)[:1]}
    for flavour in FLAVOURS:
        grids = {
            page: [[box for box, _ in t] for t in _tables(copy, flavour)]
            for page, copy in copies.items()
        }
        if any(grids.values()):
            document = read_pdf(data, {page: found for page, found in grids.items() if found})
            document.readers.append("camelot")
            yield document


def compare_figures(data: bytes, tariff: Tariff, hidden: list[Place]) -> None:
    """Record for each value whether camelot reads the same figure in its place.

    camelot reads what the file holds, so it has no say on pictures or where text is hidden.
    """
    by_page: dict[int, list[Origin]] = {}
    for origin in (value.origin for value in values(tariff)):
        if (
            origin
            and (place := origin.place)
            and place.page
            and not (origin.ocr or place.source is not None)
        ):
            origin.second_reading = "not_found"
            if not any(map(place.meets, hidden)):
                by_page.setdefault(place.page, []).append(origin)
    for page, origins in by_page.items():
        for copy, flavour in product(_upright_copies(data, page), reversed(FLAVOURS)):
            if open_origins := [origin for origin in origins if origin.second_reading != "agrees"]:
                found = (cell for table in _tables(copy, flavour) for cell in table)
                cells = [(turned(box, -copy.turns % 4, *copy.size), text) for box, text in found]
                for origin in open_origins:
                    _compare(origin, cells)
        if all(origin.second_reading == "not_found" for origin in origins):
            message = f"The second reader found none of the {len(origins)} values on page {page}."
            tariff.findings.append(
                Finding(code="not_cross_checked", severity="note", stage="reading", message=message)
            )


def _compare(origin: Origin, cells: list[Cell]) -> None:
    if origin.place is None or origin.place.box is None or " + " in origin.text:
        return
    x0, top, x1, bottom = origin.place.box
    there = [
        text
        for box, text in cells
        if box.x0 < x1 + TOLERANCE
        and x0 < box.x1 + TOLERANCE
        and box.top < bottom
        and top < box.bottom
    ]
    wanted = set(_NUMBER.findall(origin.text))
    seen = {number for text in there for number in _NUMBER.findall(text)}
    if wanted <= seen:
        origin.second_reading = "agrees"
    elif any(not own.isdigit() and number[:-1] == own for number in seen for own in wanted):
        return  # camelot runs a footnote mark into the figure before it, so this tells nothing.
    elif any(
        abs(len(number) - len(own)) <= 1 for number in seen for own in wanted - seen if len(own) > 2
    ):
        origin.second_reading = "disagrees"


def _upright_copies(data: bytes, number: int) -> list[_Copy]:
    """A page once for each direction of its text, the commonest first."""
    with opened(data) as pdf, LIBRARIES:
        with closing(pdf[number - 1]) as page, closing(Characters(View(page), number)) as text:
            counts = Counter(g.turns for g in text.glyphs(None) if g.turns != SLANTED)
        return [_copy(pdf, number, turns) for turns, _ in counts.most_common()]


def _copy(pdf: Any, number: int, turns: int) -> _Copy:
    """camelot knows neither crop boxes nor restrictions, so its copy has none."""
    with closing(pypdfium2.PdfDocument.new()) as copy:
        copy.import_pages(pdf, [number - 1])
        with closing(copy[0]) as page:
            view = View(page)
            width, height = view.whole[2:][:: -1 if turns % 2 else 1]
            spots = (
                turned(view.box(*at, *at), turns, *view.whole[2:])
                for at in ((0, 0), (1, 0), (0, 1))
            )
            (e, f), (a, b), (c, d) = ((spot.x0, height - spot.top) for spot in spots)
            move = pypdfium2.raw.FS_MATRIX(a - e, b - f, c - e, d - f, e, f)
            pypdfium2.raw.FPDFPage_TransFormWithClip(page.raw, move, None)
            page.set_rotation(0)
            page.set_mediabox(0, 0, width, height)
            page.set_cropbox(0, 0, width, height)
        file = io.BytesIO()
        copy.save(file)
    return _Copy(file.getvalue(), turns, (width, height))


def _tables(copy: _Copy, flavour: str) -> list[list[Cell]]:
    """The cells of the tables on one page."""
    import camelot

    logging.getLogger("camelot").setLevel(logging.ERROR)
    try:
        with LIBRARIES, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = camelot.read_pdf(
                copy.data, flavor=flavour, flag_size=True, suppress_stdout=True, **FLAVOURS[flavour]
            )
    except Exception:  # camelot fails on odd pages with errors of any type
        return []
    return [_cells(table, copy.size[1]) for table in found if not table.rotation]


def _cells(table: Any, height: float) -> list[Cell]:
    return [
        (
            Box(cell.x1, height - cell.y2, cell.x2, height - cell.y1),
            clean(_FLAGGED.sub("", cell.text)),
        )
        for row in table.cells
        for cell in row
    ]
