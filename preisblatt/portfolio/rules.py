"""The rules that tell what a column holds. Each looks at one column, and knows no other rule."""

from collections.abc import Callable
from typing import NamedTuple

from preisblatt.notation.codes import is_like_code
from preisblatt.portfolio.evidence import Evidence, day_in, fits
from preisblatt.portfolio.headings import Field
from preisblatt.portfolio.synonyms import folded, meaning, sign
from preisblatt.portfolio.values import BO4E_CLASS, READERS

# Of a column's filled cells. A few slips leave its meaning sure, and get their errors.
MOST = 0.5
# The topic of a heading that makes such values sure. "monatlich" alone may be how a customer pays.
SURE_UNDER = {
    "unit": "unit",
    "customer": "customer",
    "meter": "meter",
    "meter_type": "meter",
    "devices": "devices",
    "reading": "reading",
    "concession": "concession",
    "commodity": "commodity",
}
# These mean nothing else, whatever the heading.
SURE_ALONE = ("customer", "meter", "unit")
FLAG = "flag:"
CODE = "operator_code"


class Doubt(NamedTuple):
    """A column that may bear on the price."""

    topic: str | None
    cells: frozenset[str] | None = None
    """The values that may; None for all."""


def by_firm_heading(column: Evidence) -> Field | None:
    """`Jahresverbrauch`, `Zähler`: unless no value fits, and all are known as something else."""
    field = column.field
    if not field or not field.is_firm:
        return None
    if field.name in READERS and column.heading != field.name and not column.share_of(field.name):
        is_foreign = (
            column.share(lambda text: sign("cells", "foreign").fullmatch(folded(text))) == 1
        )
        if (is_foreign and field.name in ("customer", "meter")) or _other_kind(column):
            return None
    return field


def by_operators_codes(column: Evidence) -> Field | None:
    """`VNB-Nr.` or `MP-ID Netzbetreiber` over market partner codes."""
    is_named = "operator" in column.topics and not column.is_of_another
    return Field(CODE, column.column) if is_named and column.share(is_like_code) >= MOST else None


def by_any_codes(column: Evidence) -> Field | None:
    """`MP-ID` or `Codenummer` over such codes. It does not say whose, and so ranks lower."""
    is_named = meaning("code_headings", column.heading)
    return Field(CODE, column.column) if is_named and column.share(is_like_code) >= MOST else None


def by_further_heading(column: Evidence) -> Field | None:
    """`Pmax` over numbers, `von` over days."""
    field = column.field
    if not field or field.is_firm:
        return None
    return field if not column.counts or column.share_of(field.name) >= MOST else None


def by_ticks(column: Evidence) -> Field | None:
    """`Mengenumwerter` or `RLM` over yes and no."""
    name = meaning("devices", column.heading) or meaning("customer", column.heading)
    if name and column.share(lambda text: meaning("flag", text)) >= MOST:
        return Field(FLAG + name, column.column)
    return None


def by_topic_and_values(column: Evidence) -> Field | None:
    """`Zählergr.` over meter sizes, `Einheit` over units, `Kundengruppe` over `Tarifkunde`."""
    if column.is_of_another:
        return None
    if column.field and column.field.is_firm:
        name = _other_kind(column)
    else:
        names = (name for name, topic in SURE_UNDER.items() if topic in column.topics)
        name = next((name for name in names if _holds(column, name)), None)
    return Field(name, column.column) if name else None


def by_values_alone(column: Evidence) -> Field | None:
    """Nothing but meter sizes, SLP and RLM, units, or BO4E's classes, under any other heading."""
    if column.is_inert or column.is_of_another:
        return None
    if column.share(lambda text: BO4E_CLASS.fullmatch(folded(text))) == 1:
        return Field("concession", column.column)
    name = next((name for name in SURE_ALONE if column.share_of(name) == 1), None)
    return Field(name, column.column) if name else None


def _holds(column: Evidence, name: str) -> bool:
    """Numbers and `nein` fit some fields, but say too little where no heading names the field."""
    worded = column.share(lambda t: fits(name, t) and t[0].isalpha() and not meaning("flag", t))
    return bool(worded) and column.share_of(name) >= MOST


def _other_kind(column: Evidence) -> str | None:
    return next((n for n in SURE_UNDER if n != "unit" and _holds(column, n)), None)


def doubt_by_heading(column: Evidence) -> Doubt | None:
    """`Anschlussleistung`, `Vertragsende`, `Druckstufe`."""
    topic = next(iter(column.topics), column.field and column.field.name)
    return Doubt(topic) if topic else None


def doubt_by_kind(column: Evidence) -> Doubt | None:
    """`Tarif` under `Vertragsart`, or days under a heading that does not say of what."""
    if topic := _other_kind(column) or (column.share_of("unit") >= MOST and "unit"):
        harmless = topic in ("reading", "commodity") and (column.is_inert or topic == "commodity")
        return None if harmless else Doubt(topic)
    is_day = column.share(lambda text: not text.isdigit() and not _is_amount(text) and day_in(text))
    return Doubt("days") if is_day >= MOST and not column.is_inert else None


def doubt_by_cells(column: Evidence) -> Doubt | None:
    """`gekündigt` under `Status`, or `ab Mai RLM` in a remark."""
    telling = sign("cells", "telling")
    worded = (text for text in column.counts if not text.isdigit())
    cells = frozenset(text for text in worded if telling.search(folded(text)))
    return Doubt(None, cells) if cells else None


def _is_amount(text: str) -> bool:
    """`45000,50` would pass for one of Excel's dates."""
    return text.replace(",", ".").replace(".", "", 1).isdigit()


CLAIMS: tuple[Callable[[Evidence], Field | None], ...] = (
    by_firm_heading,
    by_operators_codes,
    by_any_codes,
    by_further_heading,
    by_ticks,
    by_topic_and_values,
    by_values_alone,
)
"""Surest first. Of two columns for one field, the one with the surer rule is used."""
DOUBTS: tuple[Callable[[Evidence], Doubt | None], ...] = (
    doubt_by_heading,
    doubt_by_kind,
    doubt_by_cells,
)
