"""Prints a bill, a comparison of bills, and the summary of a portfolio."""

from collections.abc import Sequence
from datetime import date

from preisblatt.cli.output import say, say_columns, warn
from preisblatt.portfolio import Priced
from preisblatt.portfolio.offers import Offer
from preisblatt.portfolio.points import HIDDEN
from preisblatt.portfolio.pricer import NOTES, TOTAL
from preisblatt.pricing import Span, period
from preisblatt.pricing.bill import TOTALS
from preisblatt.tariff import Tariff

UNCONFIRMED = "* uses an unconfirmed price: no arithmetic on the sheet would show a misreading"
# So many failed points are named on the terminal. The output has them all.
MAX_ERRORS_SHOWN = 5


def print_bill(offer: Offer) -> None:
    """Each line with its working, then the totals and the notes."""
    bill = offer.bill
    say(offer.operator)
    for tariff in (offer.tariff, *offer.later):
        say(f"{period(tariff)}, {tariff.status}; verdict: {_verdict(tariff)}")
    say()
    width = len(str(bill.gross)) + 2
    for line in bill.lines:
        say(f"{line.amount:>{width}} € {' ' if line.confirmed else '*'} {line.label}")
        say(f"{'':>{width}}       {line.working}")
    say()
    rates = " and ".join(dict.fromkeys(f"{part.vat_rate} %" for part in bill.parts or [bill]))
    titles = {"vat": f"VAT {rates}", "gross": f"gross, {bill.span or 'a year'}"}
    for name, total in zip(TOTALS, bill.totals, strict=True):
        say(f"{total:>{width}} €   {titles.get(name, name)}")
    if bill.unconfirmed or bill.notes:
        say()
    if bill.unconfirmed:
        say(UNCONFIRMED)
    for note in bill.notes:
        say(f"Note: {note}")


def print_comparison(offers: Sequence[Offer], days: date | Span) -> None:
    """One row for each bill. A note is printed once, with the operators that it concerns."""
    say(f"€ {'from' if isinstance(days, Span) else 'a year on'} {days}, cheapest first")
    rows = [["operator", *TOTALS, "", "status", "verdict"]]
    notes: dict[str, list[str]] = {}
    for offer in offers:
        mark, tariffs = "*" if offer.bill.unconfirmed else "", (offer.tariff, *offer.later)
        status = ", ".join(dict.fromkeys(tariff.status for tariff in tariffs))
        verdict = "; ".join(dict.fromkeys(map(_verdict, tariffs)))
        totals = map(str, offer.bill.totals)
        rows.append([offer.operator, *totals, mark, status, verdict])
        for note in offer.bill.notes:
            notes.setdefault(note, []).append(offer.operator)
    say_columns(rows, "<" + ">" * len(TOTALS) + "<<<")
    if any(offer.bill.unconfirmed for offer in offers):
        say(UNCONFIRMED)
    for note, operators in notes.items():
        say(f"Note: {note} ({'all' if len(operators) == len(offers) else '; '.join(operators)})")


def print_summary(priced: Priced, source: str, *, as_workbook: bool = False) -> None:
    """To standard error: how the columns were read, and which points failed."""
    read = [name if name == text else f"{name} ({text})" for text, name in priced.read_as.items()]
    warn(f"Columns read: {', '.join(read)}")
    if passed := priced.passed_through:
        warn(f"Columns passed through: {', '.join(passed)}")
    if unused := priced.not_used:
        warn(f"Columns NOT used, though they may bear on the price: {', '.join(unused)}")
    totals = sum(result[NOTES] == TOTAL for result in priced.results)
    counts = {
        "Rows of totals, not priced": totals,
        "Hidden rows, included": sum(HIDDEN in texts for texts in priced.points.remarks.values()),
        "Rows with a text that was cut to fit its cell": as_workbook and len(priced.too_long),
        "Points with notes": sum(bool(result[NOTES]) for result in priced.results) - totals,
    }
    for label, number in counts.items():
        if number:
            warn(f"{label}: {number}")
    errors, count = priced.errors, len(priced.results) - totals
    for number, error in errors[:MAX_ERRORS_SHOWN]:
        warn(f"{source}: point {number}: {error}")
    rest = "; the column 'error' says why the others are not" if errors else ""
    warn(f"{count - len(errors)} of {count} points priced{rest}")


def _verdict(tariff: Tariff) -> str:
    if tariff.verdict in ("verified", "consistent"):
        return tariff.verdict
    return f"{tariff.verdict}, {'accepted' if tariff.usable else 'NOT accepted'}"
