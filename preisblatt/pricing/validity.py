"""On which days a tariff holds, and which of an operator's tariffs comes first."""

from datetime import date

from preisblatt.tariff import Status, Tariff

FIRMNESS: dict[Status, int] = {"provisional": 0, "unstated": 1, "final": 2}


def last_day(tariff: Tariff) -> date | None:
    """The sheet's last day, or else the end of the year it starts in: prices are set yearly."""
    if tariff.valid_to or not tariff.valid_from:
        return tariff.valid_to
    return date(tariff.valid_from.year, 12, 31)


def holds_on(tariff: Tariff, day: date) -> bool:
    """Whether the tariff's period includes the day. A tariff without a start holds on none."""
    first, last = tariff.valid_from, last_day(tariff)
    return first is not None and last is not None and first <= day <= last


def precedence(tariff: Tariff) -> tuple[date, int]:
    """Of tariffs that hold on one day the greatest applies: the later start, then the final."""
    return tariff.valid_from or date.min, FIRMNESS[tariff.status]


def period(tariff: Tariff) -> str:
    """The tariff's days in words."""
    return f"{tariff.valid_from} to {last_day(tariff)}" if tariff.valid_from else "no date"
