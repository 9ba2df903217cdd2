"""A fee's conditions in words, for the outputs that people read."""

from preisblatt.tariff import ConcessionFee, Fee, plain


def fee_conditions(fee: Fee) -> str:
    """All that decides whether a fee applies, as in `operation, SLP, G2.5 to G6, bellows`."""
    words = [
        fee.kind,
        fee.customer and fee.customer.upper(),
        fee.area,
        _meter_sizes(fee),
        *sorted(fee.meter_types),
        fee.reading and _spaced(fee.reading),
        *sorted(map(_spaced, fee.devices)),
        "reading included" if fee.includes_reading else None,
        "surcharge" if fee.surcharge else None,
        "special equipment" if fee.special else None,
    ]
    return ", ".join(filter(None, words))


def concession_conditions(rate: ConcessionFee) -> str:
    """All that decides whether a rate applies, as in `cooking, up to 25000 inhabitants`."""
    limits = (("above", rate.inhabitants_above), ("up to", rate.inhabitants_up_to))
    size = " and ".join(f"{word} {count}" for word, count in limits if count)
    return ", ".join(filter(None, [rate.group, rate.area, size and f"{size} inhabitants"]))


def _meter_sizes(fee: Fee) -> str | None:
    low, high = (size and f"G{plain(size.normalize())}" for size in (fee.meter_from, fee.meter_to))
    if low and high:
        return low if low == high else f"{low} to {high}"
    return f"from {low}" if low else f"up to {high}" if high else None


def _spaced(name: str) -> str:
    return name.replace("_", " ")
