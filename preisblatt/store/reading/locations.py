"""Where a source lies: a file, or a member of a ZIP archive or an attachment of a PDF."""

import io
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from preisblatt.errors import SheetError
from preisblatt.extract import read_bytes
from preisblatt.extract.attachments import attachments_of
from preisblatt.extract.files import SNIFFED_BYTES, is_pdf
from preisblatt.extract.limits import MAX_FILE_BYTES, UnreadableError
from preisblatt.store.reading.archives import name_of, open_archive, unpack


@dataclass(frozen=True, slots=True, order=True)
class Location:
    """A file, and the names that lead through archives to a document inside it."""

    path: Path
    members: tuple[str, ...] = ()

    def __str__(self) -> str:
        return "!".join((str(self.path), *self.members))

    @property
    def name(self) -> str:
        """The document's own name, without folders."""
        if not self.members:
            return self.path.name
        return self.members[-1].replace("\\", "/").rpartition("/")[2]

    def inside(self, member: str) -> "Location":
        """The location of a member of the archive that lies here."""
        return Location(self.path, (*self.members, member))


def read_location(location: Location) -> bytes:
    """The bytes that lie at a location today, or a SheetError that says why there are none."""
    if not location.members:
        return read_bytes(location.path)
    if not location.path.is_file():
        raise SheetError(f"{location}: the archive is no longer there")
    try:
        with location.path.open("rb") as file:
            data = _member(file, location.members[0])
        for member in location.members[1:]:
            data = _member(io.BytesIO(data), member)
    except KeyError:
        raise SheetError(f"{location}: the archive holds no such file") from None
    except (UnreadableError, OSError) as error:
        raise SheetError(f"{location}: {getattr(error, 'strerror', error)}") from None
    return data


def _member(file: IO[bytes], name: str) -> bytes:
    if is_pdf(start := file.read(SNIFFED_BYTES)):
        return dict(attachments_of(start + file.read(MAX_FILE_BYTES)))[name]
    with open_archive(file) as archive:
        members = {n: m for m in archive.infolist() for n in (m.filename, name_of(m))}
        return unpack(archive, members[name])
