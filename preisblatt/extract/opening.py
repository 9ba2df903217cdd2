"""Opens a PDF with pdfium, for reading its pages or its attachments."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from preisblatt.extract.limits import UnreadableError
from preisblatt.extract.locks import LIBRARIES


@contextmanager
def opened(data: bytes) -> Iterator[Any]:
    """A pypdfium2 document, to be used under `locks.LIBRARIES`. Raises UnreadableError."""
    import pypdfium2

    try:
        with LIBRARIES:
            pdf = pypdfium2.PdfDocument(data)
            if pdf.get_formtype() == pypdfium2.raw.FORMTYPE_ACRO_FORM:
                pdf.init_forms()
        try:
            yield pdf
        finally:
            with LIBRARIES:
                pdf.close()
    except pypdfium2.PdfiumError as error:
        locked = "password" in str(error).lower()
        cause = "needs a password" if locked else "is damaged or cut short; download it again"
        raise UnreadableError(f"the PDF {cause}") from None
