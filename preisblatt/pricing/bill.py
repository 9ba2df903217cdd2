"""An itemised bill."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from preisblatt.pricing.spans import SPLIT_BY_DAYS, Span
from preisblatt.tariff import ZERO, Origin, cents, plain

Part = Literal["network", "metering", "concession"]
NO_CENTS = Decimal("0.00")
DISCOUNT = "discount"


class Totals(NamedTuple):
    """The sums of a bill, in €."""

    network: Decimal
    metering: Decimal
    concession: Decimal
    net: Decimal
    vat: Decimal
    gross: Decimal

    @classmethod
    def of(
        cls,
        network: Decimal,
        discount: Decimal,
        metering: Decimal,
        concession: Decimal,
        vat_rate: Decimal,
    ) -> "Totals":
        """From sums of rounded lines. VAT is due on the amount before the discount."""
        taxed = network + metering + concession
        net, vat = taxed + discount, cents(taxed * vat_rate / 100)
        return cls(network + discount, metering, concession, net, vat, net + vat)

    @classmethod
    def added(cls, parts: Iterable["Totals"]) -> "Totals":
        """The sums of several bills."""
        return cls._make(map(sum, zip(*parts, strict=True)))


TOTALS = Totals._fields


@dataclass(frozen=True, slots=True)
class BillLine:
    """One item of a bill, in € for a year or for the bill's span."""

    part: Part
    kind: str
    """`energy`, `capacity`, `discount`, `concession`, or the kind of a metering fee."""
    label: str
    working: str
    """How the amount comes about, as in `60.00 € + 20000 kWh × 1.234 ct/kWh`."""
    exact: Decimal
    confirmed: bool
    """The sheet's own arithmetic confirms the prices that the line uses."""
    by_energy: Decimal = ZERO
    """How much of `exact` goes with the energy. The rest goes with time."""

    @property
    def amount(self) -> Decimal:
        """The amount, rounded half up to the cent."""
        return cents(self.exact)


@dataclass(frozen=True, slots=True)
class Bill:
    """What a delivery point pays in a year or a span. Totals are sums of the rounded lines."""

    lines: tuple[BillLine, ...]
    vat_rate: Decimal
    notes: tuple[str, ...] = ()
    """What the payer should know: an assumed VAT rate, a verdict that is not a trusted one."""
    span: Span | None = None
    """The days that it is for; None for a year."""
    parts: tuple["Bill", ...] = ()
    """Where a span has several tariffs, the bill under each. Each has its own VAT."""

    @classmethod
    def joined(cls, parts: Sequence["Bill"], span: Span | None) -> "Bill":
        """One bill from those for the stretches of a span."""
        if len(parts) == 1:
            return parts[0]
        lines = (replace(x, label=f"{x.label} ({b.span})") for b in parts for x in b.lines)
        notes = joined_notes([bill.notes for bill in parts], span)
        return cls(tuple(lines), parts[0].vat_rate, notes, span, tuple(parts))

    @property
    def totals(self) -> Totals:
        """All six sums at once."""
        if self.parts:
            return Totals.added(part.totals for part in self.parts)
        sums = dict.fromkeys(("network", DISCOUNT, "metering", "concession"), NO_CENTS)
        for line in self.lines:
            sums[DISCOUNT if line.kind == DISCOUNT else line.part] += cents(line.exact)
        return Totals.of(**sums, vat_rate=self.vat_rate)

    @property
    def network(self) -> Decimal:
        return self.totals.network

    @property
    def metering(self) -> Decimal:
        return self.totals.metering

    @property
    def concession(self) -> Decimal:
        return self.totals.concession

    @property
    def net(self) -> Decimal:
        return self.totals.net

    @property
    def vat(self) -> Decimal:
        return self.totals.vat

    @property
    def gross(self) -> Decimal:
        return self.totals.gross

    @property
    def unconfirmed(self) -> tuple[BillLine, ...]:
        """The lines that use a price which nothing on the sheet confirms."""
        return tuple(line for line in self.lines if not line.confirmed)

    def as_json(self) -> dict[str, Any]:
        """The bill for programs, with decimals as strings."""
        lines = [
            {
                "part": line.part,
                "kind": line.kind,
                "label": line.label,
                "working": line.working,
                "amount": plain(line.amount),
                "confirmed": line.confirmed,
            }
            for line in self.lines
        ]
        totals = {name: plain(total) for name, total in self.totals._asdict().items()}
        content: dict[str, Any] = {"lines": lines, **totals}
        content |= {"vat_rate": plain(self.vat_rate), "notes": [*self.notes]}
        if self.span:
            content |= {"start": str(self.span.start), "end": str(self.span.end)}
        if self.parts:
            content["parts"] = [part.as_json() for part in self.parts]
        return content


def joined_notes(notes: Sequence[Sequence[str]], span: Span | None) -> tuple[str, ...]:
    """The notes of the bills for the stretches of a span, each once."""
    joined = tuple(dict.fromkeys(note for part in notes for note in part))
    return (*joined, SPLIT_BY_DAYS) if span and span.kwh is not None else joined


def is_confirmed(origin: Origin | None) -> bool:
    """A value without an origin has nothing that confirms it."""
    return bool(origin and origin.evidence)
