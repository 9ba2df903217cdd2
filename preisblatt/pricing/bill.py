"""An itemised bill."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from preisblatt.tariff import Origin, cents, plain

Part = Literal["network", "metering", "concession"]
TOTALS = ("network", "metering", "concession", "net", "vat", "gross")


@dataclass(frozen=True, slots=True)
class BillLine:
    """One item of a bill, in € a year."""

    part: Part
    kind: str
    """`energy`, `capacity`, `concession`, or the kind of a metering fee."""
    label: str
    working: str
    """How the amount comes about, as in `61.44 € + 24000 kWh × 1.973 ct/kWh`."""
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

    def _total(self, part: Part | None = None) -> Decimal:
        amounts = (line.amount for line in self.lines if part in (None, line.part))
        return sum(amounts, Decimal("0.00"))

    @property
    def network(self) -> Decimal:
        return self._total("network")

    @property
    def metering(self) -> Decimal:
        return self._total("metering")

    @property
    def concession(self) -> Decimal:
        return self._total("concession")

    @property
    def net(self) -> Decimal:
        return self._total()

    @property
    def vat(self) -> Decimal:
        return cents(self.net * self.vat_rate / 100)

    @property
    def gross(self) -> Decimal:
        return self.net + self.vat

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
        totals = {name: plain(getattr(self, name)) for name in TOTALS}
        return {"lines": lines, **totals, "vat_rate": plain(self.vat_rate), "notes": [*self.notes]}


def is_confirmed(origin: Origin | None) -> bool:
    """A value without an origin has nothing that confirms it."""
    return bool(origin and origin.evidence)
