"""What a word can be in a company's name. Any word may belong to one, unless it is known not to."""

import re

from preisblatt.vocabulary import fold, pattern, remembered, source

LEGAL_FORM = re.compile(
    rf"(?<=[ -]){source('operator.legal_form').replace('oe', '(?:ö|oe)').replace('ae', '(?:ä|ae)')}"
    r"(?![\w-])",
    re.IGNORECASE,
)
# These are legal forms only when they are written just so.
_SHORT_FORMS = ("AG", "SE", "KG", "eG", "KU", "gKU")
_ABBREVIATION = re.compile(r"(?:[^\W\d]{1,4}\.)+|[A-ZÄÖÜ][a-zäöü]{1,5}\.|\S+/[^\W\d]{1,5}\.")
_NUMBER = re.compile(
    r"[.,:/()+-]*\d[\d.,:/()+-]*[a-z]?|\S*kWh?\b\S*|\S*[@§%€]\S*|\S*\d{3}\S*|(?:www\.|http)\S+|\S+\.(?:de|com|net)"
)
_PARTS = re.compile(r"[^\W_]+")


def is_a(term: str, word: str) -> bool:
    """Whether a whole word is a wording of one of the `operator` terms."""
    return _is_a(term, word.strip(",;:()„“\"'"))


@remembered
def _is_a(term: str, word: str) -> bool:
    return pattern(f"operator.{term}").fullmatch(fold(word).rstrip(".")) is not None


def legal_forms(text: str) -> list[re.Match[str]]:
    """The legal forms in a text that starts with a space or a name."""
    found = LEGAL_FORM.finditer(text)
    return [form for form in found if len(form[0]) > 2 or form[0] in _SHORT_FORMS]


def is_foreign(word: str) -> bool:
    """It is a number, an address on the web, or one of the words that a price sheet is made of."""
    return _NUMBER.fullmatch(word) is not None or is_a("no_name", word)


def ends_a_sentence(word: str) -> bool:
    if word[-1] != ".":
        return word[-1] in "!?:;"
    return not _ABBREVIATION.fullmatch(word) or (is_a("general", word) and word != "Co.")


def own_words(name: str) -> frozenset[str]:
    """The words of a name that tell it from others: none for "Stadtwerke Netz GmbH"."""
    words = _PARTS.findall(LEGAL_FORM.sub(" ", f" {name}"))
    return frozenset(fold(w) for w in words if not (is_a("general", w) or is_a("function", w)))


def in_title_case(name: str) -> str:
    """A name that is set in capitals, as it would be written."""
    forms = {"GMBH": "GmbH", "MBH": "mbH", "CO.": "Co.", "AÖR": "AöR", "BAD": "Bad", "GAS": "Gas"}

    def spelt(word: str) -> str:
        if is_a("function", word):
            return word.lower()
        return forms.get(word, word if len(word) <= 3 else word.title())

    return " ".join(map(spelt, name.split())) if name.isupper() else name
