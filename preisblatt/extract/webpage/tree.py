"""Parses a page as a browser does, and keeps what is shown as a plain tree."""

import re
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from selectolax.lexbor import LexborHTMLParser, LexborNode

from preisblatt.extract.document import Cell, Doubt
from preisblatt.extract.limits import MAX_HTML_DEPTH, UnreadableError
from preisblatt.extract.webpage.looks import Look, is_folded, is_raised, is_struck, may_cut_off
from preisblatt.extract.webpage.panels import Panels
from preisblatt.extract.webpage.styles import Style, Styles
from preisblatt.tariff import Place

NO_CONTENT = {"script", "template", "noscript", "nav", "svg", "select", "button", "rp"}
NO_CONTENT |= {"iframe", "object", "canvas", "datalist", "noframes", "noembed", "video"}
INLINE = {
    *("a", "abbr", "b", "big", "code", "em", "font", "i", "ins", "label", "mark", "nobr", "data"),
    *("small", "span", "strong", "sub", "sup", "time", "u", "var", "wbr", "del", "s", "strike"),
    *("input", "output", "bdi", "tt", "o:p"),
}
TABLE_PARTS = ("table", "thead", "tbody", "tfoot", "tr", "td", "th", "caption")
# Deeper elements give their content to their parent. Unclosed tags nest a page this deep.
MAX_DEPTH, MAX_TABLE_DEPTH = 60, 120
# The parser keeps no line numbers, so each start tag is given one.
LINE = "preisblatt-line"
_START_TAG = re.compile(r"<[a-zA-Z][\w:-]*(?=[\s/>])|\n")
_LINE_IN_TEXT = re.compile(rf' {LINE}="\d+" ')
_WRAPPER = re.compile(r"<(/?)(?:div|span|section|font|b|i|table|ul|blockquote)\b", re.IGNORECASE)
_PRICE = re.compile(r"(?<![\d,.(\[])\d[\d.]*,\d{2,4}(?![\d,)\]])")
_WRITES = re.compile(r"inner(?:HTML|Text)|textContent|document\.write|\.(?:html|text)\(")
COLLAPSED = "collapsed-col"


@dataclass(slots=True)
class Tree:
    """What a page shows. Each element has its `line`, and a cell its `colspan` and `rowspan`."""

    root: Element
    hidden: list[Cell] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


class _Step(NamedTuple):
    node: LexborNode | str
    parent: Element
    look: Look
    depth: int


def shown_tree(markup: str) -> Tree:
    """The page without what its styles hide, and with its tabs and accordions open."""
    if sum(-1 if closes else 1 for closes in _WRAPPER.findall(markup)) > MAX_HTML_DEPTH:
        raise UnreadableError(f"it nests its elements deeper than the limit of {MAX_HTML_DEPTH}")
    page = LexborHTMLParser(_with_lines(markup))
    builder = _Builder(page)
    steps = [_Step(page.root, builder.tree.root, Look(), 0)] if page.root else []
    while steps:
        steps += reversed(builder.take(steps.pop()))
    return builder.tree


def place_of(element: Element) -> Place:
    return Place(line=int(element.get("line", 1)))


def _with_lines(markup: str) -> str:
    lines, line = count(2), 1

    def numbered(found: re.Match[str]) -> str:
        nonlocal line
        if found[0] == "\n":
            line = next(lines)
            return "\n"
        return f'{found[0]} {LINE}="{line}" '

    return _START_TAG.sub(numbered, markup)


