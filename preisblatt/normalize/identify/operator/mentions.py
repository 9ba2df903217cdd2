"""Each mention of a company, with the words around it. A title may wrap in the middle of one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from preisblatt.extract.document import join_lines
from preisblatt.normalize.identify.operator.edges import Line, Name
from preisblatt.normalize.identify.operator.passages import Passage
from preisblatt.normalize.identify.operator.words import (
    ends_a_sentence,
    is_a,
    is_foreign,
    legal_forms,
    own_words,
)
from preisblatt.vocabulary import fold, says

# In characters: so much of the text around a name may tell its role.
CONTEXT = 160
# "Der Städtischen Werke" names the "Städtische Werke".
_INFLECTED = re.compile(r"(?:(?<=^Städtische)|(?<=^Technische)|(?<=^Vereinigte))n(?= )")
_LABEL = re.compile(r"[^:]+:")


@dataclass(frozen=True, slots=True)
class Mention:
    """A name as one passage gives it."""

    name: str
    passage: Passage
    offset: int
    before: str
    """The words that lead up to it, folded."""
    after: str
    is_formal: bool
    is_set_off: bool
    is_guess: bool
    """It was joined with the line above, which may as well be another company's."""


def mentions_in(passage: Passage) -> Iterator[Mention]:
    """The mentions that end in a passage."""
    lead = fold(passage.before)
    is_labelled = passage.in_row and says("operator.label", f"{lead} ")
    is_labelled = is_labelled and not is_foreign(passage.text.partition(" ")[0])
    if not (
        is_labelled or says("operator.anchor", fold(passage.text)) or says("operator.anchor", lead)
    ):
        return
    text = join_lines([passage.before, passage.text])[0] if _wraps(passage) else passage.text
    joined = len(text) - len(passage.text)
    names = Line(text, is_prose=passage.is_prose).names(is_labelled=is_labelled)
    starts = sorted({name.start for name in names})
    for name in (name for name in names if name.end > joined):
        before = f"{_label(passage, starts, name)} " * (not joined) + text[: name.start]
        yield Mention(
            _trimmed(text[name.start : name.end]),
            passage,
            max(name.start - joined, 0),
            fold(before[-CONTEXT:].lstrip()),
            fold(text[name.end : name.end + CONTEXT]),
            name.is_formal,
            name.is_set_off,
            name.start < joined and _may_be_two(text[name.start : joined], text[joined : name.end]),
        )


def _label(passage: Passage, starts: list[int], name: Name) -> str:
    """What the cell on the left or the line above says of a name."""
    labels = _LABEL.findall(passage.before)
    if passage.in_row:
        is_list = len(labels) == len(starts) > 1
        return labels[starts.index(name.start)] if is_list else passage.before
    leads_on = not name.start and says("operator.leads_on", fold(passage.before))
    goes_on = passage.text[: name.start] in ("der ", "des ")
    return passage.before if (leads_on or goes_on) and not passage.is_prose else ""


def _trimmed(name: str) -> str:
    name = _INFLECTED.sub("", name)
    name = name.strip(",;:„“\"'[]")
    name = name.strip("()") if name.count("(") != name.count(")") or name[:1] == "(" else name
    return name.removesuffix(".") if name and ends_a_sentence(name.rpartition(" ")[2]) else name


def _wraps(passage: Passage) -> bool:
    """Whether a name starts on the line above and ends on this one."""
    above, text = passage.before, passage.text
    if passage.is_prose or passage.in_row or not above or ends_a_sentence(above.split()[-1]):
        return False
    upper, lower = Line(above), Line(text)
    if any(form.end() >= len(above) - len(" & Co.") for form in legal_forms(above)):
        return text[0] == "&" or above.endswith(("&", "Co."))
    tail = upper.tail()
    opening = next((text[: n.end] for n in lower.names() if not n.start and n.is_formal), "")
    is_form = any(form.start() == 1 for form in legal_forms(f" {text}"))
    if is_foreign(upper.words[-1]) or _plain(tail) & _plain(opening or text):
        return False
    has_trade = any(is_a("trade", word) for word in tail.split())
    if not (opening or is_form):
        return has_trade and not own_words(tail) and not is_foreign(lower.words[0])
    is_titled = says("operator.owner", fold(above.removesuffix(tail)))
    is_begun = (has_trade or is_titled) and not is_a("starter", lower.words[0])
    return is_begun or _is_cut(above, text) or not own_words(opening or text)


def _is_cut(upper: str, lower: str) -> bool:
    last, first = upper.split()[-1], lower.split()[0]
    return last[-1] in "&+-" or first in "&+" or is_a("link", last) or is_a("link", first)


def _plain(text: str) -> set[str]:
    return {fold(word) for word in text.split() if not is_a("function", word)}


def _may_be_two(upper: str, lower: str) -> bool:
    has_trade = any(is_a("trade", word) or is_a("general", word) for word in lower.split()[:-1])
    return bool(own_words(upper) and own_words(lower) and has_trade and not _is_cut(upper, lower))
