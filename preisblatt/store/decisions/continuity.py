"""Tells which findings of a new reading are ones that a person accepted in the old reading."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from preisblatt.store.decisions.anchors import counterpart
from preisblatt.store.decisions.unread import were_known_as_unread
from preisblatt.tariff import Acceptance, Finding, Tariff, Value, values

_FEE_NUMBER = re.compile(r"(?<=fees)\.\d+")
# What a new reading may say otherwise of the same figure: its number, its label and its period.
_INCIDENTAL = re.compile(rf"{_FEE_NUMBER.pattern}|'[^']*'|\"[^\"]*\"|(?<=€)/[a-z]+")
# The codes that say that a part of metering is missing, and the words that name that part.
_GAP_CODES = ("metering_incomplete", "empty_section")
_GAP = re.compile(r"no (?:fee for )?(?:meter |its )?(operation|reading) was read")


class Renewal(NamedTuple):
    """An acceptance, and the fingerprints that say in a new reading what it said in the old."""

    acceptance: Acceptance
    findings: list[str]


def renewals(old: Tariff, new: Tariff) -> Iterator[Renewal]:
    """The acceptances of a document's old tariff that need other fingerprints for its new one."""
    readings = _Readings(old, new)
    weighty = [finding for finding in new.findings if finding.severity != "note"]
    for acceptance in old.acceptances:
        accepted = [f for f in old.findings if f.fingerprint in acceptance.findings]
        stale = {f.fingerprint for f in accepted if readings.is_stale(f)}
        kept = [fingerprint for fingerprint in acceptance.findings if fingerprint not in stale]
        covered = [f.fingerprint for f in weighty if readings.is_among(f, accepted)]
        findings = list(dict.fromkeys((*kept, *covered)))
        if set(findings) != set(acceptance.findings):
            yield Renewal(acceptance, findings)


@dataclass(frozen=True, slots=True)
class _Readings:
    """Two tariffs from the same document."""

    old: Tariff
    new: Tariff

    def is_among(self, finding: Finding, accepted: list[Finding]) -> bool:
        """Whether a finding of the new reading says nothing that the accepted ones did not."""
        if finding.figures:
            return were_known_as_unread(finding, accepted, self.old)
        return any(self._is_same(a, finding) or self._is_same_gap(a, finding) for a in accepted)

    def is_stale(self, accepted: Finding) -> bool:
        """Its words may now speak of other figures: of another fee, or of more than they list."""
        if accepted.figures:
            alike = (f for f in self.new.findings if f.fingerprint == accepted.fingerprint)
            return not all(self.is_among(finding, [accepted]) for finding in alike)
        has_number = _FEE_NUMBER.search(accepted.message) is not None
        return has_number and self._new_paths(accepted) != set(accepted.values)

    def _is_same(self, accepted: Finding, finding: Finding) -> bool:
        if accepted.code != finding.code or not accepted.values:
            return accepted.fingerprint == finding.fingerprint
        before, now = (_INCIDENTAL.sub("", f.message) for f in (accepted, finding))
        return before == now and self._new_paths(accepted) == set(finding.values)

    def _is_same_gap(self, accepted: Finding, finding: Finding) -> bool:
        """A sheet's section gave no fee of some kind, and the old tariff had none either."""
        before, now = (_GAP.search(f.message) for f in (accepted, finding))
        if (accepted.code, finding.code) != _GAP_CODES or not (before and now):
            return False
        return before[1] == now[1] and all(fee.kind != now[1] for fee in self.old.fees)

    def _new_paths(self, accepted: Finding) -> set[str | None]:
        """Where the new reading has each value that a finding names, and has it unchanged."""
        by_path = {value.path: value for value in values(self.old)}
        return {self._new_path(by_path[p]) if p in by_path else p for p in accepted.values}

    def _new_path(self, value: Value) -> str | None:
        if value.origin and value.origin.place:
            found = counterpart(value, self.old, self.new)
        else:
            found = next((other for other in values(self.new) if other.path == value.path), None)
        return found.path if found and found.number == value.number else None
