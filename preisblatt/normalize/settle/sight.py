"""What extraction has to say of a tariff: unread parts, hidden prices, and figures from OCR."""

import re
from collections.abc import Iterator

from preisblatt.extract import Document
from preisblatt.extract.document import Recognised
from preisblatt.normalize.account import LedgerEntry, doubt
from preisblatt.tariff import Finding, Place, Tariff, values

MAX_NAMED = 5
_PRICE = re.compile(r"\d[\d.]*,\d{2,}")
# Digits that decide a bill or a tariff's year, and that no arithmetic checks.
_DECISIVE = re.compile(r"\d,\d\d|\d\.\d\d?\.\d\d|\bG ?\d|^\d+\.000$")


def seen_in(document: Document, tariff: Tariff, ledger: list[LedgerEntry]) -> Iterator[Finding]:
    """Mark the values that came from OCR, and say what else a person should know."""
    for unread in document.doubts:
        yield doubt("unreadable", f"Part of the file is unread: {unread.message}.", unread.place)
    yield from _hidden_prices(document)
    unchecked = {word for word in document.recognised if word.ocr == "disputed"}
    for origin in (value.origin for value in values(tariff) if document.recognised):
        if origin and (words := _words_of(origin.text, origin.place, document.recognised)):
            origin.ocr = "disputed" if any(word.ocr == "disputed" for word in words) else "agreed"
            unchecked -= set(words)
    for entry in ledger if unchecked else ():
        unchecked -= set(_words_of(entry.text, entry.place, list(unchecked)))
    for word in document.recognised:
        if word in unchecked and _DECISIVE.search(word.text):
            message = f"OCR read {word.text!r} on {word.place}, and a second engine did not."
            yield doubt("ocr_unconfirmed", message, word.place)
            return


def _words_of(text: str, place: Place | None, words: list[Recognised]) -> list[Recognised]:
    digits = re.sub(r"\D", "", text)
    own = [word for word in words if place and place.meets(word.place)]
    runs = ((word, re.findall(r"\d+", re.sub("[.,]", "", word.text))) for word in own)
    return [word for word, found in runs if any(run in digits or digits in run for run in found)]


def _hidden_prices(document: Document) -> Iterator[Finding]:
    """The text layer over a scan is hidden too, but stands for what OCR has read there."""
    scanned = {word.place.page for word in document.recognised} - {None}
    found = [
        (price, cell.place)
        for cell in document.hidden
        if cell.place and cell.place.page not in scanned
        for price in _PRICE.findall(cell.text)
    ]
    if found:
        named = [f"{price} ({place})" for price, place in found[:MAX_NAMED]]
        listed = "; ".join(named + ["…"] * (len(found) > MAX_NAMED))
        message = f"Prices that are hidden or struck through were passed over: {listed}."
        yield doubt("hidden_prices", message, found[0][1], "note")
