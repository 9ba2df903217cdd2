"""Dates as people type them."""

import re
from datetime import date, datetime

from preisblatt.errors import CalculationError
from preisblatt.portfolio.synonyms import meaning

_TIME = r"(?:[T ]\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M|Z|[+-]\d\d:?\d\d)?)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
GERMAN_DAY = re.compile(rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_YEAR}{_TIME}")
# Day first in Britain, month first in America.
_EITHER_WAY = re.compile(rf"(?P<day>\d\d?)[/-](?P<month>\d\d?)[/-](?P<year>\d{{4}}){_TIME}")
_FORMS = (
    re.compile(rf"(?P<year>\d{{4}})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?){_TIME}"),
    GERMAN_DAY,
    re.compile(r"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)"),
    re.compile(rf"(?P<day>\d\d?)\.?[ -]?(?P<month>[^\W\d]+)\.?[ -]{_YEAR}"),
    re.compile(r"(?P<month>[^\W\d]+)\.? (?P<day>\d\d?),? (?P<year>\d{4})"),
    _EITHER_WAY,
)
MONTHS = 12
# Price sheets have been published since 2005, so a year of two digits lies in this century.
CENTURY = 2000


def day_of(cell: object) -> date:
    """The day in a cell, or a CalculationError. A time of day is passed over."""
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = " ".join(str(cell).split())
    for form in _FORMS:
        if match := form.fullmatch(text):
            try:
                return _day(match)
            except ValueError:
                raise CalculationError(f"date {text!r} is no day of the calendar") from None
    raise CalculationError(f"date must be a day such as 2026-06-01 or 01.06.2026, not {text!r}")


def _day(match: re.Match[str]) -> date:
    year, day = int(match["year"]), int(match["day"])
    month = int(meaning("months", match["month"]) or match["month"])
    if match.re is _EITHER_WAY and month > MONTHS:
        day, month = month, day
    elif match.re is _EITHER_WAY and day <= MONTHS and day != month:
        raise CalculationError(
            f"date {match[0]!r} is ambiguous: write {year}-{month:02}-{day:02} "
            f"or {year}-{day:02}-{month:02}"
        )
    return date(year + CENTURY if len(match["year"]) == 2 else year, month, day)
