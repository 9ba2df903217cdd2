"""Checks what a caller passes to `calculate`, so that a slip gets an error and not a price."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal, InvalidOperation
from typing import TypeVar, get_args

from preisblatt.errors import CalculationError
from preisblatt.tariff import METER_SIZES, ConcessionGroup, Customer, Device, MeterType, Reading

Choice = TypeVar("Choice", bound=str)
Amount = Decimal | int | float | str

CUSTOMERS: tuple[Customer, ...] = get_args(Customer)
METER_TYPES: tuple[MeterType, ...] = get_args(MeterType)
READINGS: tuple[Reading, ...] = get_args(Reading)
DEVICES: tuple[Device, ...] = get_args(Device)
CONCESSION_GROUPS: tuple[ConcessionGroup, ...] = get_args(ConcessionGroup)

# More than Germany's yearly use of gas in kWh.
MAX_QUANTITY = Decimal(10) ** 12
# Anything less is noise from float arithmetic, and would print as a line of zeros.
MIN_QUANTITY = Decimal("1e-11")
_METER = re.compile(r"\s*G?[\s-]*(\d{1,5}(?:[.,]\d)?)\s*", re.IGNORECASE)
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def quantity(name: str, given: Amount) -> Decimal:
    """A quantity as a Decimal. Text has a decimal point and no thousands separator."""
    if type(given) is Decimal and given.is_finite() and MIN_QUANTITY <= given < MAX_QUANTITY:
        return given
    text = str(given).strip()
    if isinstance(given, str) and _AMBIGUOUS.fullmatch(text):
        raise CalculationError(
            f"{name} {text} is ambiguous: write {text.replace('.', '')} for thousands, "
            f"or {text}0 for decimals"
        )
    try:
        value = Decimal(text)
    except InvalidOperation:
        raise CalculationError(f"{name} must be a number such as 2500.5, not {given!r}") from None
    if not value.is_finite() or value >= MAX_QUANTITY:
        raise CalculationError(f"{name} must be a number below {MAX_QUANTITY:f}, not {given!r}")
    if value < 0:
        raise CalculationError(f"{name} cannot be negative, but is {text}")
    return value if value >= MIN_QUANTITY else Decimal(0)


def one_of(name: str, given: str, allowed: Sequence[Choice]) -> Choice:
    """The member of a closed set that a caller means."""
    wanted = str(given).strip().casefold().replace("-", "_")
    for choice in allowed:
        if choice == wanted:
            return choice
    raise CalculationError(f"{name} must be one of {', '.join(allowed)}, not {given!r}")


def several(given: Iterable[str] | None) -> tuple[str, ...]:
    """Several names, where a caller may also pass a single one."""
    return (given,) if isinstance(given, str) else tuple(given or ())


def meter_size(given: str) -> Decimal:
    """The size in `G4` or `G 2,5`."""
    match = _METER.fullmatch(str(given))
    if match and (size := Decimal(match[1].replace(",", "."))) in METER_SIZES:
        return size
    sizes = ", ".join(f"G{size}" for size in METER_SIZES)
    raise CalculationError(f"meter must be one of {sizes}, not {given!r}")


def comparable(text: str) -> str:
    """Text without what a typist cannot be expected to match: case and spacing."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def names_matching(given: str, names: Sequence[str]) -> list[str]:
    """The name that equals what was given, or else all that contain it."""
    wanted = comparable(given)
    exact = [name for name in names if comparable(name) == wanted]
    return exact or [name for name in names if wanted in comparable(name)]
