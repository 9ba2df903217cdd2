"""Slips of meaning in metering fees, and how many of those that change a bill end in review.

python -m benchmarks.meaning [--missed] [FILE ...]

A slip is made in the extracted document, so sheets of any format serve. It is made once in every
place where it can occur, whether or not the sheet has the means to reveal it. The default is the
text of the published sheets. A sheet that is in review without a slip is left out.
"""

import argparse
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, product, takewhile
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from preisblatt import CalculationError, Tariff
from preisblatt.extract import Cell, Document, Paragraph, Table, extract
from preisblatt.extract.operators import load_operators
from preisblatt.normalize import normalize
from preisblatt.pricing.calculator import Calculator, Terms
from preisblatt.tariff import METER_SIZES, Device, Reading
from preisblatt.validate import judge
from preisblatt.validate.fees import METERING_KINDS

PUBLISHED = Path(__file__).resolve().parents[2] / "shared" / "sheets" / "published"
# The kWh and kW of each class's points. Metering does not depend on them.
QUANTITIES = {"slp": (20_000, None), "rlm": (3_000_000, 1_000)}
# In characters. A longer paragraph above a table is prose, unless it is marked as a heading.
MAX_CAPTION = 120
AMOUNT = re.compile(r"(?:^|[^\w ] ?)\d[\d.]*(?:,[\d-]+)? ?(?:$|€|EUR)|\d,\d\d")
FOOTNOTE = re.compile(r"(?:- )?(?:\(?\d\)|[*¹²³⁴⁵⁶⁷⁸⁹])")

Effect = Literal["amount", "error"]
Slips = Iterator[tuple[str, Document]]


class Outcome(NamedTuple):
    """A slip that changes a bill."""

    kind: str
    sheet: str
    what: str
    effect: Effect
    """`amount` if any point has another amount, `error` if points are only refused."""
    caught: bool


def read(document: Document) -> Tariff | None:
    """The tariff, or None if the document is refused."""
    reading = normalize(deepcopy(document), load_operators())
    return None if reading.seems_to_be else judge(reading.tariff)


def points(tariff: Tariff) -> Iterator[Terms]:
    """Every class and meter size, with every frequency and with each device, named or not."""
    types = sorted({kind for fee in tariff.fees for kind in fee.meter_types})
    areas: list[str | None] = [*tariff.areas] or [None]
    for customer, area, size, kind in product(QUANTITIES, areas, METER_SIZES, [None, *types]):
        plain = Terms(customer, area, f"G{size}", kind)
        yield plain
        yield from (plain._replace(reading=reading) for reading in get_args(Reading))
        yield from (plain._replace(devices=(device,)) for device in get_args(Device))


def amounts(tariff: Tariff, grid: Iterable[Terms]) -> Iterator[tuple[Terms, Decimal | None]]:
    """Each point's net total, or None where it is refused."""
    calculator = Calculator(tariff)
    for point in grid:
        try:
            yield point, calculator.bill(*QUANTITIES[str(point.customer)], point).net
        except CalculationError:
            yield point, None


def effect_on(bills: dict[Terms, Decimal], tariff: Tariff | None) -> Effect | None:
    """The worst that a tariff does to points that had these amounts."""
    if tariff is None:
        return "error"
    effect: Effect | None = None
    for point, amount in amounts(tariff, bills):
        if amount is None:
            effect = "error"
        elif amount != bills[point]:
            return "amount"
    return effect


def fee_tables(document: Document, tariff: Tariff) -> list[Table]:
    """The tables that metering fees were read from."""
    fees = (fee for fee in tariff.fees if fee.kind in METERING_KINDS)
    places = {fee.origins["price"].place for fee in fees if "price" in fee.origins} - {None}
    return [t for t in document.tables if any(c.place in places for row in t.rows for c in row)]


def is_priced(row: list[Cell]) -> bool:
    return any(AMOUNT.search(cell.text) for cell in row[1:])


def words(cells: Iterable[Cell]) -> str:
    return " | ".join(cell.text for cell in dict.fromkeys(cells) if cell.text)


def without(document: Document, block: Paragraph | Table) -> Document:
    return replace(document, blocks=[other for other in document.blocks if other is not block])


def with_table(document: Document, old: Table, new: Table) -> Document:
    if not any(new.rows):
        return without(document, old)
    return replace(document, blocks=[new if block is old else block for block in document.blocks])


def without_rows(document: Document, tables: list[Table], *, priced: bool) -> Slips:
    for table in tables:
        for row in (row for row in table.rows if is_priced(row) == priced):
            rest = replace(table, rows=[other for other in table.rows if other is not row])
            yield words(row), with_table(document, table, rest)


