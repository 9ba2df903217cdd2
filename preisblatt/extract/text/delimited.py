"""Tables whose cells are parted by tabs or by Markdown's bars."""

import re

from preisblatt.extract.cleaning import clean_cell
from preisblatt.extract.document import Cell, Table
from preisblatt.extract.grids import compact, require_table_size, spread_headers
from preisblatt.extract.text.markup import plain_text
from preisblatt.tariff import Place

_RULE = re.compile(r"[\s|:+=-]+")
_BAR = re.compile(r"(?<!\\)\|")


def is_delimited(line: str) -> bool:
    """Whether a line is a row. A tab before or after a lone text is only spacing."""
    text = line.strip()
    return (len(text) > 1 and text[0] == text[-1] == "|") or "\t" in text


def belongs_to_rows(line: str) -> bool:
    """Whether a line next to a row is one too, with a single cell filled."""
    return is_delimited(line) or ("\t" in line and bool(line.strip()))


def delimited_table(lines: list[tuple[int, str]]) -> Table:
    """The table in numbered lines."""
    rows = []
    for number, line in lines:
        text = line.strip()
        if _RULE.fullmatch(text) and "--" in text:
            continue
        parts = _BAR.split(text[1:-1]) if text[0] == text[-1] == "|" else line.split("\t")
        require_table_size(len(lines), len(parts))
        rows.append([clean_cell(plain_text(part), Place(line=number)) for part in parts])
    width = max(map(len, rows), default=0)
    rows = [row + [Cell("") for _ in range(width - len(row))] for row in rows]
    spread_headers(rows)
    return compact(rows)