class _Builder:
    def __init__(self, page: LexborHTMLParser) -> None:
        self.tree = Tree(Element("html"))
        self.styles, self.panels = Styles(page), Panels(page)
        self.has_script = page.css_first("script") is not None
        # White type may have its ground from a style sheet that the file does not hold.
        self.has_own_styles = page.css_first("link[rel~=stylesheet i]") is None
        for script in (s for s in page.css("script") if _WRITES.search(s.text())):
            line = script.attributes.get(LINE) or "1"
            self._doubt_prices(script, line, "a script writes prices into the page")

    def take(self, step: _Step) -> list[_Step]:
        """Add one node, and return the steps for its content."""
        node, parent, look, _ = step
        if isinstance(node, str) or node.is_text_node:
            self._add_text(node if isinstance(node, str) else node.text_content or "", parent, look)
        elif node.is_element_node and node.tag not in NO_CONTENT:
            return self._add_element(node, step)
        return []

    def _add_text(self, text: str, parent: Element, look: Look) -> None:
        text = _LINE_IN_TEXT.sub("", text)
        if text.strip() and not look.shows_text:
            self.tree.hidden.append(Cell(" ".join(text.split()), place_of(parent)))
        elif len(parent):
            parent[-1].tail = (parent[-1].tail or "") + text
        else:
            parent.text = (parent.text or "") + text

    def _add_element(self, node: LexborNode, step: _Step) -> list[_Step]:
        tag, attributes, style = node.tag or "", node.attributes, self.styles.of(node)
        line = attributes.pop(LINE, None) or step.parent.get("line", "1")
        if tag in ("style", "title"):
            SubElement(step.parent, tag, line=line).text = node.text()
            return []
        if tag == "dialog" and "open" not in attributes:
            style.setdefault("display", "none")
        is_closed = is_folded(attributes, style) or style.get("visibility") == "hidden"
        label = (
            self.panels.label_of(node)
            if is_closed or attributes.get("id") or may_cut_off(style)
            else None
        )
        look = step.look.inside(tag, attributes, style, opened=is_closed and label is not None)
        if not self.has_own_styles and "class" in attributes and tag not in INLINE:
            look = look if look.ground != step.look.ground else replace(look, ground=None)
        parent = step.parent
        if look.gone and not step.look.gone and self.has_script:
            self._doubt_prices(node.css_first("table"), line, "a script may show a hidden table")
        elif not look.gone and label is None and may_cut_off(style):
            self._doubt_prices(node.css_first("table"), line, "a box may cut off part of a table")
        if label and not look.gone and _is_panel(node, label):
            SubElement(parent, "summary", line=line).text = label
        element = self._element(tag, parent, step.depth, line, look, style)
        for name in ("colspan", "rowspan", "span", "alt", "src"):
            element.set(name, attributes.get(name) or "") if name in attributes else None
        is_field = tag == "input" and attributes.get("type", "text") in ("text", "number")
        value = (attributes.get("value") or "") if is_field else ""
        depth = step.depth + (element is not parent)
        parts: list[LexborNode | str] = [value, *node.iter(include_text=True)]
        content = [_Step(part, element, look, depth) for part in parts]
        before, after = (_generated(side, style, content[0]) for side in ("before:", "after:"))
        return [step for step in (before, *content, after) if step.node != ""]

    def _element(
        self, tag: str, parent: Element, depth: int, line: str, look: Look, style: Style
    ) -> Element:
        is_struck_cell = tag in ("td", "th") and not is_folded({}, style) and is_struck(tag, style)
        if look.gone and not is_struck_cell:
            return Element(tag, line=line)
        if tag == "col" and not look.visible:
            tag = COLLAPSED
        elif tag in INLINE and is_raised(style):
            tag = "sup"
        elif (
            style.get("display", "").startswith("inline")
            and tag == "div"
            and parent.tag in ("td", "th")
        ):
            tag = "span"
        if depth < (
            MAX_TABLE_DEPTH
            if tag in (*TABLE_PARTS, "p", "br", "sup") or tag[0] == "h"
            else MAX_DEPTH
        ):
            return SubElement(parent, tag, line=line)
        if tag not in INLINE:
            SubElement(parent, "br", line=line)
        return parent

    def _doubt_prices(self, node: LexborNode | None, line: str, what: str) -> None:
        if node and _PRICE.search(node.text()):
            self.tree.doubts.append(Doubt(f"on line {line}, {what}", Place(line=int(line))))


def _generated(side: str, style: Style, step: _Step) -> _Step:
    own = {name.removeprefix(side): v for name, v in style.items() if name.startswith(side)}
    look = step.look.inside("span", {}, own, opened=False)
    return step._replace(node=own.get("content", "") if look.shows_text else "", look=look)


def _is_panel(node: LexborNode, label: str) -> bool:
    """A tab's label may alone name what its panel is for."""
    return node.css_first("table") is not None and label.strip() not in node.text()[:400]
