"""The review page in a real browser, from local files and without a network."""

import pytest
from playwright.sync_api import expect

import preisblatt
from preisblatt.review import report, writer
from preisblatt.tariff import Acceptance, Correction, Finding, UnreadTable
from tests.support.desk import MARKUP
from tests.support.folders import SHEETS, needs_shared
from tests.support.review import FAULTY, FINAL, HTML, TEXT, filed

LAPTOP = {"width": 1366, "height": 900}
PHONE = {"width": 390, "height": 800}


@pytest.fixture
def page(browser):
    """A tab. The test fails if a page logs an error or asks for anything but a local file."""
    problems = []
    with browser.new_context(viewport=LAPTOP, offline=True) as context:
        tab = context.new_page()
        tab.on("pageerror", lambda error: problems.append(error))
        tab.on("console", lambda message: problems.append(message.text))
        tab.on("request", lambda r: r.url.startswith(("file:", "data:")) or problems.append(r.url))
        yield tab
    assert problems == []


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    files = [filed(folder, sheet) for sheet in (TEXT, FINAL, HTML, FAULTY)]
    return report(files, folder / "review.html").page.as_uri()


def operators(page):
    return [name.split()[1] for name in page.locator("#list tbody a:visible").all_inner_texts()]


def open_sheet(page, url, operator):
    page.goto(url)
    page.get_by_role("link", name=operator).click()
    return page.locator(".sheet:target")


def test_the_list_starts_worst_first_and_sorts(page, samples):
    page.goto(samples)
    assert operators(page) == ["Irrhausen", "Fabelland", "Probetal", "Musterstadt"]
    page.get_by_role("button", name="Operator").click()
    assert operators(page) == ["Probetal", "Irrhausen", "Fabelland", "Musterstadt"]
    page.get_by_role("button", name="Operator").click()
    assert operators(page) == ["Musterstadt", "Fabelland", "Irrhausen", "Probetal"]
    page.get_by_role("button", name="Verdict").click()
    assert operators(page)[0] == "Irrhausen"


def test_the_list_filters(page, samples):
    page.goto(samples)
    page.get_by_label("Verdict", exact=True).select_option("verified")
    assert operators(page) == ["Probetal", "Musterstadt"]
    page.get_by_label("Search the list").fill("2026 MUSTER")
    assert operators(page) == ["Musterstadt"]
    expect(page.locator("#count")).to_have_text("1 of 4 shown")
    page.goto(samples)
    page.get_by_label("Only what needs attention").check()
    assert operators(page) == ["Irrhausen"]


@pytest.mark.parametrize(
    ("operator", "screen"), [("Musterstadt", LAPTOP), ("Probetal", LAPTOP), ("Musterstadt", PHONE)]
)
def test_a_click_on_a_value_shows_its_place(page, samples, operator, screen):
    page.set_viewport_size(screen)
    sheet = open_sheet(page, samples, operator)
    sheet.locator("[data-path='concession_fees.1.price']").click()
    expect(sheet.locator(".mark.selected")).to_be_in_viewport(ratio=0.99)
    expect(sheet.locator(".account")).to_contain_text("Printed as “0,51”")
    assert page.evaluate("document.documentElement.scrollWidth") <= screen["width"]


def test_a_click_on_a_place_shows_its_value(page, samples):
    sheet = open_sheet(page, samples, "Probetal")
    sheet.locator(".lines").get_by_text("412,00").click()
    expect(sheet.locator(".value.selected")).to_contain_text("412,00")
    expect(sheet.locator(".value.selected")).to_be_in_viewport()


def test_the_keyboard_selects_a_value_and_its_gross_twin(page, samples):
    sheet = open_sheet(page, samples, "Musterstadt")
    sheet.locator(".value:has([data-path='slp.energy.2.price'])").press("Enter")
    sheet.get_by_role("button", name="Zoom").click()
    expect(sheet.locator(".mark.selected")).to_be_in_viewport()
    expect(sheet.locator(".mark.related")).to_have_count(1)
    assert sheet.locator("img").first.evaluate("image => image.naturalWidth") > 1000


def test_the_pages_of_a_large_report_are_linked(page, tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "MAX_SHEETS_IN_ONE_FILE", 1)
    files = [filed(tmp_path, sheet) for sheet in (TEXT, HTML)]
    page.goto(report(files, tmp_path / "Prüfung #1: 100%.html").page.as_uri())
    page.get_by_role("link", name="Fabelland").click()
    page.get_by_role("link", name="Next").click()
    expect(page.locator(".sheet h2")).to_have_text("Gasnetz Probetal GmbH")
    page.get_by_role("link", name="List").click()
    expect(page.locator("#count")).to_have_text("2 of 2 shown")


def test_text_from_a_sheet_or_a_user_stays_text(page, tmp_path):
    sheet = tmp_path / "sheet.txt"
    sheet.write_bytes(TEXT.read_bytes() + f"\n{MARKUP}\n".encode())
    tariff = preisblatt.read(sheet)
    tariff.operator.name = tariff.fees[0].label = tariff.charges[0].tiers[0].name = MARKUP
    tariff.examples[0].title = tariff.examples[0].results[0].line = MARKUP
    tariff.fees[0].origins["price"].text = MARKUP
    finding = Finding(code="x", stage="reading", message=MARKUP)
    decision = {"document": tariff.document_id, "reason": MARKUP, "by": MARKUP}
    tariff.findings.append(finding)
    tariff.acceptances.append(Acceptance(findings=[finding.fingerprint], **decision))
    tariff.corrections.append(Correction(path="operator", value=MARKUP, **decision))
    tariff.unread_tables.append(
        UnreadTable(title=MARKUP, reason=MARKUP, understood=False, rows=[[MARKUP]])
    )
    page.goto(report(filed(tmp_path, sheet, tariff), tmp_path / "review.html").page.as_uri())
    page.locator("[data-path='fees.1.price']").click()
    for selector in ("#list a", ".sheet h2", ".lines", ".account"):
        expect(page.locator(selector)).to_contain_text(MARKUP)
    expect(page.locator("#injected")).to_have_count(0)
    assert page.evaluate("window.ran") is None


@needs_shared
def test_wittenberge_is_explained_on_the_first_screen(page, tmp_path):
    file = filed(tmp_path, SHEETS / "published" / "wittenberge-2025--grid.pdf")
    sheet = open_sheet(page, report(file, tmp_path / "review.html").page.as_uri(), "Wittenberge")
    example = sheet.locator(".example").first
    for text in ("1,362 ct/kWh", "1,376 ct/kWh", "34,80 €", "38,40 €", "351,47", "358,32"):
        expect(example.get_by_text(text, exact=True).first).to_be_in_viewport()
    marks = sheet.locator(".mark.selected, .mark.related")
    expect(marks).to_have_count(4)
    for mark in marks.all():
        expect(mark).to_be_in_viewport()
