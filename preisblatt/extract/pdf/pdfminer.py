"""Characters from pdfplumber's own parser, which decodes some fonts that pdfium does not."""

import io
import logging

import pdfplumber

from preisblatt.extract.layout import Box
from preisblatt.extract.pdf.ink import UNDECODABLE


def read_characters(data: bytes, number: int) -> list[tuple[Box, str]]:
    """The characters of one page as it is shown, or none where pdfminer fails on it."""
    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    try:
        with pdfplumber.open(io.BytesIO(data), pages=[number]) as pdf:
            page = pdf.pages[0]
            left, top, *_ = page.cropbox
            return [
                (
                    Box(c["x0"] - left, c["top"] - top, c["x1"] - left, c["bottom"] - top),
                    UNDECODABLE if c["text"].startswith("(cid:") else c["text"],
                )
                for c in page.chars
            ]
    except Exception:  # pdfminer reports a damaged file with errors of any type
        return []
