"""Parses a label into typed terms, by the rules of `rules.toml`."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from operator import add
from typing import Literal, NamedTuple

from preisblatt.vocabulary.terms import expanded, fold, remembered
from preisblatt.vocabulary.triggers import triggers

Role = Literal["own", "included", "excluded", "other"]

# The kinds of term that a word such as "inkl." or "statt" can govern.
GOVERNED = ("pays", "device", "frequency", "group", "make")
# Such a word reaches over so many characters that no rule explains.
MAX_REACH = 28
_SCOPE_END = re.compile(r"[);:\]]|\b(?:bei|nur|aber|wird|werden|ist|sind|berechne\w+)\b")
_ROLES: dict[str, Role] = {"included": "included", "excluded": "excluded"}
_RELATIONS = {"on_top_of": "surcharge", "plus": "surcharge", "instead_of": "replacement"}


class Rule(NamedTuple):
    """A pattern, the term that it gives, and the wordings that it must read and leave."""

    name: str
    pattern: re.Pattern[str]
    kind: str
    value: str
    reads: list[str]
    leaves: list[str]


class Term(NamedTuple):
    """What a stretch of a folded label says."""

    kind: str
    value: str
    start: int
    end: int
    rule: str
    role: Role = "own"
    """Whether it describes the fee, a thing in it or left out of it, or another fee."""


@dataclass(frozen=True, slots=True)
class Label:
    """A text and its terms, from left to right."""

    text: str
    folded: str
    terms: tuple[Term, ...]
    kinds: frozenset[str]

    def get(self, kind: str, *roles: Role) -> list[str]:
        """The distinct values of one kind of term; by default those that describe the fee."""
        if kind not in self.kinds:
            return []
        wanted = roles or ("own",)
        found = [term.value for term in self.terms if term.kind == kind and term.role in wanted]
        return list(dict.fromkeys(found)) if len(found) > 1 else found

    def has(self, kind: str, *values: str) -> bool:
        """Whether a term of that kind, and with one of these values, describes the fee."""
        found = self.get(kind)
        return any(value in values for value in found) if found and values else bool(found)

    def wording(self, kind: str) -> str:
        """The words of the first term of a kind."""
        return next((self.folded[t.start : t.end] for t in self.terms if t.kind == kind), "")


@cache
def rules() -> list[Rule]:
    """All rules."""
    table = tomllib.loads(files(__package__).joinpath("rules.toml").read_text("utf-8"))
    return [
        Rule(name, re.compile(expanded(r["matches"])), kind, value, r["reads"], r["leaves"])
        for name, r in table.items()
        for kind, value in [r["gives"].split(":")]
    ]


@remembered
def parse(text: str) -> Label:
    """A text's terms, each with the role that words such as "inkl." give it."""
    folded = fold(text)
    terms = _scoped(standing_terms(folded), folded)
    return Label(text, folded, terms, frozenset(term.kind for term in terms))


@cache
def _words() -> dict[str, list[tuple[str, int]]]:
    """The words that call for a rule, each with that rule's number, by their first two letters."""
    found: dict[str, list[tuple[str, int]]] = {"": []}
    for n, rule in enumerate(rules()):
        for word in triggers(rule.pattern.pattern):
            found.setdefault(word[:2] if len(word) > 1 else "", []).append((word, n))
    return found


def _called(folded: str) -> list[int]:
    words = _words()
    starts = words.keys() & {"", *map(add, folded, folded[1:])}
    return sorted({n for start in starts for word, n in words[start] if word in folded})


@remembered
def gives(text: str, name: str) -> bool:
    """Whether one rule stands in a text. Where it cannot, the text is not parsed."""
    folded, rule = fold(text), next(rule for rule in rules() if rule.name == name)
    return bool(rule.pattern.search(folded)) and parse(text).has(rule.kind, rule.value)


def standing_terms(folded: str) -> list[Term]:
    """Apply every rule, and let the longer of two overlapping matches stand."""
    matches = [
        Term(rule.kind, rule.value, *match.span(), rule.name)
        for rule in (rules()[n] for n in _called(folded))
        for match in rule.pattern.finditer(folded)
    ]
    taken = bytearray(len(folded))
    standing = []
    for term in sorted(matches, key=lambda term: term.start - term.end):
        if not any(taken[term.start : term.end]):
            taken[term.start : term.end] = b"\1" * (term.end - term.start)
            standing.append(term)
    return sorted(standing, key=lambda term: term.start)


def _scoped(terms: list[Term], folded: str) -> tuple[Term, ...]:
    """In "Zähler inkl. Logger und Modem", the devices are in the fee, and not what it is for."""
    result: list[Term] = []
    role: Role = "own"
    end = 0
    for term in terms:
        gap, end = folded[end : term.start], term.end
        if len(gap) > MAX_REACH or _SCOPE_END.search(gap) or _repeats(term, role, result):
            role = "own"
        if term.kind != "scope":
            role = "own" if term.kind in ("customer", "vat") else role
            result.append(term._replace(role=role) if term.kind in GOVERNED else term)
        elif term.value == "plus" and any(t.kind in ("pays", "thing") for t in result):
            role = "excluded"
        elif term.value in _ROLES:
            role = _ROLES[term.value]
        else:
            role = "own" if term.value == "plus" else "other"
            result.append(term._replace(kind="relation", value=_RELATIONS[term.value]))
    return tuple(result)


def _repeats(term: Term, role: Role, earlier: list[Term]) -> bool:
    """In "statt täglicher stündliche Werte", the second frequency is the fee's own again."""
    return (
        term.kind == "frequency"
        and role in ("other", "excluded")
        and any(t.kind == "frequency" and t.role == role for t in earlier)
    )
