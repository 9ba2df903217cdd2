"""Compares two tariffs, two tariff files or two folders."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from preisblatt.changes.bills import TYPICAL_CUSTOMERS, TypicalCustomer, bill_effects
from preisblatt.changes.charges import charge_changes
from preisblatt.changes.fees import fee_changes
from preisblatt.changes.pairing import Filed, predecessors
from preisblatt.changes.results import Change, Comparison, Side, TariffDiff
from preisblatt.errors import TariffFileError
from preisblatt.paths import StrPath
from preisblatt.store.keeping.tariff_files import load, tariff_paths
from preisblatt.tariff import Tariff
from preisblatt.validate import revalidate

# What holds for a whole tariff and bears on what is paid, each with its unit.
TERMS = {"vat_rate": "%", "upstream_included": ""}


def diff(
    old: Tariff, new: Tariff, *, customers: Sequence[TypicalCustomer] = TYPICAL_CUSTOMERS
) -> TariffDiff:
    """What changed from one tariff to another. Both are validated anew."""
    return _between(revalidate(old), revalidate(new), customers)


def _between(old: Tariff, new: Tariff, customers: Sequence[TypicalCustomer]) -> TariffDiff:
    return TariffDiff(
        old=Side.of(old),
        new=Side.of(new),
        changes=[*_term_changes(old, new), *charge_changes(old, new), *fee_changes(old, new)],
        bills=list(bill_effects(old, new, customers)),
        warnings=list(_warnings(old, new)),
    )


def diff_paths(old: StrPath, new: StrPath) -> Comparison:
    """Compare two tariff files or two folders of them, or raise TariffFileError."""
    old, new = Path(old), Path(new)
    if old.is_dir() or new.is_dir():
        return _diff_folders(old, new)
    return Comparison(pairs=[_diff_files(_filed(old, old.parent), _filed(new, new.parent))])


def _diff_folders(old_folder: Path, new_folder: Path) -> Comparison:
    result = Comparison()
    old, new = _folder(old_folder, result.errors), _folder(new_folder, result.errors)
    unpaired = {filed.file: filed for filed in old}
    for before, after in predecessors(old, new):
        if before:
            result.pairs.append(_diff_files(before, after))
            unpaired.pop(before.file, None)
        else:
            result.only_new.append(_side(after))
    result.only_old = [_side(filed) for filed in unpaired.values()]
    return result


def _folder(folder: Path, errors: list[str]) -> list[Filed]:
    """The tariffs in a folder. A file that cannot be loaded adds a line to `errors`."""
    if not folder.is_dir():
        cause = "it is no folder" if folder.exists() else "there is no such folder"
        raise TariffFileError(f"{folder}: {cause}; give two tariff files or two folders")
    files = tariff_paths([folder])
    if not files:
        raise TariffFileError(f"{folder}: it holds no tariff file; `preisblatt ingest` makes them")
    found = []
    for file in files:
        try:
            found.append(_filed(file, folder))
        except TariffFileError as error:
            errors.append(str(error))
    return found


def _filed(file: Path, folder: Path) -> Filed:
    return Filed(revalidate(load(file)), file, file.relative_to(folder))


def _side(filed: Filed) -> Side:
    return Side.of(filed.tariff, str(filed.file))


def _diff_files(old: Filed, new: Filed) -> TariffDiff:
    result = _between(old.tariff, new.tariff, TYPICAL_CUSTOMERS)
    return result.model_copy(update={"old": _side(old), "new": _side(new)})


def _term_changes(old: Tariff, new: Tariff) -> Iterator[Change]:
    for field, unit in TERMS.items():
        before, after = getattr(old, field), getattr(new, field)
        if before != after:
            was, now = (None if term is None else str(term).lower() for term in (before, after))
            yield Change(section="terms", subject="Terms", field=field, old=was, new=now, unit=unit)


def doubts(old: Tariff, new: Tariff) -> Iterator[str]:
    """Why a change in the bills may be none in the prices."""
    for side, tariff in (("old", old), ("new", new)):
        if not tariff.usable:
            yield (
                f"The {side} tariff's verdict is {tariff.verdict}, and no person has accepted it: "
                "a change may be a misreading."
            )
    if (old.upstream_included is False) != (new.upstream_included is False):
        yield "Only one tariff leaves out the upstream networks, so the bills are not comparable."


def _warnings(old: Tariff, new: Tariff) -> Iterator[str]:
    yield from doubts(old, new)
    if old.operator and new.operator and old.operator.slug != new.operator.slug:
        yield "The tariffs are from different operators."
    if old.valid_from and new.valid_from and new.valid_from < old.valid_from:
        yield "The new tariff starts before the old one."
    if (old.valid_from, old.status, new.status) == (new.valid_from, "final", "provisional"):
        yield "The old tariff is the final one, and the new one is provisional."
