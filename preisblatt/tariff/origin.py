"""Where a value stands on its sheet, and what confirms it."""

from typing import Literal

from pydantic import ConfigDict, Field

from preisblatt.tariff.base import ONE, Model, Number

Evidence = Literal[
    "example", "zone_base", "border", "gross", "repeated", "next_bound", "sum", "ladder"
]
Ocr = Literal["agreed", "disputed"]


class Place(Model):
    """A spot in the source: page and box in a PDF, line in text or HTML, cell in a workbook."""

    model_config = ConfigDict(frozen=True)

    page: int | None = None
    """Page of a PDF, from 1."""
    box: tuple[float, float, float, float] | None = None
    """Left, top, right and bottom, in points from the top left of the page as it is shown."""
    line: int | None = None
    """Line of a text or HTML file, from 1."""
    cell: str | None = None
    """Worksheet and cell of a workbook, as in `SLP!C7`."""
    source: int | None = None
    """Index into `further_sources` where the place is not in the tariff's main source."""

    def meets(self, other: "Place") -> bool:
        """Both name one line or cell, or boxes that overlap."""
        if self.box is None or other.box is None:
            return self == other
        (x0, top, x1, bottom), middle = self.box, (other.box[1] + other.box[3]) / 2
        is_near = x0 < other.box[2] and other.box[0] < x1 and top - 2 < middle < bottom + 2
        return is_near and (self.page, self.source) == (other.page, other.source)

    def __str__(self) -> str:
        if self.page is not None:
            return f"page {self.page}"
        return f"line {self.line}" if self.line is not None else f"cell {self.cell}"


class Statement(Model):
    """The words by which a sheet states something other than a price."""

    text: str
    """The printed words."""
    place: Place | None = None
    """Where they stand."""


class Printed(Model):
    """A figure as the sheet prints it."""

    text: str
    """The printed text."""
    value: Number
    """The printed number, in the printed unit and with the printed decimals."""
    factor: Number = ONE
    """Turns `value` into the tariff's unit: 12 for a monthly base, 1000 for MWh."""
    place: Place | None = None
    """Where it stands."""


class Origin(Printed):
    """The printed figure behind a value, and the other figures that vouch for it."""

    gross: Printed | None = None
    """The same figure with VAT, where the sheet prints it."""
    repeats: list[Printed] = Field(default_factory=list)
    """The same figure printed elsewhere, perhaps in another unit or as the sum of its parts."""
    total: Printed | None = None
    """A printed sum that the value is part of. Its other parts name the same figure here."""
    evidence: list[Evidence] = Field(default_factory=list)
    """The checks that pass and would fail were the value 5 % off. Empty: nothing confirms it."""
    second_reading: Literal["agrees", "disagrees", "not_found"] | None = None
    """What a second PDF reader saw there, or null if none ran. It says nothing of arithmetic."""
    ocr: Ocr | None = None
    """It was recognised in a picture, and two independent engines `agreed` on it or did not."""
    corrected: bool = False
    """A person has set the value, so it need not equal the printed figure."""

    def printed(self) -> Printed:
        """The figure alone, to stand as another's twin."""
        return Printed(text=self.text, value=self.value, factor=self.factor, place=self.place)


class Sourced(Model):
    """A model whose numbers come from a sheet."""

    origins: dict[str, Origin] = Field(default_factory=dict)
    """The origin of each number, by field name. A number that was derived has none."""
