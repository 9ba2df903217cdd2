"""Looks for signs of prices that the tariff lacks. Each is a reason for a person to look."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from preisblatt.extract import Paragraph
from preisblatt.normalize.account import doubt
from preisblatt.normalize.examples.regions import Region
from preisblatt.normalize.numbers import figures_in
from preisblatt.normalize.outline import Placed
from preisblatt.normalize.setting import aside_in
from preisblatt.normalize.words import customer_in
from preisblatt.tariff import (
    CENT,
    CONCESSION_CEILINGS,
    Finding,
    Tariff,
    charge_values,
    last_digit,
    values,
)
from preisblatt.validate import replay
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_price

# So many prices without a unit in one section's running text are a table that was not found.
MIN_LOOSE_PRICES = 3
# So many prices with the same decimals set the habit of a column.
MIN_HABIT = 3


def leftovers(tariff: Tariff, blocks: list[Placed], regions: list[Region]) -> Iterator[Finding]:
    """Doubts that arise from comparing the tariff with the whole sheet."""
    in_examples = {placed for region in regions for placed in region}
    outside = [placed for placed in blocks if placed not in in_examples]
    yield from _unseen_tables(tariff, outside)
    yield from _unpriced_customers(tariff, outside)
    yield from _unread_concession_fees(tariff, outside)
    yield from _stray_digits(tariff)
    yield from _quotes_of_unused_prices(tariff, outside)


def _unseen_tables(tariff: Tariff, blocks: list[Placed]) -> Iterator[Finding]:
    read = {origin.value for value in values(tariff) if (origin := value.origin)}
    count = 0
    for placed in blocks:
        if not isinstance(placed.block, Paragraph):
            count = 0
        elif "," in placed.folded and not any(map(aside_in, placed.headings())):
            figures = figures_in(placed.block.text)
            loose = [
                f
                for f in figures
                if last_digit(f.value) <= CENT
                and f.value not in read
                and not (f.unit and f.unit.kind != "price")
            ]
            count += sum(not aside_in(placed.folded) and not f.unit for f in loose)
            count += sum(
                bool(f.unit) and says("column.price", placed.folded) and not aside_in(placed.folded)
                for f in loose
            )
            if count >= MIN_LOOSE_PRICES or (loose and is_price(placed.block.text)):
                message = (
                    f"The text under {placed.title!r} holds figures that look like a table, but "
                    "none was found."
                )
                yield doubt("table_not_found", message, placed.block.place)
                return


def _unpriced_customers(tariff: Tariff, blocks: list[Placed]) -> Iterator[Finding]:
    """A section for a customer class should give a charge for it."""
    priced = {charge.customer for charge in tariff.charges}
    for placed in blocks:
        customer = customer_in(placed.folded) if placed.heading and tariff.charges else None
        if customer in ("slp", "rlm") and customer not in priced:
            around = [placed.folded, *(heading.folded for heading in placed.enclosing)]
            if not any(
                says("topic.metering", text) or says("topic.elsewhere", text) for text in around
            ):
                message = (
                    f"The sheet has a section {placed.title!r}, but no {customer.upper()} "
                    "charge was read."
                )
                yield doubt("missing_customer", message, placed.block.place)
                return


def _stray_digits(tariff: Tariff) -> Iterator[Finding]:
    """One price with a digit more than the rest of its column has a footnote mark run into it."""
    columns = [
        [v for v in charge_values(c) if v.field == field]
        for c in tariff.charges
        for field in ("price", "base")
    ]
    columns.append([value for value in values(tariff) if value.path.startswith("fees.")])
    for column in columns:
        printed = [
            (v, o)
            for v in column
            if (o := v.origin) and "," in o.text and not (o.place and o.place.cell)
        ]
        habits = Counter(last_digit(origin.value) for _, origin in printed)
        usual, count = habits.most_common(1)[0] if habits else (CENT, 0)
        for value, origin in printed:
            per_unit = getattr(value.holder, "period", None) in ("day", "hour")
            finer = last_digit(origin.value) < min(usual, CENT) and not per_unit
            if (
                finer
                and count >= MIN_HABIT
                and habits[last_digit(origin.value)] * MIN_HABIT <= count
            ):
                message = (
                    f"{value.path} is printed as {origin.text}, with a digit more than its "
                    "neighbours; it may be a footnote mark."
                )
                finding = doubt("stray_digit", message, origin.place)
                finding.values = [value.path]
                yield finding


def _quotes_of_unused_prices(tariff: Tariff, blocks: list[Placed]) -> Iterator[Finding]:
    """Before an example is blamed for its prices, make sure that no table prints them."""
    foreign = [
        price.printed for example in tariff.examples for price in replay(tariff, example).foreign
    ]
    if not foreign:
        return
    printed: set[str] = set()
    for placed in blocks:
        block = placed.block
        if isinstance(block, Paragraph):
            printed |= {str(figure.value) for figure in figures_in(block.text)}
        elif not any(says("topic.metering", text) for text in placed.headings()[:1]):
            printed |= {
                str(f.value) for row in block.rows for cell in row for f in figures_in(cell.text)
            }
    for price in foreign:
        if str(price) in printed:
            message = (
                f"An example uses {price}, which the sheet prints in a place that the tariff "
                "was not read from."
            )
            yield doubt("example_quotes_unused_price", message)


def _unread_concession_fees(tariff: Tariff, blocks: list[Placed]) -> Iterator[Finding]:
    """The legal rates are few and well known, so one that was passed over is easy to spot."""
    unread = {rate for rates in CONCESSION_CEILINGS.values() for rate in rates}
    unread -= {rate.price for rate in tariff.concession_fees}
    unread -= {
        o.gross.value for rate in tariff.concession_fees for o in rate.origins.values() if o.gross
    }
    for before, placed in pairwise([*blocks[:1], *blocks]):
        block = placed.block
        text = (
            block.text
            if isinstance(block, Paragraph)
            else " | ".join(map(" | ".join, block.texts()))
        )
        around = (fold(text), before.folded, *placed.headings()[:1])
        if not any(says("topic.concession", words) for words in around):
            continue
        if rate := next((f.value for f in figures_in(text) if f.value in unread), None):
            message = (
                f"The sheet prints {rate} under the concession fee, but no such rate was read."
            )
            yield doubt("concession_fee_not_read", message, block.place)
            return
