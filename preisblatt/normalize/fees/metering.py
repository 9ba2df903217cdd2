"""Tells what a fee is for, from its row, its column and its headings, the nearest first."""

import re
import textwrap
from collections import defaultdict
from dataclasses import dataclass

from preisblatt.normalize.account import ColumnAccount, NotUnderstoodError
from preisblatt.normalize.fees.meters import sizes_in
from preisblatt.normalize.items import Item
from preisblatt.normalize.numbers import PERIODS, without_units
from preisblatt.normalize.setting import Setting
from preisblatt.normalize.words import (
    customer_in,
    devices_in,
    first_customer,
    meter_types_in,
    reading_in,
    without_customers,
)
from preisblatt.tariff import ONE, Customer, Fee, FeeKind, Period
from preisblatt.vocabulary import first_of, fold, says, without

MAX_LABEL_LENGTH = 300


@dataclass(slots=True)
class ReadFee:
    """A fee, and what its wider surroundings suggest about it."""

    fee: Fee
    likely_customer: Customer | None
    is_total: bool = False
    """It is the sum of the fees beside it."""
    column: str = ""
    heading: str | None = None
    """The nearest heading that names a customer class."""
    says_customer: bool = False
    """Its own table names its class."""


def read_fee(item: Item, setting: Setting) -> ReadFee:
    """One price as a fee."""
    placed = setting.placed
    row, column, section, corner = own = item.texts
    headings = placed.headings()
    factor = item.unit.factor if item.unit else ONE
    origin = item.entry.origin(factor)
    fee = Fee(price=origin.value * factor, label=_label(item), origins={"price": origin})
    sizes = next(filter(None, map(sizes_in, own[:3])), None)
    fee.period = _period(item, [*own, *headings[:1]])
    fee.kind = setting.rule.fee_kind or _kind(
        fee, own, item.heads, headings, has_sizes=sizes is not None
    )
    if fee.kind in ("service", "other"):
        fee.period = fee.period or ("event" if fee.kind == "service" else None)
        fee.customer = first_customer(row, column)
        return ReadFee(fee, None)
    fee.period = fee.period or "year"
    if {customer_in(row), customer_in(section)} == {"slp", "rlm"}:
        raise NotUnderstoodError(f"the row {item.row!r} stands under {item.section!r}")
    stated = setting.rule.customer or first_customer(column, row, section, corner)
    fee.customer = stated or first_customer(column, row, section, corner, *headings)
    fee.area = setting.rule.area or setting.areas.first(
        [item.column, item.section, *(h.text for h in placed.enclosing)]
    )
    fee.special = says("fee.special", f"{row} {section}") and not says("fee.ordinary", row)
    fee.special |= (
        says("fee.special", column)
        and not first_customer(column)
        and not says("fee.ordinary", column)
    )
    fee.special |= any(
        says("fee.special", text) and not says("fee.ordinary", text) for text in headings[:1]
    )
    if fee.kind == "device":
        fee.devices = devices_in(row) or devices_in(column)
    else:
        fee.meter_from, fee.meter_to = sizes or (None, None)
        fee.meter_types = next(filter(None, map(meter_types_in, own[:3])), [])
        if fee.kind == "operation":
            fee.devices = devices_in(
                without("device.left_out", f"{row}, {fold(item.heads[-1]) if item.heads else ''}")
            )
        _describe_service(fee, own, headings, placed.before[-1:])
    is_total = says("column.total", column) or says("cell.sum", row)
    return ReadFee(
        fee,
        placed.last_customer(),
        is_total,
        f"{section} {column}",
        next(filter(customer_in, headings), None),
        stated is not None,
    )


def _label(item: Item) -> str:
    words = [
        item.row,
        item.column,
        item.section if len(item.section) < MAX_LABEL_LENGTH / 2 else "",
    ]
    named = (
        word
        for word in words
        if re.search("[a-z]", without("cell.modifier_only", without_units(fold(word))))
    )
    return textwrap.shorten(
        ", ".join(dict.fromkeys(named)) or item.corner, MAX_LABEL_LENGTH, placeholder="…"
    )


def _period(item: Item, texts: list[str]) -> Period | None:
    if item.unit and item.unit.period:
        return item.unit.period
    named = [item.after[:25].casefold(), *texts]
    found = next(
        (p for text in named if (p := first_of("period", PERIODS, without("reading.count", text)))),
        None,
    )
    return found or ("month" if says("period.monthly_word", texts[1]) else None)


