"""Writes a table as CSV in which text stays text."""

import csv
import io
import re
from datetime import date, datetime, time
from decimal import Decimal
from typing import NamedTuple

from preisblatt.tariff import plain
from preisblatt.writing.table import Table

# What makes a spreadsheet take a cell for a formula. A plain signed number is harmless.
_FORMULA = re.compile(r"[\t\r]|\s*(?![+-][\d.,]*\Z)[=+\-@＝＋－＠]")


class Dialect(NamedTuple):
    """How a CSV file is written."""

    delimiter: str
    decimal: str
    encoding: str
    date_format: str


# Excel needs the byte-order mark to know UTF-8.
GERMAN = Dialect(";", ",", "utf-8-sig", "%d.%m.%Y")
INTERNATIONAL = Dialect(",", ".", "utf-8", "%Y-%m-%d")


def csv_bytes(table: Table, dialect: Dialect) -> bytes:
    """The table under a line of its column names."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=dialect.delimiter)
    writer.writerow(_spelled(column.name, dialect) for column in table.columns)
    writer.writerows([_spelled(cell, dialect) for cell in row] for row in table.rows)
    return text.getvalue().encode(dialect.encoding, "backslashreplace")


def _spelled(cell: object, dialect: Dialect) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if _FORMULA.match(cell) else cell
    if isinstance(cell, Decimal):
        return plain(cell).replace(".", dialect.decimal)
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return _spelled(Decimal(str(cell)), dialect)
    if isinstance(cell, date):
        has_time = isinstance(cell, datetime) and cell.time() != time.min
        return cell.strftime(dialect.date_format + (" %H:%M:%S" if has_time else ""))
    return _spelled(str(cell), dialect)
