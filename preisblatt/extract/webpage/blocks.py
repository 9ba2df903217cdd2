"""The tree of what a page shows, as blocks."""

import base64
import binascii
import re
from collections.abc import Iterator
from itertools import pairwise
from xml.etree.ElementTree import Element

from preisblatt.extract.cleaning import clean, clean_cell, starts_with_mark, superscript
from preisblatt.extract.document import Block, Cell, Document, Doubt, Paragraph, Role, Table
from preisblatt.extract.grids import compact, require_table_size
from preisblatt.extract.text import read_text
from preisblatt.extract.webpage.tree import COLLAPSED, INLINE, place_of, shown_tree
from preisblatt.vocabulary.figures import is_price

BODY_SIZE = 10
HEADING_SIZES = {f"h{level}": BODY_SIZE + 7 - level for level in range(1, 7)}
CAPTIONS = {"caption", "summary", "legend", "figcaption"}
_PAGE_MARGIN = re.compile(r'@(?:top|bottom)-\w{4,6}\s{0,9}\{\s{0,40}content:\s{0,9}"([^"]{1,200})"')
_INLINE_PICTURE = re.compile(r"data:image/(?:png|jpe?g|tiff|gif|bmp|webp);base64,", re.IGNORECASE)
_OF_PRICES = re.compile(r"preis|entgelt|tabelle", re.IGNORECASE)
BREAK = "\u2028"


def read_html(text: str, *, logos: bool = False) -> Document:
    """The Document of a page. Nothing that it links to is fetched."""
    tree = shown_tree(text)
    document = Document([], "html", ["selectolax"], tree.doubts, tree.hidden)
    for part in _blocks(tree.root, "text"):
        if isinstance(part, Element):
            document.include(_picture(part, logos=logos))
        else:
            document.blocks.append(part)
    # A logo's alternative text, or a header for print, may alone name the operator.
    names = [Cell(clean(img.get("alt", "")), place_of(img)) for img in tree.root.iter("img")]
    for style in tree.root.iter("style"):
        names += [Cell(clean(x), place_of(style)) for x in _PAGE_MARGIN.findall(style.text or "")]
    document.blocks += [Paragraph([name], "furniture") for name in names if name.text]
    return document


def _picture(img: Element, *, logos: bool) -> Document:
    source, place = img.get("src", ""), place_of(img)
    if start := _INLINE_PICTURE.match(source):
        from preisblatt.extract.pictures import pasted_picture

        try:
            return pasted_picture(
                base64.b64decode(source[start.end() :] + "=="), place, logos=logos
            )
        except (binascii.Error, ValueError):
            source = "a damaged picture"
    name = f"{source.rpartition('/')[2][:80]} {img.get('alt', '')}"
    message = f"the picture on {place} seems to show prices, and the file does not hold it"
    is_missed = _OF_PRICES.search(name) and not re.search("logo|icon|pdf", name, re.IGNORECASE)
    return Document([], "html", doubts=[Doubt(message, place)] * bool(is_missed))


def _text(element: Element) -> str:
    if element.tag in ("sup", "style"):
        return superscript("".join(element.itertext())) if element.tag == "sup" else ""
    inner = (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
    return inner if element.tag in INLINE else f"{BREAK}{inner}{BREAK}"


def _blocks(element: Element, role: Role) -> Iterator[Block | Element]:
    """The blocks in an element, and its pictures."""
    if element.tag == "img":
        yield element
    elif element.tag == "pre":
        yield from read_text("".join(element.itertext()), int(element.get("line", 1)))
    elif element.tag == "table" and element.find(".//table") is None:
        yield from (block for child in element.iter("caption") for block in _blocks(child, role))
        yield from (table for table in [_table(element)] if table.rows)
        yield from element.iter("img")
    elif table := _table_of_blocks(element):
        yield table
    elif element.tag != "style":
        yield from _mixed_content(
            element, "furniture" if element.tag in ("title", "footer", "aside") else role
        )


def _is_inline(element: Element) -> bool:
    """An unclosed <font> may hold the rest of the page."""
    return element.tag == "br" or (element.tag in INLINE and all(map(_is_inline, element)))


def _mixed_content(element: Element, role: Role) -> Iterator[Block | Element]:
    pending, bold = element.text or "", ""
    for child in element:
        if _is_inline(child):
            pending += _text(child)
            bold += _text(child) if child.tag in ("b", "strong") else ""
        else:
            yield from _paragraphs(pending, bold, element, role)
            yield from _blocks(child, role)
            pending = bold = ""
        pending += child.tail or ""
    yield from _paragraphs(pending, bold, element, role)


def _paragraphs(raw: str, bold: str, element: Element, role: Role) -> Iterator[Paragraph]:
    place = place_of(element)
    for line in raw.split(BREAK):
        if text := clean(line):
            heading = element.tag in HEADING_SIZES or element.tag in CAPTIONS or text == clean(bold)
            own: Role = "heading" if heading else "footnote" if starts_with_mark(line) else "text"
            size = HEADING_SIZES.get(element.tag, BODY_SIZE)
            yield Paragraph([clean_cell(line, place)], own if role == "text" else role, size)


def _cell(element: Element) -> Cell:
    return clean_cell(_text(element), place_of(element))


def _table(element: Element) -> Table:
    last = element.findall("tfoot/tr")
    rows = sorted(element.iter("tr"), key=last.__contains__)
    grid: list[dict[int, Cell]] = [{} for _ in rows]
    for top, row in enumerate(rows):
        left = 0
        for item in (child for child in row if child.tag in ("td", "th")):
            while left in grid[top]:
                left += 1
            width, cell = _span(item, "colspan"), _cell(item)
            require_table_size(len(rows), left + width)
            for cells in grid[top : top + _span(item, "rowspan")]:
                cells.update(dict.fromkeys(range(left, left + width), cell))
    columns = [c.tag for c in element.iterfind("colgroup/*") for _ in range(_span(c, "span"))]
    gone = {n for n, tag in enumerate(columns) if tag == COLLAPSED}
    width = max((n + 1 for row in grid for n in row), default=0)
    return compact(
        [[row.get(n) or Cell("") for n in range(width) if n not in gone] for row in grid]
    )


def _span(cell: Element, name: str) -> int:
    value = cell.get(name, "").strip()
    return min(max(int(value), 1), 50) if value.isdecimal() and len(value) < 6 else 1


def _table_of_blocks(element: Element) -> Table | None:
    """A table made of a definition list, or of rows that a style sheet lays out."""
    if element.tag == "dl":
        rows = [[a, b] for part in element.iter() for a, b in pairwise(part) if a.tag == "dt"]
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
