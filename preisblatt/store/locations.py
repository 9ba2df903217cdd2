"""Where a source lies: a file, or a member of a ZIP archive in one."""

import io
import zipfile
from dataclasses import dataclass
from pathlib import Path

from preisblatt.errors import SheetError
from preisblatt.extract import read_bytes


@dataclass(frozen=True, slots=True, order=True)
class Location:
    """A file, and the names that lead through archives to a document inside it."""

    path: Path
    members: tuple[str, ...] = ()

    def __str__(self) -> str:
        return "!".join((str(self.path), *self.members))


def read_location(location: Location) -> bytes:
    """The bytes that lie at a location today, or a SheetError that says why there are none."""
    data = read_bytes(location.path)
    for member in location.members:
        try:
            data = zipfile.ZipFile(io.BytesIO(data)).read(member)
        except (KeyError, zipfile.BadZipFile) as error:
            raise SheetError(f"{location}: {error}") from None
    return data
