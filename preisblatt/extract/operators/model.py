"""What an operator file may say."""

from datetime import date
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, StringConstraints, field_validator, model_validator

from preisblatt.tariff import Customer, FeeKind, Quantity, slugify
from preisblatt.tariff.base import Model
from preisblatt.tariff.tariff import MAX_SLUG_LENGTH, SLUG_PATTERN

Phrase = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
ColumnRole = Literal["lower", "upper", "bounds", "base", "covered", "price", "ignore"]


class Listed(NamedTuple):
    """An operator in a user's own list."""

    name: str
    code: str | None = None
    aliases: tuple[str, ...] = ()

    @property
    def slug(self) -> str:
        return slugify(self.name)

    @property
    def spellings(self) -> set[str]:
        """The slugs of its name and aliases."""
        return {slugify(name) for name in (self.name, *self.aliases)}


class TableRule(Model):
    """What holds for the tables that have a phrase in their heading or header."""

    match: Phrase
    holds: Literal["charge", "fees", "concession", "ignore"] | None = None
    customer: Customer | None = None
    quantity: Quantity | None = None
    model: Literal["steps", "zones"] | None = None
    area: Phrase | None = None
    fee_kind: FeeKind | None = None
    columns: dict[Phrase, ColumnRole] = Field(default_factory=dict)
    """The role of each column that has a phrase in its header."""
    units: dict[Phrase, Phrase] = Field(default_factory=dict)
    """The unit of each column that has a phrase in its header, as a sheet would print it."""

    @field_validator("holds", "customer", "quantity", "model", "fee_kind", mode="before")
    @classmethod
    def _in_any_case(cls, value: object) -> object:
        return value.lower() if isinstance(value, str) else value


class Lesson(Model):
    """What the figures of a layout meant when a person entered them."""

    subject: str
    """A charge's key, `fees` or `concession_fees`."""
    document: str
    """The SHA-256 of the sheet on which it was taught."""
    since: date | None = None
    """That sheet's first day."""
    layouts: list[list[str]]
    """The title and rows of each table or paragraph, with `#` for the figures that change."""
    parts: dict[str, Any]
    """The entered parts, with the position of each figure in its place."""


class OperatorFile(Model):
    """One operator's parser. It holds no prices, years or page numbers."""

    name: Phrase
    slug: str | None = Field(default=None, pattern=SLUG_PATTERN, max_length=MAX_SLUG_LENGTH)
    recognise: list[Phrase] = Field(default_factory=list)
    """A sheet is this operator's if it holds one of these phrases. Lessons need none."""
    top_tier_continues: list[Customer] = Field(default_factory=list)
    wordings: dict[Phrase, str] = Field(default_factory=dict)
    """The operator's own words and misprints, each with the usual word for it."""
    tables: list[TableRule] = Field(default_factory=list)
    lessons: list[Lesson] = Field(default_factory=list)
    """They hold for the sheets that are filed under the operator's slug."""

    @property
    def folder(self) -> str:
        """The operator's slug."""
        return self.slug or slugify(self.name)

    @model_validator(mode="after")
    def _can_apply(self) -> Self:
        has_rules = self.tables or self.wordings or self.top_tier_continues
        if not self.recognise and (has_rules or not self.lessons):
            raise ValueError("key recognise: field required")
        return self
