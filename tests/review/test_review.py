import base64
import hashlib
import io
import tempfile
from datetime import date
from decimal import Decimal
from pathlib import Path

import openpyxl
import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import preisblatt
from preisblatt.review import own_pages, report, survey, workers, writer
from preisblatt.review.facsimile import lines, pages
from preisblatt.review.labels import EVIDENCE, number
from preisblatt.review.lacking import lacking
from preisblatt.review.marks import Marks
from preisblatt.review.plot import plot
from preisblatt.review.rendering import SIGNATURE
from preisblatt.tariff import (
    Acceptance,
    Charge,
    Correction,
    Evidence,
    Finding,
    Place,
    Tier,
    UnreadTable,
    values,
)
from tests.store import sheets
from tests.support.review import (
    FAULTY,
    FINAL,
    HTML,
    SIGMOID,
    TEXT,
    filed,
    marks_of,
    parsed,
    reviewed,
    tariff_of,
    text_of,
    value_button,
)


@pytest.fixture
def review(tmp_path):
    """The parsed page of one sheet, or of a changed tariff from it."""

    def make(sheet, tariff=None):
        return reviewed(filed(tmp_path, sheet, tariff), output=tmp_path / "review.html")

    return make


def tone(element):
    return element.get("class").split()[-1]


class TestValues:
    @pytest.mark.parametrize("sheet", [TEXT, HTML, SIGMOID], ids=lambda sheet: sheet.name)
    def test_each_printed_price_leads_to_its_mark(self, review, sheet):
        page = review(sheet)
        printed = [v for v in values(tariff_of(sheet)) if v.origin and v.field == "price"]
        assert len(printed) > 20
        for value in printed:
            marks = marks_of(page, value.path)
            assert marks, value.path
            assert all(mark.tag == "rect" or mark.text in value.origin.text for mark in marks)

    def test_a_value_names_its_evidence_or_the_lack_of_it(self, review):
        page = review(TEXT)
        proven, bare = (value_button(page, f"rlm.energy.{tier}.price") for tier in (2, 4))
        assert (tone(proven), text_of(proven)) == ("confirmed", "0,391 zone sum · example")
        assert (tone(bare), text_of(bare)) == ("unconfirmed", "0,224 unconfirmed")
        assert "Nothing on the sheet confirms it" in bare.get("title")

    def test_a_second_reading_confirms_nothing(self, review):
        tariff = tariff_of(TEXT)
        tariff.fees[0].origins["price"].second_reading = "agrees"
        button = value_button(review(TEXT, tariff), "fees.1.price")
        assert (tone(button), text_of(button)) == ("unconfirmed", "11,90 unconfirmed read twice")

    def test_neither_stored_verdict_nor_stored_evidence_is_believed(self, review):
        tariff = tariff_of(TEXT)
        tariff.charges[0].tiers[1].price = Decimal("1.914")
        page = review(TEXT, tariff)
        assert "The file says verified, but its checks now give review" in text_of(page)
        button = value_button(page, "slp.energy.2.price")
        assert text_of(button) == "1,914 printed 1,614 see finding · unconfirmed"
        assert tone(button) == tone(marks_of(page, "slp.energy.2.price")[0]) == "problem"

    def test_a_tariff_without_source_or_origins(self, review):
        tariff = tariff_of(TEXT)
        tariff.source = None
        for value in values(tariff):
            value.holder.origins.clear()
        page = review(TEXT, tariff)
        assert "This tariff names no source" in text_of(page)
        assert tone(value_button(page, "slp.energy.2.price")) == "unconfirmed"

    def test_each_kind_of_evidence_has_its_words(self):
        assert set(EVIDENCE) == set(Evidence.__args__)


