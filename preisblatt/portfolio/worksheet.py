"""One worksheet's cells, with their number formats, and its hidden and merged rows.

openpyxl's streaming interface hides rows' visibility and needs a second pass for formulas, so this
module uses the parser beneath it. `pyproject.toml` pins openpyxl's minor version for that.
"""

from datetime import date
from functools import cache
from typing import Any, NamedTuple

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import column_index_from_string, get_column_letter
from openpyxl.worksheet._reader import FORMULA_TAG, INLINE_STRING, WorkSheetParser

from preisblatt.notation.formats import Shown
from preisblatt.portfolio.points import HIDDEN, is_blank
from preisblatt.writing.table import MAX_ROWS

_PLAIN_FORMATS = ("General", "@")
_TEXT_TAG = INLINE_STRING.removesuffix("is") + "t"


class Worksheet(NamedTuple):
    """Rows from the first on, without the empty cells at their ends."""

    rows: list[list[object]]
    remarks: dict[int, list[str]]
    epoch: date


class _Parser(WorkSheetParser):
    """Gives each formula's stored result."""

    def parse_cell(self, element: Any) -> Any:
        # openpyxl is several times slower on a plain inline text than on any other cell.
        if len(element) == 1 and _is_plain_text(element[0]) and (place := element.get("r")):
            self.col_counter = column_index_from_string(place.rstrip("0123456789"))
            return {"column": self.col_counter, "value": element[0][0].text}
        cell: dict[str, Any] = dict(super().parse_cell(element))
        if cell["value"] is None and cell["data_type"] == "n":
            # A formula without a result stays as text, so that it cannot pass for an empty cell.
            formula = element.find(FORMULA_TAG)
            cell["value"] = None if formula is None else f"={formula.text or '{formula}'}"
        return cell


def _is_plain_text(inner: Any) -> bool:
    return len(inner) == 1 and inner.tag == INLINE_STRING and inner[0].tag == _TEXT_TAG


def read_worksheet(sheet: Any) -> Worksheet:
    """All cells of a worksheet that was opened read-only, whatever size it claims to have."""
    book = sheet.parent

    @cache
    def number_format(style: int) -> str | None:
        found = ReadOnlyCell(sheet, 1, 1, None, style_id=style).number_format
        return None if found in _PLAIN_FORMATS else found

    rows: list[list[object]] = []
    with sheet._get_source() as source:
        parser: Any = _Parser(
            source,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for number, cells in parser.parse():
            if not 0 < number <= MAX_ROWS:
                raise ValueError(f"row {number}")
            rows += [[] for _ in range(number - len(rows))]
            row = rows[number - 1]
            for cell in cells:
                if is_blank(value := cell["value"]):
                    continue
                if type(value) in (int, float) and (form := number_format(cell["style_id"] or 0)):
                    value = Shown(value, form)
                row += [None] * (cell["column"] - len(row))
                row[cell["column"] - 1] = value
    return Worksheet(rows, _remarks(parser, len(rows)), book.epoch.date())


def _remarks(parser: Any, count: int) -> dict[int, list[str]]:
    remarks = {
        int(number) - 1: [HIDDEN]
        for number, traits in parser.row_dimensions.items()
        if traits.get("hidden") in ("1", "true") or traits.get("ht") == "0"
    }
    for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
        column = get_column_letter(merged.min_col)
        remark = f"Its cell in column {column} is merged with the one above, and counts as empty."
        for index in range(merged.min_row, min(merged.max_row, count)):
            remarks.setdefault(index, []).append(remark)
    return remarks
