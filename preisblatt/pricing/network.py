"""Steps, zones and the sigmoid formula."""

from decimal import ROUND_HALF_UP, Decimal

from preisblatt.errors import CalculationError
from preisblatt.pricing.bill import BillLine, is_confirmed
from preisblatt.tariff import ZERO, Charge, Sigmoid, Tier, plain, tier_path


def tier_index(charge: Charge, quantity: Decimal) -> int:
    """The first tier whose bound is not below the quantity."""
    for index, tier in enumerate(charge.tiers):
        if tier.up_to is None or quantity <= tier.up_to:
            return index
    if charge.top_continues:
        return len(charge.tiers) - 1
    top, unit = charge.tiers[-1].up_to, charge.quantity_unit
    hint = "; give the peak in kW to price it as RLM" if charge.customer == "slp" else ""
    raise CalculationError(
        f"{plain(quantity)} {unit} is above the top tier of {charge.title}, "
        f"which ends at {top} {unit}{hint}"
    )


def tier_amount(charge: Charge, tier: Tier, quantity: Decimal) -> Decimal:
    """What a quantity costs under one tier's prices, in € a year and unrounded."""
    return tier.base + (quantity - tier.covered) * tier.price * charge.euros


def unit_price(sigmoid: Sigmoid, quantity: Decimal) -> Decimal:
    """The formula's price for one unit, rounded only where the sheet rounds it."""
    damping = 1 + (quantity / sigmoid.turning_point) ** sigmoid.exponent
    price = sigmoid.transport + sigmoid.local / damping
    if sigmoid.decimals is None:
        return price
    return price.quantize(Decimal(1).scaleb(-sigmoid.decimals), ROUND_HALF_UP)


def amount(charge: Charge, quantity: Decimal) -> Decimal:
    """What a quantity costs, in € a year and unrounded."""
    return network_amounts(charge, quantity)[1]


def network_amounts(charge: Charge, quantity: Decimal) -> tuple[int, Decimal, Decimal]:
    """The tier's index, the yearly amount, and how much of that goes with the energy."""
    if charge.sigmoid:
        index, base = 0, ZERO
        exact = quantity * unit_price(charge.sigmoid, quantity) * charge.euros
    else:
        index = tier_index(charge, quantity)
        if index and (start := charge.tiers[index].lower) and quantity < start:
            _refuse_a_gap(charge, index, quantity)
        exact = tier_amount(charge, charge.tiers[index], quantity)
        # The base of a zone is the price of the energy below it, and no Grundpreis.
        base = charge.tiers[index].base if charge.model == "steps" else ZERO
    return index, exact, exact - base if charge.quantity == "energy" else ZERO


def _refuse_a_gap(charge: Charge, index: int, quantity: Decimal) -> None:
    end, tier = charge.tiers[index - 1].up_to or ZERO, charge.tiers[index]
    if (start := tier.lower or ZERO) - end > tier.step:
        raise CalculationError(
            f"{plain(quantity)} {charge.quantity_unit} falls into a gap of {charge.title}: tier "
            f"{index} ends at {end}, and the next starts at {start}; if that is a misprint, "
            f"correct {tier_path(charge, index, 'lower')}"
        )


def network_line(charge: Charge, quantity: Decimal) -> BillLine:
    """The bill line for one charge."""
    if charge.sigmoid:
        return _sigmoid_line(charge, charge.sigmoid, quantity)
    index, exact, by_energy = network_amounts(charge, quantity)
    tier = charge.tiers[index]
    priced = f"({plain(quantity)} − {plain(tier.covered)})" if tier.covered else plain(quantity)
    working = f"{priced} {charge.quantity_unit} × {plain(tier.price)} {charge.price_unit}"
    if charge.has_derived_bases:
        used = [lower.origins.get("price") for lower in charge.tiers[: index + 1]]
    else:
        used = [tier.origins.get(field) for field in ("price", "base") if getattr(tier, field)]
    return BillLine(
        "network",
        charge.quantity,
        f"{charge.title}, tier {index + 1}",
        f"{plain(tier.base)} € + {working}" if tier.base else working,
        exact,
        all(map(is_confirmed, used)),
        by_energy,
    )


def _sigmoid_line(charge: Charge, sigmoid: Sigmoid, quantity: Decimal) -> BillLine:
    price = unit_price(sigmoid, quantity)
    _, exact, by_energy = network_amounts(charge, quantity)
    shown = f"{price:.6f}…" if sigmoid.decimals is None else plain(price)
    return BillLine(
        "network",
        charge.quantity,
        f"{charge.title}, sigmoid",
        f"{plain(quantity)} {charge.quantity_unit} × {shown} {charge.price_unit}",
        exact,
        bool(sigmoid.origins) and all(map(is_confirmed, sigmoid.origins.values())),
        by_energy,
    )
