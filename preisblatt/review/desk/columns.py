"""The columns of the grid for each kind of table. The browser draws what stands here."""

from dataclasses import dataclass
from typing import Literal, get_args

from preisblatt.tariff import ConcessionGroup, Customer, Device, FeeKind, MeterType, Period, Reading

# What a figure is to a column, which decides how its printed unit is converted.
Measure = Literal["bound", "base", "price", "fee", "plain"]


@dataclass(frozen=True, slots=True)
class Column:
    field: str
    """Its key in `PARTS`."""
    title: str
    control: Literal["number", "text", "choice", "choices", "flag", "kept"] = "text"
    """What is `kept` is shown, and cannot be changed."""
    measure: Measure | None = None
    """Set where a click on a figure fills it."""
    unit: str = ""
    """`quantity` and `price` stand for those units of the charge."""
    options: tuple[str, ...] = ()
    visited: bool = False
    """The cursor stops here on its way, until the user says otherwise."""
    inherited: bool = False
    """A new row starts with what the row above has here."""
    detail: bool = False
    """It has no room in the grid, and is edited below it."""


def _choice(field: str, title: str, *options: str) -> Column:
    return Column(field, title, "choice", options=("", *options))


_STEPS = (
    Column("name", "Tier"),
    Column("lower", "From", "number", "bound", "quantity"),
    Column("up_to", "Up to", "number", "bound", "quantity", visited=True),
    Column("base", "Base", "number", "base", "€/year", visited=True),
    Column("price", "Price", "number", "price", "price", visited=True),
)
_AREA = Column("area", "Area", detail=True, inherited=True)
LAYOUTS: dict[str, tuple[Column, ...]] = {
    "steps": _STEPS,
    "zones": (*_STEPS, Column("covered", "Covered", "number", "bound", "quantity")),
    "sigmoid": (
        Column("local", "Local", "number", "price", "price", visited=True),
        Column("transport", "Transport", "number", "price", "price", visited=True),
        Column("turning_point", "Turning point", "number", "bound", "quantity", visited=True),
        Column("exponent", "Exponent", "number", "plain", visited=True),
        Column("decimals", "Rounded to", unit="decimals"),
    ),
    "fees": (
        _choice("kind", "Kind", *get_args(FeeKind)),
        _choice("customer", "For", *get_args(Customer)),
        Column("meter_from", "From", "number", unit="G"),
        Column("meter_to", "To", "number", unit="G"),
        _choice("reading", "Read", *get_args(Reading)),
        Column("price", "Price", "number", "fee", "€", visited=True),
        _choice("period", "Per", *get_args(Period)),
        Column("label", "Label", detail=True),
        _AREA,
        Column("meter_types", "Meters", "choices", options=get_args(MeterType), detail=True),
        Column("special", "special equipment", "flag", detail=True),
        Column("devices", "Devices", "choices", options=get_args(Device), detail=True),
        Column("includes_reading", "reading included", "flag", detail=True),
        Column("surcharge", "surcharge", "flag", detail=True),
        Column("left_out", "In no bill as", "kept", detail=True),
    ),
    "concession_fees": (
        _choice("group", "Group", *get_args(ConcessionGroup)),
        Column("municipality", "Municipality"),
        Column("inhabitants_above", "Above", "number", "bound", "inhabitants"),
        Column("inhabitants_up_to", "Up to", "number", "bound", "inhabitants"),
        Column("price", "Rate", "number", "price", "ct/kWh", visited=True),
        _AREA,
    ),
}
