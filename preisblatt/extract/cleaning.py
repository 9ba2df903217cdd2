"""One spelling for spaces, dashes and ligatures, and footnote marks set apart from the text."""

import re
import unicodedata

from preisblatt.extract.document import Cell
from preisblatt.tariff import Place
from preisblatt.vocabulary.figures import NUMBER

_SUPERSCRIPT = re.compile(r"[⁰¹²³⁴-⁹⁽⁾ᵃᵇᶜᵈ][⁰¹²³⁴-⁹⁽⁾ᵃᵇᶜᵈ˒]{0,9}\)?")
_NARROW_THOUSANDS = re.compile(r"(?<=\d)[\u00a0\u2007-\u200a\u202f'’](?=\d{3}(?![\d.]))")
_REPLACEMENTS = {
    **dict.fromkeys(map(ord, "‐‑‒–—―−﹣"), "-"),
    **dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"), ""),
    **dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)], ""),
    **dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)], " "),
    ord("⋅"): "·",
    ord("∙"): "·",
    ord("⁄"): "/",
    # Bullets of the Symbol and Wingdings fonts.
    **dict.fromkeys((0xF0A7, 0xF0B7, 0xF0D8), "•"),
    # Some PDF writers map the letters of a ligature with their two bytes swapped.
    **{ord(letter) << 8: letter for letter in "fijlt"},
}
_ORDINARY = re.compile("[ -~äöüÄÖÜß€§]*")
_RAISED = str.maketrans("0123456789abcd", "⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈ")
_MARK = re.compile(r"\d{1,2}|[a-h]|\*{1,3}")
_STARS = re.compile(r"(?<=[\w€)\].]) ?\(?\*{1,3}\)?$|(?<=[\w€)\]]) ?\*{1,3}\)")
_MARKED_SIDE = re.compile(r"([Nn]etto|[Bb]rutto) ?(\d)")
_EXPONENT = re.compile(r"[01],\d{2,4}|0,\d")
_SPACED_AMOUNT = re.compile(r"(?:^|(?<== ))\d{1,3}(?: \d{3})+(?=,\d\d(?: ?(?:€|EUR|Euro)|$))")
# No figure of its own starts with 0 and has three digits.
_SPACED_QUANTITY = re.compile(r"(?<![\d.,])(?<!\d )([1-9]\d{0,2}) (0\d\d)(?= (?:kWh?|bis)\b)")
_SPACED_BOUND = re.compile(
    r"(\b(?:bis|über|ab|ersten|nächsten|weiteren) )(\d{1,3}(?: \d{3})+)(?= k)"
)
_BRACKET = re.compile(r"[()]")
_WHOLE_NUMBER = re.compile(rf"(?<![\d.,]){NUMBER}$")
_LEADING_MARK = re.compile(r"(?:[-\u2013\u2014] )?(?:[⁰¹²³⁴-⁹ᵃᵇᶜᵈ⁽]|\*{1,3}\)? |\d\) |(?i:<sup>))")
_LEADERS = re.compile(r"(?: ?[._]){5,}")


def clean(text: str) -> str:
    """A cell or line as the normaliser wants it."""
    return cleaned(text)[0]


def cleaned(text: str) -> tuple[str, tuple[str, ...]]:
    """Clean text, and the footnote marks that were taken out of it."""
    marks: list[str] = []
    if not _ORDINARY.fullmatch(text):
        marks += _SUPERSCRIPT.findall(text)
        text = _NARROW_THOUSANDS.sub(".", _SUPERSCRIPT.sub("", text))
        text = unicodedata.normalize("NFKC", text.translate(_REPLACEMENTS))
    text = " ".join(text.split()).replace(" : ", ": ")
    if "," in text and " " in text:
        text = _SPACED_AMOUNT.sub(lambda amount: amount[0].replace(" ", "."), text)
    if "0 k" in text:
        text = _SPACED_BOUND.sub(lambda bound: bound[1] + bound[2].replace(" ", "."), text)
    if " 0" in text:
        text = _SPACED_QUANTITY.sub(r"\1.\2", text)
    if "*" in text:
        marks += _STARS.findall(text)
        text = _STARS.sub("", text)
    if side := _MARKED_SIDE.fullmatch(text):
        return side[1], (side[2],)
    if ")" in text:
        text = _without_bracket_marks(text, marks)
    return text, marks_in(" ".join(marks)) if marks else ()


def clean_cell(raw: str, place: Place | None) -> Cell:
    """A cell of clean text that remembers its footnote marks."""
    text, marks = cleaned(raw)
    return Cell(text, place, marks)


def marks_in(raised: str) -> tuple[str, ...]:
    """Each mark in text such as `1), 2)`."""
    return tuple(_MARK.findall(unicodedata.normalize("NFKC", raised)))


def superscript(raised: str) -> str:
    """Text that its markup raises, in the characters by which `cleaned` knows a mark."""
    if _EXPONENT.fullmatch(raised) or not raised.strip("*)"):
        return raised if "*" in raised else f"^{raised}" * bool(raised)
    marks = marks_in(raised) if len(raised) < 10 else ()
    return "˒".join(m.translate(_RAISED) for m in marks if m not in "efgh") or "⁽"


def without_leaders(text: str) -> str:
    """Text with a row of dots turned into as many spaces."""
    return _LEADERS.sub(lambda dots: " " * len(dots[0]), text)


def starts_with_mark(raw: str) -> bool:
    """Whether a line is a footnote's first."""
    return _LEADING_MARK.match(raw.lstrip()) is not None


def _without_bracket_marks(text: str, marks: list[str]) -> str:
    """Drop marks such as "1)" that lost their raised position: `7,773)` is 7,77 and a mark."""
    depth, kept, start = 0, [], 0
    for bracket in _BRACKET.finditer(text):
        at = bracket.start()
        if bracket[0] == "(":
            depth += 1
        elif depth:
            depth -= 1
        elif at > 2 and _is_mark(text[max(at - 25, 0) : at - 1], text[at - 1]):
            kept.append(text[start : at - 1].rstrip(" ,"))
            marks.append(text[at - 1])
            start = at + 1
    return ("".join(kept) + text[start:]).strip()


def _is_mark(before: str, sign: str) -> bool:
    if sign in "abcdefgh":
        return before[-1].isdigit() or before[-1] == " "
    if not sign.isdigit():
        return False
    if not before[-1].isdigit():
        return before[-1] not in ".,"
    number = _WHOLE_NUMBER.search(before)
    return number is not None and bool(re.search(r",\d\d|\.\d{3}$", number[0]))
