"""Carries a person's decisions over to a new reading of their document.

Corrections get their figure and new path, and acceptances new fingerprints. Each step is one write
to `decisions.toml`, and finds nothing to change when it runs again.
"""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from preisblatt.errors import PreisblattError, TariffFileError
from preisblatt.store import layout
from preisblatt.store.decisions.anchors import anchor_of
from preisblatt.store.decisions.continuity import Renewal, renewals
from preisblatt.store.decisions.corrections import locate
from preisblatt.store.decisions.record import Decisions
from preisblatt.store.keeping.catalog import Catalog
from preisblatt.store.keeping.tariff_files import load
from preisblatt.store.opening.recovery import replaced_readings
from preisblatt.store.publishing.slots import Order, compose_order
from preisblatt.tariff import Acceptance, Correction, Tariff, plain


def anchored_corrections(
    root: Path, catalog: Catalog, decisions: Decisions
) -> Iterator[tuple[Correction, Correction]]:
    """Corrections as recorded, and with the old reading's figure and the new reading's path."""
    for sha, stamp in replaced_readings(root, catalog):
        if recorded := decisions.of_kind(Correction, sha):
            with suppress(TariffFileError):
                old = load(root / layout.reading_name(sha, stamp))
                new = load(root / layout.reading_name(sha, catalog.documents[sha].stamp))
                anchored = [c if c.figure else _anchored(c, old) for c in recorded]
                taken = {correction.path for correction in anchored if not correction.figure}
                moved = (_moved(correction, new, taken) for correction in anchored)
                yield from ((a, b) for a, b in zip(recorded, moved, strict=True) if a != b)


def _anchored(correction: Correction, old: Tariff) -> Correction:
    try:
        value = locate(old, correction)
    except ValueError:  # It sets no number, or never fitted.
        return correction
    figure = anchor_of(old, value)
    if not (figure and value.origin):
        return correction
    was = correction.was or plain(value.origin.value * value.origin.factor)
    return correction.model_copy(update={"figure": figure, "was": was})


def _moved(correction: Correction, new: Tariff, taken: set[str]) -> Correction:
    """`taken` are the paths of corrections without a figure, which it would contradict."""
    with suppress(ValueError):  # Publishing reports a figure that is gone.
        if correction.figure and (path := locate(new, correction).path) not in taken:
            return correction.model_copy(update={"path": path})
    return correction


def renewed_acceptances(catalog: Catalog, due: list[Order]) -> Iterator[Renewal]:
    """The acceptances whose findings new readings word or number in another way."""
    files = {sha: slot.files for slot in catalog.slots.values() for sha in slot.roles}
    # A catalog that was rebuilt has no roles, and does not tell which slot a document has left.
    vacated = {name for order in due if not order.documents for name in order.written}
    for order in due:
        if any(isinstance(decision, Acceptance) for decision in order.decisions):
            names = {name for sha in order.documents for name in files.get(sha, ())}
            names = names or order.written.keys() | vacated
            with suppress(PreisblattError):  # Publishing reports a file that is damaged.
                yield from _renewals(order, sorted(names))


def _renewals(order: Order, published: list[str]) -> Iterator[Renewal]:
    """Those of superseded tariffs too, as a withdrawal may make one current again."""
    composition = compose_order(order)
    new = {t.document_id: t for t in (composition.current, *composition.kept.values()) if t}
    for name in published:
        with suppress(TariffFileError):
            old = load(order.root / name)
            if old.document_id in new:
                yield from renewals(old, new[old.document_id])
