"""An HTML page to blocks."""

import re
from collections.abc import Iterator
from typing import Any

import lxml.etree
import lxml.html

from preisblatt.extract.cleaning import clean, clean_cell, starts_with_mark, superscript
from preisblatt.extract.document import Block, Cell, Paragraph, Role, Table
from preisblatt.extract.grids import compact, require_table_size
from preisblatt.extract.limits import UnreadableError
from preisblatt.extract.text import read_text
from preisblatt.tariff import Place
from preisblatt.vocabulary.figures import is_price

Element = Any
BODY_SIZE = 10
HEADING_SIZES = {f"h{level}": BODY_SIZE + 7 - level for level in range(1, 7)}
CAPTIONS = {"caption", "summary", "legend", "figcaption"}
UNSEEN = {"script", "style", "template", "noscript", "nav", "svg", "select", "button", "del", "s"}
INLINE = {
    *("a", "abbr", "b", "big", "code", "em", "font", "i", "ins", "label", "mark", "nobr"),
    *("small", "span", "strong", "sub", "sup", "time", "u", "var", "wbr"),
}
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden")
_PAGE_MARGIN = re.compile(r'@(?:top|bottom)-\w{4,6}\s{0,9}\{\s{0,40}content:\s{0,9}"([^"]{1,200})"')
_RAISED = re.compile(r"vertical-align\s*:\s*super")
BREAK = "\u2028"


def read_html(text: str) -> list[Block]:
    """The blocks of a page. Nothing that it links to is fetched."""
    parser = lxml.html.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    try:
        root = lxml.html.document_fromstring(text.encode("utf-8", "replace"), parser=parser)
    except lxml.etree.LxmlError as error:
        raise UnreadableError(f"the HTML cannot be parsed: {error}") from None
    # A logo's alternative text, or a header for print, may alone name the operator.
    logos = [
        Cell(clean(img.get("alt", "")), Place(line=img.sourceline or 1)) for img in root.iter("img")
    ]
    for style in root.iter("style"):
        place = Place(line=style.sourceline or 1)
        logos += [Cell(clean(text), place) for text in _PAGE_MARGIN.findall(style.text or "")]
    return [
        *_blocks(root, "text"),
        *(Paragraph([logo], "furniture") for logo in logos if logo.text),
    ]


def _is_unseen(element: Element) -> bool:
    hidden = element.get("hidden") is not None or _HIDDEN.search(element.get("style", ""))
    return element.tag in UNSEEN or bool(hidden)


def _text(element: Element) -> str:
    if _is_unseen(element):
        return ""
    if element.tag == "sup" or _RAISED.search(element.get("style", "")):
        return superscript("".join(map(str, element.itertext())))
    inner = (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
    return inner if element.tag in INLINE else f"{BREAK}{inner}{BREAK}"


def _blocks(element: Element, role: Role) -> Iterator[Block]:
    if _is_unseen(element):
        return
    if element.tag == "pre":
        yield from read_text(element.text_content(), element.sourceline or 1)
    elif element.tag == "table" and element.find(".//table") is None:
        yield from (block for child in element.iter("caption") for block in _blocks(child, role))
        yield from (table for table in [_table(element)] if table.rows)
    elif table := _table_of_blocks(element):
        yield table
    else:
        yield from _mixed_content(
            element, "furniture" if element.tag in ("title", "footer", "aside") else role
        )


def _mixed_content(element: Element, role: Role) -> Iterator[Block]:
    pending, bold = element.text or "", ""
    for child in element:
        if child.tag in INLINE or child.tag == "br":
            pending += _text(child)
            bold += _text(child) if child.tag in ("b", "strong") else ""
        else:
            yield from _paragraphs(pending, bold, element, role)
            yield from _blocks(child, role)
            pending = bold = ""
        pending += child.tail or ""
    yield from _paragraphs(pending, bold, element, role)


def _paragraphs(raw: str, bold: str, element: Element, role: Role) -> Iterator[Paragraph]:
    place = Place(line=element.sourceline or 1)
    for line in raw.split(BREAK):
        if text := clean(line):
            heading = element.tag in HEADING_SIZES or element.tag in CAPTIONS or text == clean(bold)
            own: Role = "heading" if heading else "footnote" if starts_with_mark(line) else "text"
            size = HEADING_SIZES.get(element.tag, BODY_SIZE)
            yield Paragraph([clean_cell(line, place)], own if role == "text" else role, size)


def _cell(element: Element) -> Cell:
    return clean_cell(_text(element), Place(line=element.sourceline or 1))


def _table(element: Element) -> Table:
    rows = [row for row in element.iter("tr") if not _is_unseen(row)]
    rows.sort(key=lambda row: row.getparent().tag == "tfoot")
    grid: list[dict[int, Cell]] = [{} for _ in rows]
    for top, row in enumerate(rows):
        left = 0
        for item in (child for child in row if child.tag in ("td", "th") and not _is_unseen(child)):
            while left in grid[top]:
                left += 1
            width, cell = _span(item, "colspan"), _cell(item)
            require_table_size(len(rows), left + width)
            for cells in grid[top : top + _span(item, "rowspan")]:
                cells.update(dict.fromkeys(range(left, left + width), cell))
    return compact(
        [[row.get(n) or Cell("") for n in range(max(row, default=-1) + 1)] for row in grid]
    )


def _span(cell: Element, name: str) -> int:
    value = cell.get(name, "").strip()
    return min(max(int(value), 1), 50) if value.isdecimal() and len(value) < 6 else 1


def _table_of_blocks(element: Element) -> Table | None:
    """A table made of a definition list, or of rows that a style sheet lays out."""
    if element.tag == "dl":
        rows = [[term, term.getnext()] for term in element.iter("dt") if term.getnext() is not None]
        if len(rows) != len(list(element.iter("dd"))):
            return None
    else:
        rows = [list(row) for row in element]
        if len(rows) < 2 or len({len(row) for row in rows}) != 1 or len(rows[0]) < 2:
            return None
        loose = [text for row in element for text in (row.text, *(cell.tail for cell in row))]
        nested = any(inner.tag not in INLINE | {"br"} for r in rows for cell in r for inner in cell)
        if nested or any(text and text.strip() for text in loose):
            return None
    cells = [[_cell(item) for item in row] for row in rows]
    return compact(cells) if any(is_price(cell.text) for row in cells for cell in row) else None
