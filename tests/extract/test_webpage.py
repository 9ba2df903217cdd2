"""A web page is read as a browser shows it, with its tabs and accordions opened."""

import pytest

import preisblatt
from tests.support.drawn import (
    LAST_PRICE,
    SLP,
    SLP_HEADER,
    SLP_HEADING,
    Pdf,
    assert_right,
    hidden_note,
    tariff_of,
)

OPENING = (
    "<h1>Preisblatt Netzentgelte Gas</h1><p>Netzbetreiber: Stadtwerke Fallenbach GmbH</p>"
    f"<p>Gültig ab 01.01.2026</p><h2>{SLP_HEADING}</h2>\n"
)
ROWS = "\n".join("<tr><td>" + "<td>".join(row) for row in (SLP_HEADER, *SLP))
TABLE = f"<table>{ROWS}</table>"
OLD_CELLS = "<td>6<td>1.500.001<td>2.000.000<td>4.530,00<td>1,987"


def page(body, css=""):
    return f"<!DOCTYPE html><html><head><style>{css}</style><body>{OPENING}{body}".encode()


HIDING = [
    ('class="alt"', ".alt { display: none }"),
    ('CLASS="alt"', "TABLE .alt { DISPLAY : NONE }"),
    ('STYLE="Visibility:Hidden"', ""),
    ('class="ALT"', ".ALT { visibility: collapse }"),
    ("hidden", ""),
    ('data-jahr="2025"', "[data-jahr^='2025'] { opacity: 0 }"),
    ('class="a b"', ".a.b { color: #FFF } .a { color: black }"),
    ('class="alt"', ".alt { color: rgb(255 255 255) }"),
    ('class="alt"', ".alt { color: hsl(0deg 0% 100%) }"),
    ('class="alt"', ".alt { color: rgba(0, 0, 0, 0) }"),
    ('class="alt"', ":root { --Papier: white } .alt { color: var(--Papier) }"),
    ('class="alt"', ".alt { color: var(--unset, white) }"),
    ('class="alt"', ".alt { background: navy; color: navy }"),
    ('class="alt"', ".alt { font-size: 0 }"),
    ('class="alt"', ".alt { font: normal 0/0 serif }"),
    ('class="alt"', ".alt { position: absolute; left: -9999px }"),
    ('class="alt" style="display: block"', ".alt { display: none !important }"),
    ('class="alt"', "@media screen and (min-width: 600px) { .alt { display: none } }"),
    ('class="alt"', "table { & .alt { display: none } }"),
    ('class="alt"', "table { .alt { display: none } }"),
    ('class="alt"', ".alt { @media screen { display: none } }"),
    ('class="alt"', ".alt { Text-Decoration: red LINE-THROUGH }"),
    ('class="alt"', ".alt { text-decoration-line: line-through }"),
]


@pytest.mark.parametrize(("attributes", "css"), HIDING)
def test_a_hidden_row(attributes, css):
    tariff = tariff_of(page(f"<table>{ROWS}\n<tr {attributes}>{OLD_CELLS}</table>", css))
    assert_right(tariff)
    assert "1,987 (line 8)" in hidden_note(tariff)


@pytest.mark.parametrize(("attributes", "css"), HIDING)
def test_a_hidden_digit(attributes, css):
    table = TABLE.replace(LAST_PRICE, f"2,1<span {attributes}>7</span>49")
    assert_right(tariff_of(page(table, css)))


def test_a_page_without_a_doctype_matches_classes_in_any_case():
    data = page(f"<table>{ROWS}<tr class=Alt>{OLD_CELLS}</table>", ".ALT { display: none }")
    assert_right(tariff_of(data.removeprefix(b"<!DOCTYPE html>")))


@pytest.mark.parametrize("tag", ["del", "S", "strike"])
def test_a_struck_price_and_date(tag):
    data = page(TABLE.replace(LAST_PRICE, f"<{tag}>1,987</{tag}>{LAST_PRICE}"))
    tariff = tariff_of(data.replace(b" ab ", f" ab <{tag}>01.01.2025</{tag}> ".encode()))
    assert_right(tariff)
    assert str(tariff.valid_from) == "2026-01-01"


@pytest.mark.parametrize(
    "css",
    [
        "@media print { table { display: none } }",
        "@media (max-width: 480px) { table { display: none } }",
        "table { @media print { display: none } }",
        "nav { table { display: none } }",
        "table { color: white; background-color: #036 }",
        "table { color: white; background: rgb(0, 51, 102) none }",
        "table { color: white; background: oklch(30% 0.1 250) }",
        "table { visibility: hidden } td { visibility: visible }",
        "body table { display: table } table { display: none }",
        "/* table { display: none } */ table:hover { opacity: 0 }",
    ],
)
def test_a_style_that_hides_nothing_on_a_screen(css):
    tariff = tariff_of(page(TABLE, css))
    assert_right(tariff)
    assert hidden_note(tariff) is None


@pytest.mark.parametrize(
    "frame",
    [
        "<details><summary>Preise</summary>{}</details>",
        '<button role=tab aria-controls="p">Preise</button><p><div id=p role=tabpanel hidden>{}',
        '<a href="#zwei">Preise</a><p><section id=zwei class=zu>{}</section>',
        '<h3 class="accordion-header">Preise</h3><div style="max-height:0;overflow:hidden">{}',
        "<input type=checkbox id=c><label for=c>Preise</label><div class=zu>{}</div>",
        "</body></html><div>{}</div>",
        "<div>" * 3000 + "{}",
        "<font size=2><b>" * 400 + "{}",
    ],
    ids=["details", "tab", "link", "accordion", "checkbox", "after_body", "deep", "unclosed"],
)
def test_a_table_that_a_reader_gets_to_see(frame):
    assert_right(tariff_of(page(frame.format(TABLE), ".zu { display: none }")))


def test_a_page_nested_past_the_limit_is_refused():
    with pytest.raises(preisblatt.SheetError, match="deeper than the limit"):
        tariff_of(page("<div>" * 20_000 + TABLE))


@pytest.mark.parametrize(
    ("markup", "words"),
    [
        ("<script>fee.innerHTML = '13,65'</script>", "a script writes prices"),
        ('<img src="bilder/messentgelte.png">', "the file does not hold it"),
    ],
)
def test_prices_that_the_file_alone_does_not_show_are_a_finding(markup, words):
    (finding,) = tariff_of(page(TABLE + markup)).open_findings
    assert words in finding.message


def test_only_a_web_page_is_called_an_error_page():
    words = "Not Found. Die Seite wurde nicht gefunden. Fehler 404"
    with pytest.raises(preisblatt.SheetError, match="seems to be a web server's error page"):
        tariff_of(f"<html><h1>{words}</h1>".encode())
    pdf = Pdf()
    pdf.line(words)
    with pytest.raises(preisblatt.SheetError, match=r"seems to be an unrelated document$"):
        tariff_of(pdf.data())
