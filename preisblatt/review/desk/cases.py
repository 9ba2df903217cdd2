"""The queue, made from a store's catalog without loading a tariff."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from pathlib import Path

from preisblatt.errors import SheetError
from preisblatt.store import Location, layout, read_location
from preisblatt.store.decisions.file import load_decisions
from preisblatt.store.decisions.record import Withdrawal
from preisblatt.store.keeping.catalog import Catalog, Role, load_catalog, located
from preisblatt.store.keeping.tariff_files import sha256_of

REFUSED = "refused"
IN_USE: tuple[Role, ...] = ("current", "part")


@dataclass(frozen=True, slots=True)
class Case:
    """A current tariff, or a refused file."""

    document: str
    """The SHA-256 that names it. Unlike a tariff's file name, no decision changes it."""
    title: str
    verdict: str
    waits: bool
    findings: list[str]
    slot: str | None = None
    roles: dict[str, Role] = field(default_factory=dict)
    valid_from: date | None = None
    status: str = ""

    @property
    def url(self) -> str:
        return f"/sheet/{self.document}"

    @property
    def position(self) -> tuple[bool, str, str]:
        """By folder and date, and refused files last."""
        return self.slot is None, self.slot or self.title, self.document


class Queue:
    """A store's cases as they are now."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.catalog = _catalog(root, _state(root / layout.CATALOG))
        self.cases = sorted([*self._tariffs(), *self._refused()], key=lambda case: case.position)
        self.waiting = [case for case in self.cases if case.waits]

    def find(self, document: str) -> Case | None:
        """The case in which a document has any role."""
        return next((c for c in self.cases if document == c.document or document in c.roles), None)

    def after(self, case: Case) -> Case | None:
        """The next case that waits. The first follows the last."""
        others = [other for other in self.waiting if other.document != case.document]
        return min(others, key=lambda c: (c.position < case.position, c.position), default=None)

    def before(self, case: Case) -> Case | None:
        others = [other for other in self.waiting if other.document != case.document]
        return max(others, key=lambda c: (c.position < case.position, c.position), default=None)

    def location(self, document: str) -> Location | None:
        """Where a document was last seen."""
        known = self.catalog.documents.get(document) or self.catalog.refusals.get(document)
        return located(self.root, known.location) if known and known.location else None

    def _tariffs(self) -> Iterator[Case]:
        for name, slot in self.catalog.slots.items():
            used = sorted(sha for sha, role in slot.roles.items() if role in IN_USE)
            if not (slot.summary and used):
                continue
            slug, valid_from, status = slot.summary.identity
            known = self.catalog.documents.get(used[0])
            read = known.operator if known else None
            yield Case(
                document=used[0],
                title=read.name if read and read.slug == slug else slug or "Unknown operator",
                verdict=slot.summary.verdict,
                waits=not slot.summary.usable,
                findings=slot.summary.open_findings,
                slot=name,
                roles=slot.roles,
                valid_from=valid_from,
                status=status,
            )

    def _refused(self) -> Iterator[Case]:
        """Those that are still there, and that nobody has dismissed."""
        refusals = {s: r for s, r in self.catalog.refusals.items() if r.location}
        decisions = load_decisions(self.root / layout.DECISIONS) if refusals else None
        for sha, refusal in refusals.items():
            location = located(self.root, refusal.location)
            is_dismissed = decisions and decisions.of_kind(Withdrawal, sha)
            if sha in self.catalog.documents or is_dismissed:
                continue
            if _content(location, _state(location.path)) == sha:
                yield Case(sha, location.name, REFUSED, True, [refusal.cause])


def _state(file: Path) -> tuple[int, ...]:
    """It changes when the file does."""
    try:
        state = file.stat()
    except OSError:
        return ()
    return state.st_ino, state.st_mtime_ns, state.st_size


@lru_cache(maxsize=1)
def _catalog(root: Path, state: tuple[int, ...]) -> Catalog:
    return load_catalog(root)


@lru_cache(maxsize=1024)
def _content(location: Location, state: tuple[int, ...]) -> str | None:
    try:
        return sha256_of(read_location(location))
    except SheetError:
        return None
