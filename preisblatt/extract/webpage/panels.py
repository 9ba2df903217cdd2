"""Tabs and accordions: what a page hides until its reader clicks."""

import re

from selectolax.lexbor import LexborHTMLParser, LexborNode

_CONTROLS = (
    "[aria-controls], [data-target], [data-bs-target], [data-tab], [onclick], a[href^='#'], [for]"
)
_NAMING = ("aria-controls", "data-target", "data-bs-target", "data-tab", "onclick", "href", "for")
_NAME = re.compile(r"[\w-]+")
_PANEL = re.compile(
    r"(?<![a-z])(?:tabs?(?:pane|panel|content|body|inhalt)?|pane|reiter)(?![a-z])"
    r"|accordion|akkordeon|collaps|toggle|klapp"
)
_OPENERS = ("button", "summary", "label", "input")


class Panels:
    """Knows the controls of one page."""

    def __init__(self, page: LexborHTMLParser) -> None:
        self._labels: dict[str, str] = {}
        for control in page.css(_CONTROLS):
            values = " ".join(control.attributes.get(name) or "" for name in _NAMING)
            for name in _NAME.findall(values):
                self._labels.setdefault(name, control.text()[:200])

    def label_of(self, node: LexborNode) -> str | None:
        """The words on the control that opens an element, or None if no click seems to."""
        attributes = node.attributes
        if (label := self._labels.get(attributes.get("id") or "")) is not None:
            return label
        if node.tag not in ("div", "section", "article", "dd", "li", "ul", "table", "tbody"):
            return None
        if before := _element_before(node):
            is_control = before.tag in _OPENERS or before.css_first("button[aria-expanded]")
            marked = "onclick" in before.attributes or "aria-expanded" in before.attributes
            if (
                is_control
                or marked
                or _PANEL.search((before.attributes.get("class") or "").lower())
            ):
                return before.text()[:200] if before.tag == "button" else ""
        names = " ".join(attributes.get(name) or "" for name in ("class", "role")).lower()
        return "" if _PANEL.search(names) or attributes.get("hidden") == "until-found" else None


def _element_before(node: LexborNode) -> LexborNode | None:
    before = node.prev
    while before and not before.is_element_node:
        before = before.prev
    return before
