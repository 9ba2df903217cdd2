"""Builds the sample sheets, to the same bytes each time: `python samples/make.py [FOLDER]`."""

import sys
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from html import escape
from itertools import pairwise
from pathlib import Path

from reportlab import platypus
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle

MADE_UP = "Frei erfundenes Muster: Dieses Unternehmen und seine Preise gibt es nicht."
VAT = Decimal("1.19")
SLP_BOUNDS = (4_000, 50_000, 300_000, 1_000_000, 1_500_000)
ENERGY_BOUNDS = (1_500_000, 5_000_000, 15_000_000, None)
CAPACITY_BOUNDS = (500, 1_500, 5_000, None)
METERS = ("G 2,5 bis G 6", "G 10 bis G 25", "G 40 bis G 100", "G 160 bis G 400", "G 650 bis G 1600")
BLUE = colors.HexColor("#1d4e79")
TEXT_WIDTH = 470


def decimals(text):
    return [Decimal(word) for word in text.split()]


def cents(value):
    return value.quantize(Decimal("0.01"), ROUND_HALF_UP)


def de(value, places=0):
    """A number in German notation."""
    rounded = Decimal(value).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    return f"{rounded:,f}".translate(str.maketrans(",.", ".,"))


@dataclass(frozen=True)
class Prices:
    """Energy prices are in ct/kWh, all others in € a year."""

    slp: str
    first_base: str
    energy: str
    capacity: str
    meters: str

    def steps(self):
        """Lower bound, upper bound, base and price, with bases that leave no jump at a border."""
        prices = decimals(self.slp)
        bases = [Decimal(self.first_base)]
        for bound, (below, above) in zip(SLP_BOUNDS, pairwise(prices), strict=False):
            bases.append(cents(bases[-1] + bound * (below - above) / 100))
        lowers = [0, *(bound + 1 for bound in SLP_BOUNDS[:-1])]
        return list(zip(lowers, SLP_BOUNDS, bases, prices, strict=True))


def zones(bounds, prices, per_euro):
    """Covered quantity, upper bound, base and price of each zone."""
    covered, base, rows = 0, Decimal(0), []
    for bound, price in zip(bounds, decimals(prices), strict=True):
        rows.append((covered, bound, base, price))
        if bound:
            covered, base = bound, base + (bound - covered) * price / per_euro
    return rows


# A sheet is a list of blocks: ("title" | "heading" | "text", words) or ("table", rows).


def slp_table(prices, gross):
    head = ["Stufe", "Jahresarbeit von\nkWh", "Jahresarbeit bis\nkWh"]
    for name, unit in (("Grundpreis", "€/Jahr"), ("Arbeitspreis", "ct/kWh")):
        head += [f"{name}\n{k}{unit}" for k in (("netto\n", "brutto\n") if gross else ("",))]
    rows = [head]
    for number, (lower, upper, base, price) in enumerate(prices.steps(), 1):
        row = [str(number), de(lower), de(upper)]
        for value, places in ((base, 2), (price, 3)):
            row += [de(value * factor, places) for factor in ((1, VAT) if gross else (1,))]
        rows.append(row)
    return ("table", rows)


def zone_table(rows, quantity, unit, price_head, places):
    head = ["Zone", f"{quantity} von\n{unit}", f"{quantity} bis\n{unit}", "Sockelbetrag\n€/Jahr"]
    head += [f"abgegoltene\n{quantity}\n{unit}", price_head]
    table = [head]
    for number, (covered, upper, base, price) in enumerate(rows, 1):
        bounds = [de(covered + 1 if covered else 0), de(upper) if upper else ""]
        table.append([str(number), *bounds, de(base, 2), de(covered), de(price, places)])
    return ("table", table)


def zone_tables(prices):
    energy = zones(ENERGY_BOUNDS, prices.energy, 100)
    capacity = zones(CAPACITY_BOUNDS, prices.capacity, 1)
    return [
        ("text", "Der Preis einer Zone gilt für die Menge, die der Sockelbetrag nicht abgilt."),
        zone_table(energy, "Arbeit", "kWh", "Arbeitspreis\nct/kWh", 3),
        zone_table(capacity, "Leistung", "kW", "Leistungspreis\n€/kW", 2),
    ]


