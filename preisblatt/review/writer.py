"""Writes the review page, and for many tariffs a folder with one page for each."""

import hashlib
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from preisblatt.errors import ExportError, TariffFileError
from preisblatt.paths import StrPath
from preisblatt.review.labels import UNREADABLE
from preisblatt.review.overview import Entry, in_order
from preisblatt.review.rendering import SIGNATURE, render
from preisblatt.review.sheet import Sheet, sheet
from preisblatt.review.sources import SourceFinder, Whereabouts
from preisblatt.store import load, source_locations, tariff_paths
from preisblatt.tariff import Source, Tariff
from preisblatt.validate import revalidate
from preisblatt.writing.destination import require_harmless, write_results

Progress = Callable[[int, int], None]

# A sheet takes up to half a megabyte. This many still make one file that can be sent by mail.
MAX_SHEETS_IN_ONE_FILE = 20


@dataclass(slots=True)
class Report:
    """What `report` wrote, and what it could not show."""

    page: Path
    folder: Path | None = None
    """Holds one page for each tariff, where there are too many for one file."""
    sheets: int = 0
    errors: list[str] = field(default_factory=list)
    """One line for each tariff file that could not be loaded."""
    warnings: list[str] = field(default_factory=list)
    """One line for each source that has moved or changed, or cannot be shown."""


def report(
    paths: StrPath | Iterable[StrPath],
    output: StrPath,
    *,
    sources: Iterable[StrPath] = (),
    progress: Progress | None = None,
) -> Report:
    """Write the review page for some tariff files and folders, or raise ExportError.

    `sources` are folders to search for sheets that have moved. `progress` is called after each
    sheet, with the number that are done and the number in all.
    """
    given = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    finder, page = SourceFinder(_folders(sources)), Path(output)
    entries = _entries(given, page)
    if page.suffix.lower() not in ("", ".html", ".htm"):
        raise ExportError(f"{page}: the page is HTML, so its name must end in .html")
    readable = [entry for entry in entries if entry.verdict != UNREADABLE]
    errors = [entry.headline for entry in entries if entry.verdict == UNREADABLE]
    if not readable:
        raise ExportError(errors[0] + (f" (and {len(errors) - 1} more)" if errors[1:] else ""))
    result = Report(page, sheets=len(readable), errors=errors)
    folder = page.with_name(f"{page.stem}-sheets")
    if len(readable) > MAX_SHEETS_IN_ONE_FILE:
        result.folder = folder
    embedded, states = [], {}
    for index, entry in enumerate(readable):
        shown = _sheet(entry.file, finder)
        result.warnings += _warnings(shown)
        states[entry.name] = _source_states(shown)
        if result.folder:
            _write_own_page(shown, readable, index, page, folder)
        else:
            embedded.append((entry, shown))
        if progress:
            progress(index + 1, len(readable))
    link = f"./{_url(folder.name)}/" if result.folder else None
    content = render("review.html", entries=entries, sheets=embedded, states=states, folder=link)
    write_results({page: content}, inputs=())
    _remove_old_pages(folder, keep={f"{e.name}.html" for e in readable if result.folder})
    return result


def _folders(sources: Iterable[StrPath]) -> list[Path]:
    folders = [Path(source) for source in sources]
    for folder in folders:
        if not folder.is_dir():
            raise ExportError(f"{folder}: it is no folder, so it cannot be searched for sources")
    return folders


def _entries(paths: list[StrPath], page: Path) -> list[Entry]:
    """The list's rows. No tariff is kept, so that memory does not grow with their number."""
    files = list({os.path.realpath(file): file for file in tariff_paths(paths)}.values())
    if not files:
        where = ", ".join(map(str, paths))
        raise ExportError(f"{where}: no tariff file was found; `preisblatt ingest` makes them")
    if page.exists() and not page.is_file():
        raise ExportError(f"{page}: it is no regular file; name a file such as review.html")
    require_harmless(page, [*map(Path, paths), *files])
    replaced = _digest(page) if page.is_file() else None
    entries = []
    for file in files:
        try:
            tariff = revalidate(load(file))
        except TariffFileError as error:
            entries.append(Entry.unreadable(file, str(error)))
            continue
        if any(source.sha256 == replaced for source in tariff.sources):
            raise ExportError(f"{page}: it is the source of {file}; write to another file")
        entries.append(Entry.of(file, tariff))
    return in_order(entries)


def _digest(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _sources(tariff: Tariff) -> dict[int | None, Source]:
    """A tariff's sources, keyed as `Place.source` counts them."""
    numbered = [(None, tariff.source), *enumerate(tariff.further_sources)]
    return {index: source for index, source in numbered if source}


def _sheet(file: Path, finder: SourceFinder) -> Sheet:
    stored, recorded = load(file), source_locations(file)
    found: dict[int | None, Whereabouts] = {
        index: finder.find(source, recorded.get(source.sha256), file)
        for index, source in _sources(stored).items()
    }
    return sheet(file, stored, found)


def _warnings(shown: Sheet) -> list[str]:
    notices = (n for f in shown.facsimiles for n in (f.whereabouts.notice, f.failure) if n)
    return [f"{shown.file}: {notice}" for notice in notices]


def _source_states(shown: Sheet) -> list[str]:
    return sorted({found.whereabouts.state for found in shown.facsimiles} - {"in_place"})


def _write_own_page(
    shown: Sheet, entries: list[Entry], index: int, page: Path, folder: Path
) -> None:
    content = render(
        "single.html",
        entry=entries[index],
        sheet=shown,
        home=f"../{_url(page.name)}",
        previous=entries[index - 1] if index else None,
        following=entries[index + 1] if index + 1 < len(entries) else None,
    )
    write_results({folder / f"{entries[index].name}.html": content}, inputs=())


def _url(name: str) -> str:
    return quote(os.fsencode(name), safe="")


def _remove_old_pages(folder: Path, keep: set[str]) -> None:
    """A page of an earlier run would go on showing its old verdict. Other files are left."""
    for file in folder.glob("*.html"):
        if file.name not in keep and file.is_file() and _is_review_page(file):
            file.unlink()


def _is_review_page(file: Path) -> bool:
    with file.open("rb") as stream:
        return stream.read(len(SIGNATURE)) == SIGNATURE.encode()
