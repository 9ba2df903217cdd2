"""Sheets of one page with about as many figures as are asked for, in several shapes."""

from collections.abc import Callable, Iterator
from pathlib import Path

from reportlab.pdfgen.canvas import Canvas  # type: ignore[import-untyped]

# Cells are parted by tabs. The tiers make each page a price sheet, whatever follows them.
HEAD = (
    "Stadtwerke Probstfeld GmbH",
    "",
    "Preisblatt Netzentgelte Gas, gültig ab 01.01.2026",
    "",
    "Kunden ohne Leistungsmessung",
    "",
    "von kWh\tbis kWh\tGrundpreis €/a\tArbeitspreis ct/kWh",
    "0\t2.000\t12,00\t3,000",
    "2.001\t10.000\t24,00\t2,400",
    "10.001\t1.500.000\t54,00\t2,100",
    "",
)
SIZES = ("G4", "G6", "G10", "G16", "G25", "G40", "G65", "G100", "G160", "G250")
# In points. The PDF's page is as long as its lines need.
TYPE_SIZE, LEADING, COLUMN_WIDTH, MARGIN, PAGE_WIDTH = 6, 8, 110, 30, 620


def german(number: float, decimals: int = 2) -> str:
    return f"{number:,.{decimals}f}".translate(str.maketrans(",.", ".,"))


def name(number: int) -> str:
    """A word of its own for each number, with no digit in it."""
    syllables = ("ba", "de", "fi", "go", "lu", "ma", "ne", "ri", "so", "tu")
    return "".join(syllables[int(digit)] for digit in f"{number:03}").capitalize()


def fee_table(figures: int) -> Iterator[str]:
    """One table of metering fees, with four prices in each row."""
    yield from (*HEAD, "Messstellenbetrieb und Messung", "")
    columns = ("Messstellenbetrieb", "Messung jährlich", "Messung monatlich", "Abrechnung")
    yield "\t".join(["Zähler", *(f"{column} €/a" for column in columns)])
    for row in range(figures // 4):
        prices = (german(start + row * 0.37) for start in (20, 3, 41, 9))
        yield "\t".join([f"Zähler {name(row)} {SIZES[row % len(SIZES)]}", *prices])


def tier_tables(figures: int) -> Iterator[str]:
    """A table of five steps, which is twenty figures, for each of many network areas."""
    yield from HEAD[:4]
    for table in range(figures // 20):
        yield from (f"Netzgebiet {name(table)}: Kunden ohne Leistungsmessung", "", HEAD[6])
        lower, base, price = 0, 12.0 + table, 3 + table / 1000
        for upper in (2_000, 10_000, 50_000, 300_000, 1_500_000):
            yield "\t".join([german(lower, 0), german(upper, 0), german(base), german(price, 3)])
            lower, base, price = upper + 1, base + upper * 0.002, price - 0.2
        yield ""


def sentences(figures: int) -> Iterator[str]:
    """They are terse, so that 5,000 figures stay within the limit of characters on a page."""
    for line in range(figures // 2):
        meter, read = german(20 + line * 0.03), german(3 + line % 700 * 0.01)
        yield f"{name(line % 1000)}: MSB {meter} €, Messung {read} €."


def running_text(figures: int) -> Iterator[str]:
    """One paragraph, with two prices in each sentence."""
    yield from HEAD
    yield from sentences(figures)


def paragraphs(figures: int) -> Iterator[str]:
    """The same sentences, five to a paragraph."""
    yield from HEAD
    for number, sentence in enumerate(sentences(figures), 1):
        yield from (sentence,) if number % 5 else (sentence, "")


def write_text(lines: Iterator[str], path: Path) -> None:
    path.write_text("\n".join(lines), "utf-8")


def write_pdf(lines: Iterator[str], path: Path) -> None:
    rows = list(lines)
    height = 2 * MARGIN + LEADING * len(rows)
    canvas = Canvas(str(path), pagesize=(PAGE_WIDTH, height))
    canvas.setFont("Helvetica", TYPE_SIZE)
    for row, line in enumerate(rows):
        for column, cell in enumerate(line.split("\t")):
            canvas.drawString(MARGIN + column * COLUMN_WIDTH, height - MARGIN - row * LEADING, cell)
    canvas.save()


SHAPES: dict[str, Callable[[int], Iterator[str]]] = {
    shape.__name__: shape for shape in (fee_table, tier_tables, running_text, paragraphs)
}
WRITERS = {"txt": write_text, "pdf": write_pdf}
