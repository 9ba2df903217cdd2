"""Which headings tell a table's columns of prices apart, even where they have run together."""

import re
from itertools import groupby, pairwise

from preisblatt.normalize.arrange.grid import Column, is_nameless
from preisblatt.vocabulary.figures import MONEY_UNIT
from preisblatt.vocabulary.rules import Label, Term, parse

# The kinds of term that columns of prices differ in, the finest first.
DISTINCTIONS = ("frequency", "group", "pays", "customer", "type")
_SIZES = re.compile(r"(?:ab |bis |[>≥≤] ?)?\bg ?[\d,]+(?: ?(?:-|bis|/|und) ?g ?[\d,]+)?")
_UP_TO_UNIT = re.compile(rf".+?{MONEY_UNIT}[\])]?")


def telling_heads(columns: list[Column]) -> list[tuple[list[str], list[str]]]:
    """For each column its own headings, and those that all have. Narrower ones come last."""
    heads = [list(column.heads) for column in columns]
    for text in dict.fromkeys(head for own in heads for head in own):
        for shares, run in groupby(heads, lambda own: text in own):  # noqa: B023
            members = list(run)
            if shares and len(members) > 1:
                _deal(parse(text), members)
    spans = {head: sum(head in own for own in heads) for own in heads for head in own}
    return [
        (
            sorted((h for h in own if spans[h] < len(heads)), key=lambda head: -spans[head]),
            [head for head in own if spans[head] == len(heads)],
        )
        for own in heads
    ]


def _deal(label: Label, members: list[list[str]]) -> None:
    """One heading over three columns that names three frequencies gives each column one."""
    if parts := _by_ends(label.folded, len(members)):
        for own, part in zip(members, parts, strict=True):
            own[own.index(label.text)] = part
        return
    hands = _by_kind(label, len(members)) or _in_sequence(label, len(members))
    kinds = {term.kind for hand in hands for term in hand}
    others = [[head for head in own if head != label.text] for own in members]
    if not hands or any(parse(head).has(kind) for kind in kinds for head in _differing(others)):
        return
    rest = list(label.folded)
    for term in (term for term in label.terms if term.kind in kinds and _is_own(term)):
        rest[term.start : term.end] = " " * (term.end - term.start)
    for own, hand in zip(members, hands, strict=True):
        own[own.index(label.text)] = " ".join("".join(rest).split())
        own.append(" ".join(label.folded[term.start : term.end] for term in hand))


def _by_ends(folded: str, count: int) -> list[str]:
    """Headings that each end in their unit, or are each a range of meter sizes."""
    parts = [part.strip() for part in _UP_TO_UNIT.findall(folded)]
    if len(parts) == count and not any(is_nameless(part) for part in parts):
        return parts if folded.endswith(parts[-1]) else []
    label, sizes = parse(folded), list(_SIZES.finditer(folded))
    devices = [t for t in label.terms if t.kind == "device" and sizes and t.start > sizes[-1].end()]
    starts = [size.start() for size in sizes] + [term.start for term in devices][
        : count - len(sizes)
    ]
    if len(sizes) < 2 or len(starts) != count:
        return []
    return [folded[a:b].strip() for a, b in pairwise([*starts, len(folded)])]


def _differing(heads: list[list[str]]) -> list[str]:
    return [head for own in heads for head in own if not all(head in other for other in heads)]


def _is_own(term: Term) -> bool:
    return term.role == "own" or (term.role == "included" and term.kind == "frequency")


def _own(label: Label, kind: str) -> list[Term]:
    """The terms of a kind. Neighbours that mean the same, as in "Messung (Ablesung)", are one."""
    is_total = kind == "pays" and label.has("pays")
    terms = (t for t in label.terms if _is_own(t))
    terms = (t for t in terms if t.kind == kind or (is_total and t.value == "total"))
    named = (term for term in terms if term.value != "any_tariff")
    return [next(run) for _, run in groupby(named, lambda term: term.value)]


def _by_kind(label: Label, count: int) -> list[list[Term]]:
    """Kinds with a term for each column, and classes that each span as many of those."""
    full = [terms for kind in DISTINCTIONS if len(terms := _own(label, kind)) == count]
    classes = _own(label, "customer")
    if full and full[0][0].kind == "pays" and 1 < len(classes) < count and not count % len(classes):
        full.append([term for term in classes for _ in range(count // len(classes))])
    return [list(hand) for hand in zip(*full, strict=True)]


def _in_sequence(label: Label, count: int) -> list[list[Term]]:
    """In "Betrieb Messung jährlich monatlich", a column ends where a kind comes again."""
    hands: list[list[Term]] = [[]]
    terms = (term for kind in DISTINCTIONS for term in _own(label, kind))
    for term in sorted(terms, key=lambda term: term.start):
        if any(held.kind == term.kind for held in hands[-1]):
            hands.append([t for t in hands[-1] if t.kind == "pays" and term.kind != "pays"])
        hands[-1].append(term)
    return hands if len(hands) == count else []
