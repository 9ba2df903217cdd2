"""The desk in a real browser, at the size of a laptop."""

from contextlib import ExitStack
from decimal import Decimal
from html import escape

import openpyxl
import pytest
from playwright.sync_api import expect

import preisblatt
from preisblatt.review.desk import Desk
from samples.make import write_pdf
from tests.store import sheets
from tests.support.desk import EXAMPLE, LETTER, MARKUP, STALE, TYPENAU, UNREAD, UNREAD_ROWS

LAPTOP = {"width": 1366, "height": 768}
HEAD = [sheets.OPERATOR, "Endgültige Netzentgelte Gas, gültig ab 01.01.2026"]
PATIENCE_MS = 60_000

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture
def open_desk(browser, office):
    """Ingests, and opens the first sheet. A script's error or a foreign request fails the test."""
    problems = []
    with ExitStack() as stack:

        def opened(**texts):
            office.take(**texts)
            address = stack.enter_context(Desk(office.store)).address
            page = stack.enter_context(browser.new_context(viewport=LAPTOP)).new_page()
            own = (address.partition("?")[0], "data:")
            page.on("pageerror", lambda error: problems.append(error))
            page.on("console", lambda message: problems.append(message.text))
            page.on("request", lambda r: r.url.startswith(own) or problems.append(r.url))
            page.goto(address)
            press(page, "n")
            return page

        yield opened
    assert problems == []


def press(page, key):
    """A key that leads to another page."""
    with page.expect_navigation():
        page.keyboard.press(key)


def click_figures(page, *texts):
    for text in texts:
        page.locator(f"[data-figure='{text}']").first.click()


def column(page, title):
    cells = page.get_by_label(f"{title}, row ").all()
    return [cell.input_value().replace("\u202f", " ") for cell in cells]


