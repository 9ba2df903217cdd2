"""The style of each element, as a desktop browser computes it from the page's own style sheets."""

import re
from collections.abc import Iterator
from itertools import islice, product
from typing import Any, NamedTuple

import tinycss2
from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

Style = dict[str, str]
Tokens = list[Any]
# In pixels.
SCREEN_WIDTH, EM = 1280, 16
MAX_RULES = 5000
MAX_NESTING, MAX_NESTED_SELECTORS = 8, 100
# Only these bear on what is read.
_PROPERTIES = re.compile(
    r"display|(?:content-)?visibility|opacity|color|background(?:-color|-image)?|font(?:-size)?"
    r"|text-(?:decoration(?:-line)?|indent)|(?:max-)?(?:height|width)|overflow(?:-[xy])?|position"
    r"|left|top|right|margin-left|clip(?:-path)?|transform|vertical-align|content|--.*"
    r"|-webkit-text-fill-color"
)
_PSEUDO = re.compile(r"::?(before|after)$", re.IGNORECASE)
_WIDTH = re.compile(r"(?:(min|max)-width ?:|width ?([<>])=?) ?([\d.]+)(px|r?em)")
# What the common frameworks mean by their classes, for pages whose style sheets are elsewhere.
_FRAMEWORKS = """
.d-none, .hidden, .hide, .is-hidden, .uk-hidden, .sr-only, .visually-hidden, .screen-reader-text,
.d-md-none, .d-lg-none, .d-xl-none, .hidden-lg, .visible-xs { display: none }
.d-sm-block, .d-md-block, .d-lg-block, .d-print-none.d-md-block, [class*="-table"].d-none,
[class*="-flex"].d-none, [class*="-inline"].d-none, .hidden[class*="md:"], .hidden[class*="lg:"]
{ display: revert }
.invisible { visibility: hidden }
.line-through, .text-decoration-line-through { text-decoration: line-through }
"""


class _Declaration(NamedTuple):
    rank: tuple[bool, tuple[int, int, int, int], int]
    """Importance, specificity and order: the highest wins."""
    name: str
    value: str


class Styles:
    """The cascade of one page. A pseudo-element's properties are named like `after:content`."""

    def __init__(self, page: LexborHTMLParser) -> None:
        self._declared: dict[int, list[_Declaration]] = {}
        sheets = [_FRAMEWORKS] * bool(page.css_first("link[rel~=stylesheet i]"))
        sheets += [
            style.text()
            for style in page.css("style")
            if _is_for_screen(style.attributes.get("media") or "")
        ]
        parsed = (tinycss2.parse_stylesheet(sheet, True, True) for sheet in sheets)
        rules = (rule for sheet in parsed for rule in _rules(sheet, [], 0))
        for order, (selectors, content) in enumerate(islice(rules, MAX_RULES)):
            if declarations := list(_declarations(content)):
                for selector in selectors:
                    self._apply(page, selector, order, declarations)

    def of(self, node: LexborNode) -> Style:
        """The properties that are set on an element itself."""
        declared = list(self._declared.get(node.mem_id, ()))
        for name, value, important in _declarations(node.attributes.get("style") or ""):
            declared.append(_Declaration((important, (1, 0, 0, 0), 0), name, value))
        return {d.name: d.value for d in sorted(declared, key=lambda d: d.rank)}

    def _apply(
        self,
        page: LexborHTMLParser,
        selector: list[Any],
        order: int,
        declarations: list[tuple[str, str, bool]],
    ) -> None:
        text = tinycss2.serialize(selector).strip()
        if pseudo := _PSEUDO.search(text):
            text = text[: pseudo.start()] or "*"
            declarations = [(f"{pseudo[1].lower()}:{n}", v, i) for n, v, i in declarations]
        weight = _specificity(selector)
        ranked = [_Declaration((i, weight, order), n, v) for n, v, i in declarations]
        try:
            for node in page.css(text) if ranked else ():
                self._declared.setdefault(node.mem_id, []).extend(ranked)
        except SelectolaxError:
            return  # A browser too drops a selector that it does not know.


def _rules(nodes: Tokens, outer: list[Tokens], depth: int) -> Iterator[tuple[list[Tokens], Tokens]]:
    """The selectors and content of each rule. `outer` are those of the rule around `nodes`."""
    for node in nodes if depth < MAX_NESTING else ():
        if node.type == "qualified-rule":
            selectors = list(_selectors(node.prelude))
            if outer:
                pairs = islice(product(selectors, outer), MAX_NESTED_SELECTORS)
                selectors = [_nested(*pair) for pair in pairs]
            yield selectors, node.content
            yield from _rules(_parts(node.content), selectors, depth + 1)
        elif node.type == "at-rule" and node.content:
            is_shown = node.lower_at_keyword in ("supports", "layer") or (
                node.lower_at_keyword == "media"
                and _is_for_screen(tinycss2.serialize(node.prelude))
            )
            if is_shown:
                yield outer, node.content
                yield from _rules(_parts(node.content), outer, depth + 1)


def _parts(content: Tokens | str) -> Tokens:
    return list(tinycss2.parse_blocks_contents(content, True, True)) if content else []


def _nested(selector: Tokens, outer: Tokens) -> Tokens:
    if "&" not in selector:
        return [*outer, *tinycss2.parse_component_value_list(" "), *selector]
    own = tinycss2.parse_component_value_list(tinycss2.serialize(outer).strip())
    parts = (part for token in selector for part in (own if token == "&" else [token]))
    return list(islice(parts, MAX_RULES))


def _is_for_screen(queries: str) -> bool:
    def holds(query: str) -> bool:
        fits = all(
            (bound == "min" or sign == ">")
            == (float(number) * (1 if unit == "px" else EM) <= SCREEN_WIDTH)
            for bound, sign, number, unit in _WIDTH.findall(query)
            if number.count(".") < 2 and number != "."
        )
        fits = fits and not re.search("print|speech|portrait|dark|handheld", query)
        return fits != query.lstrip().startswith("not ")

    return any(map(holds, queries.lower().split(",")))


def _selectors(prelude: list[Any]) -> Iterator[list[Any]]:
    commas = [n for n, token in enumerate(prelude) if token == ","]
    for start, end in zip([-1, *commas], [*commas, None], strict=True):
        yield prelude[start + 1 : end]


def _specificity(selector: list[Any]) -> tuple[int, int, int, int]:
    ids = classes = names = 0
    for before, token in zip([None, *selector], selector, strict=False):
        if token.type == "hash":
            ids += 1
        elif token.type == "[] block" or (before in (".", ":") and token.type != "literal"):
            classes += 1
        elif token.type == "ident":
            names += 1
    return 0, ids, classes, names


def _declarations(content: Tokens | str) -> Iterator[tuple[str, str, bool]]:
    for node in _parts(content):
        if node.type == "declaration" and _PROPERTIES.fullmatch(name := node.lower_name):
            if name == "content":
                yield (
                    name,
                    "".join(t.value for t in node.value if t.type == "string"),
                    node.important,
                )
            else:
                value = tinycss2.serialize(node.value).strip().lower()
                yield name.removesuffix("-line"), value, node.important