class TestDecisions:
    def test_a_correction(self, review):
        tariff = tariff_of(TEXT)
        tariff.fees[0].price, tariff.fees[0].origins["price"].corrected = Decimal("12.90"), True
        tariff.corrections.append(
            Correction(
                document=tariff.document_id,
                path="fees.1.price",
                value="12.90",
                was="11.90",
                reason="erratum",
                on=date(2026, 2, 1),
            )
        )
        page = review(TEXT, tariff)
        assert tone(value_button(page, "fees.1.price")) == "corrected"
        assert "was set to 12.90 (read as 11.90): “erratum”, on 2026-02-01" in text_of(page)

    @pytest.mark.parametrize("same_document", [True, False])
    def test_an_acceptance_counts_for_its_own_document_only(self, review, same_document):
        tariff = tariff_of(FAULTY)
        tariff.acceptances.append(
            Acceptance(
                document=tariff.document_id if same_document else "0" * 64,
                findings=[finding.fingerprint for finding in tariff.findings],
                reason="the tables hold",
            )
        )
        page = review(FAULTY, tariff)
        assert ("accepted “the tables hold”" in text_of(page)) is same_document
        assert ("It covers none of these findings" in text_of(page)) is not same_document
        assert bool(page.xpath("//tr[@data-open]")) is not same_document


def test_an_example_with_prices_of_its_own(review):
    example = review(FAULTY).find_class("example")[0]
    rows = [[text_of(cell) for cell in row] for row in example.xpath(".//tbody/tr")]
    assert ["SLP energy, tier 2: price", "1,614 ct/kWh", "1,702 ct/kWh"] in rows
    assert ["SLP energy, tier 2: base", "36,00 €", "42,60 €"] in rows
    assert rows[-1][1:] == ["423,36", "451,08", "−27,72"]
    assert "42,60 € + 24 000 kWh × 1,702 ct/kWh = 451,08 €" in text_of(example)


def test_an_unread_table(review):
    tariff = tariff_of(TEXT)
    tariff.unread_tables.append(
        UnreadTable(title="Rabatt", reason="no idea", understood=False, rows=[["A", "9,99"]])
    )
    [table] = review(TEXT, tariff).find_class("unread")
    assert text_of(table) == "not understood Rabatt Why: no idea. A9,99"


