"""An itemised bill."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from preisblatt.tariff import Origin, cents, plain

Part = Literal["network", "metering", "concession"]
NO_CENTS = Decimal("0.00")


class Totals(NamedTuple):
    """The sums of a bill, in € a year."""

    network: Decimal
    metering: Decimal
    concession: Decimal
    net: Decimal
    vat: Decimal
    gross: Decimal


TOTALS = Totals._fields


@dataclass(frozen=True, slots=True)
class BillLine:
    """One item of a bill, in € a year."""

    part: Part
    kind: str
    """`energy`, `capacity`, `concession`, or the kind of a metering fee."""
    label: str
    working: str
    """How the amount comes about, as in `60.00 € + 20000 kWh × 1.234 ct/kWh`."""
    exact: Decimal
    confirmed: bool
    """The sheet's own arithmetic confirms the prices that the line uses."""

    @property
    def amount(self) -> Decimal:
        """The amount, rounded half up to the cent."""
        return cents(self.exact)


@dataclass(frozen=True, slots=True)
class Bill:
    """What a delivery point pays in a year. Totals are sums of the rounded lines."""

    lines: tuple[BillLine, ...]
    vat_rate: Decimal
    notes: tuple[str, ...] = ()
    """What the payer should know: an assumed VAT rate, a verdict that is not a trusted one."""

    @property
    def totals(self) -> Totals:
        """All six sums at once."""
        parts = {"network": NO_CENTS, "metering": NO_CENTS, "concession": NO_CENTS}
        for line in self.lines:
            parts[line.part] += cents(line.exact)
        net = sum(parts.values(), NO_CENTS)
        vat = cents(net * self.vat_rate / 100)
        return Totals(parts["network"], parts["metering"], parts["concession"], net, vat, net + vat)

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
        return {"lines": lines, **totals, "vat_rate": plain(self.vat_rate), "notes": [*self.notes]}


def is_confirmed(origin: Origin | None) -> bool:
    """A value without an origin has nothing that confirms it."""
    return bool(origin and origin.evidence)
