"""Changes in the fees for metering and services, and in the concession fee."""

from collections.abc import Hashable, Iterator
from decimal import Decimal
from typing import NamedTuple

from preisblatt.changes.matching import counterparts
from preisblatt.changes.results import Change, Section, percent_change
from preisblatt.pricing import yearly_price
from preisblatt.pricing.arguments import comparable
from preisblatt.tariff import ConcessionFee, Fee, Tariff, Value, plain, values
from preisblatt.writing.conditions import concession_conditions, fee_conditions

# Only its label tells one such fee from the next.
KINDS_KNOWN_BY_LABEL = ("service", "other")
# A price for each occasion cannot be set against a price for a span of time.
SPANS_OF_TIME = ("year", "month", "day", "hour")


class _Entry(NamedTuple):
    """A fee or a concession rate, with what identifies it."""

    value: Value
    price: Decimal
    label: str
    conditions: str
    known_by_label: bool
    yearly: Decimal | None = None

    @property
    def subject(self) -> str:
        return f"{self.label} [{self.conditions}]" if self.label else self.conditions

    @property
    def priced(self) -> str:
        return f"{plain(self.price)} {self.value.unit}"


def fee_changes(old: Tariff, new: Tariff) -> Iterator[Change]:
    """The changes in fees and concession rates. Their order on the sheet does not count."""
    yield from _changes("fees", _fees(old), _fees(new))
    yield from _changes("concession_fees", _rates(old), _rates(new))


def _fees(tariff: Tariff) -> list[_Entry]:
    return [
        _Entry(
            value,
            fee.price,
            fee.label,
            fee_conditions(fee),
            known_by_label=fee.kind in KINDS_KNOWN_BY_LABEL,
            yearly=yearly_price(fee) if fee.period in SPANS_OF_TIME else None,
        )
        for value in values(tariff)
        if isinstance(fee := value.holder, Fee)
    ]


def _rates(tariff: Tariff) -> list[_Entry]:
    return [
        _Entry(
            value,
            rate.price,
            rate.municipality or "",
            concession_conditions(rate),
            known_by_label=not (rate.inhabitants_above or rate.inhabitants_up_to),
        )
        for value in values(tariff)
        if isinstance(rate := value.holder, ConcessionFee)
    ]


def _changes(section: Section, old: list[_Entry], new: list[_Entry]) -> Iterator[Change]:
    keys = _unchanged, _same_name_and_unit, _same_name, _same_conditions, _same_label
    for before, after in counterparts(old, new, *keys):
        if before and after:
            yield from _between(section, before, after)
        elif before:
            yield Change.removed(section, before.subject, before.priced)
        elif after:
            yield Change.added(section, after.subject, after.priced)


def _unchanged(entry: _Entry) -> Hashable:
    return _same_name_and_unit(entry), entry.price


def _same_name_and_unit(entry: _Entry) -> Hashable:
    return _same_name(entry), entry.value.unit


def _same_name(entry: _Entry) -> Hashable:
    return comparable(entry.subject)


def _same_conditions(entry: _Entry) -> Hashable:
    """Operators reword a fee from year to year."""
    return None if entry.known_by_label else comparable(entry.conditions)


def _same_label(entry: _Entry) -> Hashable:
    """A fee keeps its label and kind, and now holds for other meters or customers."""
    fee = entry.value.holder
    return (fee.kind, comparable(fee.label)) if isinstance(fee, Fee) and fee.label else None


def _between(section: Section, old: _Entry, new: _Entry) -> Iterator[Change]:
    if comparable(old.conditions) != comparable(new.conditions):
        yield Change(
            section=section,
            subject=new.subject,
            field="conditions",
            old=old.conditions,
            new=new.conditions,
        )
    change = Change.of_value(section, new.subject, old.value, new.value)
    if old.value.unit != new.value.unit:
        percent = percent_change(old.yearly, new.yearly)
        spelled_out = {"old": old.priced, "new": new.priced, "unit": "", "percent": percent}
        yield change.model_copy(update=spelled_out)
    elif old.price != new.price:
        yield change
