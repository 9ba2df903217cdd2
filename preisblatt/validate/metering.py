"""Checks the fees as a whole, by pricing every meter, frequency and device that they name."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise, permutations

from preisblatt.errors import CalculationError
from preisblatt.pricing import yearly_price
from preisblatt.pricing.metering import READINGS_IN_A_YEAR, Meter, metering_fees
from preisblatt.tariff import METER_SIZES, Customer, Fee, Finding, Reading, Tariff, plain
from preisblatt.validate.fees import MAX_PROBLEM_LENGTH, METERING_KINDS
from preisblatt.vocabulary.rules import gives, parse

HOUSEHOLD_METER = Decimal(4)
INDUSTRIAL_METER = Decimal(400)
# Ranges of meter sizes that leave out so many sizes between them have lost a row.
MIN_SIZES_MISSING = 2
# So many rows of meter sizes show a table's pattern.
MIN_ROWS = 3
# In € a year. A load curve is read hundreds of times; a lower price is a household's.
MIN_RLM_READING = 15
# Real sheets have up to about 150. The check takes time in the square of their number.
MAX_FEES = 600
MAX_DEVICES = 40
USUAL: dict[Customer, Reading] = {"slp": "yearly", "rlm": "monthly"}


def priced_as_a_whole(tariff: Tariff) -> Iterator[Finding]:
    """Each named point has one answer, each fee is in some bill, and more costs no less."""
    paths = {id(fee): f"fees.{number}.price" for number, fee in enumerate(tariff.fees, 1)}
    fees = [fee for fee in tariff.fees if fee.kind in METERING_KINDS]
    if len(fees) > MAX_FEES:
        message = f"There are {len(fees)} metering fees, and more than {MAX_FEES} are not checked."
        yield Finding(code="metering_incomplete", message=message)
        return
    found: dict[str, Finding] = {}
    billed: list[Fee] = []
    plain_bills: Bills = {}
    classes = dict.fromkeys((charge.customer, charge.area) for charge in tariff.charges)
    listed = {low for low, high in map(_span, fees) if low == high}
    for customer, area in classes:
        own = [f for f in fees if f.customer in (None, customer) and f.area in (None, area)]
        survey = _Survey(own, customer, area, listed)
        for code, message, concerned in survey.problems():
            values = [paths[id(fee)] for fee in concerned]
            found.setdefault(code, Finding(code=code, message=message, values=values))
        billed += survey.billed.values()
        plain_bills[customer, area] = survey.plain_bill()
    for code, message, concerned in (
        *_one_sided(plain_bills),
        *_cheap_converters(fees),
        *_for_households_alone(fees, plain_bills),
        *_daily_for_households(fees),
    ):
        values = [paths[id(fee)] for fee in concerned]
        found.setdefault(code, Finding(code=code, message=message, values=values))
    yield from found.values()
    served = {None, *(customer for customer, _ in classes)}
    paid = {id(fee) for fee in billed}
    for fee in fees if len(served) > 1 and not found else ():
        if id(fee) not in paid and _is_due(fee, served) and not _is_repeat(fee, billed):
            message = f"The fee {fee.label!r} of {plain(fee.price)} € would be in no bill."
            yield Finding(code="unbilled_fee", message=message, values=[paths[id(fee)]])
            return


Problem = tuple[str, str, list[Fee]]
Bills = dict[tuple[Customer, str | None], list[Fee]]


def _one_sided(bills: Bills) -> Iterator[Problem]:
    """One class pays for reading or billing, and nothing says that the other's price covers it."""
    for ((_, area), paying), ((customer, other), bill) in permutations(bills.items(), 2):
        covered = {fee.kind for fee in bill} | {"reading" for f in bill if f.includes_reading}
        for fee in paying if bill and area == other else ():
            named = (parse(f.label).get("pays", "own", "included") for f in bill)
            if fee.kind not in covered and not any(fee.kind in kinds for kinds in named):
                message = (
                    f"{customer.upper()} points have no fee for {fee.kind}, unlike the others."
                )
                yield "unpriced_point", message, [fee]


def _for_households_alone(fees: list[Fee], bills: Bills) -> Iterator[Problem]:
    """Devices are for load meters above all. A price for SLP alone may be in a wrong column."""
    if any(customer == "rlm" and bill for (customer, _), bill in bills.items()):
        priced = {device for fee in fees if fee.customer != "slp" for device in fee.devices}
        for fee in fees:
            if fee.kind == "device" and set(fee.devices) - priced:
                yield "unpriced_point", f"The fee {fee.label!r} is for SLP points alone.", [fee]


