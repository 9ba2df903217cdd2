"""Writes tables as an XLSX workbook with real numbers and dates, in which text stays text."""

import io
import re
import zipfile
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from preisblatt.errors import ExportError
from preisblatt.writing.table import Table

# Excel's own limit, with the header.
MAX_ROWS = 1_048_576
# Column widths in characters. A longer text wraps.
MIN_WIDTH, MAX_WIDTH = 8, 70
# Room for a filter button beside a heading, or for thousands separators.
PADDING = 4
# So many rows tell how wide a column must be.
SAMPLED_ROWS = 1000
# Excel keeps 15 digits, so more decimals than this would only show noise.
MAX_SHOWN_DECIMALS = 10
HEADER_HEIGHT_POINTS = 32
# The ZIP format's first day. With no clock in the file, the same tables give the same bytes.
NO_TIME = datetime(1980, 1, 1)

_WRAPPED = Alignment(wrap_text=True, vertical="top")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def workbook_bytes(tables: Sequence[Table]) -> bytes:
    """One worksheet for each table, with a frozen header and filters."""
    for table in tables:
        if len(table.rows) >= MAX_ROWS:
            raise ExportError(f"{len(table.rows)} rows do not fit on a worksheet; write CSV")
    workbook = Workbook(write_only=True)
    workbook.properties.creator = "preisblatt"
    workbook.properties.created = workbook.properties.modified = NO_TIME
    for table in tables:
        _fill(workbook.create_sheet(table.name), table)
    draft = io.BytesIO()
    ExcelWriter(workbook, zipfile.ZipFile(draft, "w")).save()
    return _without_clock(draft)


def _fill(sheet: Any, table: Table) -> None:
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table.rows) + 1}"
    sheet.row_dimensions[1].height = HEADER_HEIGHT_POINTS
    for index in range(len(table.columns)):
        sheet.column_dimensions[get_column_letter(index + 1)].width = _width(table, index)
    sheet.append([_heading(sheet, column.heading) for column in table.columns])
    for row in table.rows:
        sheet.append([_cell(sheet, value) for value in row])


def _width(table: Table, index: int) -> int:
    column = table.columns[index]
    cells = (row[index] for row in table.rows[:SAMPLED_ROWS])
    texts = [column.name, f"({column.unit})", *(str(cell) for cell in cells if cell is not None)]
    return min(max(*map(len, texts), MIN_WIDTH) + PADDING, MAX_WIDTH)


def _heading(sheet: Any, text: str) -> Cell:
    cell = _text(sheet, text)
    cell.font = Font(name="Calibri", size=11, bold=True)
    cell.fill = PatternFill("solid", fgColor="DDE5EE")
    cell.alignment = _WRAPPED
    return cell


def _cell(sheet: Any, value: object) -> object:
    if value is None or value == "":
        return None
    if isinstance(value, int | float | time | timedelta):
        return value
    if isinstance(value, Decimal):
        decimals = min(-int(value.as_tuple().exponent), MAX_SHOWN_DECIMALS)
        return _formatted(sheet, value, f"#,##0.{'0' * decimals}".rstrip("."))
    if isinstance(value, datetime) and value.time() != time.min:
        return _formatted(sheet, value, "DD.MM.YYYY HH:MM")
    if isinstance(value, date):
        return _formatted(sheet, value, "DD.MM.YYYY")
    return _text(sheet, str(value))


def _formatted(sheet: Any, value: Any, number_format: str) -> Cell:
    cell = WriteOnlyCell(sheet, value)
    cell.number_format = number_format
    return cell


def _text(sheet: Any, text: str) -> Cell:
    """openpyxl takes `=…` for a formula and `#N/A` for an error unless it is told otherwise."""
    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text))
    cell.data_type = "s"
    if len(text) > MAX_WIDTH:
        cell.alignment = _WRAPPED
    if text.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # So it stays text when someone edits the cell.
    return cell


def _without_clock(draft: io.BytesIO) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return packed.getvalue()
