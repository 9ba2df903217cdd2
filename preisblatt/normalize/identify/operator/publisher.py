"""Weighs the companies that a sheet names by how it uses them, and takes its publisher."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from preisblatt.extract import Document
from preisblatt.extract.operators import Listed
from preisblatt.normalize.account import doubt
from preisblatt.normalize.identify.operator import marks
from preisblatt.normalize.identify.operator.listed import listed_on
from preisblatt.normalize.identify.operator.mentions import Mention, mentions_in
from preisblatt.normalize.identify.operator.passages import Passage, passages_of
from preisblatt.normalize.identify.operator.words import in_title_case, is_a, own_words
from preisblatt.tariff import Finding, Operator, Statement, slugify
from preisblatt.vocabulary import fold, says, without

# What a mention counts: after "Netzbetreiber:", as the one whose prices or network these are in a
# title and in a sentence, on a line of its own, in a web address, and in passing.
LABELLED, IN_THE_TITLE, OWNER, STANDING, ON_THE_WEB, IN_PASSING = 40, 30, 16, 10, 8, 3
# A name without a legal form, such as a logo's, counts this share of one with it.
INFORMAL = 0.6
# With less support, or beside a name with this share of its own, a name needs a person.
MIN_SUPPORT, RIVAL = 5, 0.7
MAX_NAMES = 40
TOWN_LINES = 3
_SENTENCE = re.compile(r"(?<=[a-z)]{3})\. |(?<=\bag|\bkg)\. |; ")


@dataclass(slots=True)
class Publisher:
    """A sheet's operator, where the sheet says so, and what a person must look at."""

    operator: Operator | None = None
    statements: dict[str, Statement] = field(default_factory=dict)
    doubts: list[Finding] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    """Each name on the sheet that is not plainly another party's."""


@dataclass(slots=True)
class _Company:
    name: str
    mentions: list[Mention]
    support: float = 0.0


def publisher_of(document: Document, listed: Sequence[Listed] = ()) -> Publisher:
    """The company that the sheet treats as its own, by the name that the user's list has for it."""
    passages = passages_of(document)
    mentions = [mention for passage in passages for mention in mentions_in(passage)]
    # A town runs its gas works itself only where it heads the sheet.
    top = {id(passage) for passage in passages[:TOWN_LINES]}
    mentions = [
        m for m in mentions if id(m.passage) in top or not _is_town(m) or _weight(m) > STANDING
    ]
    companies = _companies([m for m in mentions if not says("operator.third_party", fold(m.name))])
    domains = marks.domains_in(passages)
    for company in companies:
        company.support = _support(company, companies, domains)
    ranked = sorted(
        (c for c in companies if c.support > 0),
        key=lambda c: (not own_words(c.name), _is_town(c.mentions[0]), -c.support),
    )
    found = Publisher(names=[company.name for company in ranked])
    code = marks.code_in(passages)
    if code:
        found.statements["code"] = code.statement
    if ranked:
        _take(found, ranked[0], passages, code.value if code else None)
        found.doubts = _doubts(ranked[0], ranked[1:])
    if listed:
        _settle(found, passages, listed, code.value if code else None)
    return found


def _settle(
    found: Publisher, passages: list[Passage], listed: Sequence[Listed], code: str | None
) -> None:
    """The list ends a doubt, unless the sheet names another listed operator too."""
    named = found.operator
    shown = listed_on(passages, listed, named, is_sure=bool(named and not found.doubts))
    if shown is None:
        return
    entry, statement = shown
    postcodes = named.postcodes if named and not statement else []
    found.operator = Operator(
        name=entry.name, slug=entry.slug, code=code or entry.code, postcodes=postcodes
    )
    found.statements |= {"operator": statement} if statement else {}
    slugs = set(map(slugify, found.names))
    if (code and code == entry.code) or not any(e != entry and e.spellings & slugs for e in listed):
        found.doubts = []