def slp_example(prices, kwh):
    _, _, base, price = next(step for step in prices.steps() if kwh <= step[1])
    energy = cents(kwh * price / 100)
    return [
        ("heading", "Beispielrechnung für einen Kunden ohne Leistungsmessung"),
        ("text", f"Jahresarbeit: {de(kwh)} kWh"),
        ("text", f"Arbeitsentgelt: {de(kwh)} kWh × {de(price, 3)} ct/kWh = {de(energy, 2)} €"),
        ("text", f"Grundpreis: {de(base, 2)} €"),
        ("text", f"Netzentgelt (netto): {de(base + energy, 2)} €"),
    ]


def rlm_example(kwh, kw, workings):
    """`workings` holds the sum and its amount, for energy and then for capacity."""
    (energy_sum, energy), (capacity_sum, capacity) = workings
    return [
        ("heading", "Beispielrechnung für einen Kunden mit Leistungsmessung"),
        ("text", f"Jahresarbeit: {de(kwh)} kWh, Jahreshöchstleistung: {de(kw)} kW"),
        ("text", f"Arbeitsentgelt: {energy_sum} = {de(energy, 2)} €"),
        ("text", f"Leistungsentgelt: {capacity_sum} = {de(capacity, 2)} €"),
        ("text", f"Netzentgelt (netto): {de(energy + capacity, 2)} €"),
    ]


def zone_example(prices, kwh, kw):
    workings = []
    for x, bounds, row, per_euro, unit, price_unit, places in (
        (kwh, ENERGY_BOUNDS, prices.energy, 100, "kWh", "ct/kWh", 3),
        (kw, CAPACITY_BOUNDS, prices.capacity, 1, "kW", "€/kW", 2),
    ):
        covered, _, base, price = next(z for z in zones(bounds, row, per_euro) if x <= (z[1] or x))
        excess = f"({de(x)} {unit} - {de(covered)} {unit})"
        working = f"{de(base, 2)} € + {excess} × {de(price, places)} {price_unit}"
        workings.append((working, cents(base + (x - covered) * price / per_euro)))
    return rlm_example(kwh, kw, workings)


def fees(prices, number):
    meters = [[m, de(p, 2)] for m, p in zip(METERS, decimals(prices.meters), strict=True)]
    return [
        ("heading", f"{number}. Entgelte für Messstellenbetrieb und Messung"),
        ("table", [["Zählergröße", "Messstellenbetrieb\n€/Jahr"], *meters]),
        (
            "table",
            [
                ["Zusatzgerät", "Messstellenbetrieb\n€/Jahr"],
                ["Mengenumwerter", "412,00"],
                ["Datenlogger", "118,50"],
                ["Modem", "74,00"],
            ],
        ),
        (
            "table",
            [
                ["Ablesung", "Messung\n€/Jahr"],
                ["ohne Leistungsmessung, jährlich", "3,60"],
                ["ohne Leistungsmessung, halbjährlich", "7,20"],
                ["ohne Leistungsmessung, vierteljährlich", "14,40"],
                ["ohne Leistungsmessung, monatlich", "43,20"],
                ["mit Leistungsmessung, täglich", "210,00"],
                ["mit Leistungsmessung, stündlich", "960,00"],
            ],
        ),
        ("heading", f"{number + 1}. Konzessionsabgabe"),
        (
            "table",
            [
                ["Kundengruppe", "Konzessionsabgabe\nct/kWh"],
                ["Tarifkunden, nur Kochen und Warmwasser", "0,51"],
                ["Sonstige Tarifkunden", "0,22"],
                ["Sondervertragskunden", "0,03"],
            ],
        ),
    ]


def opening(operator, title, issued):
    return [
        ("title", title),
        ("text", operator),
        ("text", f"Gültig ab 01.01.2026 (Stand: {issued})"),
        ("text", MADE_UP),
        ("text", "Die Entgelte enthalten die Kosten der vorgelagerten Netze."),
        ("text", "Zu den Nettopreisen kommt die Umsatzsteuer von 19 % hinzu."),
    ]


SLP_HEADING = "Entgelte für Kunden ohne Leistungsmessung (SLP)"
RLM_HEADING = "Entgelte für Kunden mit Leistungsmessung (RLM)"
FINAL_TITLE = "Endgültiges Preisblatt Netzentgelte Gas"


def zoned_sheet(head, prices, *, gross=False, quoted=None):
    """`quoted` holds the prices of the SLP example, where they are not the table's."""
    return [
        *head,
        ("heading", f"1. {SLP_HEADING}"),
        slp_table(prices, gross),
        *slp_example(quoted or prices, 24_000),
        ("heading", f"2. {RLM_HEADING}"),
        *zone_tables(prices),
        *zone_example(prices, 3_300_000, 1_200),
        *fees(prices, 3),
    ]


