"""Parts a worksheet's rows into tables and paragraphs."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any

from preisblatt.extract.document import Block, Cell, Paragraph, Role
from preisblatt.extract.grids import compact, header_depth
from preisblatt.vocabulary.figures import is_figure, is_price, is_unit

Row = list[Cell]
# A lone cell of more characters is a sentence, even between two rows of a table.
MAX_TITLE_LENGTH = 70
MAX_ROWS_BETWEEN = 2


def blocks_of(rows: list[Row], fonts: dict[Cell, Any]) -> list[Block]:
    """The blocks in reading order. A cell whose font is None starts a footnote."""
    return [block for part in _sides(rows) for block in _blocks(part, fonts)]


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in dict.fromkeys(row) if cell.text]


def _in_table(rows: list[Row]) -> list[bool]:
    """Rows of several cells, and what stands between two that a header does not part."""
    inside = [len(_filled(row)) > 1 for row in rows]
    full = [n for n, is_full in enumerate(inside) if is_full]
    for above, below in pairwise(full):
        between = [cell for row in rows[above + 1 : below] for cell in _filled(row)]
        near = below - above <= MAX_ROWS_BETWEEN + 1
        titles = len(between) < 2 and all(len(cell.text) <= MAX_TITLE_LENGTH for cell in between)
        same_shape = _price_columns(rows[below]) == _price_columns(rows[above])
        under_header = header_depth([rows[above]]) == 1
        if near and titles and (under_header or same_shape) and header_depth([rows[below]]) == 0:
            inside[above:below] = [True] * (below - above)
    for n in full:
        spanning = n > 0 and len(_filled(rows[n - 1])) == 1 and header_depth([rows[n]]) == 1
        if spanning and not rows[n - 1][rows[n].index(_filled(rows[n])[0])].text:
            inside[n - 1] = True
    return inside


def _price_columns(row: Row) -> list[int]:
    return [n for n, cell in enumerate(row) if is_price(cell.text)]


def _sides(rows: list[Row]) -> Iterator[list[Row]]:
    """The rows in reading order. Tables that an empty column parts come one after the other."""
    for _, run in groupby(zip(_in_table(rows), rows, strict=True), lambda entry: entry[0]):
        band = [row for _, row in run]
        gap = next((n for n in range(1, len(band[0]) - 1) if _parts_two_tables(band, n)), None)
        if gap is None:
            yield band
        else:
            yield [row[:gap] for row in band]
            yield from _sides([row[gap + 1 :] for row in band])


def _parts_two_tables(band: list[Row], n: int) -> bool:
    if any(row[n].text for row in band):
        return False
    starts = [
        cells[0].text for row in band if (cells := _filled(row[n:])) and is_price(cells[-1].text)
    ]
    labelled = bool(starts) and not any(is_price(text) or is_unit(text) for text in starts)
    return labelled and any(is_price(cell.text) for row in band for cell in row[:n])


def _blocks(rows: list[Row], fonts: dict[Cell, Any]) -> Iterator[Block]:
    if any(len(_filled(row)) > 1 for row in rows):
        yield compact(rows)
        return
    for cell in dict.fromkeys(cell for row in rows for cell in _filled(row)):
        font = fonts.get(cell)
        heading = font is not None and font.b and not is_figure(cell.text)
        role: Role = "footnote" if font is None else "heading" if heading else "text"
        yield Paragraph([cell], role, float(font.sz or 0) if font else 0.0)
