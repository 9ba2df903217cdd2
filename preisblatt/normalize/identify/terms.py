"""Status, VAT rate and upstream networks: the terms under which a sheet's prices hold."""

import re
from collections import Counter
from datetime import date
from decimal import Decimal

from preisblatt.normalize.account import doubt
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.identify.statements import Statement
from preisblatt.notation.dates import dates_in
from preisblatt.tariff import Finding, Status, Tariff, values
from preisblatt.vocabulary import find, says, source

_TAX = source("vat.tax")
_RATE = re.compile(
    rf"(?<![\d,])(\d\d?)(?:,00?)? ?(?:%|prozent)[^.\d]{{0,30}}{_TAX}"
    rf"|{_TAX}[^%]{{0,70}}?(?<![\d,])(\d\d?)(?:,00?)? ?(?:%|prozent)"
)
# "Vorläufig" speaks of the prices if one of their words is within this many characters.
REACH = 60
# An entry in a list of versions has its date within its first so many characters.
DATE_FIRST = 16


def read_status(statements: list[Statement]) -> tuple[Status, list[Finding]]:
    """Provisional or final. Titles come before running text."""
    stated = _latest([(s, status) for s in statements if (status := _status(s))])
    for titles in (True, False):
        said = [status for s, status in stated if s.is_title == titles]
        if len(set(said)) == 1:
            return said[0], []
        if said:
            status = Counter(said).most_common(1)[0][0]
            message = (
                f"The sheet calls its prices both provisional and final, and {status} was taken."
            )
            finding = doubt("rival_status", message)
            finding.values = ["status"]
            return status, [finding]
    return "unstated", []


def _latest(stated: list[tuple[Statement, Status]]) -> list[tuple[Statement, Status]]:
    """A final version outdates the provisional ones that the sheet lists or recalls."""
    days = {id(s): d for s, _ in stated for at, _, d in dates_in(s.folded) if at < DATE_FIRST}
    final = max(
        (days.get(id(s), date.min) for s, status in stated if status == "final"), default=date.min
    )
    is_final = any(status == "final" for _, status in stated)
    return [
        (s, status)
        for s, status in stated
        if days.get(id(s), date.max) >= final
        and not (is_final and status == "provisional" and says("status.past", s.folded))
    ]


def _status(statement: Statement) -> Status | None:
    text = statement.folded
    provisional, final = find("status.provisional", text), find("status.final", text)
    cue = provisional or final
    if cue is None:
        return None
    near = text[max(cue.start() - REACH, 0) : cue.end() + REACH]
    if says("status.pending", text):
        return "provisional"
    is_label = says("status.word", text) and not (
        says("cell.verb", text) or says("status.of_billing", text) or text.endswith(".")
    )
    if says("status.tag", text) or (is_label and not (provisional and final)):
        return "provisional" if provisional else "final"
    if not statement.is_title:
        of_prices = says("status.subject", near) or "§" in cue[0]
        if not of_prices or (says("status.of_billing", text) and not says("status.named", text)):
            return None
    elif says("status.of_billing", text):
        return None
    is_current = says("status.superseded", text) or (
        says("status.present", text) and not says("status.deviates", text)
    )
    if provisional and says("status.superseded", text):
        return "final"
    if final and not statement.is_title and says("status.announced", text) and not is_current:
        return "provisional"
    if provisional and final:
        return "provisional" if provisional.start() < final.start() else "final"
    if (
        final
        and "endgueltig" not in text
        and not (statement.is_title or says("status.named", text))
    ):
        return None
    return "provisional" if provisional else "final"


def read_vat_rate(statements: list[Statement], tariff: Tariff) -> Decimal | None:
    """The rate that most net and gross pairs agree on, else the one that the text names."""
    named = [
        Decimal(m[1] or m[2])
        for s in statements
        if "%" in s.folded or "prozent" in s.folded
        for m in _RATE.finditer(s.folded)
    ]
    named = [rate for rate in named if rate in VAT_RATES]
    pairs = [
        (o.value, o.gross.value) for v in values(tariff) if (o := v.origin) and o.gross and o.value
    ]
    if pairs:
        return max(
            [*named, *VAT_RATES],
            key=lambda rate: sum(fits_rate(net, gross, rate) for net, gross in pairs),
        )
    return Counter(named).most_common(1)[0][0] if named else None


def read_upstream(statements: list[Statement]) -> bool | None:
    """Whether the text says that the prices include the upstream networks."""
    texts = [s.folded for s in statements if says("upstream.name", s.folded)]
    if any(says("upstream.included", t) and not says("upstream.excluded", t) for t in texts):
        return True
    return False if any(says("upstream.excluded", text) for text in texts) else None
