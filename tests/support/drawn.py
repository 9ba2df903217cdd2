"""Small PDF sheets drawn with reportlab, and pictures of them. They print no example."""

import io
from contextlib import closing, contextmanager
from decimal import Decimal
from itertools import accumulate

import pikepdf
import pypdfium2
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from preisblatt.pipeline import read_data

LEFT, TOP, ROW, SIZE, PADDING = 56, 540, 18, 9, 14
WIDTHS = (60, 100, 100, 110, 110)
SLP_HEADING = "1. Entgelte für Kunden ohne Leistungsmessung"
SLP_HEADER = ("Stufe", "von kWh", "bis kWh", "Grundpreis €/Jahr", "Arbeitspreis ct/kWh")
SLP = (
    ("1", "0", "4.000", "12,00", "3,765"),
    ("2", "4.001", "50.000", "52,00", "2,765"),
    ("3", "50.001", "300.000", "152,00", "2,565"),
    ("4", "300.001", "1.000.000", "1.100,00", "2,249"),
    ("5", "1.000.001", "1.500.000", "2.100,00", "2,149"),
)
ENERGY_HEADER = ("Zone", "von kWh", "bis kWh", "Sockelbetrag €/Jahr", "Arbeitspreis ct/kWh")
ENERGY = (
    ("1", "0", "2.000.000", "0,00", "0,512"),
    ("2", "2.000.001", "10.000.000", "10.240,00", "0,405"),
    ("3", "10.000.001", "90.000.000", "42.640,00", "0,288"),
)
CAPACITY_HEADER = ("Zone", "von kW", "bis kW", "Sockelbetrag €/Jahr", "Leistungspreis €/kW")
CAPACITY = (
    ("1", "0", "800", "0,00", "21,40"),
    ("2", "801", "3.000", "17.120,00", "17,35"),
    ("3", "3.001", "40.000", "55.290,00", "12,90"),
)
FIRST_PRICE, A_BASE, A_BOUND, LAST_PRICE = "3,765", "152,00", "1.500.000", "2,149"


class Pdf:
    """Draws a sheet from the top down. Its content fits an A4 page either way up."""

    def __init__(self, **options):
        self.buffer = io.BytesIO()
        self.canvas = Canvas(self.buffer, invariant=True, **{"pagesize": A4, **options})
        self.font, self.y = "Helvetica", TOP

    def line(self, text, size=SIZE, font=None):
        self.canvas.setFont(font or self.font, size)
        self.canvas.drawString(LEFT, self.y, text)
        self.y -= 2 * size

    def heading(self, text):
        self.line(text, 12, "Helvetica-Bold" if self.font == "Helvetica" else None)

    def opening(self):
        self.heading("Preisblatt Netzentgelte Gas")
        self.line("Netzbetreiber: Stadtwerke Fallenbach GmbH")
        self.line("Gültig ab 01.01.2026. Alle Preise gelten netto und inkl. vorgelagerter Netze.")
        self.y -= ROW
        return self

    def figure(self, text, right, y):
        self.canvas.setFont(self.font, SIZE)
        self.canvas.drawRightString(right, y, text)

    def table(self, rows, *, ruled=True, draw=figure):
        edges = list(accumulate(WIDTHS, initial=LEFT))
        if ruled:
            self.canvas.grid(edges, [self.y - n * ROW for n in range(len(rows) + 1)])
        for row in rows:
            self.y -= ROW
            for text, right in zip(row, edges[1:], strict=True):
                draw(self, text, right - PADDING, self.y + 5)
        self.y -= 1.5 * ROW

    def slp(self, **options):
        self.heading(SLP_HEADING)
        self.table([SLP_HEADER, *SLP], **options)
        return self

    def new_page(self):
        self.canvas.showPage()
        self.y = TOP

    def data(self):
        self.canvas.save()
        return self.buffer.getvalue()


def number(text):
    return Decimal(text.replace(".", "").replace(",", "."))


def tiers_of(rows):
    return [tuple(map(number, row[2:])) for row in rows]


def figures(tariff):
    return [(c.key, [(t.up_to, t.base, t.price) for t in c.tiers]) for c in tariff.charges]


def assert_right(tariff, *more):
    assert figures(tariff) == [("slp.energy", tiers_of(SLP)), *more]
    assert tariff.verdict == "consistent", [finding.message for finding in tariff.findings]


def turn(pdf, degrees):
    """What is drawn next runs in another direction on an upright page."""
    width, height = A4
    pdf.canvas.translate(*{90: (width, 0), 180: (width, height), 270: (0, height)}[degrees])
    pdf.canvas.rotate(degrees)


def with_rotate_entry(data, degrees):
    document, buffer = pypdfium2.PdfDocument(data), io.BytesIO()
    document[0].set_rotation(degrees)
    document.save(buffer)
    document.close()
    return buffer.getvalue()


def tariff_of(data):
    return read_data(data, "sheet", [])


def picture_of(data, box=None, dpi=200):
    """A grey picture of the first page, or of its part between left, bottom, right and top."""
    with closing(pypdfium2.PdfDocument(data)) as document:
        page = document[0]
        width, height = page.get_size()
        left, bottom, right, top = box or (0, 0, width, height)
        margins = left, bottom, width - right, height - top
        return page.render(scale=dpi / 72, crop=margins, grayscale=True).to_pil().copy()


def file_of(picture, kind="PNG", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def scanned(*pictures, dpi=200):
    """A PDF whose pages are pictures."""
    first, *further = pictures
    return file_of(first, "PDF", save_all=True, append_images=further, resolution=dpi)


@contextmanager
def edited(data):
    """A PDF's objects, and the file that holds the changed PDF after the block."""
    file = io.BytesIO()
    with pikepdf.open(io.BytesIO(data)) as pdf:
        yield pdf, file
        pdf.save(file, object_stream_mode=pikepdf.ObjectStreamMode.generate, deterministic_id=True)


def hidden_note(tariff):
    """The words of the note on hidden prices, if there is one."""
    notes = (f for f in tariff.findings if (f.code, f.severity) == ("hidden_prices", "note"))
    return next((note.message for note in notes), None)
