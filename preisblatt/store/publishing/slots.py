"""Writes the files of one slot. Slots share no file, so workers can publish them side by side."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from preisblatt.errors import NewerFormatError, StoreError, TariffFileError
from preisblatt.store import layout
from preisblatt.store.composing import STORE_NOTES, Candidate, Composition, compose
from preisblatt.store.decisions.record import Decisions
from preisblatt.store.filing.neighbours import Filing
from preisblatt.store.keeping.catalog import Document, Slot, Summary
from preisblatt.store.keeping.tariff_files import digest, dumps, file_digest, load, write_atomically
from preisblatt.store.layout import Identity
from preisblatt.store.publishing.leaps import typical_amounts
from preisblatt.tariff import Tariff
from preisblatt.validate import confirmed_shares


@dataclass(frozen=True, slots=True)
class Order:
    """All that goes into one slot."""

    root: Path
    name: str
    documents: dict[str, Document]
    decisions: Decisions
    written: dict[str, str]
    """The digest of each file that the store last wrote for the slot."""
    filings: dict[str, Filing] = field(default_factory=dict)

    @property
    def inputs(self) -> str:
        """A digest that changes whenever the slot's files may have to."""
        readings = sorted((sha, d.stamp, d.replaced_by) for sha, d in self.documents.items())
        # Format version 1 had no `figure`. Its slots stay as they are until they are read anew.
        decisions = [
            d.model_dump_json(exclude=None if getattr(d, "figure", None) else {"figure"})
            for d in self.decisions
        ]
        filed = ascii(sorted(self.filings.items())) if self.filings else ""
        return digest((ascii((readings, decisions)) + filed).encode())


@dataclass(frozen=True, slots=True)
class Publication:
    """A slot as it now stands, and what the user should hear of its making."""

    slot: Slot
    warnings: list[str]


def publish(order: Order) -> Publication:
    """Bring a slot's files up to date. A document is kept aside before its rival replaces it."""
    composition = compose_order(order)
    tariffs = {layout.superseded_name(order.name, sha): t for sha, t in composition.kept.items()}
    if composition.current:
        tariffs[order.name] = composition.current
    slot = Slot(inputs=order.inputs, roles=dict(sorted(composition.roles.items())))
    warnings = []
    for name, tariff in sorted(tariffs.items(), key=lambda item: (item[0] == order.name, item[0])):
        data = dumps(tariff).encode()
        slot.files[name] = digest(data)
        if file_digest(order.root / name) != slot.files[name]:
            warnings += _rescue(order, name)
            write_atomically(order.root / name, data)
    for name in sorted(order.written.keys() - tariffs.keys()):
        warnings += _rescue(order, name)
        _remove(order.root, name)
    slot.summary = _summary(composition.current) if composition.current else None
    return Publication(slot, warnings)


def compose_order(order: Order) -> Composition:
    """What a slot's files should hold."""
    candidates = []
    for sha, document in order.documents.items():
        try:
            reading = load(order.root / layout.reading_name(sha, document.stamp))
        except NewerFormatError:
            raise
        except TariffFileError as error:
            raise StoreError(f"{error}; delete it and ingest {document.name} again") from None
        candidates.append(Candidate(sha, reading, document.replaced_by, order.filings.get(sha)))
    return compose(candidates, order.decisions)


def _rescue(order: Order, name: str) -> list[str]:
    """Keep a copy of a file that is about to go, unless it is as the store wrote it."""
    path = order.root / name
    found = file_digest(path)
    if found is None or found == order.written.get(name):
        return []
    try:
        load(path)
    except NewerFormatError:
        raise
    except TariffFileError:
        cause = "was damaged"
    else:
        cause = "was changed outside preisblatt (use `preisblatt correct`)"
    copy = order.root / layout.DISPLACED / f"{name.replace('/', '.')}.{found[: layout.SHORT_HASH]}"
    write_atomically(copy, path.read_bytes())
    return [f"{name} {cause}; that version is kept as {copy.relative_to(order.root).as_posix()}"]


def _remove(root: Path, name: str) -> None:
    (root / name).unlink(missing_ok=True)
    with suppress(OSError):  # A folder goes only if it is empty.
        for folder in Path(name).parents[:-1]:
            (root / folder).rmdir()


def _summary(tariff: Tariff) -> Summary:
    prices, fees = confirmed_shares(tariff)
    return Summary(
        identity=Identity.of(tariff),
        verdict=tariff.verdict,
        usable=tariff.usable,
        confirmed_prices=prices,
        confirmed_fees=fees,
        open_findings=[finding.message for finding in tariff.open_findings],
        remarks=[finding.message for finding in tariff.findings if finding.code in STORE_NOTES],
        typical_amounts=typical_amounts(tariff),
    )
