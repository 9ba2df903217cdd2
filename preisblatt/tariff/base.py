"""What all models of the tariff file share: decimals, and the names of closed sets."""

from decimal import ROUND_HALF_UP, Decimal
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, PlainSerializer, WithJsonSchema

Customer = Literal["slp", "rlm"]
Quantity = Literal["energy", "capacity"]
Status = Literal["provisional", "final", "unstated"]
Verdict = Literal["verified", "consistent", "sheet_error", "review"]
MeterType = Literal["bellows", "rotary", "turbine", "ultrasonic"]
Reading = Literal["yearly", "half_yearly", "quarterly", "monthly", "daily", "hourly"]
Device = Literal["volume_converter", "data_logger", "modem"]
ConcessionGroup = Literal["cooking", "tariff", "special"]

ZERO = Decimal(0)
ONE = Decimal(1)
CENT = Decimal("0.01")
# Digits before the point. The largest bounds on sheets have ten; the limit keeps every product
# of two values within what Decimal rounds to the cent.
MAX_MAGNITUDE = 13
MAX_DECIMALS = 40


def plain(value: Decimal) -> str:
    """A decimal without an exponent."""
    return format(value, "f")


def cents(value: Decimal) -> Decimal:
    """Round half up to the cent."""
    return value.quantize(CENT, ROUND_HALF_UP)


def last_digit(value: Decimal) -> Decimal:
    """One unit in the last place that a value was written with: 0.001 for 1.234."""
    return ONE.scaleb(min(int(value.as_tuple().exponent), 0))


def _of_sane_size(value: Decimal) -> Decimal:
    if not -MAX_DECIMALS <= value.adjusted() < MAX_MAGNITUDE:
        raise ValueError(f"must have at most {MAX_MAGNITUDE} digits before the point")
    return value


Number = Annotated[
    Decimal,
    AfterValidator(_of_sane_size),
    PlainSerializer(plain, return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]


class Model(BaseModel):
    """Rejects unknown keys, so that a misspelt one cannot pass for a missing value."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True, defer_build=True)
