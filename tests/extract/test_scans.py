"""Scans and pictures are read by OCR, and what OCR has read is trusted only with a second proof."""

import struct
import subprocess
import sys
import time
import zlib
from functools import cache

import numpy
import pytest
from PIL import Image, ImageDraw, ImageFont, ImageOps
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import ImageReader

import preisblatt
from preisblatt.extract import extract, limits
from preisblatt.extract.ocr import reading
from preisblatt.extract.progress import listening
from tests.support.drawn import (
    A_BASE,
    CAPACITY,
    CAPACITY_HEADER,
    ENERGY,
    ENERGY_HEADER,
    LAST_PRICE,
    Pdf,
    assert_right,
    edited,
    file_of,
    picture_of,
    scanned,
    tariff_of,
    tiers_of,
    with_rotate_entry,
)
from tests.support.folders import ROOT, SAMPLES

PART = (30, 300, 565, 580)
OCR_LIBRARIES = {"cv2", "onnxruntime", "rapidocr", "tesserocr"}


@cache
def sheet():
    return Pdf().opening().slp().data()


def ocr_of(tariff):
    return [{origin.ocr for t in c.tiers for origin in t.origins.values()} for c in tariff.charges]


def assert_read_by_ocr(tariff):
    assert_right(tariff)
    assert ocr_of(tariff) == [{"agreed"}]


def upright_by_its_exif(picture):
    exif = Image.Exif()
    exif[0x0112] = 6
    return file_of(picture.rotate(90, expand=True), "JPEG", exif=exif)


def transparent(picture):
    ink = Image.new("RGBA", picture.size, "black")
    ink.putalpha(ImageOps.invert(picture))
    return file_of(ink)


def fax(picture):
    black_and_white = picture.point(lambda level: 255 * (level > 150)).convert("1")
    return file_of(black_and_white, "TIFF", compression="group4")


FILES = {
    "png": file_of,
    "transparent": transparent,
    "sixteen_bits": lambda p: file_of(p.convert("I").point(lambda v: v * 257).convert("I;16")),
    "jpeg": lambda picture: file_of(picture.convert("CMYK"), "JPEG", quality=60),
    "exif": upright_by_its_exif,
    "tiff": fax,
}


@pytest.mark.parametrize("kind", FILES)
def test_a_picture_file(kind):
    tariff = tariff_of(FILES[kind](picture_of(sheet(), PART)))
    assert_read_by_ocr(tariff)
    assert tariff.source.format == "image"


def test_each_page_of_a_tiff_is_read_and_announced():
    pages = [picture_of(pdf.data()) for pdf in (Pdf().opening(), Pdf().slp())]
    announced = []
    with listening(announced.append):
        tariff = tariff_of(file_of(pages[0], "TIFF", save_all=True, append_images=pages[1:]))
    assert_read_by_ocr(tariff)
    assert tariff.charges[0].tiers[0].origins["price"].place.page == 2
    assert announced == [(1, 2), (2, 2)]


@pytest.mark.parametrize(("degrees", "stored"), [(-3, 0), (91, 0), (179, 0), (270, 0), (90, 90)])
def test_a_scan_that_lies_askew_or_sideways(degrees, stored):
    picture = picture_of(sheet()).rotate(degrees, Image.BICUBIC, expand=True, fillcolor=255)
    tariff = tariff_of(data := with_rotate_entry(scanned(picture), stored))
    assert_read_by_ocr(tariff)

    shown = picture_of(data, dpi=300)
    box = tariff.charges[0].tiers[-1].origins["price"].place.box
    marked = shown.crop([side * 300 / 72 for side in box]).rotate(
        stored - degrees, expand=True, fillcolor=255
    )
    assert reading.by_tesseract(numpy.asarray(marked))[0] == LAST_PRICE


def test_a_table_without_rules():
    assert_read_by_ocr(tariff_of(scanned(picture_of(Pdf().opening().slp(ruled=False).data()))))


def test_a_table_pasted_as_a_picture_among_text():
    table = Pdf()
    table.table([ENERGY_HEADER, *ENERGY])
    pdf = Pdf().opening().slp()
    pdf.heading("2. Entgelte für Kunden mit Leistungsmessung")
    pdf.table([CAPACITY_HEADER, *CAPACITY])
    picture = picture_of(table.data(), (50, 460, 550, 545))
    pdf.canvas.drawImage(ImageReader(picture), 50, pdf.y - 85, 500, 85)
    tariff = tariff_of(pdf.data())
    assert_right(tariff, ("rlm.energy", tiers_of(ENERGY)), ("rlm.capacity", tiers_of(CAPACITY)))
    assert ocr_of(tariff) == [{None}, {"agreed"}, {None}]


@pytest.mark.parametrize("layer", ["invisible", "under_the_picture"])
def test_a_text_layer_over_a_scan_does_not_outweigh_the_scan(layer):
    def misread(pdf, text, right, y):
        pdf.figure("2,148" if text == LAST_PRICE else text, right, y)

    pdf, picture = Pdf(), ImageReader(picture_of(sheet()))
    if layer == "invisible":
        pdf.canvas.drawImage(picture, 0, 0, *A4)
        pdf.canvas.addLiteral("3 Tr")
    pdf.opening().slp(ruled=False, draw=misread)
    if layer == "under_the_picture":
        pdf.canvas.drawImage(picture, 0, 0, *A4)
    assert_read_by_ocr(tariff_of(pdf.data()))


