"""Records a person's decision on a tariff file, and makes the store follow it."""

import os
import shlex
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from preisblatt.errors import DecisionError
from preisblatt.paths import StrPath
from preisblatt.store import layout
from preisblatt.store.composing import NOT_CURRENT
from preisblatt.store.composing.merging import Home
from preisblatt.store.deciding.revising import revise
from preisblatt.store.decisions.anchors import anchor_of
from preisblatt.store.decisions.corrections import apply_correction, find_value
from preisblatt.store.decisions.file import validated
from preisblatt.store.decisions.record import Decision
from preisblatt.store.decisions.settings import NOTHING, PARTICULARS
from preisblatt.store.keeping.tariff_files import file_digest, load, save
from preisblatt.store.layout import Identity
from preisblatt.store.opening.folder import Store, open_store
from preisblatt.store.publishing.slots import compose_order
from preisblatt.tariff import Acceptance, Correction, Finding, Tariff
from preisblatt.validate import judge, revalidate


class Decided(NamedTuple):
    """A decision's result: the file that now holds the document, and its tariff."""

    path: Path
    tariff: Tariff
    accepted: list[Finding]


class _Subject(NamedTuple):
    """The tariff that a person looks at, and where each value comes from if it is merged."""

    tariff: Tariff
    documents: list[str]
    homes: dict[str, Home]
    readings: dict[str, Path]
    """The file of each part's own reading, if it is merged."""

    @classmethod
    def single(cls, tariff: Tariff) -> "_Subject":
        return cls(tariff, [tariff.document_id], {}, {})

    def figure_at(self, home: Home) -> str | None:
        """A value's anchor within its part, which may hold fees that the merge has dropped."""
        part = load(self.readings[home.document])
        return anchor_of(part, find_value(part, home.path))


def accept(file: StrPath, *, reason: str, by: str | None = None) -> Decided:
    """Record that a person has judged a tariff's open findings. Raises DecisionError.

    The acceptance holds for these findings of this document, and for nothing else.
    """
    accepted: list[Finding] = []

    def decide(subject: _Subject) -> list[Decision]:
        accepted.extend(subject.tariff.open_findings)
        if any(finding.code == NOT_CURRENT for finding in accepted):
            raise ValueError("it is not the current tariff; withdraw the current one to use it")
        if not subject.tariff.charges:
            raise ValueError(
                "it has no network charge, so nothing can be billed from it; start with "
                f"`preisblatt enter {shlex.quote(str(file))} --draft`, or withdraw it"
            )
        if any(finding.code == "entry_not_applied" for finding in accepted):
            raise ValueError("what is entered for it is not applied; ingest its sheet again")
        if not accepted:
            return []
        findings = [finding.fingerprint for finding in accepted]
        return [_signed("acceptance", subject.tariff.document_id, reason, by, findings=findings)]

    return _record(Path(file), decide)._replace(accepted=accepted)


def correct(
    file: StrPath, path: str, value: str | None, *, reason: str, by: str | None = None
) -> Decided:
    """Set one value of a tariff's document, for this and every later run. Raises DecisionError.

    A new operator, date or status moves the file within its store.
    """

    def decide(subject: _Subject) -> list[Decision]:
        trial = revalidate(subject.tariff)
        correction = _signed("correction", trial.document_id, reason, by, path=path, value=value)
        assert isinstance(correction, Correction)
        apply_correction(trial, correction)
        made = trial.corrections[-1]
        facts = {"was": made.was or NOTHING, "figure": made.figure}
        homes = [Home(document, correction.path) for document in subject.documents]
        if subject.homes and correction.path not in PARTICULARS:
            homes = [subject.homes[correction.path]]
            facts["figure"] = made.figure and subject.figure_at(homes[0])
        return [correction.model_copy(update=home._asdict() | facts) for home in homes]

    return _record(Path(file), decide)