def _meter_kind(text: str) -> FeeKind | None:
    """The kind of metering fee that a text names alone."""
    if says("fee.operation", text):
        rest = without("fee.operation", without("fee.with_reading", text))
        return None if says("fee.reading_noun", rest) and says("fee.and", rest) else "operation"
    if says("fee.reading", text):
        return None if says("fee.billing", text) and says("fee.and", text) else "reading"
    return "billing" if says("fee.billing", text) else None


def _kind(
    fee: Fee, own: list[str], heads: list[str], headings: list[str], *, has_sizes: bool
) -> FeeKind:
    row, column, section, corner = map(without_customers, own)
    recurring = fee.period in ("year", "month", "day", "hour")
    frequency = reading_in(row) or reading_in(column)
    if says("fee.service", f"{row} {column}") and not (recurring and (frequency or has_sizes)):
        return "service"
    by_column, by_row = _column_kind(heads), _meter_kind(row)
    around = [section, corner, *headings]
    named = next(filter(None, (_meter_kind(without_customers(text)) for text in around)), None)
    is_read_remotely = by_row == named == "reading" and not says("device.hardware", row)
    if (
        not has_sizes
        and not is_read_remotely
        and (device := _device_kind(row, column, by_column, by_row))
    ):
        return device
    if not recurring and not has_sizes and not frequency:
        topic = next(
            filter(None, (first_of("topic", ("service", "metering"), text) for text in around)),
            None,
        )
        if topic == "service" or (fee.period == "event" and (by_column or by_row) != "reading"):
            return "service"
    if kind := by_column or by_row:
        return (
            "device" if says("fee.equipment", section) and not has_sizes and not frequency else kind
        )
    if frequency:
        return named if named and (has_sizes or named == "billing") else "reading"
    if has_sizes or meter_types_in(row):
        return named or "operation"
    if says("fee.equipment", " ".join(around[:3])):
        return "device"
    if named == "reading" and recurring and reading_in(" ".join(around[:3])):
        return named
    return named if named and first_customer(own[0], own[1]) else "other"


def _device_kind(
    row: str, column: str, by_column: FeeKind | None, by_row: FeeKind | None
) -> FeeKind | None:
    """A device's own fee, unless the words only say through which device a meter is read."""
    if devices_in(row) or says("fee.equipment", row):
        is_reading = (
            by_row == "reading" and reading_in(row) and not says("device.volume_converter", row)
        )
        if by_column in ("reading", "billing"):
            return "reading" if reading_in(row) or not row.strip() else "other"
        return None if is_reading else "device"
    return "device" if devices_in(column) and by_column != "reading" else None


def _describe_service(fee: Fee, own: list[str], headings: list[str], before: list[str]) -> None:
    row, column, section, corner = own
    if fee.kind == "operation":
        texts = [column, row, section, corner, *headings[:1]]
        naming = next((text for text in texts if says("fee.operation", text)), "")
        fee.includes_reading = says("fee.with_reading", without("customer.rlm", naming))
        if fee.includes_reading or not says("fee.operation", column):
            fee.reading = reading_in(without_units(column)) or reading_in(row)
            fee.includes_reading |= fee.reading is not None
        return
    texts = [
        without_units(column),
        row,
        section,
        corner,
        *headings[:1],
        *(b for b in before if len(b) < 120),
    ]
    fee.reading = next(filter(None, map(reading_in, texts)), None)
    fee.surcharge = fee.reading is not None and says(
        "fee.surcharge",
        " ".join([row, column, section, *texts[4:5] * (not reading_in(f"{row} {column}"))]),
    )


def account_of(items: list[Item], read: list[ReadFee]) -> list[ColumnAccount]:
    """For each column of fees, the kinds that were found in it."""
    kinds: dict[str, dict[str, None]] = defaultdict(dict)
    for item, entry in zip(items, read, strict=True):
        kinds[item.column][entry.fee.kind] = None
    why = "by its heading and its rows' labels"
    return [
        ColumnAccount(column, f"fees: {', '.join(found)}", why) for column, found in kinds.items()
    ]


def _column_kind(heads: list[str]) -> FeeKind | None:
    """The lowest heading that names a kind decides."""
    texts = (without_customers(without_units(fold(h))) for h in heads)
    return next(filter(None, map(_meter_kind, reversed(list(texts)))), None)
