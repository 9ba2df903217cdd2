"""An open store: its lock, its catalog, and which of its slots are out of date."""

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from preisblatt.errors import StoreError
from preisblatt.extract.operators import Listed
from preisblatt.store import layout
from preisblatt.store.decisions.corrections import corrected_identity
from preisblatt.store.decisions.file import (
    add_anchors,
    add_decisions,
    load_decisions,
    renew_acceptances,
)
from preisblatt.store.decisions.record import Decision, Decisions, Withdrawal
from preisblatt.store.filing.neighbours import Filed, Filing, filings
from preisblatt.store.filing.register import load_register
from preisblatt.store.keeping.catalog import Catalog, Document, Slot, load_catalog, save_catalog
from preisblatt.store.keeping.tariff_files import file_digest, write_atomically
from preisblatt.store.opening.carrying import anchored_corrections, renewed_acceptances
from preisblatt.store.opening.recovery import recover, remove_old_readings, replaced_readings
from preisblatt.store.publishing.slots import Order
from preisblatt.tariff import Acceptance, Correction, Entry

# Two, so that an undo finds the one before.
_last_filings: deque[tuple[object, dict[str, Filing]]] = deque(maxlen=2)


class Store:
    """A store whose lock is held. `open_store` gives one."""

    def __init__(self, root: Path, catalog: Catalog) -> None:
        self.root = root
        self.catalog = catalog
        self.decisions = load_decisions(root / layout.DECISIONS)
        self._listed = load_register(root)
        self._filings: dict[str, Filing] = {}

    def slot_of(self, sha: str) -> str:
        """The name of the tariff that a document belongs to, as of the last `orders`."""
        corrections = self.decisions.of_kind(Correction, sha)
        identity = self.catalog.documents[sha].identity
        if filing := self._filings.get(sha):
            identity = identity._replace(slug=filing.operator.slug)
        return layout.slot_name(corrected_identity(identity, corrections), sha)

    def orders(self) -> dict[str, Order]:
        """What goes into each slot, including those that have lost all their documents."""
        self._filings = _filings_of(dict(self._filed()), self._listed)
        members: dict[str, dict[str, Document]] = defaultdict(dict)
        for sha, document in self.catalog.documents.items():
            if self._counts(sha):
                members[self.slot_of(sha)][sha] = document
        return {
            name: Order(
                self.root,
                name,
                members[name],
                self._decisions_for(members[name]),
                self.catalog.slots[name].files if name in self.catalog.slots else {},
                {sha: self._filings[sha] for sha in members[name] if sha in self._filings},
            )
            for name in sorted(members.keys() | self.catalog.slots.keys())
        }

    def due(self, seen: Collection[str] = ()) -> list[Order]:
        """The slots whose inputs changed, and those of `seen` documents whose files did.

        Those without documents come last: a tariff that moves is written before it is removed.
        """
        orders = [order for order in self.orders().values() if self._is_due(order, seen)]
        return sorted(orders, key=lambda order: not order.documents)

    def record(self, add: Sequence[Decision], remove: Sequence[Decision] = ()) -> None:
        """Change the decisions."""
        if add or remove:
            add_decisions(self.root / layout.DECISIONS, add, remove)
            self.decisions = load_decisions(self.root / layout.DECISIONS)

    def carry_decisions_over(self) -> None:
        """Keep decisions in force where documents were read anew. Due before publishing."""
        if replaced_readings(self.root, self.catalog):
            file = self.root / layout.DECISIONS
            if anchored := list(anchored_corrections(self.root, self.catalog, self.decisions)):
                add_anchors(file, anchored)
                self.decisions = load_decisions(file)
            if renewed := list(renewed_acceptances(self.catalog, self.due())):
                renew_acceptances(file, renewed)
                self.decisions = load_decisions(file)

    def enter(self, name: str, slot: Slot) -> None:
        """Record a slot as it was published."""
        if slot.files:
            self.catalog.slots[name] = slot
        else:
            self.catalog.slots.pop(name, None)

    def idle_decisions(self) -> Iterator[str]:
        """A warning for each correction or withdrawal whose document the store has never read."""
        held = (*filter(self._counts, self.catalog.documents), *self.catalog.refusals)
        known = {sha[: layout.SHORT_HASH]: sha for sha in held}
        for decision in self.decisions:
            start = decision.document[: layout.SHORT_HASH]
            is_known = known.get(start, "").startswith(decision.document)
            if not is_known and not isinstance(decision, Acceptance):
                kind = (
                    "an entry"
                    if isinstance(decision, Entry)
                    else f"a {type(decision).__name__.lower()}"
                )
                yield (
                    f"{layout.DECISIONS}: {kind} has no effect, "
                    f"since the store holds no document {decision.document}"
                )

    def _filed(self) -> Iterator[tuple[str, Filed]]:
        """The documents that no person has withdrawn, or filed by a correction."""
        for sha, document in self.catalog.documents.items():
            corrections = self.decisions.of_kind(Correction, sha)
            is_set = any(correction.path.startswith("operator") for correction in corrections)
            if document.operator and not (is_set or self.decisions.of_kind(Withdrawal, sha)):
                day = corrected_identity(document.identity, corrections).valid_from
                yield sha, Filed(document.operator, day)

    def _is_due(self, order: Order, seen: Collection[str]) -> bool:
        slot = self.catalog.slots.get(order.name)
        if slot is None or slot.inputs != order.inputs:
            return True
        return any(sha in seen for sha in order.documents) and any(
            file_digest(self.root / name) != written for name, written in slot.files.items()
        )

    def _counts(self, sha: str) -> bool:
        """The store holds the document, and not as a stand-in for parts that were read since."""
        documents = self.catalog.documents
        if sha not in documents:
            return False
        parts = documents[sha].made_of
        return not parts or any(part not in documents for part in parts)

    def _decisions_for(self, documents: Collection[str]) -> Decisions:
        own = [decision for sha in sorted(documents) for decision in self.decisions.on(sha)]
        if len(documents) < 2:
            return Decisions(own)
        # An acceptance of a merged tariff names no single document, but the parts together.
        of_merges = (
            decision
            for decision in self.decisions
            if isinstance(decision, Acceptance) and not self._counts(decision.document)
        )
        return Decisions((*own, *of_merges))


