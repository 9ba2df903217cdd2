"""What each cell of a worksheet shows, under its format, its font and its fill."""

import colorsys
import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from openpyxl.cell.rich_text import CellRichText
from openpyxl.styles.colors import COLOR_INDEX
from openpyxl.utils.escape import unescape

from preisblatt.extract.cleaning import superscript
from preisblatt.extract.colours import BLACK, WHITE, Rgb, can_be_told_apart
from preisblatt.extract.workbook.formats import shown_number, shown_text

# In points.
MIN_TYPE_SIZE = 3
_THEME_COLOUR = re.compile(
    rb'<a:(dk\d|lt\d|accent\d)>.{0,80}?(?:lastClr|srgbClr val)="(\w{6})"', re.S
)
_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)))
_HEX = re.compile(r"(?:[0-9A-Fa-f]{2}){3,4}")


class Looks:
    """Resolves the colours of one workbook."""

    def __init__(self, workbook: Any) -> None:
        theme = workbook.loaded_theme or b""
        found = {name.decode(): code.decode() for name, code in _THEME_COLOUR.findall(theme)}
        self._theme = [({"lt1": "FFFFFF", "dk1": "000000"} | found).get(n) for n in _THEME_ORDER]
        self._palette = [*list(workbook._colors or COLOR_INDEX)[:64], "000000", "FFFFFF"]

    def parts(self, cell: Any, overlay: Any = None) -> Iterator[tuple[str, bool]]:
        """A cell's text in parts, each with whether it is seen. `overlay` is a rule's style."""
        ground, forced = self._ground(cell, overlay), getattr(overlay, "font", None)
        number_format = getattr(getattr(overlay, "numFmt", None), "formatCode", cell.number_format)
        runs = cell.value if isinstance(cell.value, CellRichText) else [cell.value]
        for run in runs:
            font = getattr(run, "font", cell.font)
            text, is_white = _formatted(run, number_format or "General", len(runs))
            if not text:
                yield _formatted(run, "General", 1)[0], False
                continue
            ink = self._rgb(getattr(forced, "color", None)) or self._rgb(font.color) or BLACK
            is_struck = font.strike or getattr(forced, "strike", False)
            is_seen = ground is None or can_be_told_apart(WHITE if is_white else ink, ground)
            is_seen = is_seen and not is_struck and (font.sz or MIN_TYPE_SIZE) >= MIN_TYPE_SIZE
            is_raised = len(runs) > 1 and font.vertAlign == "superscript"
            yield superscript(text) if is_raised else text, is_seen

    def _ground(self, cell: Any, overlay: Any) -> Rgb | None:
        """None where it is not known: a table's own style may fill the cell."""
        if forced := self._rgb(getattr(getattr(overlay, "fill", None), "bgColor", None)):
            return forced
        if cell.fill.fill_type == "solid":
            return self._rgb(cell.fill.fgColor)
        heads = (
            table.ref.partition(":")[0].lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
            for table in cell.parent.tables.values()
        )
        return None if cell.fill.fill_type or str(cell.row) in heads else WHITE

    def _rgb(self, colour: Any) -> Rgb | None:
        if colour is None:
            return None
        table = {"theme": self._theme, "indexed": self._palette}.get(colour.type)
        code = table[colour.value] if table and 0 <= colour.value < len(table) else colour.value
        if not isinstance(code, str) or not _HEX.fullmatch(code):
            return None
        hue, light, strength = colorsys.rgb_to_hls(*(c / 255 for c in bytes.fromhex(code[-6:])))
        light += colour.tint * (1 - light if colour.tint > 0 else light)
        red, green, blue = (round(255 * c) for c in colorsys.hls_to_rgb(hue, light, strength))
        return red, green, blue


def _formatted(value: object, number_format: str, runs: int) -> tuple[str, bool]:
    if isinstance(value, date):
        return value.strftime("%d.%m.%Y") if number_format.strip(";") else "", False
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
        return shown_number(Decimal(format(value, ".15g")), number_format)
    text = unescape(str(value)).encode("utf-8", "replace").decode()
    return (
        shown_text(text, number_format)
        if runs == 1 or not number_format.strip(";")
        else (text, False)
    )