def sigmoid_working(x, parameters, per_euro, unit, price_unit):
    transport, local, turning_point, exponent = parameters
    price = transport + local / (1 + (x / turning_point) ** exponent)
    return f"{de(x)} {unit} × {de(price, 4)} {price_unit}", cents(x * price / per_euro)


def sigmoid_sheet(head, prices):
    energy, capacity = decimals(prices.energy), decimals(prices.capacity)
    names = ("Briefmarke Ortstransportnetz (OT)", "Briefmarke Ortsverteilnetz (OV)")
    rows = [["Parameter", "Arbeit", "Leistung"]]
    rows += [
        [name, f"{de(energy[i], 4)} ct/kWh", f"{de(capacity[i], 2)} €/kW"]
        for i, name in enumerate(names)
    ]
    rows.append(["Wendepunkt (WP)", f"{de(energy[2])} kWh", f"{de(capacity[2])} kW"])
    rows.append(["Exponent (E)", de(energy[3], 2), de(capacity[3], 2)])
    workings = [
        sigmoid_working(4_000_000, energy, 100, "kWh", "ct/kWh"),
        sigmoid_working(1_800, capacity, 1, "kW", "€/kW"),
    ]
    return [
        *head,
        ("heading", f"1. {SLP_HEADING}"),
        slp_table(prices, gross=False),
        ("heading", f"2. {RLM_HEADING}"),
        ("text", "Für die Jahresarbeit und die Jahreshöchstleistung x gilt die Sigmoidfunktion:"),
        ("text", "Entgelt = x × (OT + OV / (1 + (x / WP) ^ E))"),
        ("table", rows),
        *rlm_example(4_000_000, 1_800, workings),
        *fees(prices, 3),
    ]


def area_sheet(head, areas):
    blocks = list(head)
    for number, (area, prices) in enumerate(areas.items(), 1):
        blocks += [
            ("heading", f"{number}. Netzgebiet {area}"),
            ("heading", f"{number}.1 {SLP_HEADING}"),
            slp_table(prices, gross=False),
            ("heading", f"{number}.2 {RLM_HEADING}"),
            *zone_tables(prices),
        ]
    return [*blocks, *fees(next(iter(areas.values())), len(areas) + 1)]


PDF_STYLES = {
    kind: ParagraphStyle(kind, fontName=font, fontSize=size, leading=size * 1.4, **more)
    for kind, font, size, more in (
        ("title", "Helvetica-Bold", 17, {"textColor": BLUE, "spaceAfter": 8}),
        ("heading", "Helvetica-Bold", 11, {"textColor": BLUE, "spaceBefore": 14, "spaceAfter": 3}),
        ("text", "Helvetica", 9.5, {"spaceAfter": 2}),
    )
}


def pdf_table(rows, ruled):
    style = [
        ("FONT", (0, 0), (-1, -1), "Helvetica", 8.5),
        ("FONT", (0, 0), (-1, 0), "Helvetica-Bold", 8.5),
        ("ALIGN", (1, 0), (-1, -1), "RIGHT"),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ]
    if ruled:
        style.append(("GRID", (0, 0), (-1, -1), 0.5, colors.grey))
        style.append(("BACKGROUND", (0, 0), (-1, 0), colors.HexColor("#dde9f3")))
    others = len(rows[0]) - 1
    first = 36 if others > 2 else 240
    widths = [first] + [(TEXT_WIDTH - first) / others] * others
    if others == 6:
        widths = [first, 83, 83, 67, 67, 67, 67]
    return platypus.Table(rows, widths, style=style, hAlign="LEFT", spaceBefore=6, spaceAfter=10)


def write_pdf(path, blocks, *, ruled=True):
    story, pending = [], []
    for kind, body in blocks:
        if kind == "table":
            story.append(platypus.KeepTogether([*pending, pdf_table(body, ruled)]))
            pending = []
            continue
        if kind == "heading" and pending:
            story.append(platypus.KeepTogether(pending))
            pending = []
        pending.append(platypus.Paragraph(escape(body), PDF_STYLES[kind]))
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), 56)
    # Uncompressed, as the bytes of a compressed stream depend on the build of zlib.
    platypus.SimpleDocTemplate(
        str(path), pagesize=A4, title=blocks[0][1], invariant=True, pageCompression=0, **margins
    ).build(story + pending)


def one_line(cell):
    return cell.replace("\n", " ")


def write_text(path, blocks):
    parts = [
        "\n".join("\t".join(map(one_line, row)) for row in body) if kind == "table" else body
        for kind, body in blocks
    ]
    path.write_bytes(("\n\n".join(parts) + "\n").encode())


