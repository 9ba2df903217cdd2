"""Tables whose cells are parted by tabs or by Markdown's bars."""

import re
from itertools import takewhile

from preisblatt.extract.cleaning import clean_cell
from preisblatt.extract.document import Cell, Table, join_lines
from preisblatt.extract.grids import compact, require_table_size, spread_headers
from preisblatt.extract.text.markup import plain_text
from preisblatt.tariff import Place
from preisblatt.vocabulary.figures import is_figure

_RULE = re.compile(r"[\s|:+=-]+")
_GRID_RULE = re.compile(r"\+(?:[:=-]{3,}\+)+")
_INNER_RULE = re.compile(r"\s*:?-{3,}:?(?: ?[+|] ?:?-{3,}:?)+\s*")
# What pandas writes for an empty cell.
_DUMPED_BLANK = re.compile(r"NaN|nan|Unnamed: \d+")
_BAR = re.compile(r"(?<!\\)\|")


def is_delimited(line: str) -> bool:
    """Whether a line is a row. A tab before or after a lone text is only spacing."""
    text = line.strip()
    return (len(text) > 1 and text[0] == text[-1] == "|") or "\t" in text


def with_outer_bars(lines: list[str]) -> list[str]:
    """Markdown and database tools may leave out a row's first and last bar."""
    lines = list(lines)
    for n in (n for n, line in enumerate(lines[1:], 1) if _INNER_RULE.fullmatch(line)):
        count = lines[n].count("+") + lines[n].count("|")
        rows = takewhile(lambda m: lines[m].count("|") == count, range(n + 1, len(lines)))  # noqa: B023
        for m in (n - 1, n, *rows) if lines[n - 1].count("|") == count else ():
            lines[m] = f"|{lines[m]}|"
    return lines


def belongs_to_rows(line: str) -> bool:
    """Whether a line next to a row is one too, with a single cell filled."""
    return is_delimited(line) or ("\t" in line and bool(line.strip())) or _is_grid_rule(line)


def _is_grid_rule(line: str) -> bool:
    return _GRID_RULE.fullmatch(line.strip()) is not None


def delimited_table(lines: list[tuple[int, str]]) -> Table:
    """The table in numbered lines."""
    boxes: list[list[list[Cell]]] = [[]]
    for number, line in lines:
        text = line.strip()
        if _is_grid_rule(text):
            boxes.append([])
            continue
        if _RULE.fullmatch(text) and "--" in text:
            continue
        parts = _BAR.split(text[1:-1]) if text[0] == text[-1] == "|" else line.split("\t")
        require_table_size(len(lines), len(parts))
        parts = ["" if _DUMPED_BLANK.fullmatch(part.strip()) else part for part in parts]
        boxes[-1].append([clean_cell(plain_text(part), Place(line=number)) for part in parts])
    rows = [row for box in boxes for row in (_as_one_row(box) if len(boxes) > 2 else box)]
    width = max(map(len, rows), default=0)
    rows = [row + [Cell("") for _ in range(width - len(row))] for row in rows]
    spread_headers(rows)
    return compact(rows)


def _as_one_row(box: list[list[Cell]]) -> list[list[Cell]]:
    """The lines between two rules of a grid are one row, unless several have figures."""
    if len(set(map(len, box))) != 1 or sum(any(is_figure(c.text) for c in row) for row in box) > 1:
        return box
    columns = [
        [cell for cell in column if cell.text] or column for column in zip(*box, strict=True)
    ]
    return [
        [
            Cell(
                join_lines([cell.text for cell in cells])[0],
                cells[0].place,
                tuple(mark for cell in cells for mark in cell.marks),
            )
            for cells in columns
        ]
    ]
