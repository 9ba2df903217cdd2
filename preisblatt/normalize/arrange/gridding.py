"""Makes grids of a table: tells its header from its body, and hands out the units."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise, takewhile

from preisblatt.extract import Cell, Table
from preisblatt.normalize.arrange.grid import (
    Column,
    Entry,
    Grid,
    Row,
    filled_cells,
    is_body,
    is_nameless,
    is_title,
)
from preisblatt.notation.numbers import Unit, cell_figure, units_in
from preisblatt.tariff import ONE, Place
from preisblatt.vocabulary import fold, pattern, says
from preisblatt.vocabulary.figures import (
    MEASURE_UNIT,
    MONEY_UNIT,
    is_figure,
    is_price,
    is_unit,
)

_PER_ALONE = re.compile(rf"(?:je|pro) {MEASURE_UNIT}")
_LEADING_UNIT = re.compile(rf"{MONEY_UNIT}\D*$")


def transposed(table: Table) -> Table:
    """The table with rows for columns. Rows that span it whole stay above it, as its title."""
    titles = [row for row in table.rows if len(set(row)) == 1]
    rows = [
        list(row) for row in zip(*(row for row in table.rows if len(set(row)) > 1), strict=True)
    ]
    return Table([[title[0]] * len(rows[0]) for title in titles if rows] + rows)


def grids_of(table: Table) -> list[Grid]:
    """The table's grids: one, or more where a new header stands between its rows."""
    grids = []
    header: list[Row] = []
    for own, body in _stretches(table.rows):
        units_only = all(is_nameless(fold(cell.text)) for row in own for cell in row[1:])
        header = header[: -len(own)] + own if header and units_only else own
        grids.append(_grid(header, body, table.place))
    return grids


def single_grid(table: Table) -> Grid | None:
    """The table under its first header alone. A later row of words is a row like any other."""
    first = next(_stretches(table.rows), None)
    return _grid(first[0], table.rows[len(first[0]) :], table.place) if first else None


def _stretches(rows: list[Row]) -> Iterator[tuple[list[Row], list[Row]]]:
    """Header rows and body rows. A title just above the body titles a group of its rows."""
    header: list[Row] = []
    body: list[Row] = []
    classes = _size_classes(rows)
    for in_body, group in groupby(rows, lambda row: row is not classes and is_body(row)):
        run = list(group)
        if in_body or (body and not any(_is_header(row, body) for row in run if not is_title(row))):
            body += run
        else:
            if body:
                yield header, body
            end = max((n + 1 for n, row in enumerate(run) if not is_title(row)), default=0)
            header, body = run[:end], run[end:]
    if any(map(is_body, body)):
        yield header, body


def _size_classes(rows: list[Row]) -> Row | None:
    """A row such as "bis 25.000", "bis 100.000" over the prices is the last of the header."""
    first = next(filter(is_body, rows), [])
    counts = [cell for cell in first[1:] if says("concession.size_class", cell.text)]
    return (
        first if len(counts) > 1 and len(counts) == sum(bool(c.text) for c in first[1:]) else None
    )


def _is_header(row: Row, body: list[Row]) -> bool:
    """Words stand over most of the columns in which the last row has prices."""
    last = next(earlier for earlier in reversed(body) if not is_title(earlier))
    over = [row[n].text for n, cell in enumerate(last) if is_price(cell.text)]
    folded = fold(" ".join(over))
    naming = bool(units_in(folded)) or says("cell.modifier", folded) or len(set(over)) > 1
    return naming and (2 * sum(map(bool, over)) > len(over) or len(set(over) - {""}) > 2)


def _grid(header: list[Row], body: list[Row], place: Place | None) -> Grid:
    title = " ".join(_words(row) for row in header if is_title(row))
    header = [row for row in header if not is_title(row)]
    if header and _heads_first_column(header, body):
        header, body = [*header, body[0][:1] + [Cell("")] * (len(body[0]) - 1)], body[1:]
    rows, sections, section = [], [], ""
    for n, row in enumerate(body):
        if is_title(row):
            section = f"{section} {_words(row)}" if n and is_title(body[n - 1]) else _words(row)
        else:
            rows.append(row)
            sections.append(section)
    width = len(body[0])
    heads = [
        [cell.text for cell in dict.fromkeys(row[n] for row in header) if cell.text]
        for n in range(width)
    ]
    entries = [[_entry(row, n) for row in rows] for n in range(width)]
    _join_bound_words(entries)
    _hand_out_units(entries, heads)
    _name_nameless(heads, entries)
    _move_corner(heads, entries)
    marks = [tuple(mark for row in header for mark in row[n].marks) for n in range(width)]
    columns = [Column(*column) for column in zip(heads, entries, marks, strict=True)]
    titles = {_words(row): row[0].marks for row in body if row[0].marks}
    return Grid(columns, sections, title, place, rows, titles)


