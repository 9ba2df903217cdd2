"""Each value of a tariff, with what speaks for and against it."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from preisblatt.review.labels import EVIDENCE, OCR, SECOND_READINGS, Term, number
from preisblatt.review.marks import Marks, Tone
from preisblatt.tariff import Charge, Origin, Tariff, Value, tier_path, values

UNCONFIRMED = Term("unconfirmed", "Nothing on the sheet confirms it.")
NOT_PRINTED = Term("not printed", "It has no place on the sheet, and nothing confirms it.")
DERIVED = Term("derived", "It is not printed, but follows from the zones below.")
UNUSED = Term("not billed", "Nothing confirms it, but no bill depends on a lower bound.")
CORRECTED = Term("corrected", "A person has set this value.")
QUESTIONED = Term("see finding", "A finding concerns this value.")


@dataclass(frozen=True, slots=True)
class Figure:
    """A value as the page shows it."""

    path: str
    number: Decimal | None
    unit: str
    origin: Origin | None
    tone: Tone
    remarks: list[Term]
    """What confirms the value, or that nothing does."""
    second_reading: Term | None
    marks: list[int]
    """Its own place."""
    twins: list[int]
    """The places of its gross price, of its other printings, and of the sum that it is in."""

    @property
    def printed_otherwise(self) -> bool:
        """The sheet prints it in another unit, or a person has changed it."""
        return self.origin is not None and self.origin.value != self.number

    @property
    def account(self) -> str:
        """All that is known of the value, in sentences."""
        shown = "open" if self.number is None else f"{number(self.number)} {self.unit}".strip()
        sentences = [f"{self.path}: {shown}."]
        if self.origin:
            where = f" ({self.origin.place})" if self.origin.place else ""
            sentences.append(f"Printed as “{self.origin.text}”{where}.")
        terms = filter(None, [*self.remarks, self.second_reading])
        return " ".join([*sentences, *(term.meaning for term in terms)])


def figures_of(tariff: Tariff, marks: Marks) -> dict[str, Figure]:
    """The figures of all values, by path."""
    questioned = {path for f in tariff.findings if f.severity != "note" for path in f.values}
    corrected = {correction.path for correction in tariff.corrections}
    derived = {path for charge in tariff.charges for path in _derivable(charge)}
    figures = {}
    for value in values(tariff):
        origin = value.origin
        remarks = [
            *[QUESTIONED] * (value.path in questioned),
            *[CORRECTED] * (value.path in corrected or bool(origin and origin.corrected)),
            *_evidence(value, follows=value.path in derived),
        ]
        figures[value.path] = _figure(value, remarks, marks)
    return figures


def _derivable(charge: Charge) -> Iterator[str]:
    """The paths of the values that follow from the zones below, where the sheet prints none."""
    if charge.model == "zones":
        fields = ("covered", "base") if charge.has_derived_bases else ("covered",)
        yield from (tier_path(charge, n, f) for n in range(1, len(charge.tiers)) for f in fields)


def _evidence(value: Value, *, follows: bool) -> Iterator[Term]:
    if value.origin and value.origin.evidence:
        yield from (EVIDENCE[kind] for kind in value.origin.evidence)
    elif value.origin:
        yield UNUSED if value.field == "lower" else UNCONFIRMED
    elif value.number:
        yield DERIVED if follows else NOT_PRINTED


def _tone(remarks: list[Term]) -> Tone:
    if QUESTIONED in remarks:
        return "problem"
    if CORRECTED in remarks:
        return "corrected"
    if UNCONFIRMED in remarks or NOT_PRINTED in remarks:
        return "unconfirmed"
    return "confirmed" if set(remarks) & set(EVIDENCE.values()) else "plain"


def _figure(value: Value, remarks: list[Term], marks: Marks) -> Figure:
    origin, tone = value.origin, _tone(remarks)
    twins = filter(None, [origin.gross, *origin.repeats, origin.total]) if origin else ()
    second = OCR.get(origin.ocr or "") if origin else None
    second = second or SECOND_READINGS.get((origin and origin.second_reading) or "")
    return Figure(
        path=value.path,
        number=value.number,
        unit=value.unit,
        origin=origin,
        tone=tone,
        remarks=remarks,
        second_reading=second,
        marks=marks.add(origin.place, origin.value, tone) if origin else [],
        twins=[mark for twin in twins for mark in marks.add(twin.place, twin.value)],
    )