def _take(found: Publisher, best: _Company, passages: list[Passage], code: str | None) -> None:
    name, spots = in_title_case(best.name), {id(mention.passage) for mention in best.mentions}
    named = {n for n, passage in enumerate(passages) if id(passage) in spots}
    postcodes = marks.postcodes_near(passages, named)
    found.operator = Operator(name=name, slug=slugify(name), code=code, postcodes=postcodes)
    shown = max(best.mentions, key=lambda mention: (mention.name == best.name, _weight(mention)))
    found.statements["operator"] = Statement(
        text=shown.name, place=shown.passage.place_at(shown.offset)
    )


def _is_town(mention: Mention) -> bool:
    words = mention.name.split()
    has_trade = mention.is_formal or any(is_a("trade", word) for word in words)
    return is_a("municipality", words[0]) and not has_trade


def _key(name: str) -> str:
    return " ".join(re.findall(r"\w+", fold(name)))


def _companies(mentions: list[Mention]) -> list[_Company]:
    """Mentions by company. Of a name with and without some words at its edge, one is the whole."""
    by_key: dict[str, list[Mention]] = {}
    for mention in mentions:
        if mention.is_formal or own_words(mention.name):
            by_key.setdefault(_key(mention.name), []).append(mention)
    keys = sorted(by_key, key=lambda key: -sum(map(_weight, by_key[key])))[:MAX_NAMES]
    companies = {key: _Company(_spelling(by_key[key]), by_key[key]) for key in keys}
    for short in sorted(keys, key=len, reverse=True):
        for long in [key for key in companies if key != short and f" {short} " in f" {key} "]:
            if short in companies and (kept := _whole(companies[short], companies[long])):
                gone = companies.pop(long if kept is companies[short] else short)
                spots = {(id(m.passage), m.before) for m in kept.mentions}
                kept.mentions += [
                    m for m in gone.mentions if (id(m.passage), m.before) not in spots
                ]
    return list(companies.values())


def _spelling(mentions: list[Mention]) -> str:
    counts = Counter(mention.name for mention in mentions)
    return max(counts, key=lambda name: (not name.isupper(), counts[name]))


def _whole(short: _Company, long: _Company) -> _Company | None:
    """Which of two names, one within the other, is the company's; None if they are two."""
    own = [[m for m in c.mentions if _key(m.name) == _key(c.name)] for c in (short, long)]
    inner, outer = own
    if any(map(_is_other_party, outer)) != any(map(_is_other_party, inner)):
        return None
    is_cut = long.name[len(short.name) :].startswith(" &")
    if is_cut or not own_words(short.name) or (outer[0].is_formal and not inner[0].is_formal):
        return long
    spots = {id(mention.passage) for mention in outer}
    alone = [m for m in inner if id(m.passage) not in spots and not _is_wrapped(m, long.name)]
    if not outer[0].is_formal or _key(long.name).startswith(_key(short.name)):
        # What follows a name in running text may be the sentence's next noun.
        lines, others = (sum(not m.passage.is_prose for m in some) for some in (outer, alone))
        is_firm = (lines and not alone) or (len(outer) > len(alone) and len(outer) > 1)
        return long if is_firm or (lines > others and not inner[0].is_formal) else short
    firm = [mention for mention in outer if mention.is_set_off and not mention.is_guess]
    is_own_line = any(not mention.passage.is_prose for mention in firm)
    is_kin = own_words(long.name) - own_words(short.name)
    # A logo may stand before a name that gives its letters in brackets.
    if any(m.after.startswith(f" ({fold(long.name.split()[0])})") for m in alone):
        return short
    is_acronym = long.name.split()[0].isupper() or not is_kin
    return long if not alone or (is_own_line and is_acronym) or len(firm) > len(alone) else short


def _is_wrapped(mention: Mention, whole: str) -> bool:
    passage = mention.passage
    return _key(whole) in _key(f"{passage.before} {passage.text} {passage.after}")


def _lead(mention: Mention) -> str:
    return _SENTENCE.split(mention.before)[-1]