def _daily_for_households(fees: list[Fee]) -> Iterator[Problem]:
    """A heading over two columns was taken for one, if RLM points are left with hourly reading."""
    readings = [fee for fee in fees if fee.kind == "reading"]
    if {fee.reading for fee in readings if fee.customer != "slp"} == {"hourly"}:
        for fee in (fee for fee in readings if fee.reading == "daily"):
            yield "unpriced_point", f"The fee {fee.label!r} is for SLP points alone.", [fee]


def _cheap_converters(fees: list[Fee]) -> Iterator[Problem]:
    """A volume converter is the dearest of the three devices, and no bundle is below a part."""
    devices = [fee for fee in fees if fee.kind == "device" and fee.devices]
    for low, high in permutations(devices[:MAX_DEVICES], 2):
        is_alike = (low.customer, low.area, low.special) == (high.customer, high.area, high.special)
        if (
            is_alike
            and set(high.devices) < set(low.devices)
            and 0 < 2 * yearly_price(low) < yearly_price(high)
        ):
            yield "fee_order", f"The fee {low.label!r} is lower than {high.label!r}.", [low, high]
    converters = [fee for fee in devices if "volume_converter" in fee.devices]
    others = [fee for fee in devices if fee not in converters and len(fee.devices) == 1]
    if converters and others:
        low, high = max(converters, key=yearly_price), min(others, key=yearly_price)
        if 0 < yearly_price(low) < yearly_price(high):
            yield "fee_order", f"The fee {low.label!r} is lower than {high.label!r}.", [low, high]


