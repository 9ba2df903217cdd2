"""Finds an operator of the user's list on a sheet that does not plainly name another."""

import re
from collections.abc import Sequence

from preisblatt.extract.operators import Listed
from preisblatt.normalize.identify.operator.passages import Passage
from preisblatt.tariff import Operator, Statement, slugify
from preisblatt.vocabulary import fold, says

# In characters: the words before a name that may give it to another party.
REACH = 90
MAX_LINE_LENGTH = 120


def listed_on(
    passages: list[Passage], listed: Sequence[Listed], named: Operator | None, *, is_sure: bool
) -> tuple[Listed, Statement | None] | None:
    """The one entry that the sheet shows by its code, as its publisher, or else in its text."""
    text = "\n".join(passage.text for passage in passages) if listed else ""
    digits = set(re.findall(r"\d{13}", text)) if not (named and named.code) else {named.code}
    by_code = [
        entry
        for entry in listed
        if entry.code in digits and _stands_as_own(entry.code or "", passages)
    ]
    by_name = [entry for entry in listed if named and named.slug in entry.spellings]
    if len(by_code) == 1 or by_name:
        return (by_code if len(by_code) == 1 else by_name)[0], None
    lines = (
        {
            slugify(p.text): p
            for p in passages
            if len(p.text) < MAX_LINE_LENGTH and not says("operator.other_party", fold(p.before))
        }
        if listed
        else {}
    )
    # Beside a sure name, only an alias on a line of its own counts, such as a logo's.
    shown = {
        e: lines[s]
        for e in listed
        for s in e.spellings - ({e.slug} if is_sure else set())
        if s in lines
    }
    if not (shown or is_sure):
        folded = fold(text)
        words = ((e, w) for e in listed for w in (e.name, *e.aliases) if fold(w) in folded)
        shown = {e: passage for e, word in words if (passage := _stands_as_own(word, passages))}
    if len(shown) != 1:
        return None
    entry, passage = shown.popitem()
    return entry, Statement(text=passage.text[:MAX_LINE_LENGTH], place=passage.place_at(0))


def _stands_as_own(word: str, passages: list[Passage]) -> Passage | None:
    wanted = re.compile(
        rf"(?<![\w-]){' ?'.join(word) if word.isdigit() else re.escape(fold(word))}(?![\w-])"
    )
    for passage in passages:
        text = fold(f"{passage.before} {passage.text}" if passage.in_row else passage.text)
        for found in wanted.finditer(text):
            if not says(
                "operator.other_party", text[max(found.start() - REACH, 0) : found.start()]
            ):
                return passage
    return None
