"""A tariff as the texts in the desk's fields and grids."""

from decimal import Decimal
from typing import Literal

from pydantic import BaseModel, Field

from preisblatt.review.desk.cells import cell_text
from preisblatt.review.desk.columns import LAYOUTS, Column
from preisblatt.review.lacking import Lacking, lacking
from preisblatt.store.decisions.corrections import current_setting
from preisblatt.store.decisions.parts import parts_of
from preisblatt.store.decisions.settings import PARTICULARS, setting_text
from preisblatt.tariff import Charge, Customer, Quantity, Tariff
from preisblatt.tariff.base import Model

Row = dict[str, str]


class Table(Model):
    """A charge, the fees or the concession rates. Without rows, there is no such thing."""

    layout: Literal["steps", "zones", "sigmoid", "fees", "concession_fees"]
    customer: Customer | None = None
    quantity: Quantity | None = None
    area: str = ""
    top_continues: bool = False
    rows: list[Row] = Field(default_factory=list)
    confirmed: bool = False
    """It is to be entered even if nothing in it has changed."""

    @property
    def is_charge(self) -> bool:
        return self.layout not in ("fees", "concession_fees")

    @property
    def subject(self) -> str:
        """As in `Parts.subjects`."""
        area = f"{self.area.strip()}/" if self.area.strip() else ""
        return f"{area}{self.customer}.{self.quantity}" if self.is_charge else self.layout

    @property
    def filled(self) -> dict[int, Row]:
        """The cells that hold anything and belong to the layout, by their row's index."""
        fields = [column.field for column in LAYOUTS[self.layout]]
        rows = ({f: row[f].strip() for f in fields if row.get(f, "").strip()} for row in self.rows)
        return {index: row for index, row in enumerate(rows) if row}

    def path(self, position: int, field: str) -> str:
        """The path of a value in the so-manieth filled row, counted from 0."""
        row = "" if self.layout == "sigmoid" else f".{position + 1}"
        return f"{self.subject}{row}.{field}"


class Form(Model):
    particulars: dict[str, str]
    """By the paths that `correct` takes."""
    tables: list[Table]


def form_of(tariff: Tariff) -> Form:
    """Each of the usual charges has a table, so that a missing one is seen and can be filled."""
    charges = [*map(_charge, tariff.charges), *map(_blank, lacking(tariff))]
    charges.sort(
        key=lambda table: (table.area, table.customer != "slp", table.quantity != "energy")
    )
    fees = Table(layout="fees", rows=[_row(fee, "fees") for fee in tariff.fees])
    rates = [_row(rate, "concession_fees") for rate in tariff.concession_fees]
    return Form(
        particulars={p: setting_text(current_setting(tariff, p)) or "" for p in PARTICULARS},
        tables=[*charges, fees, Table(layout="concession_fees", rows=rates)],
    )


def _charge(charge: Charge) -> Table:
    [part] = parts_of(Tariff(charges=[charge])).charges
    return Table(
        layout=charge.model,
        customer=charge.customer,
        quantity=charge.quantity,
        area=charge.area or "",
        top_continues=charge.top_continues,
        rows=[_row(row, charge.model) for row in ([part.sigmoid] if part.sigmoid else part.tiers)],
    )


def _blank(charge: Lacking) -> Table:
    return Table(
        layout="steps" if charge.customer == "slp" else "zones",
        customer=charge.customer,
        quantity=charge.quantity,
        area=charge.area or "",
    )


def _row(model: BaseModel, layout: str) -> Row:
    texts = {
        column.field: _text(getattr(model, column.field), column) for column in LAYOUTS[layout]
    }
    return {field: text for field, text in texts.items() if text}


def _text(value: object, column: Column) -> str:
    if value is None or value is False:
        return ""
    if isinstance(value, list):
        return " ".join(value)
    if column.control == "number" and isinstance(value, Decimal | int):
        return cell_text(Decimal(value), column.measure)
    return "true" if value is True else str(value)
