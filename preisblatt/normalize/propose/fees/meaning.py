"""Combines the terms of all the texts that speak of one price, by one table of precedence."""

import re
from functools import cached_property
from itertools import groupby, pairwise

from preisblatt.normalize.collect.items import Item
from preisblatt.notation.meters import Sizes, sizes_in
from preisblatt.vocabulary import says
from preisblatt.vocabulary.rules import Label, Role, Term, parse
from preisblatt.vocabulary.sentences import sentences
from preisblatt.vocabulary.subjects import first_customer

OWN = ("column", "row")
TABLE = (*OWN, "section", "header", "corner")
# For each kind of term, the sources that may give it. The first that does is taken.
PRECEDENCE = {
    "pays": (*TABLE, "earlier", "caption", "title", "headings"),
    "customer": (*TABLE, "clauses", "note"),
    "frequency": ("row", "column", *TABLE[2:], "note", "caption", "title"),
    "period": (*TABLE, "earlier", "caption", "title"),
    "type": (*TABLE, "title"),
    "make": (*TABLE, "title"),
    "thing": OWN,
    "relation": (*TABLE, "clauses", "note", "caption", "title"),
    "when": (*OWN, "section", "clauses", "note"),
    "vat": (*TABLE, "caption", "title"),
    "group": ("row", "column", *TABLE[2:], "clauses", "caption"),
    "inside": (*TABLE, "note", "caption", "title", "headings"),
    "doubt": OWN,
}
# A longer text above a table is prose that names many things.
MAX_CAPTION_LENGTH = 130
_PART = r"(?:§ ?|ziff\w*\.? |nr\. |punkt |abschnitt |preisblatt |tabelle )"
_NAME = rf"{_PART}?(\d(?:\.\d)?|[ivx]{{1,3}}|[a-h])\b[.)]?"
_REFERENCE = re.compile(
    rf"\b(?:nach|gemaess|gem\.|laut|lt\.|faellen de[rs]) {_NAME}(?! ?(?:abs|enwg|msbg))"
)
_NUMBER = re.compile(_NAME)


def _classes(label: Label) -> list[Term]:
    """The classes that a text names, but for those in brackets, which only explain another."""
    named = (term for term in label.terms if term.kind == "customer")
    named = (term for term in named if term.value != "both")
    return [term for term in named if label.folded[term.start - 1 : term.start] != "("]


class Meaning:
    """What a price's sources say. Each is parsed only when it is asked."""

    def __init__(self, item: Item) -> None:
        self.item = item
        self._labels: dict[tuple[str, ...], list[tuple[str, Label]]] = {}

    @cached_property
    def _texts(self) -> dict[str, list[str]]:
        item, placed = self.item, self.item.setting.placed
        headings = [heading.text for heading in placed.own_headings()]
        return {
            "column": item.heads[::-1],
            "row": [item.row],
            "section": [item.section],
            "header": item.shared[::-1],
            "corner": [item.corner],
            "earlier": item.earlier + (item.above if item.worded else []),
            "clauses": item.earlier if item.worded else [],
            "note": [text for mark in item.marks for text in self._note(mark)],
            "caption": self._caption(),
            "title": headings[:1],
            "headings": headings[1:],
        }

    def texts(self, *sources: str) -> list[str]:
        """The texts of some sources, the nearest first."""
        return [text for name in sources for text in self._texts[name] if text]

    def labels(self, *sources: str) -> list[tuple[str, Label]]:
        """The same texts, parsed, each with its source."""
        if sources not in self._labels:
            texts = ((name, text) for name in sources for text in self._texts[name] if text)
            self._labels[sources] = [(name, parse(text)) for name, text in texts]
        return self._labels[sources]

    def said(self, kind: str, *roles: Role) -> tuple[str, list[str]]:
        """The nearest source that has a kind of term, and its values."""
        for name in PRECEDENCE[kind]:
            for text in self._texts[name]:
                if text and (values := parse(text).get(kind, *roles)):
                    return name, values
        return "", []

    def get(self, kind: str, *roles: Role) -> list[str]:
        return self.said(kind, *roles)[1]

    def anywhere(self, kind: str, *sources: str) -> set[str]:
        """All values of a kind of term in some sources."""
        labels = self.labels(*sources)
        return {value for _, label in labels if kind in label.kinds for value in label.get(kind)}

    def qualifies(self, relation: str) -> bool:
        """A text that gives a relation has a word such as "nicht" that no rule explains."""
        labels = (label for _, label in self.labels(*PRECEDENCE["relation"]))
        return any(label.has("relation", relation) and label.has("doubt") for label in labels)

    def inside(self, kind: str, *sources: str) -> list[str]:
        """What the price includes, unless a nearer source leaves it out."""
        verdicts: dict[str, bool] = {}
        for _, label in self.labels(*(sources or PRECEDENCE["inside"])):
            for value in label.get(kind, "excluded"):
                verdicts.setdefault(value, False)
            for value in label.get(kind, "included"):
                verdicts.setdefault(value, True)
        return [value for value, included in verdicts.items() if included]

    @cached_property
    def sizes(self) -> Sizes | None:
        item = self.item
        sources = [
            name
            for name, skip in (
                ("row", False),
                ("column", item.spans_columns and parse(item.row).has("device")),
            )
            if not skip
        ]
        found = (sizes_in(label.folded) for _, label in self.labels(*sources, "section"))
        return next(filter(None, found), None)

    def referred_class(self) -> list[str]:
        """ "In den Fällen des § 2" means the class that the section with that number names."""
        texts = [label.folded for _, label in self.labels("row", "clauses")]
        texts += [f"nach {mark})" for mark in self.item.marks if mark.isalpha()]
        names = [name for text in texts for name in _REFERENCE.findall(text)][:1]
        headings = [p.heading for p in self.item.setting.sheet.blocks if p.heading and names]
        for heading, following in pairwise(headings):
            if _NUMBER.match(heading.folded) and _NUMBER.findall(heading.folded)[:1] == names:
                is_bare = _NUMBER.fullmatch(heading.folded)
                return parse((following if is_bare else heading).text).get("customer")
        return []

    def _note(self, mark: str) -> list[str]:
        """A footnote's first sentence, unless that gives a price of its own."""
        note = self.item.setting.placed.notes.get(mark)
        first = sentences(note)[0][1] if note else ""
        if "€" in first or " eur" in first.lower():
            return []
        return self._for_own_class(first, min_classes=1)

    def _for_own_class(self, text: str, *, min_classes: int) -> list[str]:
        """Of "enthalten bei SLP jährliche, bei RLM tägliche Ablesung", each class has its part."""
        title = self.item.setting.placed.headings()[:1]
        label, own = parse(text), first_customer(*self.item.texts, *title)
        classes = [next(run) for _, run in groupby(_classes(label), lambda term: term.value)]
        ends = [*(term.start for term in classes[1:]), len(label.folded)]
        parts = [
            label.folded[: classes[0].start] * (min_classes > 1) + label.folded[t.start : end]
            for t, end in zip(classes, ends, strict=False)
            if t.value == own
        ]
        is_parted = len(classes) > 1 or (len(classes) >= min_classes and not parts)
        return parts if own and is_parted else [text]

    def _caption(self) -> list[str]:
        lead = self.item.setting.placed.lead
        last = sentences(lead)[-1][1] if lead else ""
        is_caption = not last.endswith(".") or (
            len(lead) < MAX_CAPTION_LENGTH and not self.item.worded
        )
        if not is_caption or says("cell.price", last):
            return []
        return self._for_own_class(last, min_classes=2) if last.endswith(".") else [last]
