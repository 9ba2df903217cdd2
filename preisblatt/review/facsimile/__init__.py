"""A source as the page shows it, with its marks: pictures of pages, numbered lines, or cells."""

from dataclasses import dataclass, field

from preisblatt.errors import SheetError
from preisblatt.extract.limits import UnreadableError
from preisblatt.notation.decoding import decode
from preisblatt.review.facsimile.cells import Worksheet, worksheets
from preisblatt.review.facsimile.lines import Line, html_lines, marked_lines, text_lines
from preisblatt.review.facsimile.pages import Page, pdf_pages
from preisblatt.review.marks import Mark
from preisblatt.review.sources import Whereabouts

__all__ = ["Facsimile", "facsimile"]


@dataclass(slots=True)
class Facsimile:
    """One of the lists is filled, or none where the source cannot be shown."""

    whereabouts: Whereabouts
    pages: list[Page] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    worksheets: list[Worksheet] = field(default_factory=list)
    failure: str | None = None
    """Why a source that was found cannot be shown."""


def facsimile(
    whereabouts: Whereabouts, marks: list[Mark], served_at: str | None = None
) -> Facsimile:
    """A source in the form that suits its format. `served_at` is as for `pdf_pages`."""
    data, source = whereabouts.data, whereabouts.source
    if data is None:
        return Facsimile(whereabouts)
    try:
        if source.format == "pdf":
            return Facsimile(whereabouts, pages=pdf_pages(data, marks, served_at))
        if source.format == "image":
            from preisblatt.extract.pictures import as_pdf

            return Facsimile(whereabouts, pages=pdf_pages(as_pdf(data), marks, served_at))
        if source.format == "xlsx":
            return Facsimile(whereabouts, worksheets=worksheets(data, source.name, marks))
        numbered = html_lines if source.format == "html" else text_lines
        return Facsimile(whereabouts, lines=marked_lines(numbered(decode(data)), marks))
    except (SheetError, UnreadableError, ValueError) as error:
        return Facsimile(whereabouts, failure=f"{source.name} cannot be shown: {error}")
