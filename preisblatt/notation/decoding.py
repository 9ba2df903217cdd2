"""Bytes to text, for every file that people save: sheets, operator files, corrections, CSV."""

import codecs
import re
import unicodedata

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# They agree on digits and ASCII letters, so the choice between them cannot change a figure.
_CODE_PAGES = ("cp1252", "iso8859-15", "mac-roman", "cp850")
_GERMAN = re.compile("[äöüÄÖÜß€§]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
SAMPLE_BYTES = 4096
# The share of control characters above which bytes are taken for binary data.
MAX_CONTROL_SHARE = 0.02


def decode(data: bytes) -> str:
    """Text in NFC with `\\n` line ends. Raises ValueError, with the cause, if it is no text."""
    encoding = _encoding(data)
    sample = data[:SAMPLE_BYTES].decode(encoding, "replace")
    if len(_CONTROL.findall(sample)) > MAX_CONTROL_SHARE * len(sample):
        raise ValueError("it holds binary data, not text")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ValueError(f"line {line} is not valid {encoding}; save the file again") from None
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a\x00"))


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:SAMPLE_BYTES]
    for encoding, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2 and sample.count(0) < len(sample) * 0.6:
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # UTF-8 with a stray byte is damaged, and no code page.
        as_utf8 = data.decode("utf-8", "replace")
        if len(_GERMAN.findall(as_utf8)) > as_utf8.count("\ufffd"):
            return "utf-8"
        counts = {page: len(_GERMAN.findall(data.decode(page, "replace"))) for page in _CODE_PAGES}
        return max(_CODE_PAGES, key=counts.__getitem__)
    return "utf-8"
