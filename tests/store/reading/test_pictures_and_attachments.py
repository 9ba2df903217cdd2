"""Scans, pictures and the files inside a PDF, from the download to the review page."""

import pikepdf
import pytest

import preisblatt
from preisblatt.store import read_location, source_locations
from tests.store.sheets import METERING, sheet, zipped
from tests.support.drawn import (
    Pdf,
    assert_right,
    edited,
    file_of,
    picture_of,
    scanned,
)
from tests.support.review import marks_of, reviewed, text_of, value_button

PRICE = "slp.energy.5.price"


def prices():
    return Pdf().opening().slp().data()


def cover():
    pdf = Pdf()
    pdf.line("Öffnen Sie dieses PDF-Portfolio in einem Programm, das Portfolios anzeigt.")
    return pdf.data()


def carrying(data, files, way="attachment"):
    with edited(data) as (pdf, file):
        specs = {n: pikepdf.AttachedFileSpec(pdf, own, filename=n) for n, own in files.items()}
        if way == "paper_clip":
            clip = {"/Subtype": pikepdf.Name.FileAttachment, "/Rect": [20, 20, 40, 40]}
            pdf.pages[0].Annots = [clip | {"/FS": spec.obj} for spec in specs.values()]
        else:
            pdf.attachments.update(specs)
        if way == "portfolio":
            pdf.Root.Collection = {"/Type": pikepdf.Name.Collection}
    return file.getvalue()


def stored(desk):
    (name,) = desk.names()
    return preisblatt.load(desk.store / name)


@pytest.mark.parametrize("way", ["attachment", "portfolio", "paper_clip"])
def test_a_sheet_inside_a_pdf(desk, tmp_path, way):
    path = desk.put("mappe.pdf", carrying(cover(), {"Gasblätter.pdf": prices()}, way))
    assert_right(preisblatt.read(path))

    run = desk.ingest()
    outcomes = [(record.source.name, record.outcome) for record in run.records]
    assert outcomes == [("mappe.pdf", "skipped"), ("Gasblätter.pdf", "current")]
    assert_right(stored(desk))
    assert marks_of(reviewed(desk.store, output=tmp_path / "review.html"), PRICE)


def test_a_portfolio_inside_an_archive_is_found_again(desk):
    desk.put("alle.zip", zipped({"mappe.pdf": carrying(cover(), {"gas.pdf": prices()})}))
    (file,) = desk.ingest().tariffs
    (location,) = source_locations(file).values()
    assert (location.members, read_location(location)) == (("mappe.pdf", "gas.pdf"), prices())


def test_an_attached_part_completes_its_sheet(desk):
    part = sheet(METERING, operator="Stadtwerke Fallenbach GmbH", status="").encode()
    path = desk.put("gas.pdf", carrying(prices(), {"messung.txt": part}))
    desk.ingest()
    for tariff in (preisblatt.read(path), stored(desk)):
        assert_right(tariff)
        assert [str(fee.price) for fee in tariff.fees] == ["12.00", "30.00"]


def test_read_names_the_sheets_of_a_portfolio_and_ingest_takes_each(desk):
    path = desk.put("mappe.pdf", carrying(cover(), {"a.pdf": prices(), "b.txt": sheet().encode()}))
    with pytest.raises(preisblatt.SheetError, match=r"several sheets \(a\.pdf, b\.txt\)"):
        preisblatt.read(path)
    assert desk.ingest().verdicts == {"consistent": 2}


def test_a_portfolio_without_a_sheet_is_refused(desk):
    desk.put("mappe.pdf", carrying(cover(), {"brief.txt": b"Sehr geehrte Damen und Herren"}))
    assert desk.ingest().failed


def test_a_name_that_is_utf8_without_the_flag(desk):
    name = "Gültig.txt".encode()
    desk.put("a.zip", zipped({"x" * len(name): sheet()}).replace(b"x" * len(name), name))
    ((file, record),) = desk.ingest().tariffs.items()
    assert record.source.name == "Gültig.txt"
    assert [read_location(at) for at in source_locations(file).values()] == [sheet().encode()]


@pytest.mark.parametrize(("name", "file"), [("scan.pdf", scanned), ("scan.png", file_of)])
def test_the_review_page_says_which_values_came_from_ocr(desk, tmp_path, name, file):
    desk.put(name, file(picture_of(prices())))
    desk.ingest()
    assert_right(stored(desk))
    page = reviewed(desk.store, output=tmp_path / "review.html")
    assert "OCR" in text_of(value_button(page, PRICE))
    assert marks_of(page, PRICE)


def test_a_scan_of_twenty_pages_outlasts_the_limit_for_a_sheet_and_shows_progress(desk):
    note = Pdf()
    note.line("Es gelten die Allgemeinen Bedingungen.")
    desk.put("scan.pdf", scanned(picture_of(prices()), *[picture_of(note.data())] * 19))
    steps = []
    run = desk.ingest(jobs=1, timeout=10, progress=steps.append)
    assert [record.error for record in run.records] == [None]
    assert_right(stored(desk))
    assert [step[1:] for step in steps if step.stage == "ocr"] == [(n + 1, 20) for n in range(20)]


def test_the_command_names_each_page_that_ocr_reads(desk, cli):
    run = cli("ingest", desk.put("scan.png", file_of(picture_of(prices()))), "-o", desk.store)
    assert (run.status, "OCR of page 1 of 1" in run.err) == (0, True)
