"""Parts a region into its examples: one for each delivery point."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from preisblatt.extract import Table
from preisblatt.normalize.arrange.areas import Areas
from preisblatt.normalize.arrange.grid import Grid, is_body
from preisblatt.normalize.arrange.gridding import single_grid
from preisblatt.normalize.arrange.outline import Placed
from preisblatt.normalize.propose.examples.lines import Line, lines_of, row_lines
from preisblatt.normalize.propose.examples.points import QUANTITIES, example_of
from preisblatt.normalize.propose.examples.regions import Region
from preisblatt.notation.numbers import units_in
from preisblatt.tariff import Example, Point, Tariff
from preisblatt.validate import replay
from preisblatt.vocabulary import fold, says

MAX_CUTS_TRIED = 8
MAX_PARTS_JOINED = 4
MIN_OWN_AMOUNTS = 2
# Past these, a region is no example that a person wrote, and it is reported as not understood.
MAX_LINES = 300
MAX_EXAMPLES = 60


@dataclass(slots=True)
class _Reader:
    tariff: Tariff
    areas: Areas
    previous: Point | None = None

    def fit(self, lines: list[Line]) -> tuple[Example, bool]:
        return example_of(lines, self.tariff, self.areas, self.previous)

    def region(self, region: Region) -> Iterator[Example]:
        stream: list[Line] = []
        for placed in _with_tables_joined(region):
            several = self._side_by_side(placed) if isinstance(placed.block, Table) else []
            yield from several
            if not several:
                stream += lines_of(placed)
        if sum(bool(line.mentions) for line in stream) > MAX_LINES:
            yield Example(title=region[0].title, place=region[0].block.place)
            return
        parts = [lines for lines in _by_input(stream) if _has_amount(lines)]
        while parts:
            for example in self._next_examples(parts):
                self.previous = example.point if example.point.customer == "rlm" else self.previous
                yield example

    def _next_examples(self, parts: list[list[Line]]) -> list[Example]:
        """Take the first part. A share of the input may have passed for a new input."""
        example, done = self.fit(parts[0])
        for count in range(2, min(len(parts), MAX_PARTS_JOINED) + 1):
            if done and self.fit(parts[count - 1])[1]:
                break
            joined, joined_done = self.fit([line for lines in parts[:count] for line in lines])
            if joined_done:
                del parts[:count]
                return [joined]
        lines = parts.pop(0)
        return [example] if done else self._cut(lines) or self._untangle(lines, example)

    def _side_by_side(self, placed: Placed) -> list[Example]:
        """The examples of a table that has one in each column, or one in each row."""
        assert isinstance(placed.block, Table)
        grid = single_grid(placed.block)
        if grid is None or len(grid) > MAX_EXAMPLES:
            return []
        columns = [lines for lines in _column_lines(grid, placed) if _is_whole(lines)]
        if len(columns) > 1:
            return [self.fit(lines)[0] for lines in columns]
        rows = [[line, Line(grid.header, (), placed)] for line in row_lines(grid, placed)]
        if len(rows) < 2 or not all(map(_is_whole, rows)):
            return []
        fitted = [self.fit(lines) for lines in rows]
        # Worked zone by zone, only the first row and the sum come out on their own.
        done = sum(done for _, done in fitted)
        has_sum = says("cell.sum", fold(rows[-1][0].text))
        return (
            [example for example, _ in fitted]
            if done > max(1, len(rows) / 2) and not has_sum
            else []
        )

    def _untangle(self, lines: list[Line], example: Example) -> list[Example]:
        """Two examples that stand side by side share their lines. Each has its own amounts."""
        small = [
            replace(x, mentions=tuple(m for m in x.mentions if m.kind != "capacity")) for x in lines
        ]
        for tried in (example, self.fit(small)[0]):
            results = replay(self.tariff, tried).example.results
            missed = {result.printed for result in results if not result.reproduced}
            if min(len(missed), len(results) - len(missed)) < MIN_OWN_AMOUNTS:
                continue
            fitted = [
                self.fit([_with_amounts(line, missed, keep=keep) for line in lines])
                for keep in (False, True)
            ]
            if all(done for _, done in fitted) and len({e.point.kwh for e, _ in fitted}) == 2:
                return [each for each, _ in fitted]
        return [example]

    def _cut(self, lines: list[Line]) -> list[Example]:
        """A second example may start without a word that announces its input."""
        cuts = [
            n
            for n in range(1, len(lines))
            if _has_quantity(lines[n]) and _has_amount(lines[:n]) and _has_amount(lines[n:])
        ]
        for cut in cuts[:MAX_CUTS_TRIED]:
            start = _after_last_amount(lines[:cut])
            first, first_done = self.fit(lines[:start])
            if first_done and (second := self.fit(lines[start:]))[1]:
                return [first, second[0]]
        return []


def read_examples(regions: list[Region], tariff: Tariff, areas: Areas) -> list[Example]:
    """The examples of all regions. A heading whose example cannot be found is an empty one."""
    reader = _Reader(tariff, areas)
    examples: list[Example] = []
    for region in regions[:MAX_EXAMPLES]:
        examples += reader.region(region)
    if regions and (not examples or len(regions) > MAX_EXAMPLES):
        examples.append(Example(title=regions[-1][0].title, place=regions[-1][0].block.place))
    return examples


def _with_amounts(line: Line, amounts: set[Decimal], *, keep: bool) -> Line:
    own = (m for m in line.mentions if m.kind != "amount" or (m.value in amounts) == keep)
    return replace(line, mentions=tuple(own))


def _has_amount(lines: list[Line]) -> bool:
    return any(line.values("amount") for line in lines)


def _has_quantity(line: Line) -> bool:
    return any(mention.kind in QUANTITIES for mention in line.mentions)


def _is_whole(lines: list[Line]) -> bool:
    return _has_amount(lines) and any(line.values("energy") for line in lines)


def _column_lines(grid: Grid, placed: Placed) -> Iterator[list[Line]]:
    for column in grid.columns:
        if column.is_numeric:
            yield [Line(column.name, (), placed), *row_lines(grid, placed, column)]


def _after_last_amount(lines: list[Line]) -> int:
    """Where the next example starts: at its heading, or else after the last amount before it."""
    end = max(n for n, line in enumerate(lines) if line.values("amount")) + 1
    return next(
        (n for n in range(end, len(lines)) if says("topic.example", fold(lines[n].text))), end
    )


def _by_input(stream: list[Line]) -> Iterator[list[Line]]:
    """Cut the lines wherever another quantity is introduced after amounts have been printed."""
    current: list[Line] = []
    inputs: dict[str, object] = {}
    priced = False
    for line in stream:
        stated = {
            m.kind: m.value for m in reversed(line.mentions) if m.kind in QUANTITIES and m.is_input
        }
        if priced and any(inputs.get(kind, value) != value for kind, value in stated.items()):
            start = _after_last_amount(current)
            yield current[:start]
            current, priced = current[start:], False
            inputs = {
                m.kind: m.value
                for x in current
                for m in x.mentions
                if m.kind in QUANTITIES and m.is_input
            }
        inputs = {
            m.kind: m.value
            for m in reversed(line.mentions)
            if m.kind in QUANTITIES and not m.is_share
        } | inputs
        current.append(line)
        priced = priced or bool(line.values("amount"))
    yield current


def _with_tables_joined(region: Region) -> Region:
    """A row of words, such as the meter sizes, may have been taken for a new table's header."""
    joined: Region = []
    for placed in region:
        above, below = joined[-1].block if joined else None, placed.block
        if isinstance(above, Table) and isinstance(below, Table) and _goes_on(above, below):
            joined[-1] = replace(joined[-1], block=Table(above.rows + below.rows))
        else:
            joined.append(placed)
    return joined


def _goes_on(above: Table, below: Table) -> bool:
    header = fold(" ".join(cell.text for cell in below.rows[0][1:]))
    return len(above.rows[0]) == len(below.rows[0]) and (
        is_body(below.rows[0]) or not units_in(header)
    )
