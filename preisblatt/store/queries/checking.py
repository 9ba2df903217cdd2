"""The users' gate: judges tariff files anew, from the files alone."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from preisblatt.errors import TariffFileError
from preisblatt.paths import StrPath
from preisblatt.store.keeping.tariff_files import load, tariff_paths
from preisblatt.store.layout import NO_DATE, TARIFF_NAME
from preisblatt.tariff import Finding, Tariff, Verdict
from preisblatt.validate import Share, confirmed_shares, revalidate

READ_ANEW = (
    "it passed the checks of the release that wrote it; "
    "run `preisblatt ingest` on its sheet to read it anew, and judge what is then left"
)
_EDITS = ("not_as_printed", "not_as_corrected")


@dataclass(frozen=True, slots=True)
class Checked:
    """What the checks say of one file. It has no verdict if it cannot be loaded."""

    path: Path
    verdict: Verdict | None = None
    error: str | None = None
    open_findings: list[Finding] = field(default_factory=list)
    accepted_findings: list[Finding] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """Causes of failure that no acceptance lifts."""
    confirmed_prices: Share = field(default=Share(0, 0))
    confirmed_fees: Share = field(default=Share(0, 0))
    advice: str | None = None
    """What to do about a file that passed when it was written, and fails newer checks."""

    @property
    def passed(self) -> bool:
        return not (self.error or self.open_findings or self.faults)


def check(paths: Iterable[StrPath], *, min_confirmed: Decimal | float = 0) -> Iterator[Checked]:
    """Check each tariff file at the paths. A path without any is a failure too.

    `min_confirmed` is the share of each tariff's network prices, from 0 to 1, that the sheet's own
    arithmetic must confirm.
    """
    seen: set[Path] = set()
    for path in map(Path, paths):
        files = tariff_paths([path])
        if not files:
            yield Checked(path, error=f"{path}: no tariff was found")
        yield from (_check(f, Decimal(str(min_confirmed))) for f in files if f not in seen)
        seen.update(files)


def _check(path: Path, min_confirmed: Decimal) -> Checked:
    try:
        stored = load(path)
    except TariffFileError as error:
        return Checked(path, error=str(error))
    tariff = revalidate(stored)
    prices, fees = confirmed_shares(tariff)
    faults = list(_not_as_named(path, tariff))
    if prices.confirmed < min_confirmed * max(prices.total, 1):
        demand = f"{(min_confirmed * 100).normalize():f} %"
        faults.append(f"Only {prices} network prices are confirmed, and {demand} are demanded.")
    still_open = tariff.open_findings
    return Checked(
        path,
        tariff.verdict,
        open_findings=still_open,
        accepted_findings=[
            f for f in tariff.findings if f.severity != "note" and f not in still_open
        ],
        notes=[finding for finding in tariff.findings if finding.severity == "note"],
        faults=faults,
        confirmed_prices=prices,
        confirmed_fees=fees,
        advice=advice_on(stored, tariff),
    )


def advice_on(stored: Tariff, revalidated: Tariff) -> str | None:
    """The next step for an unedited file that was usable, and in which today's checks find more."""
    known = {finding.fingerprint for finding in stored.findings}
    codes = {f.code for f in revalidated.open_findings if f.fingerprint not in known}
    is_read = stored.source is not None and codes.isdisjoint(_EDITS)
    return READ_ANEW if stored.usable and codes and is_read else None


def _not_as_named(path: Path, tariff: Tariff) -> Iterator[str]:
    """People pick a tariff by its file's name, so a name in a store's form must be true."""
    start = f"{tariff.valid_from or NO_DATE}.{tariff.status}"
    if TARIFF_NAME.fullmatch(path.name) and not path.name.startswith(f"{start}."):
        yield f"The file's name gives another date or status than its content, {start}."
