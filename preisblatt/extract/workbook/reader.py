"""Reads each visible worksheet into rows of the cells that can be seen."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import openpyxl
from openpyxl.utils import column_index_from_string, get_column_letter

from preisblatt.extract.cleaning import clean, clean_cell, starts_with_mark
from preisblatt.extract.document import Cell, Document, Doubt, Paragraph
from preisblatt.extract.grids import require_table_size
from preisblatt.extract.limits import MAX_UNPACKED_WORKBOOK_BYTES, UnreadableError, require_size
from preisblatt.extract.locks import LIBRARIES
from preisblatt.extract.workbook.blocks import Row, blocks_of
from preisblatt.extract.workbook.cells import Looks
from preisblatt.extract.workbook.conditions import overlays
from preisblatt.extract.workbook.drawings import Drawing, drawings_of
from preisblatt.tariff import Place
from preisblatt.vocabulary.figures import is_price

# In points, and in digits: a lower row and a narrower column show nothing.
MIN_ROW_HEIGHT, MIN_COLUMN_WIDTH = 4.5, 1.0
# For one worksheet.
MAX_DOUBTS = 5


def read_workbook(data: bytes, *, logos: bool = False) -> Document:
    """The blocks of all visible worksheets."""
    document = Document([], "xlsx", ["openpyxl"])
    with _naming_damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        require_size(size, MAX_UNPACKED_WORKBOOK_BYTES, "an unpacked workbook")
        shown = openpyxl.load_workbook(io.BytesIO(data), data_only=True, rich_text=True)
        written = openpyxl.load_workbook(io.BytesIO(data))
        sheets = [sheet for sheet in shown.worksheets if sheet.sheet_state == "visible"]
        drawings = [list(drawings_of(sheet, archive)) for sheet in sheets]
    for sheet, drawn in zip(sheets, drawings, strict=True):
        _Worksheet(sheet, written[sheet.title], document).read(drawn, logos=logos)
    return document


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        with LIBRARIES, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (UnreadableError, MemoryError):
        raise
    except Exception as error:  # openpyxl reports a damaged file with errors of any type
        raise UnreadableError(f"the workbook is damaged ({type(error).__name__})") from None


class _Worksheet:
    def __init__(self, sheet: Any, formulas: Any, document: Document) -> None:
        self.sheet, self.formulas, self.document = sheet, formulas, document
        self.looks, self.fonts = Looks(sheet.parent), dict[Cell, Any]()
        used = [at for at, cell in formulas._cells.items() if cell.value is not None]
        self.height = max((row for row, _ in used), default=0)
        self.width = max((column for _, column in used), default=0)
        require_table_size(self.height, self.width)
        self.folded_rows = {
            number
            for number, row in sheet.row_dimensions.items()
            if row.hidden or (row.ht is not None and row.ht < MIN_ROW_HEIGHT)
        }
        self.grouped_rows = {n for n in self.folded_rows if sheet.row_dimensions[n].outlineLevel}
        self.folded_columns = {
            n
            for letter, column in sheet.column_dimensions.items()
            if column.hidden or column.width < MIN_COLUMN_WIDTH
            for n in range(column_index_from_string(letter), min(column.max or 0, self.width) + 1)
        }

    def read(self, drawings: list[Drawing], *, logos: bool) -> None:
        """Add the worksheet's blocks. What is drawn on it stands between its rows."""
        self.document.blocks += self._furniture()
        rows, start = self._rows(), 0
        for drawing in sorted(drawings, key=lambda drawing: drawing.rows.start):
            if (content := self._content(drawing, rows, logos=logos)).blocks:
                end = min(drawing.rows.start - self._is_free(rows, drawing), len(rows))
                self._add(rows, range(start, end))
                start = max(start, end)
            self.document.include(content)
        self._add(rows, range(start, len(rows)))

    def _is_free(self, rows: list[Row], drawing: Drawing) -> bool:
        return not any(c.text for row in rows[drawing.rows.start - 1 :][:1] for c in row)

    def _add(self, rows: list[Row], part: range) -> None:
        shown = [
            [cell for n, cell in enumerate(rows[row], 1) if n not in self.folded_columns]
            for row in part
            if row + 1 not in self.folded_rows
        ]
        self.document.blocks += blocks_of(shown, self.fonts)

    def _place(self, row: int, column: int) -> Place:
        return Place(cell=f"{self.sheet.title}!{get_column_letter(min(column, 16384))}{row}")

    def _doubt(self, what: str, place: Place) -> None:
        self.document.doubts.append(Doubt(f"{place} {what}", place))

    def _furniture(self) -> Iterator[Paragraph]:
        for band in (self.sheet.oddHeader, self.sheet.oddFooter):
            for part in (band.left, band.center, band.right):
                if text := clean(re.sub("&(&?)[A-Z]?", r"\1", part.text or "")):
                    yield Paragraph([Cell(text, self._place(1, 1))], "furniture")

    def _rows(self) -> list[Row]:
        rows = [[Cell("") for _ in range(self.width)] for _ in range(self.height)]
        areas = {(a.min_row, a.min_col): a for a in self.sheet.merged_cells.ranges}
        doubts = len(self.document.doubts)
        for (row, column), written in self.formulas._cells.items():
            if written.value is not None:
                area = areas.get((row, column))
                down = range(row, min(area.max_row if area else row, self.height) + 1)
                across = range(column, min(area.max_col if area else column, self.width) + 1)
                folded = self.folded_rows.issuperset(down) or self.folded_columns.issuperset(across)
                cell = self._cell(self.sheet.cell(row, column), written, is_folded=folded)
                for n in down:
                    rows[n - 1][column - 1 : across.stop - 1] = [cell] * len(across)
        del self.document.doubts[doubts + MAX_DOUBTS :]
        return rows

    def _cell(self, item: Any, written: Any, *, is_folded: bool) -> Cell:
        place = self._place(item.row, item.column)
        if item.value is None:
            if written.data_type == "f" and item.data_type == "n" and not is_folded:
                self._doubt("has a formula without a result; save the workbook in Excel", place)
            return Cell("")
        rules = list(overlays(item))
        parts = list(self.looks.parts(item, next((style for style, holds in rules if holds), None)))
        raw = "".join(text for text, is_seen in parts if is_seen and not is_folded)
        self.document.hidden += [Cell(t, place) for t, seen in parts if is_folded or not seen]
        if is_folded and item.row in self.grouped_rows and any(is_price(t) for t, _ in parts):
            self._doubt("has a price in a group of rows that is folded shut", place)
        elif raw and item.data_type == "e":
            self._doubt(f"shows the error {raw}", place)
        elif raw and any(h is None and list(self.looks.parts(item, s)) != parts for s, h in rules):
            self._doubt("has a conditional format that may hide or change it", place)
        cell = clean_cell(raw, place)
        self.fonts[cell] = None if starts_with_mark(raw) and not item.font.b else item.font
        return cell

    def _content(self, drawing: Drawing, rows: list[Row], *, logos: bool) -> Document:
        place = self._place(drawing.rows.start, drawing.columns.start)
        under = (
            cell
            for row in rows[drawing.rows.start - 1 : drawing.rows.stop - 1]
            for cell in row[drawing.columns.start - 1 : drawing.columns.stop - 1]
        )
        if covered := next((c for c in under if drawing.is_opaque and is_price(c.text)), None):
            self._doubt("lies under a shape or a picture", covered.place or place)
        if drawing.picture:
            from preisblatt.extract.pictures import pasted_picture

            return pasted_picture(drawing.picture, place, logos=logos)
        cells = [clean_cell(line, place.model_copy()) for line in drawing.lines]
        return Document([Paragraph([cell]) for cell in cells if cell.text], "xlsx")
