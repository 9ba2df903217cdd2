"""The ledger: every price on the sheet, each in exactly one account."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby

from preisblatt.normalize.account import Account, LedgerEntry, Posting, doubt, figure_key
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.arrange.setting import ASIDES, Setting, aside_in
from preisblatt.normalize.collect.figures import Seen
from preisblatt.tariff import Fee, Finding, Tariff, UnreadTable, values

MAX_FIGURES_NAMED = 5


def settle(tariff: Tariff, figures: list[Seen], postings: list[Posting]) -> list[LedgerEntry]:
    """Post every price. Open ones become findings, and tables without a value go on record."""
    posted = {posting.key: posting for posting in (*postings[::-1], *_of_values(tariff))}
    printed = _restatable(tariff)
    ledger = []
    for setting, run in groupby((f for f in figures if f.is_price), lambda f: f.setting):
        entries = [_entry(figure, posted.get(figure.entry.key), printed) for figure in run]
        ledger += entries
        tariff.findings += _open_prices(setting, entries)
        if setting.printed:
            tariff.unread_tables += _account_for(setting, entries)
    return ledger


def _of_values(tariff: Tariff) -> Iterator[Posting]:
    found = [(value, origin) for value in values(tariff) if (origin := value.origin)]
    for value, origin in found:
        for twin in filter(None, (origin.gross, *origin.repeats)):
            what = "with VAT" if twin is origin.gross else "again"
            yield Posting(figure_key(twin), "twin", f"{value.path} {what}")
    for value, origin in found:
        if getattr(value.holder, "kind", "") not in ("service", "other"):
            yield Posting(figure_key(origin), "value", value.path)


def _restatable(tariff: Tariff) -> dict[Decimal, str]:
    """The figures that a sentence may quote. Two fees may well have one price, so none counts."""
    return {
        number: value.path
        for value in values(tariff)
        if value.origin and value.number and not isinstance(value.holder, Fee)
        for number in (value.origin.value, value.number)
    }


def _entry(figure: Seen, posting: Posting | None, printed: dict[Decimal, str]) -> LedgerEntry:
    account, reason = (posting.account, posting.reason) if posting else ("open", "")
    if account == "open":
        account, reason = _explanation(figure, printed, is_doubted=bool(posting)) or (
            account,
            reason,
        )
    return LedgerEntry(figure.entry.text, figure.value, figure.entry.place, account, reason)


def _explanation(
    figure: Seen, printed: dict[Decimal, str], *, is_doubted: bool
) -> tuple[Account, str] | None:
    """The account of a price that no reader has taken."""
    setting, value = figure.setting, figure.value
    if not value:
        return "aside", "nothing to pay"
    if not setting.printed and value in printed:
        return "twin", f"{printed[value]} again"
    if not setting.printed and (
        net := next((n for n in printed if fits_rate(n, value, VAT_RATES[0])), None)
    ):
        return ("twin", f"{printed[net]} with VAT") if "brutto" in setting.placed.folded else None
    if setting.rule.holds == "ignore":
        return "aside", "the operator file says to ignore it"
    aside = None if is_doubted else setting.aside or aside_in(figure.words)
    return ("aside", ASIDES[aside]) if aside else None


def _open_prices(setting: Setting, entries: list[LedgerEntry]) -> Iterator[Finding]:
    still_open = [entry for entry in entries if entry.account == "open"]
    if not still_open:
        return
    texts = list(dict.fromkeys(entry.text for entry in still_open))
    named = "; ".join(texts[:MAX_FIGURES_NAMED]) + "; …" * (len(texts) > MAX_FIGURES_NAMED)
    of_table = setting.account.reasons[:1] if len(still_open) == len(entries) else []
    reasons = (*of_table, *(entry.reason for entry in still_open))
    why = next(filter(None, reasons), "no reader took them")
    where = "The table" if setting.printed else "The text under"
    message = f"{where} {setting.account.title!r} has prices in no account ({named}): {why}."
    code = "table_not_understood" if setting.printed else "price_not_understood"
    finding = doubt(code, message, still_open[0].place)
    finding.figures = [entry.printed() for entry in still_open]
    yield finding


def _account_for(setting: Setting, entries: list[LedgerEntry]) -> Iterator[UnreadTable]:
    """Say what a table holds, and give it whole if none of its prices is in the tariff."""
    account = setting.account
    kinds = {"fees": "fees", "concession_fees": "concession fees"}
    held = [
        kinds.get(e.reason.partition(".")[0], "network charge")
        for e in entries
        if e.account == "value"
    ]
    held += ["worked example"] * any(entry.account == "example" for entry in entries)
    left = [e for e in entries if e.account == "open"] or [e for e in entries if e.value]
    understood = all(entry.account != "open" for entry in entries)
    account.holds = " and ".join(dict.fromkeys(held)) or "left out"
    account.holds = account.holds if understood else "not understood"
    if left and not (held and understood):
        reason = left[0].reason or next(iter(account.reasons), "no reader took its prices")
        reason = f"it holds {reason}" if understood else reason
        account.reasons += [reason] * (reason not in account.reasons)
        yield UnreadTable(
            title=account.title,
            reason=reason,
            understood=understood,
            rows=account.rows,
            place=account.place,
        )
