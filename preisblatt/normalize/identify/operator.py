"""Finds the operator's name in titles, letterheads, footers and running text."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from preisblatt.normalize.account import doubt
from preisblatt.normalize.identify.statements import Statement
from preisblatt.tariff import Finding, slugify
from preisblatt.vocabulary import fold, pattern, says, source, without

MAX_NAME_WORDS = 7
MAX_NAME_LENGTH = 120
SHORT_FORMS = ("AG", "SE", "KG", "eG", "KU")
MAX_ACRONYM_LENGTH = 4
MAX_NAMES_WEIGHED = 20
TITLE_WEIGHT = 10
TEXT_WEIGHT = 5
# A name after "Netzbetreiber:" counts so many times.
LABELLED = 4
# A name without a legal form, such as a logo's, counts this many percent of one with it.
INFORMAL_PERCENT = 40
# Another name with this share of the winner's weight needs a person.
RIVAL = 0.7
LINKS = ("&", "und", "am", "an", "im", "in", "ob", "vor", "a.d.", "a.", "d.", "für", "der")

_LEGAL_FORM = re.compile(
    rf"(?<=\S)[ -]({source('operator.legal_form').replace('oe', 'ö')})(?![\w-])", re.IGNORECASE
)
_PLACE_NAME = (
    r"(?:Bad |St\. |Sankt )?[A-ZÄÖÜ][\w-]{1,40}(?: (?:am|an der|im|ob der"
    r"|a\. ?d\.) [A-ZÄÖÜ]\w{1,30})?"
)
_STARTER = rf"(?i:{source('operator.starter').replace('ae', '(?:ä|ae)')})"
# "Licht-, Kraft- und " before "Gaswerke".
_JOINED = r"(?:(?:[A-ZÄÖÜ]\w{1,20}-,? ){1,3}(?:und|UND|u\.|&) )"
_INFORMAL = re.compile(
    rf"\b(?:{_STARTER} (?={_JOINED}))?{_JOINED}?{_STARTER}(?: Werke| Betriebe| {_STARTER})?"
    rf" {_PLACE_NAME}"
)
# A name that is set all in lower case starts its line.
_BRAND = re.compile(
    r"(?:^|[|·] )(?:d(?:er|ie) )?((?:[a-zäöüß][\w.+-]{1,30} ){0,3}[a-zäöüß][\w.+-]{1,30})$"
)
_LONE_WORD = re.compile(r"([^\W\d][\w-]{2,30})")
_ABBREVIATION = re.compile(r" [A-ZÄÖÜ]\w{0,5}\. ")
_TOWN = re.compile(rf"(?i:{source('operator.municipality')}) {_PLACE_NAME}")
_JOINED_END = re.compile(rf"{_JOINED}$")
_NAME_START = re.compile(rf" de[rs] ({_JOINED}?{_STARTER}(?: Werke| Betriebe)?)$")
_NAME_END = re.compile(rf"{_PLACE_NAME}(?i:{_LEGAL_FORM.pattern})")
_WORD = re.compile(r"[\w(][\w.&/()'+-]*")


def operator_name(statements: list[Statement]) -> tuple[str | None, list[Finding]]:
    """The company that the sheet names most, not counting its upstream operators."""
    scores: Counter[str] = Counter()
    spellings: dict[str, list[str]] = {}
    for statement in _unwrapped(_at_most_twice(statements)):
        formal = list(_formal_names(statement.text))
        informal = [] if formal else _informal_names(statement.text)
        for name in formal + informal:
            before = fold(
                statement.text[max((at := statement.text.find(name)) - 60, 0) : max(at, 0)]
            )
            if says("operator.third_party", fold(name)) or says(
                "operator.other_party", before.rpartition(". ")[2]
            ):
                continue
            percent = 100 if formal else INFORMAL_PERCENT
            if says("operator.succession", statement.folded):
                percent //= LABELLED
            elif says("operator.label", before):
                percent = 100 * LABELLED
            scores[slugify(name)] += (TITLE_WEIGHT if statement.is_title else TEXT_WEIGHT) * percent
            spellings.setdefault(slugify(name), []).append(name)
    if not scores:
        return _municipality(statements), []
    likely = [slug for slug, _ in scores.most_common(MAX_NAMES_WEIGHED)]
    support = {
        slug: sum(scores[s] for s in likely if _is_same(slug, s, spellings)) for slug in likely
    }
    best = max(likely, key=support.__getitem__)
    name = max(
        spellings[best], key=lambda name: (not name.isupper(), bool(_LEGAL_FORM.search(name)))
    )
    name = _as_used(name, statements)
    rivals = [
        spellings[slug][0]
        for slug in likely
        if support[slug] >= RIVAL * support[best] and not _own_words(slug) & _own_words(best)
        if slug != best
    ]
    doubts = [
        doubt("rival_operators", f"The sheet names {rival!r} about as often as {name!r}.")
        for rival in rivals[:1]
    ]
    if _is_general(name):
        doubts.append(doubt("no_operator", f"The name {name!r} seems to be cut short."))
    for finding in doubts:
        finding.values = ["operator"]
    return _in_title_case(name) if name.isupper() else name, doubts


def _own_words(slug: str) -> set[str]:
    """Two names with one of these in common are a company and its parent, or two spellings."""
    return {word for word in slug.split("-") if not _is_general(word)}


def _is_general(name: str) -> bool:
    return all(pattern("operator.general").fullmatch(word) for word in fold(name).split())


def _municipality(statements: list[Statement]) -> str | None:
    """A town that runs its gas works itself puts its own name at the top."""
    names = (s.text for s in statements[:3] if _TOWN.fullmatch(s.text))
    return next((_in_title_case(name) if name.isupper() else name for name in names), None)


def _at_most_twice(statements: list[Statement]) -> list[Statement]:
    """A footer on ten pages says no more than on two."""
    seen: Counter[str] = Counter()
    kept = []
    for statement in statements:
        text = statement.folded
        seen[text := without("cell.page_number", text) if statement.is_title else text] += 1
        kept += [statement] * (seen[text] <= 2)
    return kept


def _as_used(name: str, statements: list[Statement]) -> str:
    """A name goes on where the sheet sets more capitalised words with it, as a line or cell of
    its own or after an article."""
    for text in (s.text for s in statements if s.is_title and s.text.endswith(f". {name}")):
        start = _INFORMAL.match(text)
        if start and _ABBREVIATION.fullmatch(text[start.end() : -len(name)]):
            return text
    word = r"(?:[A-ZÄÖÜ][\w'-]{1,30}|von)"
    more = "" if _LEGAL_FORM.search(name) else rf"(?:(?: {word}){{1,2}}(?=$|[,|·]| [a-z·|-]))?"
    whole = re.compile(
        rf"(?:^|(?<=[|·:] )|(?<=\b[Dd]er )|(?<=\b[Dd]ie ))"
        rf"((?:{word} ){{0,2}}{re.escape(name)}{more})"
    )
    found = Counter(m[1] for s in statements if name in s.text for m in whole.finditer(s.text))
    extra = {text: set(text.split()) - set(name.split()) for text in found}
    fitting = [
        t
        for t in found
        if not any(
            says("operator.no_extension", fold(w))
            or (_is_no_name(w) and w not in ("von", "Eigenbetrieb"))
            for w in extra[t]
        )
    ]
    return max(fitting, key=lambda text: (found[text], len(text)), default=name)


def _unwrapped(statements: list[Statement]) -> Iterator[Statement]:
    """A title that wraps after "der Stadtwerke" leaves "X GmbH" on a line of its own."""
    above = ""
    for statement in statements:
        start = _NAME_END.fullmatch(statement.text) and _NAME_START.search(above)
        is_cut = _LEGAL_FORM.search(statement.text) and _is_general(statement.text)
        if is_cut and not _is_no_name(above):
            start = start or _LONE_WORD.fullmatch(above)
        yield replace(statement, text=f"{start[1]} {statement.text}") if start else statement
        above = statement.text


def _is_same(slug: str, other: str, spellings: dict[str, list[str]]) -> bool:
    """A logo's "Stadtwerke X" speaks for "Stadtwerke X Netz GmbH", as its wrapped end does."""
    informal = not any(_LEGAL_FORM.search(name) for name in spellings[other])
    return (
        slug == other or slug.endswith(f"-{other}") or (informal and slug.startswith(f"{other}-"))
    )