class TestSources:
    @pytest.mark.parametrize("rotation", [0, 90, 180, 270])
    def test_a_mark_lies_on_its_figure_however_the_page_is_turned(self, tmp_path, review, rotation):
        pdf = pypdfium2.PdfDocument(FINAL.read_bytes())
        for page in pdf:
            page.set_rotation(rotation)
            page.set_cropbox(20, 10, page.get_mediabox()[2] - 5, page.get_mediabox()[3] - 15)
        pdf.save(tmp_path / "turned.pdf")
        [mark] = marks_of(review(tmp_path / "turned.pdf"), "slp.energy.2.price")
        drawing = mark.getparent()
        png = base64.b64decode(drawing.getprevious().get("src").partition(",")[2])
        picture = Image.open(io.BytesIO(png)).convert("L")
        scale = picture.width / float(drawing.get("viewbox").split()[2])
        x, y, width, height = (float(mark.get(n)) * scale for n in ("x", "y", "width", "height"))
        ink = picture.crop((x, y, x + width, y + height)).point(lambda grey: 255 * (grey < 128))
        left, top, right, bottom = ink.getbbox()
        assert min(left, top, ink.width - right, ink.height - bottom) > 0
        assert (right - left) * (bottom - top) > width * height / 3

    def test_a_long_pdf_shows_its_first_page_and_those_with_marks(self):
        pdf, file, marks = pypdfium2.PdfDocument.new(), io.BytesIO(), Marks()
        for _ in range(pages.MAX_PAGES_SHOWN_WHOLE + 1):
            pdf.new_page(50, 50)
        pdf.save(file)
        marks.add(Place(page=7))
        assert [p.number for p in pages.pdf_pages(file.getvalue(), marks.in_source(None))] == [1, 7]

    def test_a_source_that_cannot_be_drawn(self, tmp_path, review):
        tariff, broken = tariff_of(FINAL), tmp_path / FINAL.name
        broken.write_bytes(b"%PDF-1.4")
        tariff.source.sha256 = hashlib.sha256(b"%PDF-1.4").hexdigest()
        assert f"{FINAL.name} cannot be shown" in text_of(review(broken, tariff))

    def test_a_workbook_shows_its_cells(self, tmp_path, review):
        book = openpyxl.Workbook()
        book.active.title = "Netz!2026"
        for line in TEXT.read_text(encoding="utf-8").splitlines():
            book.active.append(line.split("\t"))
        book.save(tmp_path / "sheet.xlsx")
        [cell] = marks_of(review(tmp_path / "sheet.xlsx"), "slp.energy.2.price")
        assert (cell.tag, cell.text, cell.getparent()[0].text) == ("td", "1,614", "17")

    def test_a_place_in_a_further_source(self, tmp_path, review):
        tariff, other = tariff_of(TEXT), tariff_of(FINAL)
        origin = other.fees[0].origins["price"]
        origin.place = origin.place.model_copy(update={"source": 0})
        tariff.fees[0], tariff.further_sources = other.fees[0], [other.source]
        filed(tmp_path, FINAL)
        page = review(TEXT, tariff)
        assert [mark.tag for mark in marks_of(page, "fees.1.price")] == ["rect"]
        assert [mark.tag for mark in marks_of(page, "fees.2.price")] == ["span"]

    @pytest.mark.parametrize(
        ("text", "figure", "marked"),
        [
            ("11,90 und 1,90 und 1,905", "1.90", ["1,90"]),
            ("bis 1.500.000 ab 500.000", "500000", ["500.000"]),
            ("1 500 000\t0,00\t0", "1500000", ["1 500 000"]),
            ("1 500 000\t0,00\t0", "0", ["0"]),
            ("1,5 Mio.", "1500000", []),
        ],
    )
    def test_a_figure_is_marked_whole_or_else_its_line(self, text, figure, marked):
        marks = Marks()
        marks.add(Place(line=1), Decimal(figure))
        [line] = lines.marked_lines({1: text}, marks.in_source(None))
        assert [piece.text for piece in line.pieces if piece.marks] == marked
        assert "".join(piece.text for piece in line.pieces) == text
        assert bool(line.marks) is not bool(marked)

    def test_a_long_text_shows_the_lines_around_marks(self):
        marks = Marks()
        marks.add(Place(line=1000))
        shown = lines.marked_lines(lines.text_lines("x\n" * 2000), marks.in_source(None))
        assert [line.number for line in shown] == [*range(1, 14), *range(988, 1013)]
        assert [line.number for line in shown if line.after_gap] == [988]

    @pytest.mark.parametrize(
        ("text", "figure", "marked"),
        [("G 100 145,00 €", "145.00", "145,00"), ("| 1500 | 1.516 |", "1.516", "1.516")],
    )
    def test_a_figure_is_found_after_a_meter_size_and_with_a_point(self, text, figure, marked):
        marks = Marks()
        marks.add(Place(line=1), Decimal(figure))
        [line] = lines.marked_lines({1: text}, marks.in_source(None))
        assert [piece.text for piece in line.pieces if piece.marks] == [marked]

    def test_html_keeps_its_line_numbers_and_loses_its_markup(self):
        markup = "<style>\np {}\n</style><p\n>Z&auml;hler</p>\n<td>1,5<sup>2</sup></td>"
        assert lines.html_lines(markup) == {4: "Zähler", 5: "1,5 2"}


class TestPlot:
    @staticmethod
    def steps(*rows):
        tiers = [Tier(up_to=up_to, base=base, price=price) for up_to, base, price in rows]
        return Charge(customer="slp", quantity="energy", model="steps", tiers=tiers)

    def test_a_jump_stands_at_its_border(self):
        drawn = plot(self.steps((10_000, 0, 4), (None, 0, 2)))
        level = {tick.label: tick.at for tick in drawn.price_ticks}
        [border] = drawn.borders
        assert (border, number(Decimal(10_000))) in drawn.quantity_ticks
        assert [y for x, y in drawn.points if x == border] == [level["4"], level["2"]]

    def test_the_base_is_included(self):
        drawn = plot(self.steps((None, 20, 2)))
        assert (drawn.points[0][1], "4") in drawn.price_ticks

    @given(
        st.lists(
            st.tuples(
                st.none() | st.integers(-5, 10**12),
                *[st.decimals(-100, 10**6, places=4)] * 2,
            ),
            min_size=1,
            max_size=4,
        )
    )
    def test_even_a_misread_table_stays_in_the_frame(self, rows):
        drawn = plot(self.steps(*rows))
        for x, y in drawn.points if drawn else ():
            assert drawn.frame.left <= x <= drawn.frame.right
            assert drawn.frame.top <= y <= drawn.frame.bottom

    def test_each_charge_has_one(self, review):
        assert len(review(SIGMOID).find_class("plot")) == len(tariff_of(SIGMOID).charges)


