"""The ledger's other side: prices that the sheet promises, and that are not there."""

from collections import Counter
from collections.abc import Iterator

from preisblatt.extract import Paragraph, Table
from preisblatt.normalize.account import LedgerEntry, doubt
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.arrange.outline import Placed
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.propose.fees.fee import ProposedFee
from preisblatt.normalize.propose.fees.meaning import OWN, TABLE
from preisblatt.notation.meters import sizes_in
from preisblatt.tariff import (
    CENT,
    EUROS_PER_PRICE_UNIT,
    METER_SIZES,
    Finding,
    Tariff,
    charge_values,
    last_digit,
    values,
)
from preisblatt.validate import misses, replay
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.rules import parse
from preisblatt.vocabulary.subjects import customer_in

# So many prices with the same decimals set the habit of a column.
MIN_HABIT = 3
PROMISES = {"operation": "meter operation", "reading": "reading", "concession": "concession fee"}


def gaps(
    tariff: Tariff, settings: list[Setting], fees: list[ProposedFee], ledger: list[LedgerEntry]
) -> Iterator[Finding]:
    """Doubts that arise from comparing the tariff with the sheet outside its examples."""
    blocks = [setting.placed for setting in settings]
    yield from _unpriced_customers(tariff, blocks)
    yield from _empty_sections(tariff, blocks, fees)
    yield from _empty_columns(settings)
    yield from _empty_rows(tariff, fees)
    yield from _lost_footnotes(fees)
    yield from _left_out_alone(tariff, fees)
    yield from _stray_digits(tariff)
    yield from _quotes_of_unused_prices(tariff, ledger)
    yield from _idle_quotes(tariff)


def _unpriced_customers(tariff: Tariff, blocks: list[Placed]) -> Iterator[Finding]:
    """A section for a customer class should give a charge for it."""
    priced = {charge.customer for charge in tariff.charges}
    for placed in blocks:
        customer = customer_in(placed.folded) if placed.heading and tariff.charges else None
        around = " ".join([placed.folded, *(heading.folded for heading in placed.enclosing)])
        is_excused = says("topic.metering", around) or says("topic.elsewhere", around)
        if customer in ("slp", "rlm") and customer not in priced and not is_excused:
            lacking = f"no {customer.upper()} charge was read"
            message = f"The sheet has a section {placed.title!r}, but {lacking}."
            yield doubt("missing_customer", message, placed.block.place)
            return


def _empty_sections(
    tariff: Tariff, blocks: list[Placed], fees: list[ProposedFee]
) -> Iterator[Finding]:
    """A heading names a kind of price that the tariff lacks, and no text says where that is."""
    held = {fee.kind for fee in tariff.fees} | {"concession" for _ in tariff.concession_fees}
    meters = [entry for entry in fees if entry.role in ("operation", "joint")]
    only_meter = meters and all(
        e.meaning.anywhere("pays", "column", "header") == {"operation"} for e in meters
    )
    if any(fee.includes_reading for fee in tariff.fees) or (meters and not only_meter):
        held.add("reading")
    for placed, following in zip(blocks, [*blocks[1:], None], strict=False):
        if not placed.heading or not says("topic.promise", placed.folded):
            continue
        if any(p.folded == placed.folded for p in blocks[blocks.index(placed) + 1 :]):
            continue  # An entry of the contents.
        label = parse(placed.title)
        lacking = [
            k for k in (*label.get("pays"), *label.get("topic")) if k in PROMISES and k not in held
        ]
        is_title = placed.heading.marked or placed.heading.numbering
        is_empty = following is None or bool(
            following.heading and following.heading.style == placed.heading.style
        )
        announces = following and (
            not isinstance(following.block, Paragraph) or following.folded.endswith(":")
        )
        if (
            lacking
            and is_title
            and (is_empty or announces)
            and not says("topic.elsewhere", label.folded)
        ):
            message = (
                f"The sheet has a section {placed.title!r}, but no {PROMISES[lacking[0]]} was read."
            )
            yield doubt("empty_section", message, placed.block.place)
            return


def _empty_columns(settings: list[Setting]) -> Iterator[Finding]:
    for setting in settings:
        for grid in setting.printed if not setting.aside else ():
            for column in grid.columns[1:]:
                is_empty = not any(entry.text for entry in column.entries)
                if (
                    is_empty
                    and parse(column.name).has("pays")
                    and column.unit
                    and column.unit.money
                ):
                    message = f"The column {column.name!r} promises prices, and has none."
                    yield doubt("empty_column", message, grid.place)


def _empty_rows(tariff: Tariff, fees: list[ProposedFee]) -> Iterator[Finding]:
    """A table of meters names a size, and has neither a price nor a dash for it."""
    spans = [
        (f.meter_from or 0, f.meter_to or METER_SIZES[-1])
        for f in tariff.fees
        if f.kind == "operation"
    ]
    tables = (entry.item.setting.placed.block for entry in fees if entry.fee.kind == "operation")
    for table in (table for table in dict.fromkeys(tables) if isinstance(table, Table)):
        for row in table.rows:
            filled = [cell for cell in dict.fromkeys(row) if cell.text]
            sizes = sizes_in(fold(filled[0].text)) if len(filled) == 1 else None
            size = sizes and (sizes[0] or sizes[1])
            if size and not any(low <= size <= high for low, high in spans):
                message = f"The row {filled[0].text!r} names meters, and has no price."
                yield doubt("empty_row", message, filled[0].place)


