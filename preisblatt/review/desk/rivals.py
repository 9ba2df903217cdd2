"""Documents that give other figures for one operator, date and status, side by side."""

from dataclasses import dataclass

from preisblatt.changes import TariffDiff, diff
from preisblatt.review.desk.cases import IN_USE
from preisblatt.review.desk.dossier import Dossier
from preisblatt.review.desk.source import facsimiles
from preisblatt.review.facsimile import Facsimile
from preisblatt.review.marks import Marks
from preisblatt.store import layout, load
from preisblatt.store.composing import NOT_CURRENT
from preisblatt.tariff import Fee, Tariff, Value, values
from preisblatt.validate import judge
from preisblatt.writing.conditions import fee_conditions

RIVAL = "rival_document"


@dataclass(frozen=True, slots=True)
class Contender:
    document: str
    tariff: Tariff
    """With the verdict that it has on its own."""
    facsimiles: list[Facsimile]
    differing: list[int]
    """The marks of the values that another contender does not have."""
    against_current: TariffDiff | None


def contenders(dossier: Dossier) -> list[Contender]:
    """The current tariff, and then its rivals; none if it has no open finding about one."""
    named = [sha for sha in in_dispute(dossier) if dossier.case.roles[sha] == "rival"]
    if not named:
        return []
    current = next(sha for sha in in_dispute(dossier) if dossier.case.roles[sha] in IN_USE)
    tariffs = {sha: _alone(load(dossier.file_of(sha))) for sha in (current, *named)}
    shared = set.intersection(*({_claim(v) for v in values(t)} for t in tariffs.values()))
    found = []
    for sha, tariff in tariffs.items():
        marks = Marks()
        own = (v.origin for v in values(tariff) if v.origin and _claim(v) not in shared)
        differing = [
            mark for origin in own for mark in marks.add(origin.place, origin.value, "problem")
        ]
        changes = None if sha == current else diff(tariffs[current], tariff)
        found.append(Contender(sha, tariff, facsimiles(dossier, tariff, marks), differing, changes))
    return found


def in_dispute(dossier: Dossier, beside: str = "") -> list[str]:
    """The documents that open findings on rivals name; with `beside`, those that name it too."""
    messages = [f.message for f in dossier.tariff.open_findings if f.code == RIVAL]
    messages = [message for message in messages if beside[: layout.SHORT_HASH] in message]
    return [
        sha for sha in dossier.case.roles if any(sha[: layout.SHORT_HASH] in m for m in messages)
    ]


def _alone(tariff: Tariff) -> Tariff:
    tariff.findings = [f for f in tariff.findings if f.code not in (RIVAL, NOT_CURRENT)]
    return judge(tariff)


def _claim(value: Value) -> tuple[object, ...]:
    """A fee is named by its conditions, as an added one shifts the numbers of the rest."""
    return fee_conditions(value.holder) if isinstance(
        value.holder, Fee
    ) else value.path, value.number