def _heads_first_column(header: list[Row], body: list[Row]) -> bool:
    """ "Jahresmenge in kWh" may be set a line lower than the headings beside it."""
    is_alone = [is_title(row) for row in body[:2]] == [True, False] and is_figure(body[1][0].text)
    return is_alone and not any(row[0].text for row in header)


def _entry(row: Row, n: int) -> Entry:
    cell = row[n]
    folded = fold(cell.text)
    return Entry(cell.text, folded, cell.place, cell_figure(folded), marks=cell.marks)


def _hand_out_units(columns: list[list[Entry]], heads: list[list[str]]) -> None:
    """A cell with a unit alone belongs to the figure on its left, or else to those on its right."""
    is_headed = [any(u.money for u in units_in(fold(" ".join(own[-1:])))) for own in heads]
    for row in zip(*columns, strict=True):
        for n, entry in enumerate(row):
            if _PER_ALONE.fullmatch(entry.folded):
                _complete_units(row, entry.folded)
            left = row[n - 1].figure if n and _LEADING_UNIT.match(entry.folded) else None
            if left and not left.unit and not is_unit(entry.text):
                row[n - 1].figure = replace(left, unit=units_in(entry.folded)[0])
            if entry.figure or not entry.text or not is_unit(entry.text):
                continue
            unit = (units_in(entry.folded) or [Unit(percent=True)])[0]
            owners = list(
                takewhile(lambda e: e.figure or e.is_blank or is_unit(e.text), row[n + 1 :])
            )
            # Spreadsheets set the € of an amount at the left edge of its cell.
            leads = unit == Unit(ONE) and bool(owners) and not (n and is_price(row[n - 1].text))
            if n and row[n - 1].text and row[n - 1].is_blank and unit != Unit(ONE):
                owners = []
            elif unit == Unit(ONE) and owners and (leads or not row[-1].text.endswith("€")):
                owners = owners[:1]
            elif n and row[n - 1].figure and not row[n - 1].figure.unit:
                # A unit after a net and a gross price is that of both.
                owners = (
                    [e for m, e in enumerate(row[:n]) if is_price(e.text) and not is_headed[m]][-2:]
                    if is_price(row[n - 1].text)
                    else []
                )
                owners.append(row[n - 1])
            for owner in owners:
                if owner.figure and not owner.figure.unit:
                    owner.figure = replace(owner.figure, unit=unit)
                    if owner is not row[n - 1] and any(is_unit(e.text) for e in row[n + 1 :]):
                        break
            entry.text = entry.folded = ""


def _complete_units(row: tuple[Entry, ...], per: str) -> None:
    """ "je kW und Jahr" in a cell of its own completes the "€" of its row's prices."""
    for entry in row:
        unit = entry.figure.unit if entry.figure else None
        if entry.figure and unit == Unit(ONE):
            entry.figure = replace(entry.figure, unit=units_in(f"€ {per}")[0])


def _name_nameless(heads: list[list[str]], entries: list[list[Entry]]) -> None:
    """A lone "brutto" or "bis" stands under the heading of the "netto" or "von" on its left."""
    for n in range(1, len(heads)):
        own, left = fold(" ".join(heads[n])), fold(" ".join(heads[n - 1]))
        for first, second in (("vat.net", "vat.gross"), ("column.lower", "column.upper")):
            pair = says(second, own) and says(first, left) and not says(second, left)
            if pair and is_nameless(own) and any(entry.figure for entry in entries[n - 1]):
                shared = [head for head in heads[n - 1] if not says(first, fold(head))]
                heads[n] = [*(head for head in shared if head not in heads[n]), *heads[n]]


def _move_corner(heads: list[list[str]], entries: list[list[Entry]]) -> None:
    """ "Arbeitspreis in ct/kWh" over the bounds speaks of the bare "netto" and "brutto"."""
    units = [units_in(fold(" ".join(own))) for own in heads]
    is_bounds = any(says("unit.measure", e.folded) and not is_price(e.text) for e in entries[0])
    if is_bounds and units[0] and units[0][0].kind == "price" and not any(units[1:]):
        heads[:] = [[], *(heads[0] + own for own in heads[1:])]


def _words(row: Row) -> str:
    return " ".join(cell.text for cell in filled_cells(row))


def _join_bound_words(columns: list[list[Entry]]) -> None:
    """ "Für die nächsten" in a cell of its own changes what the figure beside it means."""
    for row in zip(*columns, strict=True):
        for n, (words, bound) in enumerate(pairwise(row)):
            if (
                bound.figure
                and not is_price(bound.text)
                and pattern("bound.phrase").fullmatch(words.folded)
            ):
                taken = [words, bound, *(e for e in row[n + 2 : n + 3] if is_unit(e.text))]
                text = " ".join(entry.text for entry in taken)
                for entry in taken:
                    entry.text = entry.folded = ""
                bound.text, bound.folded, bound.figure = text, fold(text), None
