"""Keeps one operator's documents in one folder, and two operators' documents apart.

The user's list decides first, and a market partner code next. Where only a guess could tell, the
later document gets a finding.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from preisblatt.extract.operators import Listed
from preisblatt.normalize.identify.operator.words import legal_forms, own_words
from preisblatt.store.layout import REGISTER
from preisblatt.tariff import Finding, Operator, Tariff
from preisblatt.vocabulary import fold

REFILED = "refiled"
# Slugs that are this alike, from 0 to 1, may be two spellings.
ALIKE = 0.92
# Addresses whose postcodes share so many digits may be one operator's, before and after a move.
SAME_REGION = 3
REMEMBERED_SLUGS = 2048


class Filed(NamedTuple):
    """A document's operator and first day."""

    operator: Operator
    valid_from: date | None


class Filing(NamedTuple):
    """What the store makes of a document's operator."""

    operator: Operator
    findings: tuple[Finding, ...] = ()

    def apply(self, tariff: Tariff) -> None:
        tariff.operator = self.operator
        tariff.findings += [finding.model_copy(deep=True) for finding in self.findings]


def filings(documents: Mapping[str, Filed], listed: Sequence[Listed]) -> dict[str, Filing]:
    """The filing of each document whose operator is changed or in doubt."""
    order = sorted(documents, key=lambda sha: (documents[sha].valid_from or date.max, sha))
    by_code = {entry.code: entry for entry in listed if entry.code}
    by_name = {slug: entry for entry in listed for slug in entry.spellings}
    folders: dict[str, list[Filed]] = defaultdict(list)
    coded: dict[str, Operator] = {}
    found: dict[str, Filing] = {}
    for sha in order:
        own, day = documents[sha]
        entry = by_code.get(own.code or "") or by_name.get(own.slug)
        filing = _by_list(own, entry) if entry else _by_code(own, coded.get(own.code or ""))
        operator, earlier = filing.operator, folders[filing.operator.slug]
        doubts = _strangers(Filed(operator, day), earlier, is_listed=entry is not None)
        found[sha] = filing._replace(findings=(*filing.findings, *doubts))
        earlier.append(Filed(operator, day))
        if operator.code:
            coded.setdefault(operator.code, operator)
    asked = dict(_respelt(folders, {entry.slug for entry in listed}))
    for sha, filing in found.items():
        if finding := asked.get(filing.operator.slug):
            found[sha] = filing._replace(findings=(*filing.findings, finding))
    return {
        sha: f for sha, f in found.items() if f.findings or f.operator != documents[sha].operator
    }


def what_differs(one: Operator | None, other: Operator | None) -> str | None:
    """Why two documents are not plainly one operator's."""
    if not (one and other) or (one.code and one.code == other.code):
        return None
    if one.code and other.code:
        return f"the codes {one.code} and {other.code}"
    if one.postcodes and other.postcodes and set(one.postcodes).isdisjoint(other.postcodes):
        return f"the postcodes {one.postcodes[0]} and {other.postcodes[0]}"
    forms = [_legal_form(operator.name) for operator in (one, other)]
    return (
        f"the names {one.name!r} and {other.name!r}"
        if all(forms) and forms[0] != forms[1]
        else None
    )


def _legal_form(name: str) -> str:
    letters = "".join(c for form in legal_forms(name) for c in fold(form[0]) if c.isalpha())
    return letters.removeprefix("g").replace("und", "").replace("aktiengesellschaft", "ag")


def _by_list(own: Operator, entry: Listed) -> Filing:
    if own.code and entry.code and own.code != entry.code:
        message = (
            f"The sheet prints the code {own.code}, but {REGISTER} has {entry.code} for "
            f"{entry.name!r}."
        )
        return Filing(own, (_doubt(message),))
    return Filing(
        own.model_copy(
            update={"name": entry.name, "slug": entry.slug, "code": entry.code or own.code}
        )
    )


def _by_code(own: Operator, first: Operator | None) -> Filing:
    if first is None or first.slug == own.slug:
        return Filing(own)
    message = f"{own.name!r} is filed with {first.name!r}, as both have the code {own.code}."
    note = Finding(code=REFILED, severity="note", stage="reading", message=message)
    return Filing(own.model_copy(update={"slug": first.slug}), (note,))


def _strangers(new: Filed, earlier: list[Filed], *, is_listed: bool) -> Iterator[Finding]:
    """The folder's first document may be another operator's. Over the years, one may move."""
    for first in earlier[:1]:
        one, other = first.operator, new.operator
        regions = [{code[:SAME_REGION] for code in o.postcodes} for o in (one, other)]
        is_far = all(regions) and regions[0].isdisjoint(regions[1])
        is_serious = (
            (one.code and other.code)
            or is_far
            or (first.valid_from == new.valid_from and not is_listed)
        )
        if is_serious and (difference := what_differs(one, other)):
            yield _doubt(
                f"The folder {one.slug} holds another sheet that may be another operator's: "
                f"they give {difference}."
            )


def _respelt(folders: Mapping[str, list[Filed]], listed: set[str]) -> Iterator[tuple[str, Finding]]:
    """A folder starts after one of a like name has ended."""
    years = {slug: [f.valid_from for f in filed if f.valid_from] for slug, filed in folders.items()}
    spans = {slug: (min(days), max(days)) for slug, days in years.items() if days}
    words = {slug: own_words(folders[slug][0].operator.name) for slug in spans}
    latest = max((last for _, last in spans.values()), default=date.min)
    ended = [slug for slug, (_, last) in spans.items() if last < latest]
    for slug, (first, _) in spans.items():
        before = [old for old in ended if spans[old][1] < first and not {old, slug} <= listed]
        alike = [old for old in before if words[old] == words[slug]]
        new = folders[slug][0].operator
        for old in alike or _closest(slug, tuple(o for o in before if o[0] == slug[0])):
            known = folders[old][-1].operator
            if not what_differs(known.model_copy(update={"name": ""}), new):
                yield (
                    slug,
                    _doubt(
                        f"{new.name!r} is new in the store, and may be {known.name!r} "
                        f"in the folder {old}."
                    ),
                )
                break


@lru_cache(maxsize=REMEMBERED_SLUGS)
def _closest(slug: str, others: tuple[str, ...]) -> list[str]:
    return get_close_matches(slug, others, 1, ALIKE)


def _doubt(message: str) -> Finding:
    return Finding(
        code="which_operator", stage="reading", message=message, values=["operator.slug"]
    )
