"""Writes tables as an XLSX workbook with real numbers and dates, in which text stays text."""

import io
import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from typing import Any

import xlsxwriter

from preisblatt.errors import ExportError
from preisblatt.notation.formats import Shown
from preisblatt.writing.table import MAX_CHARACTERS, MAX_COLUMNS, MAX_ROWS, Table

# Excel keeps so many digits of a number, and shows one with an exponent from so many on.
MAX_DIGITS, EXPONENT_DIGITS = 15, 12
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

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WRAPPED = {"text_wrap": True, "valign": "top"}
_HEADER = {"bold": True, "bg_color": "#DDE5EE", **_WRAPPED}


def workbook_bytes(tables: Sequence[Table], *, wrap: bool = True) -> bytes:
    """One worksheet for each table, with a frozen header and filters.

    Text is cut at `MAX_CHARACTERS`. Without `wrap`, every row stays one line high.
    """
    for table in tables:
        if len(table.rows) >= MAX_ROWS or len(table.columns) > MAX_COLUMNS:
            size = f"{len(table.rows)} rows of {len(table.columns)} columns"
            raise ExportError(f"{size} do not fit on a worksheet; write CSV")
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"constant_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"author": "preisblatt", "created": NO_TIME})
        for table in tables:
            _Worksheet(book, table.name, wrap).fill(table)
    return data.getvalue()


class _Worksheet:
    """Writes each value by its type, so that the library guesses no formula, link or number."""

    def __init__(self, book: Any, name: str, wrap: bool) -> None:
        self._sheet = book.add_worksheet(name)
        self._format = cache(lambda form: book.add_format({"num_format": form}))
        self._decimals = cache(lambda count: self._format(f"#,##0.{'0' * count}".rstrip(".")))
        self._header = book.add_format(_HEADER)
        self._quoted = book.add_format({"quote_prefix": True})
        self._long = book.add_format(_WRAPPED) if wrap else None

    def fill(self, table: Table) -> None:
        sheet = self._sheet
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
        sheet.set_row(0, HEADER_HEIGHT_POINTS)
        for index, column in enumerate(table.columns):
            sheet.set_column(index, index, _width(table, index))
            self._text(0, index, column.heading, self._header)
        for number, row in enumerate(table.rows, 1):
            for index, value in enumerate(row):
                if value is not None:
                    self._write(number, index, value)

    def _write(self, row: int, column: int, value: object) -> None:
        sheet = self._sheet
        if isinstance(value, str):
            self._text(row, column, value)
        elif isinstance(value, Decimal):
            decimals = min(-int(value.as_tuple().exponent), MAX_SHOWN_DECIMALS)
            sheet.write_number(row, column, value, self._decimals(decimals))
        elif isinstance(value, Shown):
            sheet.write_number(row, column, value.value, self._format(value.number_format))
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, float) or (isinstance(value, int) and abs(value) < 10**MAX_DIGITS):
            is_long = isinstance(value, int) and abs(value) >= 10 ** (EXPONENT_DIGITS - 1)
            sheet.write_number(row, column, value, self._format("0") if is_long else None)
        elif isinstance(value, date | time | timedelta):
            sheet.write_datetime(row, column, value, self._format(_time_format(value)))
        else:
            self._text(row, column, str(value))

    def _text(self, row: int, column: int, text: str, style: Any = None) -> None:
        if not text.isprintable():
            text = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)
        if text.startswith(("=", "+", "-", "@")):
            style = style or self._quoted  # So it stays text when someone edits the cell.
        elif len(text) > MAX_WIDTH:
            style = style or self._long
        text = text[:MAX_CHARACTERS]
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy this into the file as XML. It escapes the parts of a rich text.
            self._sheet.write_rich_string(row, column, "<", "r", text[2:], *filter(None, [style]))
        elif text:
            self._sheet.write_string(row, column, text, style)


def _width(table: Table, index: int) -> int:
    column = table.columns[index]
    cells = (row[index] for row in table.rows[:SAMPLED_ROWS])
    texts = [column.name, f"({column.unit})", *(str(cell) for cell in cells if cell is not None)]
    return min(max(*map(len, texts), MIN_WIDTH) + PADDING, MAX_WIDTH)


def _time_format(value: date | time | timedelta) -> str:
    if not isinstance(value, date):
        return "[h]:mm:ss"
    has_time = isinstance(value, datetime) and value.time() != time.min
    return "DD.MM.YYYY HH:MM" if has_time else "DD.MM.YYYY"
