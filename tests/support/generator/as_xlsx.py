"""A sheet as a workbook, mostly with its figures as numbers under a display format."""

import io
import re

from openpyxl import Workbook
from openpyxl.styles import Font

from tests.support.generator.blocks import Footnote, Heading, Table

FIGURE = re.compile(r"(\d{1,3}(?:\.\d{3})*)(?:,(\d+))?( (?:€|EUR|kWh|kW|ct/kWh|€/a|€/Jahr))?")
MARK = "¹"
SIZE = 11


def as_xlsx(rng, content):
    book = Workbook()
    sheet, row, left = book.active, 1, rng.randint(1, 2)
    numeric, sheet_per_section = rng.random() < 0.8, rng.random() < 0.3
    sizes = rng.choice(({}, {1: 16, 2: 13, 3: 12}))
    for block in content.in_sequence():
        if isinstance(block, Table):
            _write_table(sheet, block, row, left, numeric)
            row += len(block.rows) + 1
            continue
        if isinstance(block, Heading) and block.level == 2:
            row += 1
            if sheet_per_section:
                sheet, row = book.create_sheet(f"Blatt {len(book.worksheets)}"), 1
        text = f"{MARK} {block.text}" if isinstance(block, Footnote) else block.text
        cell = sheet.cell(row, left, text)
        if isinstance(block, Heading):
            cell.font = Font(bold=True, size=sizes.get(block.level, SIZE))
        row += 1
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _write_table(sheet, table, top, left, numeric):
    for x, y, cell in table.cells():
        target = sheet.cell(top + y, left + x, cell.text + MARK * cell.marked or None)
        if y < table.header_rows:
            target.font = Font(bold=True, size=SIZE)
        if numeric and not cell.marked and (figure := FIGURE.fullmatch(cell.text)):
            target.value, target.number_format = _number(*figure.groups(""))
        if (cell.across, cell.down) != (1, 1):
            sheet.merge_cells(
                None, top + y, left + x, top + y + cell.down - 1, left + x + cell.across - 1
            )


def _number(whole, decimals, unit):
    value = float(f"{whole.replace('.', '')}.{decimals or 0}")
    shown = "#,##0" + ("." + "0" * len(decimals) if decimals else "")
    return value, shown + (f'"{unit}"' if unit else "")
