"""Removes the HTML, LaTeX and Markdown that converters leave in text."""

import html
import re

from preisblatt.extract.cleaning import superscript

_SUPERSCRIPT = re.compile(
    r"<sup>([^<]{0,30})</sup>|\^\{([^{}]{0,30})\}|\[\^(\w{1,5})\]:?", re.IGNORECASE
)
_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
_TAG = re.compile(
    r"</?(?:[biu]|em|strong|su[bp]|span|p|div|small|font|math)(?: [^<>]{0,200})?>", re.I
)
_FRACTION = re.compile(r"\\[dt]?frac\{([^{}]{0,60})\}\{([^{}]{0,60})\}")
_WRAPPER = re.compile(r"(?:\\[a-z]{1,12}|_)\{([^{}]{0,200})\}", re.IGNORECASE)
_SYMBOLS = {
    "times": "×",
    "cdot": "·",
    "le": "≤",
    "leq": "≤",
    "ge": "≥",
    "geq": "≥",
    "approx": "≈",
    "euro": "€",
}
_COMMAND = re.compile(r"\\([a-z]{1,12}|[,;! ])", re.IGNORECASE)
_ESCAPE = re.compile(r"\\([%*_&#.<>|()-])")
_HEADING = re.compile(r" {0,3}(#{1,6}) ")
_EMPHASIS = re.compile(r"\*\*(?=[\w(])|(?<=\S)\*\*(?!\))")
_TYPED_DASH = re.compile(r"(?<=\w) -- (?=\w)")
MAX_NESTING = 3


def heading_level(line: str) -> int:
    """The number of `#` before a Markdown heading, or 0."""
    match = _HEADING.match(line)
    return len(match[1]) if match else 0


def is_bold(line: str) -> bool:
    """Whether a whole line is set in bold."""
    text = line.strip().lower()
    if text.startswith("<b>"):
        return text.endswith("</b>") and text.count("<b>") == 1
    return text.startswith("**") and text.endswith("**") and text.count("**") == 2


def plain_text(line: str) -> str:
    """A line or cell without its markup. Its spacing stays as it is."""
    if level := heading_level(line):
        line = line.lstrip()[level + 1 :]
    if "<" in line or "^" in line:
        line = _SUPERSCRIPT.sub(lambda raised: superscript(raised[raised.lastindex or 0]), line)
        line = _TAG.sub("", _BREAK.sub(" ", line))
    if "$" in line or "\\" in line:
        line = _without_latex(line)
    line = _TYPED_DASH.sub(" - ", line)
    if "*" in line:
        line = _EMPHASIS.sub("", line)
        text = line.strip()
        if text.count("*") == 2 and text[0] == text[-1] == "*" and text[1] not in " )":
            line = text[1:-1]
    return html.unescape(line) if "&" in line else line


def _without_latex(line: str) -> str:
    line = _ESCAPE.sub(r"\1", line.replace("{,}", ","))
    for _ in range(MAX_NESTING):
        line = _WRAPPER.sub(r"\1", _FRACTION.sub(r"\1/\2", line))
    line = _COMMAND.sub(lambda command: _SYMBOLS.get(command[1].lower(), " "), line)
    return re.sub(" +", " ", line.replace("$", "")).strip()