class TestManySheets:
    @pytest.fixture
    def store(self, tmp_path, monkeypatch):
        monkeypatch.setattr(writer, "MAX_SHEETS_IN_ONE_FILE", 2)
        for name in "abc":
            filed(tmp_path / "tariffs", TEXT, name=name)
        return tmp_path / "tariffs"

    def test_each_gets_a_page_of_its_own(self, tmp_path, store):
        calls = []
        written = report(store, tmp_path / "all.html", progress=lambda *call: calls.append(call))
        links = parsed(written.page).xpath("//tbody//a/@href")
        assert {tmp_path / link for link in links} == set(written.folder.iterdir())
        assert calls == [(1, 3), (2, 3), (3, 3)]
        assert marks_of(parsed(tmp_path / links[2]), "slp.energy.2.price")

    def test_a_new_run_removes_its_old_pages_and_nothing_else(self, tmp_path, store):
        folder = report(store, tmp_path / "all.html").folder
        (folder / "notes.html").write_text("mine")
        (store / "c.json").unlink()
        assert report(store, tmp_path / "all.html").folder is None
        assert [file.name for file in folder.iterdir()] == ["notes.html"]

    def test_only_what_has_changed_is_drawn_again(self, tmp_path, store):
        def drawn():
            written = report(store, tmp_path / "all.html")
            fresh = report(store, Path(tempfile.mkdtemp(dir=tmp_path), "all.html"))
            assert sheets.files_in(written.folder) == sheets.files_in(fresh.folder)
            assert written.page.read_bytes() == fresh.page.read_bytes()
            assert written.warnings == fresh.warnings
            return written.drawn

        assert [drawn(), drawn()] == [3, 0]
        tariff = tariff_of(TEXT)
        tariff.fees[0].label = "Hauszähler"
        filed(store, TEXT, tariff, name="b")
        assert drawn() == 1
        next((tmp_path / "all-sheets").iterdir()).write_text(SIGNATURE + "<!-- damaged -->\n")
        assert drawn() == 1
        tariff.charges[0].tiers[1].price += 1
        filed(store, TEXT, tariff, name="c")
        assert drawn() == 3  # It moves to the top, and its neighbours' links change.
        (store / TEXT.name).write_text("Other prices.")
        assert [drawn(), drawn()] == [3, 0]

    def test_another_version_draws_all_again(self, tmp_path, store, monkeypatch):
        report(store, tmp_path / "all.html")
        monkeypatch.setattr(survey, "_product", lambda: b"another")
        assert report(store, tmp_path / "all.html").drawn == 3

    def test_workers_draw_the_same_pages(self, tmp_path, store, monkeypatch):
        alone = report(store, tmp_path / "alone" / "all.html")
        monkeypatch.setattr(workers, "SHEETS_FOR_A_WORKER", 1)
        monkeypatch.setattr(workers, "available_cores", lambda: 2)
        monkeypatch.setattr(own_pages, "sheet", None)  # So this process cannot draw.
        shared = report(store, tmp_path / "shared" / "all.html")
        assert sheets.files_in(shared.page.parent) == sheets.files_in(alone.page.parent)


