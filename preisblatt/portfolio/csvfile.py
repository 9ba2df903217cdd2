"""Reads delivery points from CSV as people save it."""

import codecs
import csv
import io
from collections.abc import Iterator
from itertools import islice

from preisblatt.errors import PortfolioError
from preisblatt.notation.decoding import decode
from preisblatt.portfolio.points import (
    MAX_ROWS_ABOVE_HEADER,
    Points,
    filled,
    header_index,
    no_header,
    split_header,
    squared,
    text_in,
)
from preisblatt.writing.delimited import GERMAN, INTERNATIONAL, Dialect

# In the order in which they win a tie. A lone column has none, and must not split at "2,5".
DELIMITERS = (";", "\t", ",", "|")


def read_csv(data: bytes) -> Points:
    """The rows under the header, without the empty ones."""
    try:
        text = decode(data)
    except ValueError as error:
        raise PortfolioError(f"it is no CSV or XLSX file: {error}") from None
    if not text.strip():
        raise PortfolioError("the file is empty")
    delimiter, at = _find_header(text)
    lines = list(_rows(text, delimiter, lenient=at))
    header, rows = split_header(lines[at:])
    points = squared(header, rows)
    points.title = text_in(lines[:at])
    # One column shows no delimiter, and so no style.
    points.dialect = _dialect(data, delimiter) if len(header) > 1 else None
    for index, row in enumerate(rows):
        # An unquoted "2500,5" moves every later cell on, even if only an empty one falls off.
        if len(row) > len(header) and (delimiter == "," or filled(row[len(header) :])):
            points.faults[index] = (
                f"the row has {len(row)} cells and the header {len(header)}; "
                f"put quotes around a cell that holds {delimiter!r}"
            )
    return points


def _find_header(text: str) -> tuple[str, int]:
    """The delimiter that parts the header into the most headings, and the header's row."""
    found = []
    for delimiter in DELIMITERS:
        rows = _rows(text, delimiter, lenient=MAX_ROWS_ABOVE_HEADER + 1)
        top = list(islice(rows, MAX_ROWS_ABOVE_HEADER + 1))
        if (at := header_index(top)) is not None:
            found.append((filled(top[at]), delimiter, at))
    if not found:
        raise PortfolioError(no_header(text))
    return max(found, key=lambda candidate: candidate[0])[1:]


def _rows(text: str, delimiter: str, *, lenient: int) -> Iterator[list[str]]:
    """After the first `lenient` rows a stray quote is an error: it would swallow later rows."""
    lines = io.StringIO(text)
    done = 0
    for strict, count in ((False, lenient), (True, None)):
        reader = csv.reader(lines, delimiter=delimiter, strict=strict, skipinitialspace=True)
        before = done
        try:
            for row in islice(reader, count):
                done = before + reader.line_num
                yield row
        except csv.Error as error:
            raise PortfolioError(f"line {done + 1}: a quote is out of place ({error})") from None


def _dialect(data: bytes, delimiter: str) -> Dialect:
    if delimiter == GERMAN.delimiter:
        return GERMAN
    encoding = GERMAN.encoding if data.startswith(codecs.BOM_UTF8) else INTERNATIONAL.encoding
    return INTERNATIONAL._replace(delimiter=delimiter, encoding=encoding)
