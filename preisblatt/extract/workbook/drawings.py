"""The pictures, text boxes and filled shapes that lie on a worksheet."""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.packaging.relationship import get_dependents
from openpyxl.xml.functions import fromstring

# In English metric units: the usual width of a column and height of a row.
COLUMN_WIDTH, ROW_HEIGHT = 800_000, 190_500
_EMBED = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}embed"


class Drawing(NamedTuple):
    """Something on a worksheet, with the rows and columns that it mostly covers, from 1."""

    rows: range
    columns: range
    lines: list[str]
    picture: bytes | None
    is_opaque: bool


def drawings_of(sheet: Any, archive: zipfile.ZipFile) -> Iterator[Drawing]:
    """All that is drawn on a worksheet, without its charts."""
    for part in (r.target for r in sheet._rels if r.Type.endswith("/drawing")):
        listing = posixpath.join(
            posixpath.dirname(part), "_rels", f"{posixpath.basename(part)}.rels"
        )
        related = get_dependents(archive, listing) if listing in archive.namelist() else ()
        targets = {relation.id: posixpath.normpath(relation.target) for relation in related}
        for anchor in fromstring(archive.read(part)):
            names = anchor.find(".//{*}cNvPr")
            if names is None or names.get("hidden") in ("1", "true"):
                continue
            blip = anchor.find(".//{*}blip")
            target = targets.get(blip.get(_EMBED)) if blip is not None else None
            paragraphs = anchor.iterfind(".//{*}txBody/{*}p")
            lines = ["".join(t.text or "" for t in p.iterfind(".//{*}t")) for p in paragraphs]
            is_filled = anchor.find(".//{*}sp/{*}spPr/{*}solidFill") is not None
            yield Drawing(
                _stretch(anchor, "row", "cy", ROW_HEIGHT),
                _stretch(anchor, "col", "cx", COLUMN_WIDTH),
                [line for line in lines if line.strip()],
                archive.read(target) if target in archive.namelist() else None,
                is_filled or blip is not None,
            )


def _stretch(anchor: Element, axis: str, extent: str, step: int) -> range:
    def position(end: str) -> float:
        whole, rest = (int(anchor.findtext(f"{{*}}{end}/{{*}}{axis}{x}") or 0) for x in ("", "Off"))
        return whole + min(rest / step, 0.99)

    start, size = position("from"), anchor.find("{*}ext")
    end = position("to") if size is None else start + int(size.get(extent, 0)) / step
    return range(round(start) + 1, max(round(end), round(start) + 1) + 1)