def disputing(monkeypatch, figure):
    """Has the second engine see another last digit in a figure."""
    real = reading.by_tesseract

    def misread(*arguments):
        text, confidence = real(*arguments)
        return text.replace(figure, figure[:-1] + "7"), confidence

    monkeypatch.setattr(reading, "by_tesseract", misread)


@pytest.mark.parametrize("figure", [LAST_PRICE, A_BASE, "1.500.000", "01.01.2026"])
def test_a_figure_that_one_engine_alone_reads_is_a_finding(monkeypatch, figure):
    disputing(monkeypatch, figure)
    tariff = tariff_of(scanned(picture_of(sheet())))
    (finding,) = preisblatt.revalidate(tariff).open_findings
    assert (finding.code, tariff.verdict) == ("ocr_unconfirmed", "review")
    assert figure in finding.message


def test_the_sheets_arithmetic_confirms_a_disputed_figure(monkeypatch):
    disputing(monkeypatch, "0,405")
    pdf = Pdf().opening()
    pdf.heading("Entgelte für Kunden mit Leistungsmessung")
    pdf.table([ENERGY_HEADER, *ENERGY])
    pdf.table([CAPACITY_HEADER, *CAPACITY])
    tariff = tariff_of(scanned(picture_of(pdf.data())))
    origin = tariff.charges[0].tiers[1].origins["price"]
    assert (origin.text, origin.ocr, tariff.verdict) == ("0,405", "disputed", "consistent")


def with_logo(*, named):
    logo = Image.new("L", (900, 120), 255)
    name = "Stadtwerke Fallenbach GmbH"
    ImageDraw.Draw(logo).text((20, 25), name, font=ImageFont.load_default(60))
    pdf = Pdf()
    pdf.canvas.drawImage(ImageReader(logo), 370, 780, 180, 24)
    pdf.heading("Preisblatt Netzentgelte Gas")
    pdf.line(f"Netzbetreiber: {name}" * named)
    pdf.line("Gültig ab 01.01.2026")
    return pdf.slp().data()


def test_a_logo_is_read_where_the_operator_is_named_nowhere_else():
    tariff = tariff_of(with_logo(named=False))
    assert_right(tariff)
    assert tariff.operator.name == "Stadtwerke Fallenbach GmbH"


def in_a_new_process(program, *paths):
    command = [sys.executable, "-c", f"import sys, preisblatt\n{program}", *paths]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout


def test_text_and_logos_load_no_ocr_library(tmp_path):
    (tmp_path / "logo.pdf").write_bytes(with_logo(named=True))
    program = "for path in sys.argv[1:]: preisblatt.read(path)\nprint(*sys.modules)"
    loaded = in_a_new_process(program, tmp_path / "logo.pdf", *(SAMPLES / "sheets").iterdir())
    assert OCR_LIBRARIES.intersection(loaded.split()) == set()
    assert "pypdfium2" in loaded.split()


def test_ocr_opens_no_socket(tmp_path):
    (tmp_path / "scan.png").write_bytes(file_of(picture_of(sheet(), PART)))
    program = (
        "sys.addaudithook(lambda event, _: event.startswith('socket.') and print(event))\n"
        "print(preisblatt.read(sys.argv[1]).verdict)"
    )
    assert in_a_new_process(program, tmp_path / "scan.png") == "consistent\n"


def png_that_claims(width, height):
    data = file_of(Image.new("L", (8, 8)))
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


def pdf_that_claims(width, height):
    with edited(scanned(Image.new("L", (800, 800)))) as (pdf, file):
        (picture,) = pdf.pages[0].Resources.XObject.values()
        picture.Width, picture.Height = width, height
    return file.getvalue()


@pytest.mark.parametrize("side", [13_000, 60_000])
@pytest.mark.parametrize("file_that_claims", [png_that_claims, pdf_that_claims])
def test_a_picture_of_absurd_size_is_refused_before_it_is_unpacked(file_that_claims, side):
    data, start = file_that_claims(side, side), time.process_time()
    with pytest.raises(preisblatt.SheetError, match=r"limit (is|of) 150 million"):
        extract(data, "sheet")
    assert time.process_time() - start < 1


def test_too_many_scanned_pages_are_refused_before_any_is_read():
    pages, announced = [Image.new("L", (8, 8))] * (limits.MAX_OCR_PAGES + 1), []
    data = file_of(pages[0], "TIFF", save_all=True, append_images=pages[1:])
    with listening(announced.append), pytest.raises(preisblatt.SheetError, match="41 pages"):
        extract(data, "sheet")
    assert announced == []


@pytest.mark.parametrize(
    ("size", "noise"), [((1, 1), 0), ((3, 20_000), 90), ((20_000, 3), 90), ((1200, 1600), 5)]
)
def test_a_picture_without_text_is_refused(size, noise):
    with pytest.raises(preisblatt.SheetError, match=r"no text can be seen|no gas network"):
        tariff_of(file_of(Image.effect_noise(size, noise)))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_a_picture_that_is_cut_short_is_refused(kind):
    data = file_of(picture_of(sheet(), PART), kind)
    with pytest.raises(preisblatt.SheetError, match="damaged or cut short"):
        tariff_of(data[: len(data) // 2])