class _Survey:
    """The bills of one customer class in one area."""

    def __init__(
        self, fees: list[Fee], customer: Customer, area: str | None, listed: set[Decimal]
    ) -> None:
        self.fees, self.customer, self.area = fees, customer, area
        self.listed = listed
        """The meter sizes that have a row to themselves, for any class."""
        self.readings = [f for f in fees if f.kind == "reading" and not (f.special or f.surcharge)]
        self._bills: dict[Meter, list[Fee]] = {}
        self.billed: dict[int, Fee] = {}
        self.operations = [f for f in fees if f.kind == "operation" and not f.special]
        self.largest = max((_span(fee)[1] for fee in self.operations), default=Decimal(0))

    def problems(self) -> Iterator[Problem]:
        for meter in dict.fromkeys(meter for fee in self.fees for meter in self._points(fee)):
            try:
                yield from self._odd_bill(meter, self._bill(meter))
            except CalculationError as error:
                if self._must_price(meter):
                    message = f"The sheet names a point that cannot be priced: {error}"
                    yield "unpriced_point", f"{message[:MAX_PROBLEM_LENGTH]}.", []
        yield from self._gaps()
        yield from self._uneven_frequencies()
        yield from self._broken_ladder()
        yield from self._flat_operation()
        yield from self._lone_readings()
        yield from self._cheaper_with_size()
        yield from self._cheaper_with_frequency()

    def plain_bill(self) -> list[Fee]:
        """The fees of the largest ordinary meter that can be priced without further words."""
        for fee in reversed(self.operations):
            with suppress(CalculationError):
                meter = next(self._points(fee))
                return metering_fees(self.fees, replace(meter, reading=None, devices=()))
        return []

    def _points(self, fee: Fee) -> Iterator[Meter]:
        """The points that a fee names: its smallest and largest meter, as it describes them."""
        hosts = [fee] if fee.kind == "operation" else [o for o in self.operations if _meet(o, fee)]
        hosts = [o for o in hosts if not set(o.devices) & set(fee.devices)] or hosts
        for host in hosts[:1] + hosts[1:][-1:]:
            low, high = _span(host, fee)
            types = fee.meter_types or host.meter_types
            choose = tuple(f.label for f in (fee, host) if _needs_choosing(f))
            further = fee.period == "event" and fee.surcharge and not fee.reading
            reading = "monthly" if further else fee.reading or host.reading
            reading = host.reading if (fee.kind, self.customer) == ("billing", "rlm") else reading
            for size in dict.fromkeys((low, high)):
                meter = Meter(self.customer, size, self.area, next(iter(types), None), reading)
                yield replace(meter, devices=tuple(fee.devices), choose=choose)
            for device in fee.devices if len(fee.devices) > 1 else ():
                yield replace(meter, devices=(device,), choose=choose)

    def _must_price(self, meter: Meter) -> bool:
        """A fee for both classes may name a meter that only one of them has."""
        own = [fee for fee in self.operations if fee.customer]
        if any(_span(fee)[0] <= meter.size <= _span(fee)[1] for fee in own):
            return True
        readings = [f for f in self.fees if f.kind == "reading" and not f.surcharge]
        if self.customer == "slp" and any(f.reading == "yearly" for f in readings):
            readings = [fee for fee in readings if fee.reading in (None, "yearly")]
        return not readings or any(_span(f)[0] <= meter.size <= _span(f)[1] for f in readings)

    def _bill(self, meter: Meter) -> list[Fee]:
        if meter not in self._bills:
            self._bills[meter] = metering_fees(self.fees, meter)
            self.billed |= {id(fee): fee for fee in self._bills[meter]}
        return self._bills[meter]

    def _odd_bill(self, meter: Meter, chosen: list[Fee]) -> Iterator[Problem]:
        operation, *others = chosen
        for fee in (fee for fee in others if fee.kind == "reading" and not fee.surcharge):
            price = yearly_price(fee, meter.reading or USUAL[self.customer])
            is_small = meter.size <= HOUSEHOLD_METER and meter.reading in (None, "yearly")
            is_large = _span(fee)[1] >= self.largest
            if (
                self.customer == "rlm"
                and is_large
                and not fee.customer
                and 0 < price < MIN_RLM_READING
            ):
                yield "fee_order", f"Reading {meter} would cost only {price} € a year.", [fee]
            elif self.customer == "slp" and is_small and price > yearly_price(operation) > 0:
                message = f"Reading {meter} once a year would cost more than operating it."
                yield "fee_order", message, [operation, fee]

    def _gaps(self) -> Iterator[Problem]:
        priced = _sizes(self.operations)
        if self.customer == "slp" and priced and min(priced) > HOUSEHOLD_METER:
            yield "unpriced_point", "No fee was read for a household's meter, G4.", []
        yield from self._holes(self.operations)
        for series in _series(self.operations, lambda fee: (fee.customer, *fee.meter_types)):
            yield from self._holes(series)

    def _holes(self, series: list[Fee]) -> Iterator[Problem]:
        """Sizes that a series skips. A list of single sizes may skip what no other list has."""
        priced = _sizes(series)
        in_ranges = 2 * sum(low < high for low, high in map(_span, series)) > len(series)
        for below, above in pairwise(sorted(priced)):
            skipped = [size for size in METER_SIZES if below < size < above]
            if (in_ranges and len(skipped) >= MIN_SIZES_MISSING) or (
                not in_ranges and self.listed.intersection(skipped)
            ):
                message = (
                    f"The fees for {self.customer.upper()} meters, such as {series[0].label!r}, "
                    f"skip the sizes between G{below} and G{above}."
                )
                yield "unpriced_point", message, []

    def _uneven_frequencies(self) -> Iterator[Problem]:
        """Frequencies that are priced in the same rows of sizes, but for one."""
        series = _series(self.readings, lambda fee: (fee.reading, *fee.meter_types))
        for full, short in permutations(series, 2):
            rows, fewer = set(map(_span, full)), set(map(_span, short))
            if full[0].meter_types == short[0].meter_types and fewer < rows:
                (low, _), *further = rows - fewer
                if not further and len(fewer) >= MIN_ROWS:
                    message = (
                        f"Unlike the other {self.customer.upper()} meters, G{low} has no fee for "
                        f"{short[0].reading or 'plain'} reading."
                    )
                    yield "unpriced_point", message, []

    def _broken_ladder(self) -> Iterator[Problem]:
        """Who prices half-yearly and monthly reading prices the rung between them too."""
        named = {fee.reading for fee in self.fees if fee.kind in ("reading", "operation")}
        skips = {"half_yearly", "monthly"} <= named and "quarterly" not in named
        if self.customer == "slp" and skips:
            yield "unpriced_point", "The SLP fees for reading skip the quarterly one.", []

    def _flat_operation(self) -> Iterator[Problem]:
        """A table lists meter sizes because operating them differs in price."""
        by_size = [
            set(map(_span, series))
            for series in _series(self.readings, lambda fee: fee.reading)
            if len({fee.price for fee in series}) > 1
        ]
        for series in filter(_is_flat, _series(self.operations, lambda fee: fee.customer)):
            rows = set(map(_span, series))
            if rows in by_size or {HOUSEHOLD_METER, INDUSTRIAL_METER} <= _sizes(series):
                message = (
                    f"Operating a meter costs {plain(series[0].price)} € whatever its size; a "
                    "column may be lost, or two swapped."
                )
                yield "fee_order", message, [series[0], series[-1]]

    def _lone_readings(self) -> Iterator[Problem]:
        """Rows of sizes that all have one price for reading were there for another column."""
        operated = set(map(_span, self.operations))
        for series in filter(_is_flat, _series(self.readings, lambda f: (f.customer, f.reading))):
            if 2 * sum(_span(fee) in operated for fee in series) <= len(series):
                message = (
                    f"The fee {series[0].label!r} is listed by meter size at one price, with no "
                    "fee for operation beside it."
                )
                yield "metering_incomplete", message, [series[0]]

    def _cheaper_with_size(self) -> Iterator[Problem]:
        def kind(fee: Fee) -> object:
            make = [gives(fee.label, rule) for rule in ("variant", "ordinary_meter")]
            return fee.customer, fee.meter_types, fee.devices, fee.reading, fee.period, make

        for n, small in enumerate(self.operations):
            large = next((f for f in self.operations[n + 1 :] if kind(f) == kind(small)), None)
            if large and _span(small)[1] < _span(large)[0] and large.price < small.price:
                message = f"The fee {large.label!r} is lower than that for smaller meters."
                yield "fee_order", message, [small, large]

    def _cheaper_with_frequency(self) -> Iterator[Problem]:
        named = {fee.reading for fee in self.fees if fee.reading and not fee.special}
        readings = [None, *sorted(named, key=READINGS_IN_A_YEAR.__getitem__)]
        for meter in (m for fee in self.operations[-1:] for m in self._points(fee)):
            last = Decimal(0)
            for reading in readings if len(named) < 2 else readings[1:]:
                try:
                    chosen = self._bill(replace(meter, reading=reading))
                except CalculationError:
                    continue
                total = sum(yearly_price(fee, reading or USUAL[self.customer]) for fee in chosen)
                if total < last:
                    message = f"With {reading} reading, {meter} would cost less than with fewer."
                    yield "fee_order", message, [fee for fee in chosen if fee.reading]
                last = Decimal(total)


