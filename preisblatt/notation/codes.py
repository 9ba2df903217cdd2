"""A market partner code in a user's table or call, with what spreadsheets do to it."""

import re

DIGITS = 13
# `="…"` and a leading apostrophe keep a spreadsheet from taking the code for a number.
_WRAPPING = re.compile(r"[\s\"'’\u200b\ufeff]|^\s*=")
_DECIMALS = r"(?:[.,]0{1,2})?"
_WRITTEN_OUT = re.compile(rf"([0-9]+(?:-[0-9]+)*|[0-9]{{1,3}}(?:[.,][0-9]{{3}})+){_DECIMALS}")
_SCIENTIFIC = re.compile(r"([0-9])(?:[.,]([0-9]+))?e\+?0?12", re.IGNORECASE)


def partner_code(text: str) -> str | None:
    """The 13 digits, or None if the text is no number. Any other number is a ValueError."""
    bare = _WRAPPING.sub("", text)
    if match := _SCIENTIFIC.fullmatch(bare):
        digits = match[1] + (match[2] or "")
        if len(digits) < DIGITS:
            raise ValueError(
                f"{text!r} is a code that a spreadsheet has shortened; "
                "format the column as text, and enter its 13 digits again"
            )
        digits = digits[:DIGITS] + digits[DIGITS:].rstrip("0")
    elif match := _WRITTEN_OUT.fullmatch(bare):
        digits = re.sub(r"\D", "", match[1])
    else:
        return None
    if len(digits) != DIGITS:
        raise ValueError(f"{text!r} is no market partner code: it has {len(digits)} digits, not 13")
    return digits


def is_like_code(text: str) -> bool:
    """Whether a text is a code, one that was shortened, or one with a digit too few or too many."""
    bare = _WRAPPING.sub("", text)
    if match := _WRITTEN_OUT.fullmatch(bare):
        return abs(sum(map(str.isdigit, match[1])) - DIGITS) <= 1
    return bool(_SCIENTIFIC.fullmatch(bare))