def dropped_rows(document: Document, tables: list[Table]) -> Slips:
    return without_rows(document, tables, priced=True)


def dropped_columns(document: Document, tables: list[Table]) -> Slips:
    """A column goes with its heading. That of the labels is one of them."""
    for table in tables:
        for n in range(len(table.rows[0])):
            rows = [row[:n] + row[n + 1 :] for row in table.rows]
            rest = Table(rows, table.extents[:n] + table.extents[n + 1 :])
            yield words(row[n] for row in table.rows), with_table(document, table, rest)


def lost_headings(document: Document, tables: list[Table]) -> Slips:
    """A row without prices, or a heading or caption between the table and the one before it."""
    yield from without_rows(document, tables, priced=False)
    for table in tables:
        before = reversed(document.blocks[: document.blocks.index(table)])
        for block in takewhile(lambda block: isinstance(block, Paragraph), before):
            assert isinstance(block, Paragraph)
            is_caption = len(block.text) <= MAX_CAPTION and not block.text.endswith(".")
            if block.role == "heading" or (block.role == "text" and is_caption):
                yield block.text, without(document, block)


def swapped_columns(document: Document, tables: list[Table]) -> Slips:
    """The prices of any two columns change places under their headings."""
    for table in tables:
        body = [row for row in table.rows if is_priced(row)]
        columns = range(1, len(table.rows[0]))
        priced = [n for n in columns if any(AMOUNT.search(row[n].text) for row in body)]
        for left, right in combinations(priced, 2):
            rows = [list(row) for row in table.rows]
            for row in filter(is_priced, rows):
                first, second = row[left], row[right]
                row[left] = replace(second, place=first.place)
                row[right] = replace(first, place=second.place)
            what = f"columns {left + 1} and {right + 1} of {words(table.rows[0])}"
            yield what, with_table(document, table, replace(table, rows=rows))


def lost_footnotes(document: Document, tables: list[Table]) -> Slips:
    """A footnote goes, and its mark stays. Which fees it bears on is for the bills to show."""
    for block in document.paragraphs:
        if block.role == "footnote" or block.lines[0].marks or FOOTNOTE.match(block.text):
            yield block.text, without(document, block)


SLIPS: dict[str, Callable[[Document, list[Table]], Slips]] = {
    "dropped row": dropped_rows,
    "dropped column": dropped_columns,
    "lost heading": lost_headings,
    "swapped columns": swapped_columns,
    "lost footnote": lost_footnotes,
}


def measure(paths: Iterable[Path]) -> tuple[Counter[str], list[Outcome]]:
    """How many slips of each kind were made, and the outcomes of those that change a bill."""
    made: Counter[str] = Counter()
    outcomes = []
    for path in paths:
        document = extract(path.read_bytes(), path.name)
        tariff = read(document)
        if tariff is None or tariff.verdict == "review":
            continue
        bills = {p: amount for p, amount in amounts(tariff, points(tariff)) if amount is not None}
        for kind, slips in SLIPS.items():
            for what, slipped in slips(document, fee_tables(document, tariff)):
                made[kind] += 1
                mutant = read(slipped)
                if effect := effect_on(bills, mutant):
                    caught = mutant is None or mutant.verdict == "review"
                    outcomes.append(Outcome(kind, path.name, what, effect, caught))
    return made, outcomes


def share(outcomes: list[Outcome]) -> str:
    caught = sum(outcome.caught for outcome in outcomes)
    rate = f"{caught / len(outcomes):.1%}" if outcomes else ""
    return f"{caught:6} of {len(outcomes):4} {rate:>6}"


def print_table(made: Counter[str], outcomes: list[Outcome]) -> None:
    titles = ("changes a bill", "a wrong amount", "only an error")
    print(f"{'slip in fees':16}{'made':>6}" + "".join(f"{title:>21}" for title in titles))
    for kind in (*SLIPS, "all"):
        own = [outcome for outcome in outcomes if kind in (outcome.kind, "all")]
        parts = [[o for o in own if o.effect == effect] for effect in get_args(Effect)]
        count = made.total() if kind == "all" else made[kind]
        print(f"{kind:16}{count:6}" + "".join(map(share, (own, *parts))))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.meaning", description=__doc__)
    parser.add_argument("sheets", nargs="*", type=Path, default=sorted(PUBLISHED.glob("*.txt")))
    parser.add_argument("--missed", action="store_true", help="list the slips that pass")
    arguments = parser.parse_args()
    made, outcomes = measure(arguments.sheets)
    for outcome in outcomes:
        if arguments.missed and not outcome.caught:
            print(f"{outcome.sheet}: {outcome.kind}, {outcome.effect}: {outcome.what[:150]}")
    print_table(made, outcomes)


if __name__ == "__main__":
    main()
