"""Carries a person's decisions over to a new reading of their document.

Both steps only add to `decisions.toml`, and find nothing to add when they run again.
"""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from preisblatt.errors import PreisblattError, TariffFileError
from preisblatt.store import layout
from preisblatt.store.catalog import Catalog
from preisblatt.store.decisions.anchors import anchor_of
from preisblatt.store.decisions.continuity import continued
from preisblatt.store.decisions.corrections import locate
from preisblatt.store.decisions.record import Decisions
from preisblatt.store.files import load
from preisblatt.store.publishing import Order, compose_order
from preisblatt.store.recovery import replaced_readings
from preisblatt.tariff import Acceptance, Correction, Tariff, plain


def anchored_corrections(
    root: Path, catalog: Catalog, decisions: Decisions
) -> Iterator[Correction]:
    """The corrections that name a path alone, each with the old reading's figure there."""
    for sha, stamp in replaced_readings(root, catalog):
        bare = [c for c in decisions.of_kind(Correction, sha) if not c.figure]
        if bare:
            with suppress(TariffFileError):
                old = load(root / layout.reading_name(sha, stamp))
                yield from filter(None, (_anchored(correction, old) for correction in bare))


def _anchored(correction: Correction, old: Tariff) -> Correction | None:
    try:
        value = locate(old, correction)
    except ValueError:  # It sets no number, or never fitted.
        return None
    figure = anchor_of(old, value)
    if not (figure and value.origin):
        return None
    was = correction.was or plain(value.origin.value * value.origin.factor)
    return correction.model_copy(update={"figure": figure, "was": was})


def renewed_acceptances(catalog: Catalog, due: list[Order]) -> Iterator[Acceptance]:
    """Acceptances for the findings that new readings word or number in another way."""
    slots = {sha: name for name, slot in catalog.slots.items() for sha in slot.roles}
    for order in due:
        if any(isinstance(decision, Acceptance) for decision in order.decisions):
            for name in sorted({slots[sha] for sha in order.documents if sha in slots}):
                with suppress(PreisblattError):  # Publishing reports a file that is damaged.
                    old, new = load(order.root / name), compose_order(order).current
                    standing = {
                        f for a in order.decisions if isinstance(a, Acceptance) for f in a.findings
                    }
                    old.acceptances = [a for a in old.acceptances if standing >= set(a.findings)]
                    yield from continued(old, new) if new else ()