def _informal_names(text: str) -> list[str]:
    names = (match[0] for match in _INFORMAL.finditer(text))
    return [name for name in names if not _is_no_name(name.split()[-1])]


def _is_no_name(word: str) -> bool:
    return pattern("operator.no_name").fullmatch(fold(word)) is not None


def _formal_names(text: str) -> Iterator[str]:
    for form in _LEGAL_FORM.finditer(text):
        before = text[max(form.start() - MAX_NAME_LENGTH, 0) : form.start()]
        if form[1] in ("gmbh", "GmbH") and (brand := _BRAND.search(before)):
            yield f"{brand[1]} {form[1]}"
        elif not form[1].islower() and (len(form[1]) > 2 or form[1] in SHORT_FORMS):
            words = _name_words(before.split(" "))
            brand = _BRAND.search(before.removesuffix(" ".join(words)).rstrip())
            if brand and " " not in brand[1] and _is_general(" ".join(words)):
                words[:0] = [] if _is_no_name(brand[1]) else [brand[1]]
            if words and not _LEGAL_FORM.search(f"x {words[-1]}"):
                yield " ".join(words) + form[0]


def _name_words(before: list[str]) -> list[str]:
    """The words before a legal form that belong to the name."""
    words: list[str] = []
    for word in reversed(before[-MAX_NAME_WORDS:]):
        is_link = word in LINKS and (word != "der" or "an" in before[-len(words) - 2 :][:1])
        is_brand = not words or any(c.isupper() or c == "-" for c in word[1:])
        is_name = _WORD.fullmatch(word) and not word.endswith(
            tuple(".)") if words and len(word) > 4 else ()
        )
        if not is_link and (
            not is_name
            or word[0].isdigit()
            or _is_no_name(word)
            or not (word.lstrip("(")[:1].isupper() or is_brand)
        ):
            break
        if len(words) > 1 and _is_starter(words[0]) and not _is_acronym(word):
            break
        words.insert(0, word)
    if words and (joined := _JOINED_END.search(" ".join(before[: -len(words)]) + " ")):
        words[:0] = joined[0].split()
    stop = before[-len(words) - 1] if len(before) > len(words) else ""
    while words and (
        words[0] in LINKS or (_is_commodity(words[0]) and _is_title_word(stop) and len(words) > 1)
    ):
        words.pop(0)
    return words


def _is_starter(word: str) -> bool:
    return pattern("operator.starter").fullmatch(fold(word)) is not None


def _is_commodity(word: str) -> bool:
    return fold(word) in ("gas", "erdgas")


def _is_title_word(word: str) -> bool:
    return says("topic.network", fold(word)) or fold(word).startswith("preis")


def _in_title_case(name: str) -> str:
    forms = {"GMBH": "GmbH", "MBH": "mbH", "CO.": "Co.", "AÖR": "AöR", "UND": "und"}
    return " ".join(
        forms.get(word, word if len(word) <= 3 else word.title()) for word in name.split()
    )


def _is_acronym(word: str) -> bool:
    return word.isupper() and len(word) <= MAX_ACRONYM_LENGTH and not _is_commodity(word)