def _is_other_party(mention: Mention) -> bool:
    lead = _lead(mention)
    # In a list of labels and values, only the nearest label speaks of a name.
    lead = lead if mention.passage.is_prose else re.split(r": (?=.*:)| [|·•] (?=.)", lead)[-1]
    is_own = says("operator.label", lead) and not says(
        "operator.other_party", without("operator.label", lead)[-30:]
    )
    is_headed = (
        says("operator.other_section", fold(mention.passage.before)) and not mention.passage.in_row
    )
    is_headed = is_headed and not (
        says("operator.subject", lead) and says("operator.acts", mention.after)
    )
    return not is_own and (
        is_headed
        or says("operator.other_party", lead[-90:])
        or says("operator.other_role", mention.after)
    )


def _weight(mention: Mention) -> float:
    lead = _lead(mention)
    if _is_other_party(mention):
        return 0
    if says("operator.acts_first", lead) and says("operator.object", mention.after):
        return STANDING
    if says("operator.succession", f"{lead} {_SENTENCE.split(mention.after)[0]}"):
        return IN_PASSING
    if says("operator.label", lead):
        return LABELLED
    weight = IN_PASSING if mention.passage.is_prose else STANDING
    is_subject = says("operator.acts", mention.after) and says("operator.subject", lead)
    if says("operator.owner", lead) and not mention.passage.is_prose and mention.is_formal:
        return IN_THE_TITLE
    weight = OWNER if says("operator.owner", lead) or is_subject else weight
    return weight if mention.is_formal else weight * INFORMAL


def _support(company: _Company, companies: list[_Company], domains: set[str]) -> float:
    weights = sorted(map(_weight, company.mentions), reverse=True)
    if not all(weights):
        # Whoever is once named as another party is that party in passing too.
        weights = [weight for weight in weights if weight > IN_PASSING]
    own = own_words(company.name)
    logos = (c for c in companies if c is not company and not c.mentions[0].is_formal)
    is_formal = company.mentions[0].is_formal
    shared = [
        _weight(m) for c in logos if is_formal and own_words(c.name) <= own for m in c.mentions
    ]
    initials = "".join(
        w[0] for w in re.findall(r"\w+", fold(company.name)) if not is_a("legal_form", w)
    )
    on_web = any(
        initials == domain or any(len(w) > 2 and w in domain for w in own) for domain in domains
    )
    return sum(weights) and sum(weights) + sum(shared) + ON_THE_WEB * on_web


def _stands_over(other: _Company, best: _Company) -> bool:
    """A full name on a line of its own, where the best one stands only in running text."""
    is_own_line = any(m.is_formal and not m.passage.is_prose and _weight(m) for m in other.mentions)
    is_own_line = is_own_line and own_words(other.name).isdisjoint(own_words(best.name))
    return is_own_line and all(m.passage.is_prose and _weight(m) < LABELLED for m in best.mentions)


def _doubts(best: _Company, others: list[_Company]) -> list[Finding]:
    name, own = best.name, own_words(best.name)
    rivals = [
        other
        for other in others
        if (other.support >= RIVAL * best.support or _stands_over(other, best))
        and own_words(other.name)
        and not _is_town(other.mentions[0])
        and (all(c.mentions[0].is_formal for c in (best, other)) or not own_words(other.name) & own)
    ]
    place = best.mentions[0].passage.place_at(best.mentions[0].offset)
    if rivals:
        found = doubt(
            "rival_operators",
            f"The sheet names {rivals[0].name!r} about as often as {name!r}.",
            place,
        )
    elif not own:
        found = doubt("no_operator", f"The name {name!r} seems to be cut short.", place)
    elif all(mention.is_guess for mention in best.mentions):
        found = doubt(
            "no_operator", f"The name {name!r} stands on two lines, and may be two.", place
        )
    elif best.support < MIN_SUPPORT:
        found = doubt("no_operator", f"The sheet names {name!r} only in passing.", place)
    else:
        return []
    found.values = ["operator"]
    return [found]
