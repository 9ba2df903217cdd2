"""Checks the guess that a peak makes a point RLM, in a row that names no customer class."""

from decimal import Decimal

from preisblatt.errors import CalculationError
from preisblatt.pricing import Terms
from preisblatt.pricing.arguments import meter_size

# Up to these, a point is SLP as a rule.
SLP_KWH, SLP_KW = 1_500_000, 500
# A larger meter is no household's.
LARGEST_SMALL_METER = 25
RLM_BY_PEAK = (
    "Priced as RLM only because kw is given, though all else says SLP, as for a household; "
    "give the customer class."
)
SLP_DESPITE_PEAK = (
    "Priced as SLP: the peak was not used, as all else says household; give the customer class."
)
SLP_BY_DEFAULT = f"Priced as SLP as no peak is given, though above {SLP_KWH} kWh most are RLM."


def customer_class(
    kwh: Decimal, kw: Decimal | None, terms: Terms, is_firm: bool
) -> tuple[Decimal | None, str | None]:
    """The peak to price with, and a note. `is_firm` says that the peak's heading is."""
    if terms.customer:
        return kw, None
    if kw == 0 and kwh:
        # Exports often fill an SLP point's peak with 0, which would price it as RLM.
        if is_firm:
            raise CalculationError("kw is 0; leave it empty for SLP, or give the customer class")
        kw = None
    if kw is None:
        return None, SLP_BY_DEFAULT if kwh > SLP_KWH else None
    if kwh > SLP_KWH or not 0 <= kw <= SLP_KW or _is_equipped_for_rlm(terms):
        return kw, None
    return (kw, RLM_BY_PEAK) if is_firm else (None, SLP_DESPITE_PEAK)


def _is_equipped_for_rlm(terms: Terms) -> bool:
    is_large = terms.meter is not None and meter_size(terms.meter) > LARGEST_SMALL_METER
    return is_large or terms.reading in ("daily", "hourly") or "data_logger" in terms.devices
