"""A slot's tariffs as a function of its documents and the decisions on them, and nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from preisblatt.store.composing.candidate import Candidate
from preisblatt.store.composing.merging import Home, merge
from preisblatt.store.composing.rivals import select
from preisblatt.store.decisions.corrections import apply_corrections
from preisblatt.store.decisions.record import Decisions, Withdrawal
from preisblatt.store.filing.neighbours import REFILED
from preisblatt.store.keeping.catalog import Role
from preisblatt.tariff import Acceptance, Correction, Entry, Finding, Tariff
from preisblatt.validate import judge

# The notes that a run repeats to its user.
STORE_NOTES = ("supersedes", REFILED)
NOT_CURRENT = "not_current"


@dataclass(slots=True)
class Composition:
    """The current tariff, the documents kept beside it, and what became of each document."""

    current: Tariff | None = None
    kept: dict[str, Tariff] = field(default_factory=dict)
    roles: dict[str, Role] = field(default_factory=dict)
    homes: dict[str, Home] = field(default_factory=dict)
    """Where each value comes from, if the current tariff is a merged one."""


def compose(candidates: Sequence[Candidate], decisions: Decisions) -> Composition:
    """Apply the decisions, choose among rivals and merge parts. The candidates are used up."""
    result = Composition()
    for candidate in candidates:
        _apply_decisions(candidate, decisions)
        for withdrawal in decisions.of_kind(Withdrawal, candidate.document)[:1]:
            _keep(result, candidate, "withdrawn", f"It is withdrawn: {withdrawal.reason}")
    parts, defeats = select([c for c in candidates if c.document not in result.roles])
    for loser, finding in defeats:
        role: Role = "superseded" if finding.severity == "note" else "rival"
        for candidate in (loser, *loser.copies):
            _keep(result, candidate, role, "Another document is current.")
    for part in parts:
        result.roles[part.document] = "current" if len(parts) == 1 else "part"
        result.roles |= dict.fromkeys((copy.document for copy in part.copies), "copy")
    if len(parts) > 1:
        result.current, result.homes = merge(parts)
    elif parts:
        result.current = parts[0].tariff
    if result.current and (defeats or len(parts) > 1):
        result.current.findings += [defeat.finding for defeat in defeats]
        _embed_acceptances(judge(result.current), decisions)
    return result


def _apply_decisions(candidate: Candidate, decisions: Decisions) -> None:
    tariff, entries = candidate.tariff, decisions.of_kind(Entry, candidate.document)
    if [entry.parts for entry in entries] == [entry.parts for entry in tariff.entries]:
        tariff.entries = entries
    else:
        message = "What is entered for it has changed, and its sheet is needed to read it anew."
        tariff.findings.append(Finding(code="entry_not_applied", stage="reading", message=message))
    if candidate.filing:
        candidate.filing.apply(tariff)
    if decisions.on(candidate.document) or candidate.filing or tariff.entries:
        apply_corrections(candidate.tariff, decisions.of_kind(Correction, candidate.document))
        _embed_acceptances(judge(candidate.tariff), decisions)


def _embed_acceptances(tariff: Tariff, decisions: Decisions) -> None:
    present = {finding.fingerprint for finding in tariff.findings}
    tariff.acceptances = [
        acceptance
        for acceptance in decisions.of_kind(Acceptance, tariff.document_id)
        if present.intersection(acceptance.findings)
    ]


def _keep(result: Composition, candidate: Candidate, role: Role, why: str) -> None:
    """A kept file says in itself that it is not to be used, wherever it is copied to."""
    message = f"This is not the current tariff. {why}"
    candidate.tariff.findings.append(Finding(code=NOT_CURRENT, stage="reading", message=message))
    result.kept[candidate.document] = judge(candidate.tariff)
    result.roles[candidate.document] = role