def _span(*fees: Fee) -> tuple[Decimal, Decimal]:
    """The smallest and the largest meter that all of some fees hold for."""
    low, high = METER_SIZES[0], METER_SIZES[-1]
    for fee in fees:
        low, high = max(low, fee.meter_from or low), min(high, fee.meter_to or high)
    return low, high


def _sizes(fees: list[Fee]) -> set[Decimal]:
    spans = set(map(_span, fees))
    return {size for size in METER_SIZES if any(low <= size <= high for low, high in spans)}


def _series(fees: list[Fee], key: Callable[[Fee], Hashable]) -> list[list[Fee]]:
    """The fees that name meter sizes, in groups that agree in a key."""
    groups = defaultdict(list)
    for fee in fees:
        if fee.meter_from or fee.meter_to:
            groups[key(fee)].append(fee)
    return list(groups.values())


def _is_flat(series: list[Fee]) -> bool:
    """Several rows of sizes have one and the same price."""
    return len(set(map(_span, series))) >= MIN_ROWS and len({fee.price for fee in series}) == 1


def _meet(operation: Fee, fee: Fee) -> bool:
    low, high = _span(operation, fee)
    types = set(operation.meter_types), set(fee.meter_types)
    return low <= high and (not all(types) or bool(types[0] & types[1]))


def _needs_choosing(fee: Fee) -> bool:
    return fee.special or gives(fee.label, "variant")


def _is_due(fee: Fee, served: set[Customer | None]) -> bool:
    """No bill can ask for equipment that has no name among the devices."""
    return (
        bool(fee.price) and fee.customer in served and (fee.kind != "device" or bool(fee.devices))
    )


def _is_repeat(fee: Fee, billed: list[Fee]) -> bool:
    """The same fee is billed under another label or period."""
    return any(
        (other.kind, other.devices) == (fee.kind, fee.devices)
        and abs(yearly_price(other) - yearly_price(fee)) <= yearly_price(fee) / 100
        for other in billed
    )
