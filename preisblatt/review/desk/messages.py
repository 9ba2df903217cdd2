"""What the browser sends."""

from typing import Literal

from pydantic import Field

from preisblatt.errors import DecisionError
from preisblatt.review.desk.actions import Signature
from preisblatt.review.desk.columns import LAYOUTS, Column
from preisblatt.review.desk.edits import Edit
from preisblatt.tariff.base import Model


class Action(Model):
    reason: str
    by: str = ""
    seen: list[str] = Field(default_factory=list)
    """The findings or documents that the page shows."""
    edit: Edit | None = None
    chosen: str = ""

    @property
    def signature(self) -> Signature:
        return Signature(self.reason.strip(), self.by.strip() or None)


class Cursor(Model):
    """A column of a grid."""

    layout: str
    field: str

    @property
    def columns(self) -> list[Column]:
        """It, and those on its right."""
        shown = [column for column in LAYOUTS.get(self.layout, ()) if not column.detail]
        for index, column in enumerate(shown):
            if column.field == self.field:
                return shown[index:]
        raise DecisionError(f"{self.layout} has no column {self.field}")


class Paste(Cursor):
    text: str


class Scale(Cursor):
    texts: list[str]
    factor: Literal[12, 100, 1000]
