"""Reads delivery points from an XLSX workbook."""

import io
import warnings
import zipfile
from contextlib import closing

import openpyxl

from preisblatt.errors import PortfolioError
from preisblatt.portfolio.points import (
    MAX_ROWS_ABOVE_HEADER,
    Points,
    header_index,
    no_header,
    split_header,
    squared,
    text_in,
)
from preisblatt.portfolio.worksheet import Worksheet, read_worksheet

# About a full worksheet of points. A small archive can unpack to far more than memory holds.
MAX_UNPACKED_BYTES = 1024**3


def read_xlsx(data: bytes, sheet: str | None) -> Points:
    """The points on the named worksheet, or on the one visible worksheet that has any."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            sheets = _worksheets(data, sheet)
    except PortfolioError:
        raise
    except Exception as error:  # openpyxl reports a damaged file with errors of any type
        raise PortfolioError(f"it is no sound XLSX workbook ({type(error).__name__})") from None
    found = {n: at for n, each in sheets.items() if (at := header_index(each.rows)) is not None}
    if not found:
        tops = [row for each in sheets.values() for row in each.rows[:MAX_ROWS_ABOVE_HEADER]]
        raise PortfolioError(no_header(text_in(tops)))
    if len(found) > 1:
        raise PortfolioError(f"several worksheets hold points; give --sheet: {', '.join(found)}")
    name, at = found.popitem()
    return _points(sheets[name], at)


def _points(sheet: Worksheet, at: int) -> Points:
    header, body = split_header(sheet.rows[at:])
    points = squared(header, body)
    points.title, points.epoch = text_in(sheet.rows[:at]), sheet.epoch
    remarks = {id(sheet.rows[index]): texts for index, texts in sheet.remarks.items()}
    points.remarks = {n: remarks[id(row)] for n, row in enumerate(body) if id(row) in remarks}
    return points


def _worksheets(data: bytes, wanted: str | None) -> dict[str, Worksheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise PortfolioError("the workbook is too large; save it as CSV")
    with closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True)) as workbook:
        if wanted is not None and wanted not in workbook.sheetnames:
            names = ", ".join(workbook.sheetnames)
            raise PortfolioError(f"it has no worksheet {wanted!r}; it has: {names}")
        visible = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
        sheets = visible if wanted is None else [workbook[wanted]]
        return {sheet.title: read_worksheet(sheet) for sheet in sheets}
