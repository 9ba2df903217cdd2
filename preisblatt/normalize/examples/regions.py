"""Which blocks of a sheet are worked examples."""

from collections.abc import Callable

from preisblatt.extract import Paragraph, Table
from preisblatt.normalize.numbers import figures_in
from preisblatt.normalize.outline import Placed
from preisblatt.normalize.words import customer_in, without_customers
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_price

Region = list[Placed]
ENDING_TOPICS = (
    "concession",
    "metering",
    "service",
    "closing",
    "discount",
    "single_point",
    "monthly_capacity",
    "levy",
)


def example_regions(blocks: list[Placed], is_price_table: Callable[[Placed], bool]) -> list[Region]:
    """Runs of blocks from an example's cue to the next price table or section."""
    regions = []
    at = 0
    while at < len(blocks):
        if not _is_cue(blocks[at]) or (
            isinstance(blocks[at].block, Table) and is_price_table(blocks[at])
        ):
            at += 1
            continue
        end, cue = at + 1, blocks[at]
        while end < len(blocks) and not _ends(cue, blocks[end], is_price_table):
            cue = blocks[end] if blocks[end].heading and _is_cue(blocks[end]) else cue
            end += 1
        region = blocks[at:end]
        if blocks[at].heading or _has_working(region):
            regions.append(region)
        at = end if blocks[at].heading or regions[-1:] == [region] else max(at + 1, end - 20)
    return regions


def _is_cue(placed: Placed) -> bool:
    block = placed.block
    if isinstance(block, Table):
        priced = any(is_price(cell.text) for row in block.rows for cell in row)
        return priced and says(
            "topic.example", fold(" ".join(c.text for row in block.rows[:2] for c in row))
        )
    if says("topic.example", placed.folded):
        return True
    # Some sheets print no more than a sum under the table.
    return says("example.working", placed.folded) and _has_working([placed])


def _has_working(region: Region) -> bool:
    """It holds a quantity, and an amount in euros."""
    kinds: set[str] = set()
    for block in (placed.block for placed in region):
        if isinstance(block, Paragraph):
            figures = figures_in(block.text)
            kinds |= {
                f.unit.kind
                for f in figures
                if f.unit and not says("example.limit", fold(block.text[: f.start][-20:]))
            }
        elif any(is_price(cell.text) for row in block.rows for cell in row):
            kinds |= {"amount", "quantity"}
    return kinds >= {"amount", "quantity"}


def _ends(cue: Placed, placed: Placed, is_price_table: Callable[[Placed], bool]) -> bool:
    if isinstance(placed.block, Table):
        return is_price_table(placed)
    heading = placed.heading
    if heading is None or says("topic.example", placed.folded):
        return False
    if (
        cue.heading
        and cue.heading in placed.enclosing
        and (cue.heading.marked or cue.heading.numbering)
    ):
        return heading.numbering == "preisblatt"
    is_step = says("example.step", without_customers(heading.folded))
    outranks = heading.marked and cue.heading is not None and heading.size > cue.heading.size
    if (heading.numbering and (heading.marked or not is_step)) or (
        outranks and cue.heading and cue.heading.marked
    ):
        return True
    named = any(says(f"topic.{topic}", placed.folded) for topic in ENDING_TOPICS)
    named |= says("example.new_section", placed.folded) and customer_in(placed.folded) is not None
    styled = outranks or (heading.marked and not cue.heading)
    return (styled and not is_step) or (named and not says("example.condition", placed.folded))
