"""The one parser of dates: in the text of a sheet, in a cell, and in a decision."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime

from preisblatt.errors import CalculationError
from preisblatt.vocabulary.terms import fold, source, wordings_of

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
_DECIDED = re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})")
_MONTH = source("date.months")
_IN_TEXT = re.compile(
    rf"(?<![\d.])(?:(\d{{1,2}})(?:\. ?|[/ -])(\d{{1,2}}(?=[./-])|{_MONTH})[./-]? ?(20\d\d"
    r"|(?<=[./-])\d\d)?(?!\d|[.,]\d)"
    rf"|(20\d\d)-(\d\d)-(\d\d)|\b({_MONTH})\.? (20\d\d))"
)
UNTIL = re.compile(r",? ?(?:0?\d[:.]00 uhr,? ?)?(?:-|/|bis(?: zum| einschliesslich)?) ?")
MONTHS = 12
# Price sheets have been published since 2005, so a year of two digits lies in this century.
CENTURY = 2000


def dates_in(folded: str) -> Iterator[tuple[int, int, date]]:
    """Start, end and value of each date. In "01.01. bis 31.12.2017" both have the year."""
    matches = list(_IN_TEXT.finditer(folded))
    for match, following in zip(matches, [*matches[1:], None], strict=False):
        day, month, year = match.group(1, 2, 3) if match[1] else match.group(6, 5, 4)
        if match[7]:
            day, month, year = "1", match[7], match[8]
        if not year and following and UNTIL.fullmatch(folded, match.end(), following.start()):
            year = following[3]
        if year:
            with suppress(ValueError):
                yield match.start(), match.end(), _day(day, month, year)


def decided_day(text: str) -> date:
    """`2026-01-01` or `1.1.2026` in a decision. Raises ValueError, with the cause."""
    with suppress(ValueError):
        german = _DECIDED.fullmatch(text)
        return _day(*german.groups()) if german else date.fromisoformat(text)
    raise ValueError(f"{text!r} is no date; write it as 2026-01-31 or 31.01.2026")


def day_of(cell: object) -> date:
    """The day in a cell, or a CalculationError. A time of day is passed over."""
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = " ".join(str(cell).split())
    for form in _FORMS:
        if match := form.fullmatch(text):
            try:
                return _day(*_in_order(match), months="date.typed_months")
            except ValueError:
                raise CalculationError(f"date {text!r} is no day of the calendar") from None
    raise CalculationError(f"date must be a day such as 2026-06-01 or 01.06.2026, not {text!r}")


def _in_order(match: re.Match[str]) -> tuple[str, str, str]:
    """Day, month and year. Where either may come first, one of them must be no month."""
    day, month, year = match["day"], match["month"], match["year"]
    if match.re is _EITHER_WAY and int(month) > MONTHS:
        return month, day, year
    if match.re is _EITHER_WAY and MONTHS >= int(day) != int(month):
        raise CalculationError(
            f"date {match[0]!r} is ambiguous: write {int(year)}-{int(month):02}-{int(day):02} "
            f"or {int(year)}-{int(day):02}-{int(month):02}"
        )
    return day, month, year


def _day(day: str, month: str, year: str, months: str = "date.months") -> date:
    """Raises ValueError if there is no such day. `months` is the term that names the twelve."""
    name = fold(unicodedata.normalize("NFKC", month)).replace("_", "")
    named = (n for n, names in enumerate(wordings_of(months), 1) if re.fullmatch(names, name))
    number = int(name) if name.isdigit() else next(named, 0)
    return date(int(year) + (CENTURY if len(year) == 2 else 0), number, int(day))