def withdraw(
    file: StrPath, *, reason: str, by: str | None = None, document: str | None = None
) -> Decided:
    """Record that a tariff's document is not to be used. Its rival, if any, becomes current.

    `document` is the start of a source's SHA-256, to withdraw one part of a merged tariff.
    """

    def decide(subject: _Subject) -> list[Decision]:
        chosen = [sha for sha in subject.documents if sha.startswith(document or "")]
        if len(chosen) != 1:
            names = ", ".join(sha[: layout.SHORT_HASH] for sha in subject.documents)
            raise ValueError(f"name the document to withdraw, one of {names}")
        return [_signed("withdrawal", chosen[0], reason, by)]

    return _record(Path(file), decide)


def dismiss(store: StrPath, document: str, *, reason: str, by: str | None = None) -> None:
    """Record that a refused file, named by its SHA-256, needs nobody's time."""
    with open_store(Path(store)) as opened:
        try:
            if document not in opened.catalog.refusals:
                raise ValueError(f"it has refused no document {document}")
            revise(opened, [_signed("withdrawal", document, reason, by)])
        except ValueError as error:
            raise DecisionError(f"{store}: {error}") from None


def _signed(kind: str, document: str, reason: str, by: str | None, **fields: Any) -> Decision:
    signature = {"document": document, "reason": reason, "by": by, "on": date.today()}
    return validated(kind, signature | fields)


def _record(file: Path, decide: Callable[[_Subject], list[Decision]]) -> Decided:
    tariff = revalidate(load(file))
    root, name = layout.split_path(file)
    slot = layout.slot_name(Identity.of(tariff), tariff.document_id)
    try:
        if tariff.source is None:
            raise ValueError("it names no source that a decision could be bound to")
        if any(finding.code == "not_as_printed" for finding in tariff.findings):
            raise _edited()
        if name not in (slot, layout.superseded_name(slot, tariff.document_id)):
            return _record_in_file(file, tariff, decide(_Subject.single(tariff)))
        with open_store(root) as store:
            path = _record_in_store(store, slot, name, decide)
    except ValueError as error:
        raise DecisionError(f"{file}: {error}") from None
    shown = path if file.is_absolute() else Path(os.path.relpath(path))
    return Decided(shown, load(path), [])


def _edited() -> ValueError:
    return ValueError(
        "it was changed by hand; restore it or ingest its sheet again, "
        "and set values with `preisblatt correct`"
    )


def _record_in_file(file: Path, tariff: Tariff, decisions: list[Decision]) -> Decided:
    """A file outside a store holds its decisions itself."""
    for decision in decisions:
        if isinstance(decision, Acceptance):
            tariff.acceptances.append(decision)
        elif isinstance(decision, Correction):
            apply_correction(tariff, decision)
        else:
            raise ValueError("it lies in no store, so there is nothing to withdraw it from")
    if decisions:
        save(judge(tariff), file)
    return Decided(file, tariff, [])


def _record_in_store(
    store: Store, slot: str, name: str, decide: Callable[[_Subject], list[Decision]]
) -> Path:
    subject = _subject(store, slot, name)
    decisions = decide(subject)
    revise(store, decisions)
    document = subject.documents[0]
    if decisions and decisions[0].document in subject.documents:
        document = decisions[0].document
    return file_of(store, document)


def file_of(store: Store, document: str) -> Path:
    """The file that holds a document's prices: the current tariff, or the one kept beside it."""
    slot = store.slot_of(document)
    kept = layout.superseded_name(slot, document)
    return store.root / (kept if kept in store.catalog.slots[slot].files else slot)


def _subject(store: Store, slot: str, name: str) -> _Subject:
    """The file's tariff, once it is certain that the store would make the same one today."""
    order = store.orders().get(slot)
    if order is None or order.written.get(name) != file_digest(store.root / name):
        raise _edited()
    shown = revalidate(load(store.root / name))
    if name != slot:
        return _Subject.single(shown)
    composition = compose_order(order)
    if composition.current is None or composition.current.document_id != shown.document_id:
        raise ValueError("it is out of date; run `preisblatt ingest` first")
    parts = [sha for sha, role in sorted(composition.roles.items()) if role in ("current", "part")]
    readings = {
        sha: store.root / layout.reading_name(sha, order.documents[sha].stamp) for sha in parts
    }
    return _Subject(shown, parts, composition.homes, readings)
