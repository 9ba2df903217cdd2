"""What tells two operators of like names apart: the market partner code and the postcode."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from preisblatt.normalize.identify.operator.passages import Passage
from preisblatt.tariff import Statement
from preisblatt.vocabulary import fold, says

# So many lines under a name may hold its address.
ADDRESS_LINES = 4
# DVGW issues the codes for gas, which start with 98; GS1's start with 4. BDEW's 99 is electricity.
_CODE = re.compile(r"(?<![\d/-])(?<!\d )((?:98|4\d)(?: ?\d){11})(?! ?\d)")
_POSTCODE = re.compile(r"(?:(?<=^)|(?<=[ ,]))(?:D-)?(\d{5}) (?=[A-ZÄÖÜ][^\W\d]{2})")
_DOMAIN = re.compile(r"(?:www\.|@|://)([\w-]+)\.[a-z]{2,}|\b([\w-]{3,})\.(?:de|com|net)\b")


class Found(NamedTuple):
    value: str
    statement: Statement


def code_in(passages: list[Passage]) -> Found | None:
    """The operator's market partner code, if the sheet prints one that is no other party's."""
    found: dict[str, Found] = {}
    for passage in passages:
        end = 0
        for match in _CODE.finditer(passage.text):
            lead = passage.text[end : match.start()]
            lead = fold(
                (
                    f"{passage.before} {lead}"
                    if not (end or passage.is_prose) and len(lead) < 25
                    else lead
                )[-120:]
            )
            code, end = match[1].replace(" ", ""), match.end()
            is_code = says("operator.code", lead) or code.startswith("9870")
            if (
                is_code
                and not says("operator.other_party", lead)
                and not says("operator.other_code", lead)
            ):
                place = passage.place_at(match.start())
                found.setdefault(code, Found(code, Statement(text=match[1], place=place)))
    return next(iter(found.values())) if len(found) == 1 else None


def postcodes_near(passages: list[Passage], named: set[int]) -> list[str]:
    """The postcodes beside or under the operator's name, or else the sheet's only one."""
    each = [list(_postcodes(passage)) for passage in passages]
    near = {code for n in named for own in each[n : n + ADDRESS_LINES] for code in own}
    anywhere = {code for own in each for code in own}
    return sorted(near or (anywhere if len(anywhere) == 1 else ()))


def _postcodes(passage: Passage) -> Iterator[str]:
    for match in _POSTCODE.finditer(passage.text):
        lead = fold(passage.text[max(match.start() - 12, 0) : match.start()])
        follows = fold(passage.text[match.end() :].partition(" ")[0])
        if not says("operator.numbered", f"{lead}#{follows}"):
            yield match[1]


def domains_in(passages: list[Passage]) -> set[str]:
    """The names in the sheet's web and mail addresses, without their hyphens."""
    texts = (passage.text.lower() for passage in passages)
    found = (
        match
        for text in texts
        if "@" in text or "www" in text or ".de" in text
        for match in _DOMAIN.finditer(text)
    )
    return {fold(match[1] or match[2]).replace("-", "") for match in found}