class TestWhatIsNotAPrice:
    def test_a_missing_charge_takes_the_place_of_the_green_share(self, review):
        tariff = tariff_of(TEXT)
        tariff.charges = [charge for charge in tariff.charges if charge.quantity == "energy"]
        page = review(TEXT, tariff)
        assert [text_of(e) for e in page.find_class("lacking")] == ["Missing: RLM capacity"] * 2
        assert not page.xpath("//div[dt='Prices confirmed']//meter")

    def test_one_customer_class_alone_is_said_without_alarm(self, review, tmp_path):
        (tmp_path / "slp.txt").write_text(sheets.sheet(), encoding="utf-8")
        page = review(tmp_path / "slp.txt")
        assert not page.find_class("lacking")
        assert "no RLM energy, RLM capacity" in text_of(page)

    def test_a_charge_may_be_missing_in_one_area(self):
        tariff = tariff_of(HTML)
        gone = tariff.charges.pop()
        assert gone.area
        assert [charge.title for charge in lacking(tariff)] == [gone.title]

    @pytest.mark.parametrize(
        ("name", "words"),
        [("operator", "Probetal"), ("valid_from", "2026"), ("status", "ndgültig")],
    )
    def test_a_statement_leads_to_its_line(self, review, name, words):
        page = review(TEXT)
        [mark] = page.xpath(f"//*[@data-statement='{name}']/button/@data-shows")
        [line] = (e for e in page.xpath("//td[@data-marks]") if mark in e.get("data-marks").split())
        assert words in text_of(line)

    def test_an_entry_is_shown_with_its_reason(self, tmp_path):
        office = sheets.Desk(tmp_path)
        office.take(sheet=sheets.sheet(sheets.slp(), sheets.METERING))
        preisblatt.store.enter(office.current, {"fees": [], "status": "final"}, reason="Void.")
        text = text_of(reviewed(office.store, output=tmp_path / "review.html"))
        assert "Entered by a person status, fees: “Void.”" in text


def test_the_same_tariffs_give_the_same_page(tmp_path):
    file = filed(tmp_path, FAULTY)
    first, second = (report(file, tmp_path / name).page for name in ("1.html", "2.html"))
    assert first.read_bytes() == second.read_bytes()


def test_a_file_named_twice_is_shown_once(tmp_path):
    file = filed(tmp_path / "a", TEXT)
    assert report([file, tmp_path / "a" / ".." / "a"], tmp_path / "r.html").sheets == 1


def test_errors_are_the_librarys_own(tmp_path):
    with pytest.raises(preisblatt.PreisblattError, match="no tariff file was found"):
        report(tmp_path, tmp_path / "review.html")


@pytest.mark.parametrize(
    ("value", "text"), [("1234567.50", "1 234 567,50"), ("-0.03", "−0,03"), ("1E+3", "1 000")]
)
def test_numbers(value, text):
    assert number(Decimal(value)) == text.replace(" ", "\u202f")


class TestTheLedger:
    @pytest.fixture
    def with_open_prices(self, tmp_path):
        sheet = tmp_path / "open.txt"
        unknown = "Tafel Q\n\nKlasse\tSatz A €\tSatz B €\nAlpha\t17,25\t41,75\n"
        sheet.write_text(sheets.sheet(sheets.slp(), unknown), encoding="utf-8")
        return sheet

    def test_each_open_price_is_marked_and_its_finding_leads_there(self, review, with_open_prices):
        page = review(with_open_prices)
        marks = [mark for mark in page.xpath("//span[@data-marks]") if tone(mark) == "problem"]
        assert [mark.text for mark in marks] == ["17,25", "41,75"]
        shown = " ".join(mark.get("data-marks") for mark in marks)
        assert page.xpath(f"//button[@data-shows='{shown}']")

    def test_an_open_price_of_a_pdf_gets_its_box(self, review):
        tariff = tariff_of(SIGMOID)
        figure = tariff.fees.pop().origins["price"].printed()
        doubt = Finding(code="price_not_understood", stage="reading", message="?", figures=[figure])
        tariff.findings.append(doubt)
        boxes = review(SIGMOID, tariff).xpath("//rect[@data-marks]")
        (box,) = (box for box in boxes if tone(box) == "problem")
        assert float(box.get("y")) == pytest.approx(figure.place.box[1], abs=3)

    def test_a_fee_says_why_it_is_in_no_bill(self, review):
        tariff = tariff_of(TEXT)
        tariff.fees[-1].kind, tariff.fees[-1].left_out = "other", "a sum of other fees"
        assert "in no bill: a sum of other fees" in text_of(review(TEXT, tariff))
