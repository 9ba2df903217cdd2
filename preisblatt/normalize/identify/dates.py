"""From when a sheet's prices hold, until when, and when it was issued."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from preisblatt.normalize.account import doubt
from preisblatt.normalize.identify.statements import Statement
from preisblatt.notation.dates import UNTIL, dates_in
from preisblatt.tariff import Finding
from preisblatt.vocabulary import says

# How much a mention counts for the first day. One in a title counts double.
STATED, STARTS, YEAR_ALONE = 4, 3, 1
# A rival date with this share of the winner's weight needs a person.
RIVAL = 0.6
REACH = 70

_YEAR = re.compile(r"(?<![\d.,/])20\d\d(?!\d|[.,]\d| ?kw)")


@dataclass(slots=True)
class Dates:
    """A sheet's dates."""

    valid_from: date | None = None
    valid_to: date | None = None
    issued: date | None = None
    findings: list[Finding] = field(default_factory=list)


def read_dates(statements: list[Statement]) -> Dates:
    """The first day that the sheet states most firmly."""
    dates = Dates()
    weights: Counter[date] = Counter()
    years: Counter[date] = Counter()
    ends: dict[date, date] = {}
    titled: list[date] = []
    for statement in {
        s.folded: s for s in statements if "20" in s.folded or "." in s.folded
    }.values():
        factor = 2 if statement.is_title else 1
        for day, weight in _mentions(statement, dates, ends):
            weights[day] += weight * factor
            titled += [day] * statement.is_title
        for year in _YEAR.finditer(statement.folded):
            before = statement.folded[: year.start()][-REACH:]
            if says("date.year", before) and not says("date.elsewhere", statement.folded):
                years[date(int(year[0]), 1, 1)] += YEAR_ALONE * factor * statement.is_title or says(
                    "topic.network", before
                )
    for day in weights:
        weights[day] += years[date(day.year, 1, 1)]
    weights = +weights or +years
    if not weights:
        return dates
    # A list of earlier years' sheets may outweigh the title, but it never comes before it.
    heaviest = max(weights, key=weights.__getitem__)
    best = titled[0] if titled and titled[0].year > heaviest.year else heaviest
    dates.valid_from, dates.valid_to = best, ends.get(best)
    rivals = [d for d in weights if d != best and weights[d] >= RIVAL * weights[best]]
    if rivals := [day for day in rivals if day.year >= best.year or titled[:1] != [best]]:
        message = (
            f"The sheet gives both {best} and {rivals[0]} as its first day, and the first was "
            "taken."
        )
        dates.findings.append(doubt("rival_dates", message))
        dates.findings[0].values = ["valid_from"]
    return dates


def _mentions(
    statement: Statement, dates: Dates, ends: dict[date, date]
) -> Iterator[tuple[date, int]]:
    text = statement.folded
    found = list(dates_in(text))
    last_end = 0
    for n, (start, end, day) in enumerate(found):
        before = text[max(start - REACH, last_end) : start]
        is_end = n > 0 and UNTIL.fullmatch(text, last_end, start) is not None
        is_start = n + 1 < len(found) and UNTIL.fullmatch(text, end, found[n + 1][0]) is not None
        last_end = end
        if is_end:
            ends.setdefault(found[n - 1][2], day)
        elif says("date.lapses", text[end : end + 2 * REACH]):
            continue
        elif says("date.takes_effect", text[end : end + REACH]) and not says(
            "date.elsewhere", before
        ):
            yield day, STATED
        elif says("date.issued", before) and not (
            says("date.starts", before) and "vorlaeufig" not in before
        ):
            dates.issued = dates.issued or day
        elif (
            says("date.elsewhere", before)
            or says("date.ends", before)
            or (day.day != 1 and not says("date.valid_from", before))
        ):
            continue
        elif says("date.valid_from", before) and not (
            says("date.elsewhere", text) and not statement.is_title and n
        ):
            yield day, STATED
        elif (is_start or says("date.starts", before)) and (
            len(text) < REACH or says("status.subject", text)
        ):
            if says("vat.tax", before):
                continue
            yield day, STARTS if statement.is_title else YEAR_ALONE
