"""What only all fees together tell about each. Every step settles one question."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise
from typing import cast, get_args

from preisblatt.normalize.account import doubt
from preisblatt.normalize.propose.fees.fee import ProposedFee
from preisblatt.normalize.propose.fees.meaning import OWN, TABLE
from preisblatt.normalize.propose.fees.remarks import Remark
from preisblatt.pricing.metering import READINGS_IN_A_YEAR, yearly_price
from preisblatt.tariff import METER_SIZES, ZERO, Customer, Device, Fee, Finding, Reading
from preisblatt.validate.metering import MAX_FEES

# The monthly rung of a household's ladder costs at most so many yearly readings.
MAX_MONTHLY_RATIO = 14
# Reading or billing a load meter costs at least so many times a household's price.
MIN_CLASS_RATIO = 8
# In € a year.
MIN_RLM_BILLING = 40
IMPLIED_CUSTOMER: dict[Reading | None, Customer] = {
    "yearly": "slp",
    "half_yearly": "slp",
    "quarterly": "slp",
    "daily": "rlm",
    "hourly": "rlm",
}
FREQUENT: tuple[Reading, ...] = ("half_yearly", "quarterly", "monthly")


def combined(
    proposed: list[ProposedFee], remarks: list[Remark]
) -> tuple[list[ProposedFee], list[Finding]]:
    """The fees with their kinds, classes and relations settled, and the doubts that remain."""
    fees = _Fees([entry for entry in proposed if not entry.aside])
    if len(fees.entries) > MAX_FEES:
        return proposed, []  # The checks then say that there are too many.
    fees.close_size_ladders()
    fees.find_ordinary_meters()
    fees.settle_joint_and_remote()
    fees.find_all_in_fees()
    fees.settle_frequencies_of_operation()
    fees.give_monthly_reading_its_class()
    fees.tell_classes_by_magnitude()
    fees.free_devices_from_headings()
    free = [entry for remark in remarks for entry in fees.apply(remark)]
    fees.settle_single_readings()
    doubts = [
        *fees.settle_surcharges(),
        *fees.unpriced(remarks, free),
        *fees.unclear_billing(remarks),
    ]
    return [*proposed, *free], doubts


def _overlap(one: Fee, other: Fee) -> bool:
    """Some customer could pay both."""
    return None in (one.customer, other.customer) or one.customer == other.customer


def _is_sized(fee: Fee) -> bool:
    return bool(fee.meter_from or fee.meter_to)


class _Fees:
    def __init__(self, entries: list[ProposedFee]) -> None:
        self.entries = entries

    def of(self, *kinds: str, beside: Fee | None = None) -> list[ProposedFee]:
        """The fees of some kinds; with `beside`, the others that its customers could pay."""
        found = [entry for entry in self.entries if entry.fee.kind in kinds]
        return [
            e for e in found if beside is None or (e.fee is not beside and _overlap(e.fee, beside))
        ]

    def close_size_ladders(self) -> None:
        """In "ab G 2,5", "ab G 10", each range ends where the next starts. So for "bis"."""
        ladders: dict[Hashable, list[Fee]] = defaultdict(list)
        for below, entry in pairwise(self.of("operation")):
            if (
                entry.meaning.get("thing")[:1] == ["larger"]
                and not _is_sized(entry.fee)
                and below.fee.meter_to
            ):
                entry.fee.meter_from = next(
                    (s for s in METER_SIZES if s > below.fee.meter_to), None
                )
        for entry in (entry for entry in self.entries if _is_sized(entry.fee)):
            fee, item = entry.fee, entry.item
            traits = (fee.kind, fee.customer, fee.area, fee.reading, fee.special, *fee.meter_types)
            ladders[item.setting if item.worded else item.section, *traits, *fee.devices].append(
                fee
            )
        for fees in ladders.values():
            for low, high in pairwise(fees):
                start, end = high.meter_from, low.meter_to
                if start and end is None and start > (low.meter_from or start):
                    low.meter_to = max(size for size in METER_SIZES if size < start)
                elif end and start is None and end < (high.meter_to or end):
                    high.meter_from = min(size for size in METER_SIZES if size > end)

    def find_ordinary_meters(self) -> None:
        """Where every meter is called smart or modern, that is the ordinary kind."""
        if all(entry.fee.special for entry in self.of("operation")):
            for entry in self.of("operation", "reading"):
                entry.fee.special &= not _is_sized(entry.fee)

    def settle_joint_and_remote(self) -> None:
        """Beside meters priced by size, a price for "Messstellenbetrieb und Messung" without a
        size is the reading. "Fernauslesung" is the reading, unless that has another price."""
        for entry in self.entries:
            fee = entry.fee
            if entry.role == "joint" and not _is_sized(fee) and not fee.meter_types:
                if any(_is_sized(e.fee) for e in self.of("operation", beside=fee)):
                    fee.kind, fee.includes_reading, fee.devices = "reading", False, []
            elif entry.role == "remote":
                others = [e.fee for e in self.of("reading") if e.fee.customer != "slp"]
                included = any(e.fee.includes_reading for e in self.of("operation"))
                if not included and all(other.reading in ("yearly", *FREQUENT) for other in others):
                    fee.kind, fee.devices, fee.customer = "reading", [], "rlm"

    def find_all_in_fees(self) -> None:
        """Readings priced by meter size, with no other price for the meter, pay for that too."""
        timed = {
            (e.item.line, e.fee.customer)
            for e in self.of("operation")
            if e.fee.reading
            and any(
                x.has("frequency") and not x.has("customer") for _, x in e.meaning.labels("column")
            )
        }
        for entry in self.of("reading"):
            if (entry.item.line, entry.fee.customer) in timed and entry.fee.reading:
                entry.fee.kind, entry.fee.includes_reading = "operation", True
        tables: dict[Hashable, list[ProposedFee]] = defaultdict(list)
        for entry in (entry for entry in self.of("reading") if _is_sized(entry.fee)):
            tables[entry.item.setting, entry.fee.customer].append(entry)
        operations = [entry.fee for entry in self.of("operation") if not entry.fee.special]
        for entries in tables.values():
            first = entries[0]
            by_size = len({e.fee.price for e in entries}) > len({e.fee.reading for e in entries})
            named = "operation" in first.meaning.anywhere("pays", *TABLE, "title")
            if (by_size or named) and not any(_overlap(first.fee, fee) for fee in operations):
                apart = any(not _is_sized(e.fee) for e in self.of("reading", beside=first.fee))
                for entry in entries:
                    entry.fee.kind = "operation"
                    entry.fee.includes_reading = bool(entry.fee.reading) or not apart
                    entry.fee.devices = entry.included_devices

    def settle_frequencies_of_operation(self) -> None:
        """A frequency on a meter's price puts the reading in it, unless that has its own price."""
        rows = {entry.item.line for entry in self.of("reading")}
        for entry in self.of("operation"):
            fee = entry.fee
            apart = [e.fee.reading for e in self.of("reading", beside=fee) if not e.relations]
            if entry.item.line in rows and not entry.meaning.inside("pays", "column"):
                fee.includes_reading, fee.reading = False, None
            if fee.reading and not fee.includes_reading:
                is_turn = entry.names_a_turn or fee.reading not in ("yearly", "monthly")
                is_turn |= self._has_rungs(entry)
                if fee.reading == "monthly" and not is_turn and not entry.states_period:
                    fee.period = "month"
                fee.includes_reading = is_turn and not {fee.reading, None} & set(apart)
                fee.reading = fee.reading if fee.includes_reading else None
            if fee.reading and not entry.meaning.anywhere("customer", *OWN):
                fee.customer = IMPLIED_CUSTOMER.get(fee.reading, fee.customer)

    def _has_rungs(self, entry: ProposedFee) -> bool:
        table = (e.fee for e in self.entries if e.item.setting is entry.item.setting)
        return any(
            f.kind == "operation" and f.reading in ("half_yearly", "quarterly", "daily")
            for f in table
        )

    def give_monthly_reading_its_class(self) -> None:
        """Both classes may be read monthly. Among a household's frequencies, it is theirs."""
        yearly = {
            (e.item.setting, e.fee.kind): e.fee for e in self.entries if e.fee.reading == "yearly"
        }
        for entry in self.entries:
            fee, first = entry.fee, yearly.get((entry.item.setting, entry.fee.kind))
            is_far = fee.customer == "rlm" and not entry.meaning.get("customer")
            if fee.reading == "monthly" and first and is_far and _is_multiple(fee, first):
                fee.customer = None
            if fee.reading == "monthly" and not fee.customer and first and fee.kind != "billing":
                is_rung = fee.kind == "operation" or fee.price <= MAX_MONTHLY_RATIO * first.price
                fee.customer = "slp" if is_rung else None

    def tell_classes_by_magnitude(self) -> None:
        """Of two prices for one thing, a household's is a few euros and a load meter's many."""
        for kind in ("reading", "billing"):
            fees = [
                e.fee for e in self.of(kind) if e.fee.reading in (None, "yearly") and e.fee.price
            ]
            prices = sorted({yearly_price(fee) for fee in fees})
            if len(prices) == 2 and prices[0] * MIN_CLASS_RATIO < prices[1]:
                low, high = ([f for f in fees if yearly_price(f) == price] for price in prices)
                if all(f.customer != "rlm" for f in low) and all(
                    f.period != "event" and f.customer != "slp" for f in high
                ):
                    for fee in fees:
                        fee.customer = "slp" if fee in low else "rlm"

    def free_devices_from_headings(self) -> None:
        """Devices are often listed last, under whichever class came last."""
        for entry in self.of("device"):
            rivals = [e for e in self.of("device") if e.fee.devices == entry.fee.devices]
            alone = all(rival.fee.customer == entry.fee.customer for rival in rivals)
            if alone and len(rivals) == 1 and not entry.meaning.anywhere("customer", *OWN):
                entry.fee.customer = None

    def apply(self, remark: Remark) -> Iterator[ProposedFee]:
        """Change the fees as a sentence says. Yields the fees that it makes free of charge."""
        named = cast(
            list[Reading], [r for r in remark.names("frequency") if r in READINGS_IN_A_YEAR]
        )
        for entry in self.of("reading"):
            if named == [entry.fee.reading] and not entry.relations & {"surcharge", "replacement"}:
                entry.relations |= set(remark.label.get("relation")) & {"surcharge", "replacement"}
        if remark.counts_each_reading:
            marked = (
                e.fee.kind for e in self.entries if remark.is_note_on(e.item) and remark.names_both
            )
            kinds = {*remark.pays, *marked} & {"reading", "billing"} or {"reading"}
            for kind in kinds - (remark.unchanged & {"billing"}):
                self._count_each_reading(kind)
        if remark.includes:
            self._include(remark)
            priced = {entry.fee.reading for entry in self.entries}
            if "hourly" in named and "hourly" not in priced and self.entries:
                fee = Fee(kind="reading", label=remark.label.text, price=ZERO, period="year")
                fee.customer, fee.reading, fee.surcharge = "rlm", "hourly", True
                yield ProposedFee(fee, self.entries[0].meaning, "reading")

    def _count_each_reading(self, kind: str) -> None:
        own = [
            e.fee for e in self.of(kind) if e.fee.customer != "rlm" and e.fee.reading != "hourly"
        ]
        for fee in own if all(fee.reading in (None, "yearly") for fee in own) else ():
            if fee.period == "year":
                fee.period, fee.reading, fee.customer = "event", None, "slp"

    def _include(self, remark: Remark) -> None:
        named = {*remark.names("device"), *["modem"] * ("remote" in remark.names("pays"))}
        hosts = [entry.fee for entry in self.of("device") if named & set(entry.fee.devices)]
        unpriced = named - {device for fee in hosts for device in fee.devices}
        meters = [
            e.fee for e in self.of("operation") if e.fee.customer in (None, *remark.customers)
        ]
        meters = meters if remark.customers else [e.fee for e in self.of("operation")]
        for fee in hosts or [fee for fee in meters if fee.customer != "slp"]:
            fee.devices = [d for d in get_args(Device) if d in unpriced or d in fee.devices]
        for fee in meters if "reading" in remark.names("pays") else ():
            plain = (e.fee for e in self.of("reading", beside=fee) if not e.says_surcharge)
            fee.includes_reading |= all(
                f.reading in FREQUENT[:2] or f.reading == "hourly" for f in plain
            )

    def _plain_beside(self, entry: ProposedFee) -> list[ProposedFee]:
        """The fees that already pay for the usual service of a fee's customers."""
        fee, rank = entry.fee, READINGS_IN_A_YEAR.get(entry.fee.reading or "", 2)
        found = [
            e
            for e in self.of(fee.kind, beside=fee)
            if READINGS_IN_A_YEAR.get(e.fee.reading or "", 0) < rank and not e.fee.surcharge
            if not (e.fee.period == "event" == fee.period and not fee.reading and e.relations)
        ]
        meters = [e for e in self.of("operation", beside=fee) if not e.fee.special]
        included = fee.kind == "reading" and all(e.fee.includes_reading for e in meters)
        return found or (meters if included else [])

    def settle_single_readings(self) -> None:
        """Beside the usual service, a price for one reading is for each further one, or for one
        out of turn."""
        for entry in self.of("reading", "billing"):
            fee, is_further = entry.fee, "further" in entry.relations
            is_further &= not _is_sized(fee) or "further" in entry.meaning.anywhere(
                "relation", *OWN
            )
            if fee.reading or not (fee.period == "event" or is_further):
                continue
            plain = [e for e in self._plain_beside(entry) if e.fee.period != "event" or is_further]
            plain = [e for e in plain if fee.customer or e.fee.customer != "rlm"]
            has_ladder = any(
                e.fee.reading in FREQUENT and e.fee.customer != "rlm"
                for e in self.of(fee.kind, "operation")
            )
            if plain and is_further and not has_ladder and fee.customer != "rlm":
                fee.period, fee.surcharge, fee.customer = "event", True, "slp"
            elif plain:
                fee.kind, fee.period, entry.aside = "service", "event", "a reading out of turn"

    def settle_surcharges(self) -> Iterator[Finding]:
        """A frequent reading comes on top of the usual one or in its place. Something must tell."""
        timed = [entry for entry in self.of("reading", "billing") if entry.fee.reading]
        for entry in sorted(timed, key=lambda e: READINGS_IN_A_YEAR[e.fee.reading or ""]):
            fee, plain = entry.fee, self._plain_beside(entry)
            fee.surcharge |= not plain and entry.says_surcharge and fee.reading == "hourly"
            if not plain or fee.reading == "yearly":
                continue
            siblings = [e for e in plain if e.item.setting is entry.item.setting]
            said = {"surcharge", "further"} & entry.relations
            if not entry.says_surcharge and any(said & e.relations for e in plain):
                said = set()  # "Zusätzlich berechnen wir" over the whole table.
            is_extra = entry.meaning.anywhere("topic", "section", "corner", "title") & {
                "equipment",
                "service",
            }
            alike = (
                e
                for e in plain
                if e in siblings
                or (
                    e.item.worded == entry.item.worded
                    and e.item.setting.placed.title == entry.item.setting.placed.title
                )
            )
            is_multiple = any(_is_multiple(fee, e.fee) for e in plain if e.fee.kind == fee.kind)
            is_rung = any(e.fee.reading for e in alike) or is_multiple
            said = set() if is_multiple and not entry.says_surcharge else said
            # Under "Aufpreise", "stündlich statt täglich" tells what for, and not how it is paid.
            if _listed_as_surcharge(entry) and not any(map(_listed_as_surcharge, plain)):
                said = {"surcharge"} if entry.meaning.get("frequency", "other") else said
            is_listed = bool(said) and bool(entry.meaning.get("frequency", "other"))
            if "replacement" in entry.relations and not (entry.says_surcharge or is_listed):
                continue
            fee.surcharge = bool(
                said or (is_extra and not is_rung) or plain[0].fee.kind == "operation"
            )
            is_told = fee.surcharge or is_rung or _looks_alike(entry, siblings or plain)
            if not is_told or (said and is_rung and entry.meaning.qualifies("surcharge")):
                message = (
                    f"Nothing tells whether the fee {fee.label!r} comes on top of the usual "
                    "reading or in its place."
                )
                yield doubt("fee_relation", message, entry.item.entry.place)
        for entry in self.of("operation"):
            if entry.says_surcharge and not _is_sized(entry.fee) and entry.fee.special:
                entry.fee.kind = "device"
            elif (
                entry.says_surcharge
                and self.of("operation", beside=entry.fee)
                and not entry.item.worded
            ):
                message = (
                    f"The fee {entry.fee.label!r} seems to come on top of another for the meter."
                )
                yield doubt("fee_relation", message, entry.item.entry.place)

    def unclear_billing(self, remarks: list[Remark]) -> Iterator[Finding]:
        """Billing fees of which nothing tells how often they are due."""
        yield from self._undated_billing()
        for remark in (remark for remark in remarks if remark.may_mean_billing):
            yearly = (e for e in self.of("billing") if e.fee.period != "event")
            if entry := next((e for e in yearly if remark.is_note_on(e.item)), None):
                message = f"Nothing tells whether {entry.fee.label!r} is due with each reading."
                yield doubt("fee_relation", message, remark.place)

    def _undated_billing(self) -> Iterator[Finding]:
        """A load meter is billed monthly, so a household's price may be that of each bill."""
        for entry in self.of("billing"):
            fee = entry.fee
            if (
                fee.customer == "rlm"
                and 0 < fee.price < MIN_RLM_BILLING
                and not entry.states_period
            ):
                message = f"The fee {fee.label!r} may be for a year or for each bill."
                yield doubt("period_assumed", message, entry.item.entry.place)

    def unpriced(self, remarks: list[Remark], free: list[ProposedFee]) -> Iterator[Finding]:
        """A sentence offers a frequency on terms that were not understood, and no fee prices it."""
        fees = [entry.fee for entry in (*self.of("reading", "operation"), *free)]
        priced = {fee.reading for fee in fees}
        if any(fee.period == "event" and not fee.reading for fee in fees):
            priced |= set(FREQUENT)
        for remark in remarks if fees else ():
            lacking = set(remark.label.get("frequency")) & {*FREQUENT[:2], "hourly"} - priced
            is_noted = any(remark.is_note_on(entry.item) for entry in self.of("reading"))
            if (
                lacking
                and not remark.label.has("when", "unpriced")
                and (remark.speaks_of_cost or is_noted)
            ):
                message = f"The sheet speaks of {min(lacking)} reading, but no fee for it was read."
                yield doubt("unpriced_point", message, remark.place)
                return


def _listed_as_surcharge(entry: ProposedFee) -> bool:
    return "surcharge" in entry.meaning.anywhere("relation", "section", "clauses")


def _is_multiple(fee: Fee, plain: Fee) -> bool:
    """The price of 2, 4 or 12 readings at the rate of one."""
    count = READINGS_IN_A_YEAR[fee.reading or "yearly"]
    return fee.period == "event" or abs(fee.price - count * plain.price) * 20 < plain.price


def _looks_alike(entry: ProposedFee, others: list[ProposedFee]) -> bool:
    """It stands in the usual reading's row or list, or calls itself the reading as that does."""
    calls_itself = any(
        t.rule == "measuring" for _, x in entry.meaning.labels(*TABLE) for t in x.terms
    )
    return any(
        other.item.line == entry.item.line
        or (
            calls_itself
            and _is_sized(other.fee) <= _is_sized(entry.fee) + (other.item.lane != entry.item.lane)
        )
        or (other.item.lane == entry.item.lane and _is_sized(other.fee) == _is_sized(entry.fee))
        for other in others
    )
