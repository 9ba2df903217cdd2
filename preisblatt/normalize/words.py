"""What a heading or label says about customers, quantities and frequencies."""

import re
from typing import Literal, get_args

from preisblatt.tariff import Customer, Device, MeterType, Quantity, Reading
from preisblatt.vocabulary import first_of, pattern, remembered, says, without

# A wording that contains another comes first: "halbjährlich" before "jährlich".
READINGS: tuple[Reading, ...] = ("hourly", "daily", "half_yearly", "quarterly", "monthly", "yearly")
_SENTENCE_END = re.compile(
    r"(?<=[\w)€%][\w)€%\"“][.;!?])(?<!\b[A-Za-z]{2}\.)(?<!\d\.) (?=[A-ZÄÖÜ§]|\(\d\) )"
    r"|(?<=\d{4}\.) (?=[A-ZÄÖÜ])|(?<=€\.) "
)
_ABBREVIATION = re.compile(
    r"\b(?:mio|mrd|inkl|zzgl|ggf|bzw|abs|gem|ziff|vorg|max|einschl|exkl|bspw|gesetzl)\.$",
    re.IGNORECASE,
)


@remembered
def customer_in(folded: str) -> Customer | Literal["both"] | None:
    """The customer class that a text names. The negation is tested first."""
    rest, slp = pattern("customer.slp").subn(" ", folded)
    rlm = says("customer.rlm", rest)
    if (slp and rlm) or ((slp or rlm) and says("customer.both", folded)):
        return "both"
    return "slp" if slp else "rlm" if rlm else None


def first_customer(*texts: str) -> Customer | None:
    """The class that the first text to name any names; None if that one names both."""
    found = next(filter(None, map(customer_in, texts)), None)
    return None if found == "both" else found


@remembered
def quantity_in(folded: str) -> Quantity | None:
    """Energy or capacity, where a text speaks of just one of them."""
    text = without_customers(folded)
    found = [name for name in get_args(Quantity) if says(f"quantity.{name}", text)]
    return found[0] if len(found) == 1 else None


@remembered
def reading_in(folded: str) -> Reading | None:
    """The reading frequency that a text names."""
    return first_of(
        "reading", READINGS, without("reading.of_payment", without("reading.waived", folded))
    )


def devices_in(folded: str) -> list[Device]:
    """The devices that a text names."""
    return [name for name in get_args(Device) if says(f"device.{name}", folded)]


def meter_types_in(folded: str) -> list[MeterType]:
    """The meter types that a text names."""
    return [name for name in get_args(MeterType) if says(f"meter.{name}", folded)]


def sentences(text: str) -> list[tuple[int, str]]:
    """The sentences of a paragraph, each with its offset."""
    starts = [0]
    for gap in _SENTENCE_END.finditer(text) if ". " in text or "; " in text else ():
        if not _ABBREVIATION.search(text[max(gap.start() - 10, 0) : gap.start()]):
            starts.append(gap.end())
    return [(a, text[a:b].rstrip()) for a, b in zip(starts, [*starts[1:], len(text)], strict=True)]


def without_customers(folded: str) -> str:
    """In "ohne Leistungsmessung", neither "Leistung" nor "Messung" means what it does elsewhere."""
    return without("customer.rlm", without("customer.slp", folded))
