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
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Office file; save it as XLSX or PDF",
    b"\x89PNG": "a picture; run OCR on it",
    b"\xff\xd8\xff": "a picture; run OCR on it",
    b"II*\x00": "a picture; run OCR on it",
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


def extract(data: bytes, name: str) -> Document:
    """The Document in a file's content. `name` serves the error message alone."""
    try:
        require_size(len(data), limits.MAX_FILE_BYTES, "a sheet")
        document = _document(data)
        if not document.blocks:
            raise UnreadableError("the file is empty")
    except UnreadableError as error:
        raise SheetError(f"{name}: {error}") from None
    return document


def _document(data: bytes) -> Document:
    if b"%PDF-" in data[:SNIFFED_BYTES]:
        from preisblatt.extract.pdf import read_pdf

        return read_pdf(data)
    if data.startswith(b"PK\x03\x04"):
        if b"xl/workbook" not in data:
            raise UnreadableError("it is an archive or an Office file, but no XLSX workbook")
        from preisblatt.extract.workbook import read_workbook

        return read_workbook(data)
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

        return Document(read_html(text), "html", ["lxml"])
    require_size(len(text), limits.MAX_TEXT_BYTES, "a text file")
    return Document(read_text(text), "text")
