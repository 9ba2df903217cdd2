"""One spelling for spaces, dashes and ligatures, and no footnote marks."""

import re
import unicodedata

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
}
_STARS = re.compile(r"(?<=[\w€)\].]) ?\(?\*{1,3}\)?$|(?<=[\w€)\]]) ?\*{1,3}\)")
_BRACKET = re.compile(r"[()]")
_WHOLE_NUMBER = re.compile(rf"(?<![\d.,]){NUMBER}$")
_LEADING_MARK = re.compile(r"(?:- )?(?:[⁰¹²³⁴-⁹]|\*{1,3}\)? |\d\) |<sup>)")
_LEADERS = re.compile(r"(?: ?[._]){5,}")


def clean(text: str) -> str:
    """A cell or line as the normaliser wants it."""
    if not text.isascii() or not text.isprintable():
        text = _NARROW_THOUSANDS.sub(".", _SUPERSCRIPT.sub("", text))
        text = unicodedata.normalize("NFKC", text.translate(_REPLACEMENTS))
    text = " ".join(text.split())
    if "*" in text:
        text = _STARS.sub("", text)
    return _without_bracket_marks(text) if ")" in text else text


def without_leaders(text: str) -> str:
    """Text with a row of dots turned into as many spaces."""
    return _LEADERS.sub(lambda dots: " " * len(dots[0]), text)


def starts_with_mark(raw: str) -> bool:
    """Whether a line is a footnote's first."""
    return _LEADING_MARK.match(raw.lstrip()) is not None


def _without_bracket_marks(text: str) -> str:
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
