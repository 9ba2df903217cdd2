"""Changes a store's decisions, brings its files up to date, and takes a change back."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from preisblatt.errors import DecisionError
from preisblatt.paths import StrPath
from preisblatt.store import layout
from preisblatt.store.decisions.record import Decision
from preisblatt.store.opening.folder import Store, open_store
from preisblatt.store.opening.reader import follow_entries
from preisblatt.store.publishing.slots import publish


class Revision(NamedTuple):
    """One change of `decisions.toml`."""

    added: Sequence[Decision]
    removed: Sequence[Decision]
    """Such as a correction that a new one of the same value has replaced."""


_revisions: ContextVar[list[Revision] | None] = ContextVar("revisions", default=None)


@contextmanager
def revisions() -> Iterator[list[Revision]]:
    """Gathers the revisions that this thread makes within the block, for `undo`."""
    made: list[Revision] = []
    token = _revisions.set(made)
    try:
        yield made
    finally:
        _revisions.reset(token)


def undo(store: StrPath, revision: Revision) -> None:
    """Take a revision back, and leave all others. Raises DecisionError if it is no longer there."""
    with open_store(Path(store)) as opened:
        if any(decision not in list(opened.decisions) for decision in revision.added):
            raise DecisionError(f"{Path(store) / layout.DECISIONS}: the decision has changed since")
        revise(opened, revision.removed, revision.added)


def revise(store: Store, add: Sequence[Decision], remove: Sequence[Decision] = ()) -> None:
    """Change the decisions. Documents whose entries have changed are read again."""
    before = list(store.decisions)
    store.record(add, remove)
    after = list(store.decisions)
    if (made := _revisions.get()) is not None and before != after:
        made.append(
            Revision([d for d in after if d not in before], [d for d in before if d not in after])
        )
    follow_entries(store)
    store.carry_decisions_over()
    for order in store.due():
        store.enter(order.name, publish(order).slot)
