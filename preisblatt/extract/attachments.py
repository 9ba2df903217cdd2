"""The files that a PDF carries: a portfolio's members, and attachments."""

import ctypes
from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple

from preisblatt.extract.files import is_pdf
from preisblatt.extract.limits import (
    MAX_ATTACHMENTS,
    MAX_FILE_BYTES,
    MAX_PAGES,
    UnreadableError,
    require_size,
)
from preisblatt.extract.locks import LIBRARIES
from preisblatt.extract.opening import opened

# What programs attach for themselves, such as a printer's settings or an invoice's data.
_NO_SHEETS = (".xml", ".joboptions", ".icc", ".json", ".p7s", ".sig", ".odt", ".ods")
# An attached file's stream has one of these keys, and no stream is packed into another.
_SIGNS = (b"/EmbeddedFile", b"/Params", b"/DL ", b"/Filespec")


class Attachment(NamedTuple):
    name: str
    data: bytes


def attachments_of(data: bytes) -> list[Attachment]:
    """The attached files that could be sheets. Raises UnreadableError."""
    if not is_pdf(data) or not any(sign in data for sign in _SIGNS):
        return []
    found: list[Attachment] = []
    with opened(data) as pdf, LIBRARIES:
        for handle in _handles(pdf):
            name = _name(handle) or f"attachment-{len(found) + 1}"
            if not name.lower().endswith(_NO_SHEETS) and (content := _content(handle)):
                found.append(Attachment(name, content))
                require_size(sum(len(a.data) for a in found), 4 * MAX_FILE_BYTES, "attachments")
            if len(found) > MAX_ATTACHMENTS:
                raise UnreadableError(f"it is past the limit of {MAX_ATTACHMENTS} attachments")
    return list(dict.fromkeys(found))


def _handles(pdf: Any) -> Iterator[Any]:
    import pypdfium2.raw as raw

    yield from (raw.FPDFDoc_GetAttachment(pdf.raw, n) for n in range(pdf.count_attachments()))
    for index in range(min(len(pdf), MAX_PAGES)):
        with closing(pdf[index]) as page:
            for n in range(raw.FPDFPage_GetAnnotCount(page.raw)):
                annotation = raw.FPDFPage_GetAnnot(page.raw, n)
                if raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_FILEATTACHMENT:
                    yield raw.FPDFAnnot_GetFileAttachment(annotation)
                raw.FPDFPage_CloseAnnot(annotation)


def _name(handle: Any) -> str:
    import pypdfium2.raw as raw

    length = raw.FPDFAttachment_GetName(handle, None, 0)
    buffer = (ctypes.c_ushort * (length // 2 + 1))()
    raw.FPDFAttachment_GetName(handle, buffer, length)
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")


def _content(handle: Any) -> bytes:
    import pypdfium2.raw as raw

    length = ctypes.c_ulong()
    raw.FPDFAttachment_GetFile(handle, None, 0, length)
    require_size(length.value, MAX_FILE_BYTES, "an attachment")
    buffer = ctypes.create_string_buffer(length.value)
    raw.FPDFAttachment_GetFile(handle, buffer, length.value, length)
    return buffer.raw
