"""Limits on input, far above any real sheet. Past one, a file is refused at once."""

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_TEXT_BYTES = 2 * MEGABYTE
MAX_HTML_BYTES = 10 * MEGABYTE
MAX_UNPACKED_WORKBOOK_BYTES = 30 * MEGABYTE
MAX_PAGES = 300
MAX_PAGE_CHARACTERS = 100_000
# An A4 page has 35 million at 600 dpi.
MAX_PICTURE_PIXELS = 150_000_000
MAX_OCR_PAGES = 40
MAX_ATTACHMENTS = 1000
MAX_HTML_DEPTH = 10_000
MAX_TABLE_COLUMNS = 100
MAX_TABLE_CELLS = 200_000


class UnreadableError(Exception):
    """A cause for refusing a file. `extract` adds the file's name and raises a SheetError."""


def require_size(size: int, limit: int, what: str) -> None:
    """Refuse a size in bytes that is above its limit."""
    if size > limit:
        raise UnreadableError(
            f"it has {size / MEGABYTE:.1f} MB, and the limit for {what} is {limit // MEGABYTE} MB"
        )


def require_pixels(pixels: int, what: str) -> None:
    """Refuse a picture by its declared size, before it is unpacked."""
    if pixels > MAX_PICTURE_PIXELS:
        raise UnreadableError(
            f"{what} has {pixels // 10**6} million pixels, "
            f"and the limit is {MAX_PICTURE_PIXELS // 10**6} million"
        )
