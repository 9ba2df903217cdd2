"""Writes the review page, and for many tariffs a folder with one page for each."""

import hashlib
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from urllib.parse import quote

from preisblatt.errors import ExportError
from preisblatt.paths import StrPath
from preisblatt.review.labels import UNREADABLE
from preisblatt.review.overview import Entry, in_order
from preisblatt.review.own_pages import Drawing, OwnPage, draw, notes_in
from preisblatt.review.rendering import render
from preisblatt.review.sheet import Sheet, sheet
from preisblatt.review.sources import SourceFinder, Whereabouts
from preisblatt.review.survey import Survey, survey, survey_key
from preisblatt.review.workers import Workers
from preisblatt.store import load, tariff_paths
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
    drawn: int = 0
    """The sheets that were drawn in this run. The pages of the others were up to date."""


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
    files = _files(given, page)
    with Workers() as workers:
        return _Run(page, files, finder, workers, progress or (lambda done, total: None)).write()


class _Run:
    """No tariff or source is kept, so that memory hardly grows with their number."""

    def __init__(
        self, page: Path, files: list[Path], finder: SourceFinder, workers: Workers, tell: Progress
    ) -> None:
        self.page, self.finder, self.workers, self.tell = page, finder, workers, tell
        self.folder = page.with_name(f"{page.stem}-sheets")
        self.notes = notes_in(self.folder)
        self.keys = {file: survey_key(file) for file in files}
        self.surveys = {found.entry.file: found for found in self._surveys()}
        self.entries = in_order(found.entry for found in self.surveys.values())
        self.readable = [entry for entry in self.entries if entry.verdict != UNREADABLE]
        self.states: dict[str, list[str]] = {}
        self.warnings: dict[Path, list[str]] = {entry.file: [] for entry in self.readable}

    def write(self) -> Report:
        errors = [entry.headline for entry in self.entries if entry.verdict == UNREADABLE]
        self._require_sound(errors)
        is_large = len(self.readable) > MAX_SHEETS_IN_ONE_FILE
        embedded = [] if is_large else list(self._embedded())
        own = self._own_pages() if is_large else []
        drawn = self._draw(own) + len(embedded)
        link = f"./{_url(self.folder.name)}/" if is_large else None
        content = render(
            "review.html", entries=self.entries, sheets=embedded, states=self.states, folder=link
        )
        write_results({self.page: content}, inputs=())
        # A page of an earlier run would go on showing its old verdict. Other files are left.
        for old in self.notes.keys() - {page.path for page in own}:
            old.unlink(missing_ok=True)
        warnings = [f"{file}: {line}" for file, lines in self.warnings.items() for line in lines]
        folder = self.folder if is_large else None
        return Report(self.page, folder, len(self.readable), errors, warnings, drawn)

    def _surveys(self) -> Iterator[Survey]:
        known = {note.survey_key: note.survey for note in self.notes.values() if note}
        new = []
        for file, key in self.keys.items():
            if key and key in known:
                yield replace(known[key], entry=replace(known[key].entry, file=file))
            else:
                new.append(file)
        yield from self.workers.results(survey, new, len(new))

    def _require_sound(self, errors: list[str]) -> None:
        replaced = _digest(self.page) if self.page.is_file() else None
        for file in self.keys:
            if any(source.sha256 == replaced for source in self.surveys[file].sources):
                raise ExportError(f"{self.page}: it is the source of {file}; write to another file")
        if self.page.suffix.lower() not in ("", ".html", ".htm"):
            raise ExportError(f"{self.page}: the page is HTML, so its name must end in .html")
        if not self.readable:
            raise ExportError(errors[0] + (f" (and {len(errors) - 1} more)" if errors[1:] else ""))

    def _sources(self, entry: Entry) -> dict[int | None, Whereabouts]:
        """Looks for a tariff's sources, and notes what has become of them."""
        found = self.surveys[entry.file].found(self.finder)
        self.states[entry.name] = sorted({one.state for one in found.values()} - {"in_place"})
        self.warnings[entry.file] = [one.notice for one in found.values() if one.notice]
        return found

    def _embedded(self) -> Iterator[tuple[Entry, Sheet]]:
        for done, entry in enumerate(self.readable, 1):
            shown = sheet(entry.file, load(entry.file), self._sources(entry))
            self.warnings[entry.file] += shown.failures
            self.tell(done, len(self.readable))
            yield entry, shown

    def _own_pages(self) -> list[OwnPage]:
        home, names = f"../{_url(self.page.name)}", [None, *(e.name for e in self.readable), None]
        return [
            OwnPage(self.folder, self.surveys[e.file], self.keys[e.file], home, before, after)
            for before, e, after in zip(names, self.readable, names[2:], strict=False)
        ]

    def _draw(self, pages: list[OwnPage]) -> int:
        """Draws those that are missing or out of date, and returns their number."""
        due, done = [], count(1)
        for page in pages:
            entry, note = page.survey.entry, self.notes.get(page.path)
            if note and note.page_key == page.key(self._sources(entry)):
                self.warnings[entry.file] += note.failures
                self.tell(next(done), len(pages))
            else:
                due.append(page)
        jobs = (Drawing(page, self._sources(page.survey.entry)) for page in due)
        for entry, failures in self.workers.results(draw, jobs, len(due)):
            self.warnings[entry.file] += failures
            self.tell(next(done), len(pages))
        return len(due)


def _folders(sources: Iterable[StrPath]) -> list[Path]:
    folders = [Path(source) for source in sources]
    for folder in folders:
        if not folder.is_dir():
            raise ExportError(f"{folder}: it is no folder, so it cannot be searched for sources")
    return folders


def _files(paths: list[StrPath], page: Path) -> list[Path]:
    files = list({os.path.realpath(file): file for file in tariff_paths(paths)}.values())
    if not files:
        where = ", ".join(map(str, paths))
        raise ExportError(f"{where}: no tariff file was found; `preisblatt ingest` makes them")
    if page.exists() and not page.is_file():
        raise ExportError(f"{page}: it is no regular file; name a file such as review.html")
    require_harmless(page, [*map(Path, paths), *files])
    return files


def _digest(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _url(name: str) -> str:
    return quote(os.fsencode(name), safe="")
