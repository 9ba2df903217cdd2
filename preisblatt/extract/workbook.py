"""An XLSX workbook to blocks. Numbers are written as a German Excel shows them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import groupby, pairwise
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils import column_index_from_string

from preisblatt.extract.cleaning import clean, clean_cell, starts_with_mark, superscript
from preisblatt.extract.document import Block, Cell, Document, Doubt, Paragraph, Role
from preisblatt.extract.grids import compact, header_depth, require_table_size
from preisblatt.extract.limits import MAX_UNPACKED_WORKBOOK_BYTES, UnreadableError, require_size
from preisblatt.tariff import Place
from preisblatt.vocabulary.figures import is_figure, is_price, is_unit

Row = list[Cell]
# A lone cell of more characters is a sentence, even between two rows of a table.
MAX_TITLE_LENGTH = 70
MAX_ROWS_BETWEEN = 2
# Excel shows a number without a format with up to this many digits.
GENERAL_DIGITS = 11

_FORMAT_PART = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([#0?][#0?,.]*)|(.)'
)
_GERMAN_SIGNS = str.maketrans(",.", ".,")


def read_workbook(data: bytes) -> Document:
    """The blocks of all visible worksheets."""
    document = Document([], "xlsx", ["openpyxl"])
    shown, written = _open(data, values=True), _open(data, values=False)
    for sheet in (sheet for sheet in shown.worksheets if sheet.sheet_state == "visible"):
        require_table_size(*_used_size(sheet))
        fonts: dict[Cell, Any] = {}
        rows = _rows(sheet, fonts)
        document.blocks += _furniture(sheet)
        document.blocks += [block for part in _sides(rows) for block in _blocks(part, fonts)]
        for (row, column), cell in written[sheet.title]._cells.items():
            result = sheet.cell(row, column)
            if cell.data_type == "f" and result.value is None and result.data_type == "n":
                place = Place(cell=f"{sheet.title}!{cell.coordinate}")
                message = f"the formula in {place} has no stored result; save the workbook in Excel"
                document.doubts.append(Doubt(message, place))
                break
    return document


def _open(data: bytes, *, values: bool) -> Any:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            size = sum(member.file_size for member in archive.infolist())
            require_size(size, MAX_UNPACKED_WORKBOOK_BYTES, "an unpacked workbook")
            warnings.simplefilter("ignore")
            return openpyxl.load_workbook(io.BytesIO(data), data_only=values, rich_text=values)
    except UnreadableError:
        raise
    except Exception as error:  # openpyxl reports a damaged file with errors of any type
        raise UnreadableError(f"the workbook is damaged ({type(error).__name__})") from None


def _used_size(sheet: Any) -> tuple[int, int]:
    used = [at for at, cell in sheet._cells.items() if cell.value is not None]
    return max((row for row, _ in used), default=0), max((column for _, column in used), default=0)


def _furniture(sheet: Any) -> Iterator[Paragraph]:
    place = Place(cell=f"{sheet.title}!A1")
    for band in (sheet.oddHeader, sheet.oddFooter):
        for part in (band.left, band.center, band.right):
            if text := clean(re.sub("&(&?)[A-Z]?", r"\1", part.text or "")):
                yield Paragraph([Cell(text, place)], "furniture")


def _rows(sheet: Any, fonts: dict[Cell, Any]) -> list[Row]:
    height, width = _used_size(sheet)
    rows = [[Cell("") for _ in range(width)] for _ in range(height)]
    for (row, column), item in sheet._cells.items():
        if item.value is not None:
            raw = _shown(item)
            cell = clean_cell(raw, Place(cell=f"{sheet.title}!{item.coordinate}"))
            rows[row - 1][column - 1] = cell
            fonts[cell] = None if starts_with_mark(raw) and not item.font.b else item.font
    for area in (
        a for a in sheet.merged_cells.ranges if a.min_row <= height and a.min_col <= width
    ):
        for cells in rows[area.min_row - 1 : area.max_row]:
            for column in range(area.min_col - 1, min(area.max_col, width)):
                cells[column] = rows[area.min_row - 1][area.min_col - 1]
    hidden = {
        n
        for letter, column in sheet.column_dimensions.items()
        if column.hidden
        for n in range(column_index_from_string(letter) - 1, min(column.max or width, width))
    }
    return [
        [cell for n, cell in enumerate(row) if n not in hidden]
        for number, row in enumerate(rows, 1)
        if not sheet.row_dimensions[number].hidden
    ]


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, CellRichText):
        raised = (
            superscript(str(p))
            if getattr(getattr(p, "font", 0), "vertAlign", "") == "superscript"
            else str(p)
            for p in value
        )
        return "".join(raised)
    if isinstance(value, date):
        return value.strftime("%d.%m.%Y")
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
        return _formatted(Decimal(repr(value)), cell.number_format or "General")
    return str(value)


def _formatted(value: Decimal, number_format: str) -> str:
    general = format(Context(prec=GENERAL_DIGITS).normalize(value), "f").translate(_GERMAN_SIGNS)
    text, digits_written = "", False
    for part in _FORMAT_PART.finditer(number_format.split(";")[0].replace("General", "@")):
        if part[4] and not digits_written:
            decimals = part[4].partition(".")[2]
            scaled = value * 100 if "%" in number_format.split('"')[0] else value
            rounded = scaled.quantize(Decimal(1).scaleb(-min(len(decimals), 10)), ROUND_HALF_UP)
            text += format(rounded, ",f" if "," in part[4] else "f").translate(_GERMAN_SIGNS)
            digits_written = True
        else:
            text += general if part[5] == "@" else part[1] or part[2] or part[3] or part[5] or ""
    return text if any(character.isdigit() for character in text) else general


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
