"""Where a source lies: a file, or a member of a ZIP archive in one."""

import io
from dataclasses import dataclass
from pathlib import Path

from preisblatt.errors import SheetError
from preisblatt.extract import read_bytes
from preisblatt.extract.limits import UnreadableError
from preisblatt.store.reading.archives import open_archive, unpack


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
    data = b""
    try:
        for depth, member in enumerate(location.members):
            with open_archive(io.BytesIO(data) if depth else location.path) as archive:
                data = unpack(archive, archive.getinfo(member))
    except KeyError:
        raise SheetError(f"{location}: the archive holds no such file") from None
    except UnreadableError as error:
        raise SheetError(f"{location}: {error}") from None
    return data
