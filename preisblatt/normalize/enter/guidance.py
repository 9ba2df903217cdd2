"""Joins what was entered for a sheet with what earlier sheets of its operator have taught."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce

from preisblatt.extract.operators import Lesson, Listed, OperatorFile
from preisblatt.extract.operators.library import lessons_for
from preisblatt.normalize.account import LedgerEntry, doubt
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.collect.figures import Seen
from preisblatt.normalize.enter.binding import Bound, bind
from preisblatt.normalize.enter.lessons import Layouts, lessons_from
from preisblatt.tariff import Entry, Finding, Parts, Tariff
from preisblatt.tariff.tariff import renamed

_PARTICULARS = ("operator", "valid_from", "status")


@dataclass(frozen=True, slots=True)
class Guidance:
    """What a store adds to the reading of one document."""

    listed: Sequence[Listed] = ()
    entries: Sequence[Entry] = ()
    document: str = ""
    """Its SHA-256."""

    @property
    def parts(self) -> Parts:
        return reduce(Parts.then, self.entries, Parts())


UNGUIDED = Guidance()


@dataclass(slots=True)
class Given:
    """The parts that need no reading, and the lessons that came of them or did not fit."""

    bound: Bound
    applied: list[Lesson] = field(default_factory=list)
    misfits: list[Lesson] = field(default_factory=list)
    learnt: list[Lesson] = field(default_factory=list)

    def findings(self, tariff: Tariff, ledger: list[LedgerEntry]) -> Iterator[Finding]:
        """What a person should know of them in the finished tariff."""
        yield from self.bound.findings(tariff)
        if subjects := ", ".join(lesson.subject for lesson in self.applied):
            message = f"Read as a person taught it on an earlier sheet: {subjects}."
            yield doubt("taught", message, severity="note")
        has = {c.key for c in tariff.charges} | {
            n for n in ("fees", "concession_fees") if getattr(tariff, n)
        }
        is_open = any(entry.account == "open" for entry in ledger)
        for subject in dict.fromkeys(
            x.subject for x in self.misfits if is_open or x.subject in has
        ):
            message = (
                f"A person had to enter {subject} on an earlier sheet, and its layout has changed."
            )
            yield doubt("layout_changed", message)


def set_particulars(tariff: Tariff, parts: Parts) -> None:
    """An entered operator, date or status ends the doubts about it."""
    given = {name for name in _PARTICULARS if getattr(parts, name)}
    if parts.operator:
        tariff.operator = renamed(tariff.operator, parts.operator)
    tariff.valid_from, tariff.status = (
        parts.valid_from or tariff.valid_from,
        parts.status or tariff.status,
    )
    tariff.findings = [f for f in tariff.findings if not (f.values and given >= set(f.values))]
    tariff.statements = {name: x for name, x in tariff.statements.items() if name not in given}


def end_doubts(tariff: Tariff, parts: Parts) -> None:
    """A doubt about how values were read ends when a person has entered them all."""
    starts = tuple(f"{subject}." for subject in parts.subjects)
    tariff.findings = [
        f for f in tariff.findings if not (f.values and all(p.startswith(starts) for p in f.values))
    ]


def given_parts(
    tariff: Tariff,
    guidance: Guidance,
    files: Sequence[OperatorFile],
    figures: Sequence[Seen],
    unlikely: Collection[Setting],
) -> Given:
    """Bind entered parts, and taught ones where none was entered. The latest lesson counts."""
    entered = guidance.parts
    own, slug = entered.subjects, tariff.operator.slug if tariff.operator else None
    lessons = [x for x in lessons_for(files, slug, guidance.document) if x.subject not in own]
    if not (lessons or own):
        return Given(bind(entered, figures, unlikely))
    layouts, parts = Layouts(figures), Parts()
    applied: dict[str, Lesson] = {}
    for lesson in lessons:
        if taught := layouts.parts_of(lesson):
            parts, applied[lesson.subject] = parts.then(taught), lesson
    first = tariff.valid_from
    misfits = [
        x for x in lessons if x.subject not in applied and first and x.since and x.since <= first
    ]
    bound = bind(parts.then(entered), figures, unlikely)
    learnt = lessons_from(bound, layouts, guidance.document, first)
    return Given(bound, list(applied.values()), misfits, [x for x in learnt if x.subject in own])