def write_unread(path):
    if path.suffix == ".pdf":
        blocks = [
            ("title", HEAD[0]),
            ("text", HEAD[1]),
            ("heading", "Kunden ohne Leistungsmessung"),
        ]
        write_pdf(
            path, [*blocks, ("table", UNREAD_ROWS), ("heading", "Beispiel"), ("text", EXAMPLE)]
        )
    elif path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for line in UNREAD.splitlines():
            book.active.append(line.split("\t"))
        book.save(path)
    elif path.suffix == ".html":
        rows = ("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) for row in UNREAD_ROWS)
        head = f"<html><h1>{HEAD[0]}</h1><p>{HEAD[1]}</p><h2>Kunden ohne Leistungsmessung</h2>"
        table = f"<table>{''.join(rows)}</table>"
        path.write_text(f"{head}{table}<h2>Beispiel</h2><p>{escape(EXAMPLE)}</p>", encoding="utf-8")
    else:
        path.write_text(UNREAD, encoding="utf-8")


@pytest.mark.parametrize("suffix", ["pdf", "txt", "html", "xlsx"])
def test_an_unread_tier_table_is_verified_by_clicks_on_the_source(open_desk, office, suffix):
    write_unread(office.downloads / f"sheet.{suffix}")
    page = open_desk()
    assert office.tariff().charges == []
    expect(page.locator("#checks")).to_contain_text("Missing: SLP energy")
    expect(page.get_by_role("tab", selected=True)).to_have_text("SLP energymissing")

    click_figures(page, "15.000", "33,00", "2,500", "78,00", "2,200")
    expect(page.locator("#standing")).to_contain_text("verified")
    expect(page.locator("#examples")).to_contain_text("reproduced")
    expect(page.locator("#plot svg")).to_be_in_viewport()
    expect(page.locator("[data-figure='2,200']").first).to_contain_class("confirmed")
    assert office.tariff().verdict == "review"

    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", name="Nothing waits")).to_be_visible()
    assert office.tariff().verdict == "verified"
    assert preisblatt.calculate(office.tariff(), kwh=10_000).network == Decimal("283.00")


def test_a_pair_of_rivals_is_settled_and_unsettled(open_desk, office):
    page = open_desk(old=sheets.sheet(), new=sheets.sheet(sheets.revised()))
    shown = office.tariff().source.name
    difference = page.get_by_role("row", name="SLP energy, tier 2: price")
    for price in ("1,800", "1,900"):
        expect(difference).to_contain_text(f"{price} ct/kWh")
    for name, price in (("old.txt", "2,000"), ("new.txt", "2,100")):
        side = page.get_by_role("region", name=name)
        expect(side.locator(".scroller .problem", has_text=price)).to_be_in_viewport()

    page.keyboard.press("2")
    press(page, "Enter")
    expect(page.locator("#waiting")).to_contain_text("0 waiting")
    assert office.tariff().usable
    assert {shown, office.tariff().source.name} == {"old.txt", "new.txt"}

    press(page, "u")
    expect(page.get_by_role("button", name="Use this one")).to_have_count(2)
    assert (office.tariff().source.name, office.tariff().usable) == (shown, False)


def test_the_keys_work_through_the_queue(open_desk, office):
    page = open_desk(stale=STALE, fees=TYPENAU, letter=LETTER)
    for key, title in (
        ("n", "Probstadt"),
        ("p", "Typenau"),
        ("p", "letter.txt"),
        ("p", "Probstadt"),
    ):
        press(page, key)
        expect(page.locator("h1")).to_contain_text(title)
    page.get_by_label("Reason").first.press_sequentially(" and a call")
    assert not office.decisions.exists()
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Accept")).to_be_enabled()
    press(page, "a")
    assert "and a call" in office.tariff().acceptances[0].reason
    page.keyboard.press("w")
    page.keyboard.type("A letter.")
    press(page, "Enter")
    expect(page.locator("#waiting")).to_contain_text("1 waiting")
    expect(page.locator("#last")).to_have_text("Dismissed letter.txt.")
    expect(page.locator("#reason")).to_have_value("Compared with the sheet.")
    page.locator("#earlier").select_option(index=1)
    assert "and a call" in page.locator("#reason").input_value()


def test_fees_are_clicked_and_given_their_meters(open_desk, office):
    page = open_desk(fees=TYPENAU.replace("Gaswerk Typenau GmbH", sheets.OPERATOR))
    expect(page.get_by_role("tab", selected=True)).to_contain_text("Fees")
    click_figures(page, "14,35", "38,60")
    for row, sizes in enumerate((("2,5", "6"), ("G10", "G25")), 1):
        page.get_by_label(f"Kind, row {row}").select_option("operation")
        for title, size in zip(("From", "To"), sizes, strict=True):
            page.get_by_label(f"{title}, row {row}").press_sequentially(size)
        page.get_by_label("reading included").check()
    expect(page.locator("#standing")).to_contain_text("consistent")
    expect(page.locator("#bills article").first).to_contain_text("14,35 €/year")
    expect(page.locator("#bills article").last).to_contain_text("prices no operation")
    press(page, "Control+Enter")
    assert preisblatt.calculate(office.tariff(), kwh=9000, meter="G16").metering == Decimal("38.60")


def test_a_range_fills_both_bounds_and_other_neighbours_are_offered(open_desk, office):
    rows = [
        ["Klasse", "Grenze", "Wert"],
        ["K1", "1 – 15.000", "33,00 / 2,500"],
        ["K2", "", "78,00 / 2,200"],
    ]
    write_pdf(
        office.downloads / "sheet.pdf",
        [
            ("title", HEAD[0]),
            ("text", HEAD[1]),
            ("heading", "Kunden ohne Leistungsmessung"),
            ("table", rows),
            ("text", EXAMPLE),
        ],
    )
    page = open_desk()
    click_figures(page, "1 | 15.000", "33,00 | 2,500")
    page.get_by_role("menuitem", name="33,00").click()
    assert [column(page, title)[0] for title in ("From", "Up to", "Base")] == [
        "1",
        "15 000",
        "33,00",
    ]
    expect(page.get_by_label("Price, row 1")).to_be_focused()


def test_rows_are_pasted_removed_added_and_taken_back(open_desk, office):
    page = open_desk(unread=UNREAD)
    page.get_by_label("Up to, row 1").evaluate(
        """(cell, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          cell.focus();
          cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        "15.000\t2,75\t2,500\n17.000\t5\t9,999\n\t6,50\t2,200\n",
    )
    expect(page.locator("#checks")).to_contain_text("9.999 ct/kWh, which the sheet does not print")
    page.get_by_role("button", name="Remove row 2").click()
    page.get_by_role("button", name="Multiply Base by 12").click()
    expect(page.locator("#standing")).to_contain_text("verified")
    page.get_by_role("button", name="Insert a row above row 2").click()
    page.keyboard.type("16000")
    expect(page.locator("#mistake")).to_have_text("Row 2, Price: is missing")
    assert column(page, "Up to") == ["15 000", "16000", "", ""]
    for _ in range(2):
        page.keyboard.press("Control+z")
    expect(page.locator("#mistake")).to_be_hidden()
    assert column(page, "Base") == ["33,00", "78,00", ""]


def test_a_monthly_base_is_clicked_in_as_a_yearly_one_and_a_value_corrected(open_desk, office):
    monthly = sheets.slp().replace("€/a", "€/Monat")
    page = open_desk(sheet=sheets.sheet(monthly, sheets.STALE_EXAMPLE))
    page.wait_for_selector("[data-figure]")
    page.get_by_label("Base, row 1").click()
    click_figures(page, "80,00")
    assert column(page, "Base")[0] == "960,00"
    page.get_by_role("button", name="Discard").click()
    page.get_by_label("Price, row 3").fill("1,699")
    page.get_by_role("button", name="Correct").click()
    page.keyboard.type("The operator's letter.")
    press(page, "Enter")
    [correction] = office.tariff().corrections
    assert (correction.path, correction.value) == ("slp.energy.3.price", "1.699")


def test_text_from_a_sheet_or_a_user_stays_text(open_desk, office):
    fees = sheets.METERING.replace("G 2,5", f"{MARKUP} G 2,5")
    office.put("<img src=x id=injected>.txt", LETTER + MARKUP)
    page = open_desk(sheet=sheets.sheet(sheets.slp(), sheets.STALE_EXAMPLE, fees, MARKUP))
    page.wait_for_selector("[data-figure]")
    page.get_by_role("tab", name="Sheet").click()
    page.get_by_label("Operator", exact=True).fill(MARKUP)
    page.get_by_role("tab", name="SLP energy").click()
    page.get_by_label("Area").fill(MARKUP)
    page.get_by_label("Price, row 1").fill("9,876")
    page.get_by_label("Reason").first.fill(MARKUP)
    expect(page.locator("#checks")).to_contain_text(MARKUP)
    expect(page.locator("#injected")).to_have_count(0)
    press(page, "Control+Enter")
    for selector in ("h1", "#last", "#tabs", "#particulars", "#checks", ".lines"):
        expect(page.locator(selector)).to_contain_text(MARKUP)
    for key in "nq":
        assert (page.locator("#injected").count(), page.evaluate("window.ran")) == (0, None)
        press(page, key)
    expect(page.locator("#list")).to_contain_text("<img src=x id=injected>.txt")
    assert (page.locator("#injected").count(), page.evaluate("window.ran")) == (0, None)


def test_a_clicked_fee_inherits_nothing_and_its_kind_is_asked_for(open_desk):
    page = open_desk(fees=TYPENAU)
    click_figures(page, "14,35")
    page.get_by_label("Kind, row 1").select_option("service")
    page.get_by_label("Per, row 1").select_option("event")
    expect(page.locator(".grid .unbilled")).to_contain_text("in no bill")
    click_figures(page, "38,60")
    expect(page.get_by_label("Kind, row 2")).not_to_have_value("service")
    expect(page.get_by_label("Per, row 2")).not_to_have_value("event")
    page.get_by_label("Kind, row 2").select_option("")
    expect(page.locator("#mistake")).to_contain_text("Row 2, Kind")


def test_picked_fee_rows_are_set_together(open_desk):
    page = open_desk(fees=TYPENAU)
    click_figures(page, "14,35", "38,60")
    page.get_by_role("button", name="Pick row 1").click()
    page.get_by_role("button", name="Pick row 2").click(modifiers=["Shift"])
    page.get_by_label("For, row 1").select_option("rlm")
    page.get_by_label("Price, row 1").fill("1,00")
    assert column(page, "For") == ["rlm", "rlm", ""]
    assert column(page, "Price") == ["1,00", "38,60", ""]


def test_open_figures_are_left_out_with_a_reason(open_desk, office):
    page = open_desk(fees=TYPENAU.replace("Gaswerk Typenau GmbH", sheets.OPERATOR))
    page.get_by_role("button", name="In no bill").click()
    page.keyboard.type("Last year's prices")
    page.keyboard.press("Enter")
    expect(page.locator(".grid .unbilled")).to_have_count(2)
    expect(page.locator("#checks")).not_to_contain_text("in no account")
    press(page, "Control+Enter")
    fees = office.tariff().fees
    assert {(fee.kind, fee.left_out) for fee in fees} == {("other", "Last year's prices")}
