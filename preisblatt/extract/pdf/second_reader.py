"""camelot as the second reader: for pages that leave doubt, and for a cross-check on request."""

import io
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import pypdfium2

from preisblatt.extract.cleaning import clean
from preisblatt.extract.document import Document
from preisblatt.extract.layout import Box
from preisblatt.extract.pdf.reader import read_pdf
from preisblatt.tariff import Origin, Tariff, values

# camelot's ways to find a table: by drawn rules, by aligned text, and by white space.
FLAVOURS: dict[str, dict[str, str]] = {"lattice": {"engine": "vector"}, "network": {}, "stream": {}}
# In points: how far camelot's cell may be from the first reader's figure.
TOLERANCE = 3

Cell = tuple[Box, str]
_NUMBER = re.compile(r"\d[\d.,]*\d|\d")
_FLAGGED = re.compile(r"<s>.*?</s>")


def second_documents(data: bytes, pages: list[int]) -> Iterator[Document]:
    """The document with the tables of some pages as each of camelot's ways finds them.

    Only the cells' outlines are camelot's. Their text is the first reader's, which keeps footnote
    marks out of figures.
    """
    for flavour in FLAVOURS:
        grids = {
            page: [[box for box, _ in t] for t in _tables(data, page, flavour)] for page in pages
        }
        if any(grids.values()):
            document = read_pdf(data, {page: found for page, found in grids.items() if found})
            document.readers.append("camelot")
            yield document


def compare_figures(data: bytes, tariff: Tariff) -> None:
    """Record for each value whether camelot reads the same figure in its place."""
    by_page: dict[int, list[Origin]] = {}
    for value in values(tariff):
        if (origin := value.origin) and origin.place and origin.place.page:
            by_page.setdefault(origin.place.page, []).append(origin)
    for page, origins in by_page.items():
        for origin in origins:
            origin.second_reading = "not_found"
        for flavour in reversed(FLAVOURS):
            if open_origins := [origin for origin in origins if origin.second_reading != "agrees"]:
                cells = [cell for table in _tables(data, page, flavour) for cell in table]
                for origin in open_origins:
                    _compare(origin, cells)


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


def _tables(data: bytes, page: int, flavour: str) -> list[list[Cell]]:
    """The cells of the tables on one page. camelot gets a copy that is free of restrictions."""
    import camelot

    with (
        closing(pypdfium2.PdfDocument(data)) as source,
        closing(pypdfium2.PdfDocument.new()) as copy,
    ):
        copy.import_pages(source, [page - 1])
        height = copy[0].get_height()
        single = io.BytesIO()
        copy.save(single)
    logging.getLogger("camelot").setLevel(logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = camelot.read_pdf(
                single.getvalue(),
                flavor=flavour,
                flag_size=True,
                suppress_stdout=True,
                **FLAVOURS[flavour],
            )
    except (
        Exception
    ):  # camelot fails on odd pages with errors of any type; the first reading stands
        return []
    return [_cells(table, height) for table in found if not table.rotation]


def _cells(table: Any, height: float) -> list[Cell]:
    return [
        (
            Box(cell.x1, height - cell.y2, cell.x2, height - cell.y1),
            clean(_FLAGGED.sub("", cell.text)),
        )
        for row in table.cells
        for cell in row
    ]
