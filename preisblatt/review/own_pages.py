"""The folder of a large report, with one page for each tariff.

Each page begins with a note of what it was drawn from. A later run draws it again only if any of
that has changed, so the folder needs no index that could disagree with it.
"""

import base64
import hashlib
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from pydantic import TypeAdapter

from preisblatt.review.overview import Entry
from preisblatt.review.rendering import SIGNATURE, render
from preisblatt.review.sheet import sheet
from preisblatt.review.sources import Whereabouts
from preisblatt.review.survey import Survey
from preisblatt.store import load
from preisblatt.writing.destination import write_results

_NOTE_START, _NOTE_END = b"<!-- ", b" -->\n"
MAX_NOTE_BYTES = 1024 * 1024


@dataclass(frozen=True, slots=True)
class Note:
    survey_key: str
    survey: Survey
    page_key: str
    failures: list[str]
    """Why sources that were found could not be shown."""


@dataclass(frozen=True, slots=True)
class OwnPage:
    """All that goes into one tariff's page."""

    folder: Path
    survey: Survey
    survey_key: str
    home: str
    previous: str | None
    following: str | None

    @property
    def path(self) -> Path:
        return self.folder / f"{self.survey.entry.name}.html"

    def key(self, sources: dict[int | None, Whereabouts]) -> str:
        states = [(found.state, found.notice, found.data is None) for found in sources.values()]
        inputs = (self.survey_key, self.home, self.previous, self.following, states)
        return hashlib.sha256(ascii(inputs).encode()).hexdigest()


@dataclass(frozen=True, slots=True)
class Drawing:
    """A worker's job."""

    page: OwnPage
    sources: dict[int | None, Whereabouts]

    def __str__(self) -> str:
        return str(self.page.survey.entry.file)


def draw(job: Drawing) -> tuple[Entry, list[str]]:
    """Write a page. Returns its row, and why sources could not be shown."""
    page, entry = job.page, job.page.survey.entry
    shown = sheet(entry.file, load(entry.file), job.sources)
    links = {"home": page.home, "previous": page.previous, "following": page.following}
    body = render("single.html", entry=entry, sheet=shown, **links).removeprefix(SIGNATURE.encode())
    # A file's name need not be text, and `survey_key` stands for it.
    nameless = replace(page.survey, entry=replace(entry, file=Path()))
    note = Note(page.survey_key, nameless, page.key(job.sources), shown.failures)
    line = _NOTE_START + base64.b64encode(_notes().dump_json(note)) + _NOTE_END
    write_results({page.path: SIGNATURE.encode() + line + body}, inputs=())
    return entry, shown.failures


def notes_in(folder: Path) -> dict[Path, Note | None]:
    """The review pages in a folder, each with its note if it has a sound one."""
    found: dict[Path, Note | None] = {}
    for file in filter(Path.is_file, folder.glob("*.html")):
        with file.open("rb") as stream:
            if stream.read(len(SIGNATURE)) == SIGNATURE.encode():
                found[file] = _note(stream.readline(MAX_NOTE_BYTES))
    return found


def _note(line: bytes) -> Note | None:
    try:
        text = line.removeprefix(_NOTE_START).removesuffix(_NOTE_END)
        return _notes().validate_json(base64.b64decode(text, validate=True))
    except ValueError:
        return None


@cache
def _notes() -> TypeAdapter[Note]:
    return TypeAdapter(Note)
