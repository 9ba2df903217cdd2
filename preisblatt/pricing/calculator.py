"""The calculator that users call, and that replays the sheets' examples."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from preisblatt.pricing.arguments import Amount, quantity, several
from preisblatt.pricing.bill import NO_CENTS, Bill, BillLine, Totals
from preisblatt.pricing.discount import discount_line, discount_on
from preisblatt.pricing.network import network_amounts, network_line
from preisblatt.pricing.plan import STANDARD_VAT_RATE, Plan, Planner
from preisblatt.pricing.spans import Day, Share, Span, require_covered, span_of
from preisblatt.pricing.terms import Terms
from preisblatt.tariff import CONCESSION_FREE_ABOVE, ZERO, Tariff, cents

__all__ = ["STANDARD_VAT_RATE", "Calculator", "Summary", "Terms", "calculate"]

# More kinds of point than a portfolio has at one operator, and about a megabyte.
REMEMBERED_PLANS = 2048


class Summary(NamedTuple):
    """A bill without its lines."""

    totals: Totals
    unconfirmed: list[str]
    """The kind of each line that uses a price which nothing on the sheet confirms."""
    notes: tuple[str, ...]


def calculate(
    tariff: Tariff,
    *,
    kwh: Amount,
    kw: Amount | None = None,
    customer: str | None = None,
    area: str | None = None,
    meter: str | None = None,
    meter_type: str | None = None,
    reading: str | None = None,
    devices: Iterable[str] = (),
    concession: str | None = None,
    municipality: str | int | None = None,
    choose: Iterable[str] = (),
    vat_rate: Amount | None = None,
    concession_rate: Amount | None = None,
    inhabitants: str | int | None = None,
    municipal_discount: Amount | None = None,
    start: Day | None = None,
    end: Day | None = None,
    period_kwh: Amount | None = None,
) -> Bill:
    """Price one delivery point for a year or part of one, or raise CalculationError.

    `kw` makes the point RLM unless `customer` says otherwise. Without `meter` the bill has no
    metering, and without `concession` no concession fee. `municipality` is part of a name or a
    number of inhabitants. `choose` holds words of fee labels, for when the other arguments leave
    several fees possible. `vat_rate` is in percent and replaces the sheet's.

    `concession_rate` is in ct/kWh, or `"ceiling"` for the legal one, and replaces the sheet's.
    `inhabitants` serves where `municipality` is a name. `municipal_discount` is in percent.
    `start` and `end` are the first and last day of a span, and `period_kwh` is the energy in it;
    `kwh` stays the yearly quantity.
    """
    terms = Terms(
        customer=customer,
        area=area,
        meter=meter,
        meter_type=meter_type,
        reading=reading,
        devices=several(devices),
        concession=concession,
        municipality=municipality,
        choose=several(choose),
        vat_rate=vat_rate,
        concession_rate=concession_rate,
        inhabitants=inhabitants,
        municipal_discount=municipal_discount,
    )
    return Calculator(tariff).bill(kwh, kw, terms, span_of(start, end, period_kwh, tariff))


class Calculator:
    """Prices many points with one tariff, which must not change meanwhile."""

    def __init__(self, tariff: Tariff) -> None:
        self._tariff = tariff
        self._plan = lru_cache(REMEMBERED_PLANS)(Planner(tariff).plan)
        self._confirmed: dict[tuple[int, int], bool] = {}

    def bill(self, kwh: Amount, kw: Amount | None, terms: Terms, span: Span | None = None) -> Bill:
        """The bill of one point, for a year or a span, or a CalculationError."""
        energy, peak, plan, share, notes = self._prepared(kwh, kw, terms, span)
        network = list(map(network_line, plan.charges, (energy, peak)))
        others = [*plan.metering, *([plan.concession.line(energy)] if plan.concession else [])]
        if share:
            network = [_shared_line(line, share) for line in network]
            others = [_shared_line(line, share) for line in others]
        if plan.discount:
            network.append(discount_line(sum((x.amount for x in network), NO_CENTS), plan.discount))
        return Bill((*network, *others), plan.vat_rate, notes, span)

    def summary(
        self, kwh: Amount, kw: Amount | None, terms: Terms, span: Span | None = None
    ) -> Summary:
        """What `bill` comes to, by the same plan and arithmetic, but faster: it words no line."""
        energy, peak, plan, share, notes = self._prepared(kwh, kw, terms, span)
        network = metering = concession = NO_CENTS
        unconfirmed: list[str] = []
        for charge, amount in zip(plan.charges, (energy, peak), strict=False):
            tier, exact, by_energy = network_amounts(charge, amount)
            network += cents(share.of(exact, by_energy) if share else exact)
            if (key := (id(charge), tier)) not in self._confirmed:
                self._confirmed[key] = network_line(charge, amount).confirmed
            if not self._confirmed[key]:
                unconfirmed.append(charge.quantity)
        for line in plan.metering:
            metering += cents(share.of(line.exact, line.by_energy) if share else line.exact)
            if not line.confirmed:
                unconfirmed.append(line.kind)
        if plan.concession:
            exact = plan.concession.amount(energy)
            concession += cents(share.of(exact, exact) if share else exact)
            if not plan.concession.confirmed:
                unconfirmed.append("concession")
        discount = discount_on(network, plan.discount) if plan.discount else NO_CENTS
        totals = Totals.of(network, discount, metering, concession, plan.vat_rate)
        return Summary(totals, unconfirmed, notes)

    def _prepared(
        self, kwh: Amount, kw: Amount | None, terms: Terms, span: Span | None
    ) -> tuple[Decimal, Decimal, Plan, Share | None, tuple[str, ...]]:
        """Energy, peak, plan, share and notes. Without a peak, the plan has no charge for one."""
        energy = quantity("kwh", kwh)
        peak = ZERO if kw is None else quantity("kw", kw)
        plan = self._plan(terms, kw is not None, energy > CONCESSION_FREE_ABOVE)
        if span is None:
            return energy, peak, plan, None, plan.notes
        require_covered(self._tariff, span)
        share = Share(span, energy)
        return energy, peak, plan, share, (*plan.notes, *share.notes())


def _shared_line(line: BillLine, share: Share) -> BillLine:
    return replace(
        line,
        working=f"{share.working(line.exact, line.by_energy)}; a year: {line.working}",
        exact=share.of(line.exact, line.by_energy),
        by_energy=share.of(line.by_energy, line.by_energy),
    )
