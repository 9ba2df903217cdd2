"""Writes a priced table as XLSX, in the look of the exports, but fast enough for a portfolio."""

import io
import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from typing import Any

import xlsxwriter

from preisblatt.errors import ExportError
from preisblatt.notation.formats import Shown
from preisblatt.portfolio.points import MAX_CHARACTERS
from preisblatt.writing import workbook as look
from preisblatt.writing.table import Table

# Excel's own limits.
MAX_DIGITS, MAX_COLUMNS = 15, 16_384
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_HEADER = {"bold": True, "bg_color": "#DDE5EE", "text_wrap": True, "valign": "top"}


def xlsx_bytes(table: Table) -> bytes:
    """One worksheet with a frozen header and filters. Text is cut at `MAX_CHARACTERS`."""
    if len(table.rows) >= look.MAX_ROWS or len(table.columns) > MAX_COLUMNS:
        size = f"{len(table.rows)} rows of {len(table.columns)} columns"
        raise ExportError(f"{size} do not fit on a worksheet; write CSV")
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"constant_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"author": "preisblatt", "created": look.NO_TIME})
        sheet = book.add_worksheet(table.name)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
        sheet.set_row(0, look.HEADER_HEIGHT_POINTS)
        cells, header = _Cells(book, sheet), book.add_format(_HEADER)
        for index, column in enumerate(table.columns):
            sample = [column.name, *(row[index] for row in table.rows[: look.SAMPLED_ROWS])]
            widest = max(look.MIN_WIDTH, *(len(str(cell)) for cell in sample))
            sheet.set_column(index, index, min(widest + look.PADDING, look.MAX_WIDTH))
            cells.text(0, index, column.name, header)
        for number, row in enumerate(table.rows, 1):
            for index, value in enumerate(row):
                if value is not None:
                    cells.write(number, index, value)
    return data.getvalue()


class _Cells:
    """Writes each value by its type, so that the library guesses no formula, link or number."""

    def __init__(self, book: Any, sheet: Any) -> None:
        self._sheet = sheet
        self._format = cache(lambda form: book.add_format({"num_format": form}))
        self._decimals = cache(lambda count: self._format(f"#,##0.{'0' * count}".rstrip(".")))
        self._quoted = book.add_format({"quote_prefix": True})

    def write(self, row: int, column: int, value: object) -> None:
        sheet = self._sheet
        if isinstance(value, str):
            self.text(row, column, value)
        elif isinstance(value, Decimal):
            decimals = min(-int(value.as_tuple().exponent), look.MAX_SHOWN_DECIMALS)
            sheet.write_number(row, column, value, self._decimals(decimals))
        elif isinstance(value, Shown):
            sheet.write_number(row, column, value.value, self._format(value.number_format))
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, float) or (isinstance(value, int) and abs(value) < 10**MAX_DIGITS):
            sheet.write_number(row, column, value)
        elif isinstance(value, date | time | timedelta):
            sheet.write_datetime(row, column, value, self._format(_time_format(value)))
        else:
            self.text(row, column, str(value))

    def text(self, row: int, column: int, text: str, style: Any = None) -> None:
        if not text.isprintable():
            text = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)
        if text.startswith(("=", "+", "-", "@")):
            style = style or self._quoted  # So it stays text when someone edits the cell.
        if text:
            self._sheet.write_string(row, column, text[:MAX_CHARACTERS], style)


def _time_format(value: date | time | timedelta) -> str:
    if not isinstance(value, date):
        return "[h]:mm:ss"
    has_time = isinstance(value, datetime) and value.time() != time.min
    return "DD.MM.YYYY HH:MM" if has_time else "DD.MM.YYYY"
