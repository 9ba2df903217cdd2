"""Who is who among stored and listed operators: the one lookup by slug, name, alias or code."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache

from preisblatt.errors import CalculationError
from preisblatt.extract.operators import Listed
from preisblatt.notation.codes import is_like_code, partner_code
from preisblatt.store.layout import REGISTER
from preisblatt.tariff import Operator, slugify

# So many operators are named in one message. A whole store would fill the screen.
MAX_NAMED = 5
# Spellings that are this alike, from 0 to 1, are suggested. It allows two slips in a code.
ALIKE = 0.8


@dataclass(slots=True)
class Known:
    """One operator. The list's name and code come before those of its latest tariff."""

    slug: str
    name: str
    code: str | None = None
    is_listed: bool = False
    stored_codes: set[str] = field(default_factory=set)
    """The codes that its tariffs give."""

    def contradicts(self, given: object) -> bool:
        """Whether this is the list's code, while the tariffs give only others."""
        is_odd = bool(self.stored_codes) and self.code not in self.stored_codes
        return is_odd and _word(str(given)) == self.code


class Directory:
    """Operators by slug. Folders that the list gives to one operator count as that one."""

    def __init__(self, stored: Iterable[Operator], listed: Sequence[Listed]) -> None:
        """`stored` are the tariffs' operators, the latest last."""
        self.known: dict[str, Known] = {}
        self._slugs: dict[str, set[str]] = defaultdict(set)
        self._similar = cache(self._find_similar)
        for entry in listed:
            self.known.setdefault(entry.slug, Known(entry.slug, entry.name, entry.code, True))
            self._enter(entry.slug, entry.code, *entry.spellings)
        self._listed = {word: set(slugs) for word, slugs in self._slugs.items()}
        folders: dict[str, list[Operator]] = defaultdict(list)
        for operator in stored:
            folders[operator.slug].append(operator)
        self._owners = {slug: self._listed_as(slug, each) for slug, each in folders.items()}
        for folder, operators in folders.items():
            for operator in operators:
                self._add(self._owners[folder], operator)

    def _enter(self, slug: str, *words: str | None) -> None:
        for word in filter(None, words):
            self._slugs[slugify(word)].add(slug)

    def _add(self, slug: str, operator: Operator) -> None:
        known = self.known.setdefault(slug, Known(slug, operator.name))
        if not known.is_listed:
            known.name = operator.name
        if operator.code:
            known.stored_codes.add(operator.code)
            if not (known.is_listed and known.code):
                known.code = operator.code
        self._enter(slug, operator.slug, operator.name, operator.code)

    def _listed_as(self, folder: str, operators: Sequence[Operator]) -> str:
        """A code decides first. A name or alias counts unless the codes contradict it."""
        codes = {operator.code for operator in operators if operator.code}
        found = {slug for code in codes for slug in self._listed.get(code, ())}
        if not found:
            words = {folder, *(slugify(operator.name) for operator in operators)}
            named = {slug for word in words for slug in self._listed.get(word, ())}
            found = {slug for slug in named if not (codes and self.known[slug].code)}
        return found.pop() if len(found) == 1 and folder not in self.known else folder

    def owner(self, folder: str) -> str:
        """The slug of the operator whose tariffs a folder holds."""
        return self._owners.get(folder) or self._listed_as(folder, ())

    def meanings(self, given: object) -> list[str]:
        """The slug of each operator that a slug, a whole name, an alias or a code stands for."""
        text = str(given)
        return [text] if text in self.known else sorted(self._slugs.get(_word(text), ()))

    def find(self, given: object) -> str:
        """The one operator's slug; case, umlauts and legal form do not count.

        A near miss is only suggested: "Autal" may mean an operator who is not in the store.
        """
        text, found = str(given), self.meanings(given)
        if len(found) == 1:
            return found[0]
        if found:
            raise CalculationError(f"{text!r} names several operators: {', '.join(found)}")
        try:
            code = partner_code(text) if is_like_code(text) else None
        except ValueError as error:
            raise CalculationError(f"{error}{self._similar(slugify(text))}") from None
        if code:
            cause = f"no tariff and no row of {REGISTER} has the code {code}"
            raise CalculationError(f"{cause}{self._similar(code)}")
        similar = self._similar(slugify(text))
        raise CalculationError(f"there is no tariff of an operator {text!r}{similar}")

    def _find_similar(self, wanted: str) -> str:
        """The end of a message. A code is shown with its operator."""
        words = sorted(word for word in self._slugs if word.isdigit() == wanted.isdigit())
        parts = [word for word in words if wanted in word or f"-{word}-" in f"-{wanted}-"]
        near = [
            f"{word} ({slug})" if word.isdigit() else slug
            for word in parts or get_close_matches(wanted, words, MAX_NAMED, ALIKE)
            for slug in sorted(self._slugs[word])
        ]
        return f"; similar: {', '.join([*dict.fromkeys(near)][:MAX_NAMED])}" if near else ""


def _word(text: str) -> str:
    """What a text is looked up by: a code's digits, or else its slug."""
    try:
        return partner_code(text) or slugify(text)
    except ValueError:
        return slugify(text)
