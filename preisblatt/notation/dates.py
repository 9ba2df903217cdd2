"""The one parser of dates: in the text of a sheet, in a cell, and in a decision."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from preisblatt.errors import CalculationError
from preisblatt.vocabulary.terms import fold, source, wordings_of

_TIME = (
    r"(?:(?:T|,? )(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::\d\d(?:[.,]\d+)?)?"
    r"(?: ?(?P<half>[AP]M))?(?: Uhr| ?(?:CES?T|MES?Z)| ?(?P<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?))?)?"
)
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
GERMAN_TIME = "Europe/Berlin"
# Excel counts days from here, unless a workbook says that it counts from 1904.
EXCEL_EPOCH = date(1899, 12, 30)
# Five digits from 1982 to 2119, or 31.12.9999. No year, month or compact date looks like that.
_SERIAL = re.compile(r"([3-7]\d{4}|2958465)(?:[.,]\d+)?")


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


def day_of(cell: object, name: str = "date") -> date:
    """The day in a cell, or a CalculationError. A time stamp counts by its day in Germany."""
    if isinstance(cell, date) and cell == cell:  # pandas' missing time is a date unlike itself.
        return _german_day(cell) if isinstance(cell, datetime) else cell
    text = " ".join(str(cell).split())
    for form in _FORMS:
        if match := form.fullmatch(text):
            try:
                return _at_time(_day(*_in_order(match, name), months="date.typed_months"), match)
            except ValueError:
                raise CalculationError(f"{name} {text!r} is no day of the calendar") from None
    raise CalculationError(f"{name} must be a day such as 2026-06-01 or 01.06.2026, not {text!r}")


def cell_day(cell: object, name: str = "date", epoch: date = EXCEL_EPOCH) -> date:
    """The day in a column of days, where a date that has lost its format is Excel's number."""
    if serial := _SERIAL.fullmatch(str(cell).strip()):
        return epoch + timedelta(min(int(serial[1]), (date.max - epoch).days))
    return day_of(cell, name)


def _german_day(moment: datetime) -> date:
    """A moment without a zone is in German time already. The calendar's last year means never."""
    if moment.tzinfo is None or not date.min.year < moment.year < date.max.year:
        return moment.date()
    return moment.astimezone(ZoneInfo(GERMAN_TIME)).date()


def _at_time(day: date, match: re.Match[str]) -> date:
    """Raises ValueError if a stamp with a zone has no such time."""
    if not (zone := match.groupdict().get("zone")):
        return day
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "PM" else 0)
    offset = "Z" if zone.isalpha() else zone
    return _german_day(datetime.fromisoformat(f"{day}T{hour:02}:{match['minute']}{offset}"))


def _in_order(match: re.Match[str], name: str) -> tuple[str, str, str]:
    """Day, month and year. Where either may come first, one of them must be no month."""
    day, month, year = match["day"], match["month"], match["year"]
    if match.re is _EITHER_WAY and int(month) > MONTHS:
        return month, day, year
    if match.re is _EITHER_WAY and MONTHS >= int(day) != int(month):
        raise CalculationError(
            f"{name} {match[0]!r} is ambiguous: write {int(year)}-{int(month):02}-{int(day):02} "
            f"or {int(year)}-{int(day):02}-{int(month):02}"
        )
    return day, month, year


def _day(day: str, month: str, year: str, months: str = "date.months") -> date:
    """Raises ValueError if there is no such day. `months` is the term that names the twelve."""
    name = fold(unicodedata.normalize("NFKC", month)).replace("_", "")
    named = (n for n, names in enumerate(wordings_of(months), 1) if re.fullmatch(names, name))
    number = int(name) if name.isdigit() else next(named, 0)
    return date(int(year) + (CENTURY if len(year) == 2 else 0), number, int(day))
