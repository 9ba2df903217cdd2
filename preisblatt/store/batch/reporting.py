"""Turns the state of a store after a run into the run's records."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath

from preisblatt.store import layout
from preisblatt.store.batch.records import IngestRecord, IngestRun
from preisblatt.store.opening.folder import Store
from preisblatt.store.publishing.leaps import leaps
from preisblatt.store.reading.inputs import Input
from preisblatt.store.reading.locations import Location

# Files that lie beside sheets by right. If one in a folder is no sheet, the run has not failed.
_COMPANION_SUFFIXES = (".json", ".toml")
_COMPANION_STEMS = ("readme", "license")


@dataclass(slots=True)
class Diary:
    """What happened in a run that the catalog does not record."""

    read: set[str] = field(default_factory=set)
    failed_documents: dict[str, str] = field(default_factory=dict)
    failed_slots: dict[str, str] = field(default_factory=dict)
    slot_warnings: dict[str, list[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


class Reporter:
    """Makes the records of one run. `output` is the store's path as the user gave it."""

    def __init__(self, store: Store, diary: Diary, output: Path, named: Sequence[Path]) -> None:
        self._store, self._diary, self._output, self._named = store, diary, output, set(named)
        slots = store.catalog.slots
        self._leaps = leaps({name: slot.summary for name, slot in slots.items() if slot.summary})
        self._reported_slots: set[str] = set()
        self._bundled: set[Location] = set()

    def report(self, inputs: Sequence[Input]) -> IngestRun:
        """The result of the run."""
        originals = first_of_each(inputs)
        self._bundled = self._beside_a_sheet(inputs)
        records = []
        for item in inputs:
            record = self._record(item)
            if record.outcome in ("current", "part") and originals[item.sha256 or ""] is not item:
                record = replace(record, outcome="copy")
            records.append(record)
        warnings = [*self._diary.warnings, *self._store.idle_decisions()]
        for name in sorted(self._diary.slot_warnings.keys() - self._reported_slots):
            warnings += self._diary.slot_warnings[name]
        failed = sorted(self._diary.failed_slots.keys() - self._reported_slots)
        errors = [f"{self._output / name}: {self._diary.failed_slots[name]}" for name in failed]
        return IngestRun(records, warnings, errors)

    def _record(self, item: Input) -> IngestRecord:
        sha = item.sha256
        record = IngestRecord(item.location, sha, "refused", read=sha in self._diary.read)
        if sha is None or sha in self._diary.failed_documents:
            return replace(record, error=item.cause or self._diary.failed_documents[sha or ""])
        if refusal := self._store.catalog.refusals.get(sha):
            outcome = "skipped" if self._is_companion(item) else record.outcome
            return replace(record, outcome=outcome, error=refusal.cause)
        name = self._store.slot_of(sha)
        self._reported_slots.add(name)
        if name in self._diary.failed_slots:
            cause = self._diary.failed_slots[name]
            return replace(record, error=f"its tariff could not be written: {cause}")
        return self._stored(record, sha, name)

    def _stored(self, record: IngestRecord, sha: str, name: str) -> IngestRecord:
        slot = self._store.catalog.slots[name]
        record = replace(record, outcome=slot.roles[sha])
        warnings = self._diary.slot_warnings.get(name, [])
        if slot.summary is None:
            remarks = []
        elif record.outcome in ("current", "part", "copy"):
            return replace(
                record,
                tariff=self._output / name,
                verdict=slot.summary.verdict,
                usable=slot.summary.usable,
                confirmed_prices=slot.summary.confirmed_prices,
                confirmed_fees=slot.summary.confirmed_fees,
                open_findings=slot.summary.open_findings,
                warnings=[*warnings, *slot.summary.remarks, *self._leaps.get(name, [])],
            )
        else:
            about = (*slot.summary.remarks, *slot.summary.open_findings)
            remarks = [text for text in about if sha[: layout.SHORT_HASH] in text]
        kept = self._output / layout.superseded_name(name, sha)
        return replace(record, tariff=kept, warnings=[*warnings, *remarks])

    def _beside_a_sheet(self, inputs: Sequence[Input]) -> set[Location]:
        """Of a PDF and its attachments, only one need be a sheet."""
        places = {item.location for item in inputs}
        carriers = {
            place: Location(place.path, place.members[:-1]) for place in places if place.members
        }
        bundles = {p: carriers[p] if carriers.get(p) in places else p for p in places}
        read = {bundles[i.location] for i in inputs if i.sha256 in self._store.catalog.documents}
        return {place for place, bundle in bundles.items() if bundle in read}

    def _is_companion(self, item: Input) -> bool:
        if item.location in self._bundled:
            return True
        if item.location.path in self._named and not item.location.members:
            return False
        name = PurePath(item.location.name.casefold())
        return name.suffix in _COMPANION_SUFFIXES or name.stem in _COMPANION_STEMS


def first_of_each(inputs: Sequence[Input]) -> dict[str, Input]:
    """For each document, the input with the plainest name: `a.pdf` before `a (1).pdf`."""
    ranked = sorted(inputs, key=lambda i: (len(i.location.name), i.location.name, i.location))
    return {item.sha256: item for item in reversed(ranked) if item.sha256}
