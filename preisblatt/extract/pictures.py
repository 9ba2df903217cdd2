"""PNG, JPEG and TIFF files, on their own or inside another file. Each is read as a scanned PDF."""

import io
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2
from PIL import Image, ImageOps

from preisblatt.extract.document import Document, Doubt
from preisblatt.extract.limits import (
    MAX_OCR_PAGES,
    MAX_PICTURE_PIXELS,
    UnreadableError,
    require_pixels,
)
from preisblatt.extract.locks import LIBRARIES
from preisblatt.extract.pdf import read_pdf
from preisblatt.extract.pdf.pictures import MAX_LOGO_LINES, PIXELS_PER_POINT, lines_in
from preisblatt.extract.pdf.view import MAX_PIXELS
from preisblatt.tariff import Place

FORMATS = ("PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP")
# In points: a picture's own resolution is often wrong, so it is given the width of an A4 page.
UPRIGHT_WIDTH, SIDEWAYS_WIDTH = 595, 842
# A pasted picture is taken to have this size in points for each pixel, or to fill a page's width.
PASTED_SCALE = 0.75
MIN_STRIP_WIDTH = 330
MARGIN = 8
# A picture of a whole web page is some pages long.
MAX_HEIGHT = 6000


def as_pdf(data: bytes, *, pasted: bool = False) -> bytes:
    """A PDF with one page for each of a picture file's frames. Raises UnreadableError."""
    with LIBRARIES, closing(pypdfium2.PdfDocument.new()) as pdf:
        for frame in _frames(data):
            width: float = UPRIGHT_WIDTH if frame.height > frame.width else SIDEWAYS_WIDTH
            width = min(width, frame.width * PASTED_SCALE) if pasted else width
            width = min(width, MAX_HEIGHT * frame.width / frame.height)
            _add_page(pdf, frame, width, width * frame.height / frame.width)
        file = io.BytesIO()
        pdf.save(file)
    return file.getvalue()


def read_picture(data: bytes) -> Document:
    """The Document in a picture file."""
    document = read_pdf(as_pdf(data), logos=True)
    document.format = "image"
    return document


def pasted_picture(data: bytes, place: Place, *, logos: bool) -> Document:
    """What a picture inside a page or workbook shows. All of it has the picture's place."""
    try:
        frame = next(_frames(data))
        scale = min(PASTED_SCALE, UPRIGHT_WIDTH / frame.width)
        size = [max(round(side * scale * PIXELS_PER_POINT), 1) for side in frame.size]
        is_wide = frame.width * scale > MIN_STRIP_WIDTH
        if not logos and lines_in(frame.resize((size[0], size[1]))) <= (
            1 if is_wide else MAX_LOGO_LINES
        ):
            return Document([], "image", has_logos=True)
        document = read_pdf(as_pdf(data, pasted=True), logos=True)
    except UnreadableError as error:
        is_blank = "no text" in str(error)
        return Document([], "image", doubts=[Doubt(f"{place}: {error}", place)] * (not is_blank))
    document.relocate(lambda _: place.model_copy())
    return document


def _frames(data: bytes) -> Iterator[Image.Image]:
    with _naming_damage():
        file = Image.open(io.BytesIO(data), formats=FORMATS)
        count = getattr(file, "n_frames", 1) if file.format == "TIFF" else 1
    if count > MAX_OCR_PAGES:
        raise UnreadableError(f"it has {count} pages, and the limit for OCR is {MAX_OCR_PAGES}")
    for n in range(count):
        with _naming_damage():
            file.seek(n)
            require_pixels(file.width * file.height, "the picture")
            frame = _grey(file)
        yield frame


def _grey(file: Image.Image) -> Image.Image:
    frame = ImageOps.exif_transpose(file)
    if frame.has_transparency_data:
        frame = Image.alpha_composite(Image.new("RGBA", frame.size, "white"), frame.convert("RGBA"))
    elif frame.mode.startswith("I"):
        frame = frame.convert("I").point(lambda level: level * (1 / 256))
    frame = frame.convert("L")
    # A fax has half as many rows as columns to the inch.
    across, down = (float(dots) for dots in file.info.get("dpi", (1, 1)))
    if down and 1.5 < across / down < 3:
        frame = frame.resize((frame.width, round(frame.height * across / down)))
    return frame.reduce(int((frame.width * frame.height / MAX_PIXELS) ** 0.5) + 1)


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        with LIBRARIES, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except Image.DecompressionBombError:
        limit = MAX_PICTURE_PIXELS // 10**6
        raise UnreadableError(f"the picture is past the limit of {limit} million pixels") from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError):
        raise UnreadableError("the picture is damaged or cut short") from None


def _add_page(pdf: pypdfium2.PdfDocument, frame: Image.Image, width: float, height: float) -> None:
    with (
        closing(pdf.new_page(width + 2 * MARGIN, height + 2 * MARGIN)) as page,
        closing(pypdfium2.PdfBitmap.from_pil(frame)) as bitmap,
    ):
        picture = pypdfium2.PdfImage.new(pdf)
        picture.set_bitmap(bitmap)
        picture.set_matrix(pypdfium2.PdfMatrix().scale(width, height).translate(MARGIN, MARGIN))
        page.insert_obj(picture)
        page.gen_content()
