"""Status and upstream networks: the terms under which a sheet's prices hold."""

from collections import Counter
from datetime import date

from preisblatt.normalize.account import doubt
from preisblatt.normalize.identify.statements import Sentence
from preisblatt.notation.dates import dates_in
from preisblatt.tariff import Status, Tariff
from preisblatt.vocabulary import find, says, without

# "Vorläufig" speaks of the prices if one of their words is within this many characters.
REACH = 60
# An entry in a list of versions has its date within its first so many characters.
DATE_FIRST = 16


def state_status(tariff: Tariff, sentences: list[Sentence]) -> None:
    """Set provisional or final. Titles come before running text, unless that plainly differs."""
    own = [sentence for sentence in sentences if not _is_of_others(sentence, tariff.valid_from)]
    stated = _latest(own, tariff.issued)
    said = [pair for pair in stated if pair[0].is_title] or stated
    if said:
        tariff.status = Counter(status for _, status in said).most_common(1)[0][0]
        tariff.statements["status"] = next(s for s, x in said if x == tariff.status).statement()
    plain = [pair for pair in stated if says("status.these", pair[0].folded)]
    rivals = [s for s, status in said + plain if status != tariff.status]
    rivals += [s for s, _ in said if says("status.options", without("status.unticked", s.folded))]
    if rival := next(iter(rivals), None):
        message = (
            f"The sheet calls its prices both provisional and final, and {tariff.status} was taken."
        )
        tariff.findings.append(doubt("rival_status", message, rival.place))
        tariff.findings[-1].values = ["status"]
    is_told = any(not _rests_on_order(s) for s, _ in said)
    unsure = [s for s, _ in said] or filter(_is_unclear, own)
    if unclear := None if is_told else next(iter(unsure), None):
        message = f"The sheet says {unclear.text[: 2 * REACH]!r}, which may be said of its prices."
        tariff.findings.append(doubt("rival_status", message, unclear.place))
        tariff.findings[-1].values = ["status"]
    drafts = (s for s in sentences if len(s.text) < 2 * REACH and says("status.draft", s.folded))
    if draft := next(drafts, None):
        message = f"The sheet is marked {draft.text[:REACH]!r}, so its prices may not hold."
        tariff.findings.append(doubt("draft", message, draft.place))


def _is_of_others(sentence: Sentence, first: date | None) -> bool:
    """It speaks of the yearly round in general, or of another commodity's or year's prices."""
    text = sentence.folded
    cues = list(filter(None, (find("status.provisional", text), find("status.final", text))))
    if not cues or says("status.superseded", text):
        return len(cues) == 1 and says("status.former", text)
    rests = [text[cue.end() :] for cue in cues]
    years = [rest[m.end() :][:4] if (m := find("status.of_year", rest)) else None for rest in rests]
    own = {str(first.year), str(first.year + (first.month >= 10))} if first else set(years)
    is_other_year = all(year and year not in own for year in years)
    return is_other_year or says("status.in_general", text) or says("status.other_commodity", text)


def _is_unclear(sentence: Sentence) -> bool:
    """It calls something provisional, and neither the prices nor a customer's bill."""
    is_open = "vorlaeufig" in sentence.folded and _status(sentence) is None
    return is_open and not says("status.of_billing", sentence.folded)


def _rests_on_order(sentence: Sentence) -> bool:
    """It says both provisional and final, and no known wording tells which holds now."""
    text = without("status.unticked", sentence.folded)
    known = ("announced", "deviates", "later", "pending", "superseded", "replaced", "lapsed", "tag")
    has_both = "vorlaeufig" in text and "endgueltig" in text
    return has_both and not any(says(f"status.{term}", text) for term in known)


def _latest(sentences: list[Sentence], issued: date | None) -> list[tuple[Sentence, Status]]:
    """An entry in a list of versions is outdated by a later one, whatever that one says."""
    stated = [(s, status) for s in sentences if (status := _status(s))]
    entries = {
        s: day
        for s in (sentences if stated else ())
        if "20" in s.folded and len(s.text) < 3 * REACH
        for at, end, day in list(dates_in(s.folded))[:1]
        if at < DATE_FIRST or says("status.version", s.folded[:at])
        if end < len(s.folded) and not says("date.valid_from", s.folded[:at])
        if day.day != 1 or any(s is other for other, _ in stated)
    }
    last = max((*entries.values(), issued or date.min))
    is_final = any(status == "final" for _, status in stated)
    return [
        (s, status)
        for s, status in stated
        if entries.get(s, last) >= last or entries[s].day == 1 or status == "final"
        if not (is_final and status == "provisional" and says("status.past", s.folded))
    ]


def _status(statement: Sentence) -> Status | None:
    text = without("status.unticked", statement.folded)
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
    if provisional and (says("status.lapsed", text) or (final and says("status.replaced", text))):
        return "final"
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


def read_upstream(statements: list[Sentence]) -> bool | None:
    """Whether the text says that the prices include the upstream networks."""
    texts = [s.folded for s in statements if says("upstream.name", s.folded)]
    if any(says("upstream.included", t) and not says("upstream.excluded", t) for t in texts):
        return True
    return False if any(says("upstream.excluded", text) for text in texts) else None