def html_block(kind, body):
    if kind != "table":
        tag = {"title": "h1", "heading": "h2", "text": "p"}[kind]
        return f"<{tag}>{escape(body)}</{tag}>"
    lines = []
    for index, row in enumerate(body):
        tag = "td" if index else "th"
        lines.append("<tr>" + "".join(f"<{tag}>{one_line(c)}</{tag}>" for c in row) + "</tr>")
    return "\n".join(["<table>", *lines, "</table>"])


def write_html(path, blocks):
    lines = [
        '<!doctype html>\n<html lang="de">\n<head>\n<meta charset="utf-8">',
        f"<title>{blocks[0][1]}</title>\n<style>",
        "body { font-family: sans-serif; max-width: 50em; margin: 2em auto }",
        "h1, h2 { color: #1d4e79 } h2 { font-size: 1.1em } th { background: #dde9f3 }",
        "table { border-collapse: collapse; width: 100%; margin: 1em 0 }",
        "th, td { border: 1px solid #999; padding: .3em .6em; text-align: right }",
        "th:first-child, td:first-child { text-align: left }",
        "</style>\n</head>\n<body>",
        *(html_block(*block) for block in blocks),
        "</body>\n</html>\n",
    ]
    path.write_bytes("\n".join(lines).encode())


MUSTERSTADT = Prices(
    slp="2.480 1.730 1.586 1.472 1.394",
    first_base="18.00",
    energy="0.512 0.428 0.336 0.251",
    capacity="21.40 18.65 15.20 11.85",
    meters="13.20 34.80 168.00 312.00 540.00",
)
MUSTERSTADT_FINAL = replace(
    MUSTERSTADT,
    slp="2.518 1.768 1.624 1.510 1.432",
    energy="0.521 0.436 0.342 0.255",
    capacity="21.75 18.95 15.45 12.05",
)
PROBETAL = Prices(
    slp="2.214 1.614 1.494 1.402 1.348",
    first_base="12.00",
    energy="0.468 0.391 0.305 0.224",
    capacity="19.10 16.80 13.95 10.40",
    meters="11.90 29.50 151.00 287.00 498.00",
)
TESTHEIM = Prices(
    slp="2.736 1.986 1.818 1.690 1.612",
    first_base="24.00",
    energy="0.1620 0.3940 6500000 0.90",
    capacity="6.85 14.30 3200 1.10",
    meters="14.60 38.20 176.00 335.00 585.00",
)


def build(folder):
    """Writes `sheets/` and `faulty/` into the folder."""
    sheets, faulty = folder / "sheets", folder / "faulty"
    sheets.mkdir(parents=True, exist_ok=True)
    faulty.mkdir(exist_ok=True)
    name = "Stadtwerke Musterstadt GmbH"
    head = opening(name, "Vorläufiges Preisblatt Netzentgelte Gas", "15.10.2025")
    write_pdf(
        sheets / "musterstadt-2026-provisional.pdf", zoned_sheet(head, MUSTERSTADT, gross=True)
    )
    head = opening(name, FINAL_TITLE, "16.12.2025")
    write_pdf(
        sheets / "musterstadt-2026-final.pdf", zoned_sheet(head, MUSTERSTADT_FINAL, gross=True)
    )
    head = opening("Gasnetz Probetal GmbH", FINAL_TITLE, "12.12.2025")
    write_text(sheets / "probetal-2026.txt", zoned_sheet(head, PROBETAL))
    head = opening("Energienetze Testheim GmbH", FINAL_TITLE, "18.12.2025")
    write_pdf(sheets / "testheim-2026.pdf", sigmoid_sheet(head, TESTHEIM), ruled=False)
    head = opening("Regionalnetz Fabelland GmbH", FINAL_TITLE, "10.12.2025")
    south = replace(TESTHEIM, energy="0.547 0.459 0.362 0.270", capacity="23.05 20.10 16.40 12.70")
    north = replace(PROBETAL, slp="2.305 1.705 1.561 1.463 1.401")
    write_html(sheets / "fabelland-2026.html", area_sheet(head, {"Nord": north, "Süd": south}))
    head = opening("Gaswerk Irrhausen GmbH", FINAL_TITLE, "15.12.2025")
    this_year = replace(PROBETAL, slp="2.392 1.702 1.570 1.468 1.410", first_base="15.00")
    write_pdf(faulty / "irrhausen-2026.pdf", zoned_sheet(head, this_year, quoted=PROBETAL))


if __name__ == "__main__":
    build(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