def _left_out_alone(tariff: Tariff, fees: list[ProposedFee]) -> Iterator[Finding]:
    """The only price for a device or a frequency was set aside, and is not for a single event."""
    billed = [fee for fee in tariff.fees if not fee.left_out]
    # A fee that names no frequency is for yearly or monthly reading.
    priced = {"other", "more", "yearly", "monthly"}
    priced |= {name for fee in billed for name in (fee.reading, *fee.devices) if name}
    for entry in (entry for entry in fees if entry.aside and entry.role != "other"):
        meaning, unit = entry.meaning, entry.item.unit
        lacking = (meaning.anywhere("device", *OWN) | meaning.anywhere("frequency", *OWN)) - priced
        said = {x for kind in ("period", "when") for x in meaning.anywhere(kind, *TABLE, "clauses")}
        is_once = (unit and unit.period == "event") or said & {"event", "failure"}
        is_service = "service" in meaning.anywhere("pays", *OWN) and not entry.states_period
        if lacking and not (is_once or is_service):
            message = (
                f"The fee {entry.fee.label!r} was taken for {entry.aside}, but no other prices "
                f"{min(lacking)}."
            )
            yield doubt("unpriced_point", message, entry.item.entry.place)
            return


def _lost_footnotes(fees: list[ProposedFee]) -> Iterator[Finding]:
    """A fee's mark is missing among the sheet's notes, and no text under the table can be it."""
    for entry in (entry for entry in fees if entry.item.marks and not entry.aside):
        placed = entry.item.setting.placed
        lost = (m for m in entry.item.marks if m not in placed.notes and not m.isalpha())
        for mark in lost if _has_only_marked_notes(placed, entry.item.setting.sheet.blocks) else ():
            message = f"The fee {entry.fee.label!r} has the mark {mark}, but no such footnote."
            yield doubt("footnote_not_found", message, entry.item.entry.place)
            return


def _has_only_marked_notes(table: Placed, blocks: list[Placed]) -> bool:
    notes = set(blocks[0].notes.values())
    later = [p.block for p in blocks[blocks.index(table) :] if isinstance(p.block, Paragraph)]
    unmarked = (block for block in later if not any(note in block.text for note in notes))
    return bool(notes) and not any(
        block.role == "footnote"
        or block.text[0] == "-"
        or (fold(block.text) in table.after and says("remark.subject", fold(block.text)))
        for block in unmarked
    )


def _stray_digits(tariff: Tariff) -> Iterator[Finding]:
    """One price with a digit more than the rest of its column has a footnote mark run into it."""
    columns = [
        [v for v in charge_values(c) if v.field == field]
        for c in tariff.charges
        for field in ("price", "base")
    ]
    fees = (value for value in values(tariff) if value.path.startswith("fees."))
    columns.append([v for v in fees if getattr(v.holder, "period", None) not in ("day", "hour")])
    for column in columns:
        found = ((v, o) for v in column if (o := v.origin) and "," in o.text)
        printed = [(v, o) for v, o in found if not (o.place and o.place.cell)]
        habits = Counter(last_digit(origin.value) for _, origin in printed)
        usual, count = habits.most_common(1)[0] if habits else (CENT, 0)
        for value, origin in printed:
            digit = last_digit(origin.value)
            if digit < min(usual, CENT) and habits[digit] * MIN_HABIT <= count:
                message = (
                    f"{value.path} is printed as {origin.text}, with a digit more than its "
                    "neighbours; it may be a footnote mark."
                )
                yield doubt("stray_digit", message, origin.place).model_copy(
                    update={"values": [value.path]}
                )


def _quotes_of_unused_prices(tariff: Tariff, ledger: list[LedgerEntry]) -> Iterator[Finding]:
    """Before an example is blamed for its prices, make sure that no table prints them."""
    unused = {str(entry.value) for entry in ledger if entry.account in ("aside", "open", "twin")}
    for example in tariff.examples if unused else ():
        for price in replay(tariff, example).foreign:
            if str(price.printed) in unused:
                message = (
                    f"An example uses {price.printed}, which the sheet prints in a place that the "
                    "tariff was not read from."
                )
                yield doubt("example_quotes_unused_price", message)


def _idle_quotes(tariff: Tariff) -> Iterator[Finding]:
    """An example's unit price is the tariff's or an average. Any other may be a new price."""
    known = {value.number for value in values(tariff) if value.number}
    for example in tariff.examples:
        point = example.point
        for quote in (quote for quote in example.quotes if quote.printed not in known):
            quantity = point.kwh if quote.quantity == "energy" else point.kw
            scale = quantity and quantity * EUROS_PER_PRICE_UNIT[quote.quantity]
            averages = [result.printed / scale for result in example.results] if scale else []
            by_formula = quantity and any(c.sigmoid for c in tariff.charges)
            if (
                quote.printed
                and not by_formula
                and not any(
                    abs(x - quote.printed) <= last_digit(quote.printed)
                    or fits_rate(x, quote.printed, VAT_RATES[0])
                    for x in (*known, *averages)
                )
            ):
                if misses(tariff, example) != 0:
                    break
                message = f"The price {quote.printed} stands in an example, and has no part in it."
                yield doubt("price_not_understood", message, quote.place)
                return
