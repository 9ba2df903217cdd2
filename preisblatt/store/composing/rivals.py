"""Sorts a slot's documents into parts of the current tariff, copies, and those left out."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from preisblatt.store.composing.candidate import Candidate
from preisblatt.store.composing.differences import differences
from preisblatt.store.composing.likeness import (
    Subject,
    charge_subjects,
    differing_terms,
    fee_subjects,
)
from preisblatt.store.decisions.settings import PARTICULARS
from preisblatt.store.filing.neighbours import what_differs
from preisblatt.tariff import Finding
from preisblatt.tariff.judgement import DIFFERENCES

_VERDICTS_BEST_FIRST = ("verified", "consistent", "sheet_error", "review")
_WAYS_OUT = "Accept this finding, or withdraw the wrong document."


class Defeat(NamedTuple):
    """A document that is left out, and the finding that says so in the current tariff."""

    loser: Candidate
    finding: Finding


def select(candidates: Sequence[Candidate]) -> tuple[list[Candidate], list[Defeat]]:
    """The parts of the current tariff, and the documents left out. Their order does not count."""
    parts: list[Candidate] = []
    beaten: list[tuple[Candidate, list[Candidate]]] = []
    for candidate in sorted(_without_copies(candidates), key=_precedence):
        if winners := [part for part in parts if _compete(part, candidate)]:
            beaten.append((candidate, winners))
        else:
            parts.append(candidate)
    return parts, [Defeat(loser, _finding(loser, winners, parts)) for loser, winners in beaten]


def _without_copies(candidates: Sequence[Candidate]) -> list[Candidate]:
    originals: list[Candidate] = []
    for candidate in sorted(candidates, key=lambda c: (-len(c.figures), _precedence(c))):
        if original := next((o for o in originals if _is_copy(candidate, o)), None):
            original.copies.append(candidate)
        else:
            originals.append(candidate)
    return originals


def _is_copy(candidate: Candidate, original: Candidate) -> bool:
    """A correction of the original does not set it against a copy that was read alike."""
    terms = set(differing_terms(candidate.tariff, original.tariff))
    versions = [original.figures]
    if not candidate.tariff.corrections:
        terms -= {correction.path for correction in original.tariff.corrections}
        versions.append(original.figures_as_read)
    if terms:
        return False
    if candidate.figures in versions:
        return True
    # An extract says less than its original. So does a revision that has dropped a fee, and a
    # document whose other prices were not read.
    return (
        any(frozenset() < candidate.figures < version for version in versions)
        and not candidate.why_later_than(original)
        and all(finding.stage == "check" for finding in candidate.tariff.open_findings)
    )


def _precedence(candidate: Candidate) -> tuple[int | str, ...]:
    """Lowest for the document to show. Only its date and its path can make it the later one."""
    tariff = candidate.tariff
    return (
        not candidate.figures,
        not tariff.charges,
        -(candidate.issued or date.min).toordinal(),
        candidate.replaced_by is not None,
        not tariff.corrections,
        not tariff.usable,
        _VERDICTS_BEST_FIRST.index(tariff.verdict),
        not (tariff.source and tariff.source.format == "pdf"),
        candidate.document,
    )


def _compete(first: Candidate, second: Candidate) -> bool:
    """Both price one charge, or one kind of fee if neither has charges; or one adds nothing."""
    if first.figures <= second.figures or second.figures <= first.figures:
        return True
    has_charges = first.tariff.charges or second.tariff.charges
    subjects = charge_subjects if has_charges else fee_subjects
    return any(a.overlaps(b) for a in subjects(first.tariff) for b in subjects(second.tariff))


def _finding(loser: Candidate, winners: list[Candidate], parts: list[Candidate]) -> Finding:
    reasons = [winner.why_later_than(loser) for winner in winners]
    current = " and ".join(map(str, winners))
    operators = (what_differs(w.tariff.operator, loser.tariff.operator) for w in winners)
    if not all(reasons):
        doubt = "nothing shows that it is out of date"
    elif _lost_subjects(loser, parts):
        doubt = "the later one lacks a kind of price that the other has"
    elif any(c.path not in PARTICULARS for c in loser.tariff.corrections):
        doubt = "the corrections of the earlier one are not carried over"
    elif difference := next(filter(None, operators), None):
        doubt = f"they may be two operators', as they give {difference}"
    else:
        message = f"{current} is current and supersedes {loser}: {reasons[0]}."
        return Finding(code="supersedes", severity="note", stage="reading", message=message)
    message = (
        f"{current} is shown here, but {loser} gives other figures for the same operator, date "
        f"and status, and {doubt}. {_WAYS_OUT}"
        f"{DIFFERENCES}{differences(winners[0].tariff, loser.tariff)}."
    )
    return Finding(code="rival_document", stage="reading", message=message)


def _lost_subjects(loser: Candidate, parts: list[Candidate]) -> list[Subject]:
    def subjects(candidate: Candidate) -> set[Subject]:
        return charge_subjects(candidate.tariff) | fee_subjects(candidate.tariff)

    kept = [subject for part in parts for subject in subjects(part)]
    return [subject for subject in subjects(loser) if not any(map(subject.overlaps, kept))]
