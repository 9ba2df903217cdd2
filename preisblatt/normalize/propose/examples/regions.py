"""Which blocks of a sheet are worked examples."""

from collections.abc import Callable

from preisblatt.extract import Paragraph, Table
from preisblatt.normalize.arrange.outline import Placed
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.propose.candidate import Candidate
from preisblatt.notation.meters import sizes_in
from preisblatt.notation.numbers import figures_in
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_price
from preisblatt.vocabulary.rules import parse
from preisblatt.vocabulary.subjects import customer_in, without_customers

Region = list[Placed]
MAX_INPUT_BLOCKS = 2
# In characters: the words that open a tier's bound.
MAX_BOUND_WORDS = 20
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


def example_regions(proposals: dict[Setting, list[Candidate]]) -> list[Region]:
    """Runs of blocks from an example's cue to the next price table or section."""
    blocks = [setting.placed for setting in proposals]
    settings = dict(zip(blocks, proposals, strict=True))

    def is_price_table(placed: Placed) -> bool:
        return _is_price_table(settings[placed], proposals[settings[placed]])

    regions = []
    at = free = 0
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
        reach, end = end, _without_closing_prose(blocks, at, end)
        start = at
        while (
            start > max(free, at - MAX_INPUT_BLOCKS)
            and _states_inputs(blocks[start - 1])
            and not cue.heading
        ):
            start -= 1
        region = blocks[start:end]
        promises = blocks[at].heading and not says("example.method", blocks[at].folded)
        if promises or _has_working(region):
            regions.append(region)
            free = end
        at = next(
            (
                n
                for n in range(max(free, at + 1), reach)
                if blocks[n].heading and _is_cue(blocks[n])
            ),
            reach,
        )
    return regions


def _is_price_table(setting: Setting, charges: list[Candidate]) -> bool:
    """A table of the tariff, as opposed to one in an example."""
    block = setting.placed.block
    if isinstance(block, Table) and _is_bill(block) and _ends_in_one_amount(block):
        return False
    priced = sum(column.has_money for grid in setting.grids for column in grid.columns)
    is_working = says("column.working", setting.header) and priced > 1
    if not is_working and any(map(_has_tiers, charges)):
        return True
    limits = (
        says("bound.phrase", fold(row[0])[:MAX_BOUND_WORDS]) and says("unit.measure", fold(row[0]))
        for row in setting.account.rows
    )
    if priced == 1 and sum(limits) > 1 and says("column.price", setting.header):
        return True
    text = " | ".join(" | ".join(row) for row in setting.account.rows)
    cells = [fold(cell) for row in setting.account.rows for cell in row]
    if any(says("cell.sum", cell) or says("topic.network", cell) for cell in cells):
        return False
    label = parse(text)
    return (
        len(label.get("frequency")) > 1
        or len(set(map(sizes_in, cells)) - {None}) > 2
        or (len(label.get("group")) > 1 and setting.topic == "concession")
        or (says("sigmoid.exponent", label.folded) and says("sigmoid.turning_point", label.folded))
    )


def _has_tiers(candidate: Candidate) -> bool:
    """An example's energy and capacity side by side look like two tiers, but for their units."""
    bounds = [origin.text for origin in candidate.origins("up_to")]
    measures = {f.unit.measure for text in bounds for f in figures_in(text) if f.unit}
    return len(candidate.charge.tiers) > 1 and not candidate.doubts and len(measures) < 2


def _is_cue(placed: Placed) -> bool:
    block = placed.block
    if isinstance(block, Table):
        priced = any(is_price(cell.text) for row in block.rows for cell in row)
        top = fold(" ".join(cell.text for row in block.rows[:2] for cell in row))
        whole = fold(" ".join(cell.text for row in block.rows for cell in row))
        return priced and (
            says("topic.example", top) or says("example.product", whole) or _is_bill(block)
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
    bare = without_customers(heading.folded.split(" (")[0])
    is_step = says("example.step", bare)
    outranks = heading.marked and cue.heading is not None and heading.size > cue.heading.size
    if (heading.numbering and (heading.marked or not is_step)) or (
        outranks and cue.heading and cue.heading.marked
    ):
        return True
    named = any(says(f"topic.{topic}", placed.folded) for topic in ENDING_TOPICS)
    named |= says("topic.section", placed.folded) and customer_in(placed.folded) is None
    is_title = heading.marked or not (is_step or any(map(str.isdigit, bare)) or ":" in bare)
    if is_title and not cue.heading and customer_in(placed.folded):
        return True
    named |= says("example.new_section", placed.folded) and customer_in(placed.folded) is not None
    styled = outranks or (heading.marked and not cue.heading)
    return (styled and not is_step) or (named and not says("example.condition", placed.folded))


def _states_inputs(placed: Placed) -> bool:
    """A line just above an example's working that gives its quantities."""
    if not isinstance(placed.block, Paragraph):
        return False
    text = placed.block.text
    figures = [f for f in figures_in(text) if f.unit]
    whole = [f for f in figures if not says("example.limit", fold(text[: f.start][-20:]))]
    return bool(whole) and all(f.unit and f.unit.kind == "quantity" for f in figures)


def _is_bill(table: Table) -> bool:
    """A table of a delivery point's charges that ends in their total, whatever its heading."""
    total = any(says("example.total", fold(row[0].text)) for row in table.rows[-3:])
    texts = (cell.text for row in table.rows for cell in row)
    return total and any(
        f.unit and f.unit.kind == "quantity" for text in texts for f in figures_in(text)
    )


def _ends_in_one_amount(table: Table) -> bool:
    last = table.rows[-1]
    is_total = says("example.total", fold(last[0].text))
    return is_total and len({cell for cell in last if is_price(cell.text)}) == 1


def _has_amounts(table: Table) -> bool:
    """A table of rates alone is no example's end."""
    figures = (f for row in table.rows for cell in row for f in figures_in(cell.text))
    return any(f.value >= 1 and not (f.unit and f.unit.kind == "price") for f in figures)


def _without_closing_prose(blocks: list[Placed], start: int, end: int) -> int:
    """Text after an example's last amount belongs to the sheet again."""
    for last in range(end - 1, start, -1):
        block = blocks[last].block
        if isinstance(block, Table):
            if _has_amounts(block):
                return last + 1
            continue
        if "=" in block.text or _states_inputs(blocks[last]):
            return last + 1
        if any(f.unit and f.unit.kind == "amount" for f in figures_in(block.text)):
            return last + 1
    return start + 1
