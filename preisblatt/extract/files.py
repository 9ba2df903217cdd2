"""Tells a file's format by its content, never by its name, and hands it to the right reader."""

import re
from pathlib import Path

from preisblatt.errors import SheetError
from preisblatt.extract import limits
from preisblatt.extract.document import Document
from preisblatt.extract.limits import UnreadableError, require_size
from preisblatt.extract.text import read_text
from preisblatt.notation.decoding import decode

SNIFFED_BYTES = 1024
_HTML = re.compile(r"<!doctype html|<(?:html|head|body|table)[\s>]", re.IGNORECASE)
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*")
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Office file; save it as XLSX or PDF",
    b"{\\rtf": "an RTF file; save it as PDF",
}


def read_bytes(path: Path) -> bytes:
    """A file's content, or a SheetError that says why it cannot be had."""
    try:
        if path.exists() and not path.is_file():
            raise UnreadableError("it is a folder" if path.is_dir() else "it is no regular file")
        require_size(path.stat().st_size, limits.MAX_FILE_BYTES, "a sheet")
        return path.read_bytes()
    except UnreadableError as error:
        raise SheetError(f"{path}: {error}") from None
    except OSError as error:
        raise SheetError(f"{path}: {error.strerror}") from None


def extract(data: bytes, name: str, *, logos: bool = False) -> Document:
    """The Document in a file's content. `name` serves the error message alone.

    With `logos`, OCR also reads the pictures that seem to hold no more than a name.
    """
    try:
        require_size(len(data), limits.MAX_FILE_BYTES, "a sheet")
        document = _document(data, logos=logos)
        if not document.blocks:
            raise UnreadableError("the file is empty")
    except UnreadableError as error:
        raise SheetError(f"{name}: {error}") from None
    return document


def is_pdf(data: bytes) -> bool:
    """Some servers put a few bytes before the header. An archive may hold a PDF unpacked."""
    return b"%PDF-" in data[:SNIFFED_BYTES] and not data.startswith(b"PK\x03\x04")


def _document(data: bytes, *, logos: bool) -> Document:
    if data.startswith(_PICTURES):
        from preisblatt.extract.pictures import read_picture

        return read_picture(data)
    if is_pdf(data):
        from preisblatt.extract.pdf import read_pdf

        return read_pdf(data, logos=logos)
    if data.startswith(b"PK\x03\x04"):
        if b"xl/workbook" not in data:
            raise UnreadableError("it is an archive or an Office file, but no XLSX workbook")
        from preisblatt.extract.workbook import read_workbook

        return read_workbook(data, logos=logos)
    for signature, what in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise UnreadableError(f"it is {what}")
    require_size(len(data), limits.MAX_HTML_BYTES, "an HTML or text file")
    try:
        text = decode(data)
    except ValueError as error:
        raise UnreadableError(f"it is no PDF, workbook or readable text: {error}") from None
    if text.lstrip().startswith("<") and _HTML.search(text):
        from preisblatt.extract.webpage import read_html

        return read_html(text, logos=logos)
    require_size(len(text), limits.MAX_TEXT_BYTES, "a text file")
    return Document(read_text(text), "text")
