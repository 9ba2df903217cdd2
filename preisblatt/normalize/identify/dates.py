"""From when a sheet's prices hold, until when, and when it was issued."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from preisblatt.normalize.account import doubt
from preisblatt.normalize.identify.statements import Sentence
from preisblatt.notation.dates import UNTIL, dates_in
from preisblatt.tariff import Tariff
from preisblatt.vocabulary import says

# How much a mention counts for the first day. One in a title counts double.
STATED, STARTS, YEAR_ALONE = 4, 3, 1
# A rival date with this share of the winner's weight needs a person.
RIVAL = 0.6
REACH = 70

_YEAR = re.compile(r"(?<![\d.,/])20\d\d(?!\d|[.,]\d| ?kw)")


@dataclass(slots=True)
class _Dates:
    """What a sheet says for each possible first day."""

    weights: Counter[date] = field(default_factory=Counter)
    years: Counter[date] = field(default_factory=Counter)
    """A year alone stands for its first day."""
    ends: dict[date, date] = field(default_factory=dict)
    titled: list[date] = field(default_factory=list)
    titled_years: set[int] = field(default_factory=set)
    sources: dict[date, tuple[int, Sentence]] = field(default_factory=dict)
    issued: date | None = None
    new_years: set[date] = field(default_factory=set)
    """First days of January that stand alone, or as the date of issue."""

    def add(self, sentence: Sentence) -> None:
        factor, text = 2 if sentence.is_title else 1, sentence.folded
        for day, weight in _mentions(sentence, self, self.ends):
            self.weights[day] += weight * factor
            self.titled += [day] * sentence.is_title
            self._note(day, weight * factor, sentence)
        for start, end, day in dates_in(text) if len(text) < REACH else ():
            if (day.month, day.day) == (1, 1) and (day == self.issued or end - start == len(text)):
                self.new_years.add(day)
                self._note(day, 0, sentence)
        for year in _YEAR.finditer(text):
            before, day = text[: year.start()][-REACH:], date(int(year[0]), 1, 1)
            if says("date.year", before) and not says("date.elsewhere", text):
                self.years[day] += YEAR_ALONE * factor * sentence.is_title or says(
                    "topic.network", before
                )
                self.titled_years |= (
                    {day.year} if sentence.is_title and says("date.of_prices", before) else set()
                )
                self._note(day, 0, sentence)

    def _note(self, day: date, weight: int, sentence: Sentence) -> None:
        if day not in self.sources or weight > self.sources[day][0]:
            self.sources[day] = weight, sentence


def state_dates(tariff: Tariff, sentences: list[Sentence]) -> None:
    """Set the first day that the sheet states most firmly of its prices, and the other dates."""
    dates = _Dates()
    for sentence in {
        s.folded: s for s in sentences if "20" in s.folded or "." in s.folded
    }.values():
        dates.add(sentence)
    tariff.issued = dates.issued
    # A day that a sentence gives in passing counts only in the year that the title gives.
    weights = Counter(
        {
            day: weight + dates.years[date(day.year, 1, 1)]
            for day, weight in dates.weights.items()
            if dates.sources[day][0] > YEAR_ALONE or not dates.titled_years - {day.year}
        }
    )
    weights = +weights or +dates.years
    # Nobody issues a sheet on New Year's Day, so "Stand 01.01." is the day from which it holds.
    weights = weights or Counter(sorted(dates.new_years))
    if not weights:
        return
    # A list of earlier years' sheets may outweigh the title, but it never comes before it.
    heaviest = max(weights, key=weights.__getitem__)
    best = dates.titled[0] if dates.titled and dates.titled[0].year > heaviest.year else heaviest
    tariff.valid_from, tariff.valid_to = best, dates.ends.get(best)
    tariff.statements["valid_from"] = dates.sources[best][1].statement()
    if conflict := _conflict(best, weights, dates):
        tariff.findings.append(doubt("rival_dates", conflict, dates.sources[best][1].place))
        tariff.findings[-1].values = ["valid_from"]


def _conflict(best: date, weights: Counter[date], dates: _Dates) -> str | None:
    rivals = [d for d in weights if d != best and weights[d] >= RIVAL * weights[best]]
    if rivals := [day for day in rivals if day.year >= best.year or dates.titled[:1] != [best]]:
        return (
            f"The sheet gives both {best} and {rivals[0]} as its first day, and the first was "
            "taken."
        )
    # A gas year starts in October, and may be named for the year in which it ends.
    own = {best.year, best.year + (best.month >= 10)}
    if dates.titled_years and not own & dates.titled_years:
        return f"The title gives the year {max(dates.titled_years)}, but the first day is {best}."
    if dates.issued and dates.issued.year > best.year + (dates.issued.month < 10):
        return f"The sheet was issued on {dates.issued}, long after its first day, {best}."
    return None


def _mentions(
    statement: Sentence, dates: _Dates, ends: dict[date, date]
) -> Iterator[tuple[date, int]]:
    text = statement.folded
    found = list(dates_in(text))
    is_aside = bool(found) and says("date.aside", text) and not says("date.of_prices", text)
    last_end = 0
    for n, (start, end, day) in enumerate(found):
        before = text[max(start - REACH, last_end) : start]
        is_end = n > 0 and UNTIL.fullmatch(text, last_end, start) is not None
        is_start = n + 1 < len(found) and UNTIL.fullmatch(text, end, found[n + 1][0]) is not None
        last_end = end
        if is_end:
            ends.setdefault(found[n - 1][2], day)
        elif says("date.lapses", text[end : end + 2 * REACH]) or (
            is_aside
            and not says("date.issued", before)
            and "gueltig" not in before[-20:]
            and len(text) > REACH
            and not statement.is_title
        ):
            continue
        elif (before.endswith("vom ") and text.startswith(" an ", end) and day.day == 1) or (
            says("date.takes_effect", text[end : end + REACH])
            and not says("date.elsewhere", before)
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
            len(text) < REACH or statement.is_title or says("status.subject", text)
        ):
            if says("vat.tax", before):
                continue
            yield day, STARTS if statement.is_title else YEAR_ALONE
