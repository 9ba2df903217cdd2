"""Mends the slips that OCR makes in the trade's words. No digit is changed."""

import re

from preisblatt.vocabulary import wordings

_WITHOUT_DOTS = str.maketrans("äöüÄÖÜß", "aouAOUB")
_STEMS = {
    spelt.translate(_WITHOUT_DOTS): spelt
    for stem in wordings("ocr.with_umlauts")
    for spelt in (stem, stem.capitalize(), stem.upper())
}
_STEM = re.compile("|".join(sorted(_STEMS, key=len, reverse=True)))
# Shapes that are alike, where only one of them makes sense.
_LOOK_ALIKES = [
    (re.compile(wrong), right)
    for wrong, right in (
        (r"^[Oo]$", "0"),
        (r"(?:(?<=€)|(?<=EUR)|(?<=Euro)|(?<=[kK]W)|(?<=kWh))[lI](?=a\b|Jahr|Monat|kW|h\b)", "/"),
        (r"(?<=ct)[lI]?(?=kWh)|(?<=€)(?=Jahr|Monat|kW)", "/"),
        (r"(?<=\d),(?=\d{3}[.,]\d{2})", "."),
        (r"(?<=\d)\|$|^\|(?=\w)", ""),
        (r"^I(?=fd\.|t\.)", "l"),
        (r"(?<=^I)l(?=[lI]?\.)|(?<=^I[lI])l(?=\.)", "I"),
        (r"^X$", "x"),
        (r"(?<=[a-zäöüß]{3})(?=\d[\d.]*,\d\d)", " "),
        (r"(?<=[b-df-hj-np-tv-zB-DF-HJ-NP-TV-Z])c(?=[bdfgmnprsvwz]|t[a-z]|lt)", "e"),
        (r"(?<![A-Za-z])kw(?=h?\b)", "kW"),
        (r"^(?:<-|-<)", "≤"),
        (r"^(?:>-|->)", "≥"),
        (r"(?:(?<=^bis)|(?<=^über)|(?<=^ab)|(?<=20\d\d,)(?=\d\d:))(?=\d)", " "),
        (r"(?<=[\w)])\.\.+$", ""),
    )
]


def mended(word: str) -> str:
    """A word with the dots that its umlauts have lost, and the right one of like shapes."""
    for wrong, right in _LOOK_ALIKES:
        word = wrong.sub(right, word)
    return _STEM.sub(lambda found: _STEMS[found[0]], word)
