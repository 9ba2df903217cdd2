"""Reads delivery points from an XLSX workbook."""

import io
import warnings
import zipfile
from contextlib import closing
from typing import Any

import openpyxl

from preisblatt.errors import PortfolioError
from preisblatt.portfolio.points import (
    NO_HEADER,
    Points,
    header_index,
    is_blank,
    split_header,
    squared,
)

# About a full worksheet of points. A small archive can unpack to far more than memory holds.
MAX_UNPACKED_BYTES = 1024**3

Rows = list[list[object]]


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
    found = {name: at for name, rows in sheets.items() if (at := header_index(rows)) is not None}
    if not found:
        raise PortfolioError(NO_HEADER)
    if len(found) > 1:
        raise PortfolioError(f"several worksheets hold points; give --sheet: {', '.join(found)}")
    name, at = found.popitem()
    return squared(*split_header(sheets[name][at:]))


def _worksheets(data: bytes, wanted: str | None) -> dict[str, Rows]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise PortfolioError("the workbook is too large; save it as CSV")
    with closing(_open(data, results=False)) as workbook:
        if wanted is not None and wanted not in workbook.sheetnames:
            names = ", ".join(workbook.sheetnames)
            raise PortfolioError(f"it has no worksheet {wanted!r}; it has: {names}")
        visible = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
        sheets = visible if wanted is None else [workbook[wanted]]
        return {sheet.title: _cells(data, sheet) for sheet in sheets}


def _open(data: bytes, *, results: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)


def _cells(data: bytes, sheet: Any) -> Rows:
    sheet.reset_dimensions()  # Some programs store a size that would cut rows off.
    rows = [list(row) for row in sheet.iter_rows(values_only=True)]
    if any(_may_be_formula(cell) for row in rows for cell in row):
        with closing(_open(data, results=True)) as workbook:
            _put_results(rows, workbook[sheet.title])
    for row in rows:
        while row and is_blank(row[-1]):
            row.pop()
    return rows


def _may_be_formula(cell: object) -> bool:
    return cell.startswith("=") if isinstance(cell, str) else hasattr(cell, "ref")


def _put_results(rows: Rows, computed: Any) -> None:
    """A formula without a stored result stays as text, so that it cannot pass for an empty cell."""
    computed.reset_dimensions()
    for row, results in zip(rows, computed.iter_rows(), strict=True):
        for column, result in enumerate(results):
            if result.value is not None or result.data_type != "n":
                row[column] = result.value
            elif hasattr(row[column], "ref"):
                row[column] = "={array formula}"