def _filings_of(documents: dict[str, Filed], listed: Sequence[Listed]) -> dict[str, Filing]:
    """Comparing all operators' names is the slowest part of a decision, and few change them."""
    for inputs, found in list(_last_filings):
        if inputs == (documents, listed):
            return found
    found = filings(documents, listed)
    _last_filings.append(((documents, listed), found))
    return found


@contextmanager
def open_store(
    folder: Path, stamps: tuple[str, ...] = (), on_wait: Callable[[], None] = lambda: None
) -> Iterator[Store]:
    """Lock a store, waiting for any other run, and save its catalog when the block ends."""
    root = folder.resolve()
    if root.exists() and not root.is_dir():
        raise StoreError(f"{folder}: it is a file, and tariffs need a folder")
    with _locked(root, on_wait):
        catalog = load_catalog(root)
        recover(root, catalog, stamps)
        store = Store(root, catalog)
        try:
            store.carry_decisions_over()  # A run may have been killed before it did.
            yield store
        except BaseException:
            with suppress(OSError):  # The disk may be full; the next run recovers the catalog.
                save_catalog(root, catalog)
            raise
        save_catalog(root, catalog)
        remove_old_readings(root, catalog)


@contextmanager
def _locked(root: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    """The system releases the lock when its holder dies, so none is ever stale."""
    from filelock import FileLock, Timeout

    (root / layout.STATE).mkdir(parents=True, exist_ok=True)
    lock = FileLock(root / layout.LOCK)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        on_wait()
        lock.acquire()
    try:
        write_atomically(root / layout.STATE / ".gitignore", f"{Path(layout.LOCK).name}\n".encode())
        yield
    finally:
        lock.release()
