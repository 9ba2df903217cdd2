"""What a report must know of each tariff before it draws any."""

import hashlib
import os
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from preisblatt.errors import TariffFileError
from preisblatt.review.overview import Entry
from preisblatt.review.sources import SourceFinder, Whereabouts
from preisblatt.store import load
from preisblatt.store.keeping.catalog import locations_of
from preisblatt.store.keeping.tariff_files import MAX_TARIFF_FILE_BYTES
from preisblatt.store.reading.stamp import PACKAGE, product_digest
from preisblatt.tariff import Source
from preisblatt.validate import revalidate


@dataclass(frozen=True, slots=True)
class Survey:
    """A tariff's row in the list, and its documents. The tariff itself is not kept."""

    entry: Entry
    sources: list[Source]
    has_main_source: bool = True

    def found(self, finder: SourceFinder) -> dict[int | None, Whereabouts]:
        """Its documents as they are today, keyed as `Place.source` counts them."""
        file = self.entry.file
        recorded = locations_of(file, self.sources)
        return {
            None if index < 0 else index: finder.find(source, recorded.get(source.sha256), file)
            for index, source in enumerate(self.sources, -self.has_main_source)
        }


def survey(file: Path) -> Survey:
    """Load and validate a tariff file. One that is unreadable gets a row that says why."""
    try:
        tariff = revalidate(load(file))
    except TariffFileError as error:
        return Survey(Entry.unreadable(file, str(error)), [])
    return Survey(Entry.of(file, tariff), tariff.sources, tariff.source is not None)


def survey_key(file: Path) -> str:
    """Names all that a file's survey depends on; empty if it cannot be read."""
    with suppress(OSError):
        if file.is_file() and file.stat().st_size <= MAX_TARIFF_FILE_BYTES:
            named = b"\0".join((_product(), os.fsencode(file), file.read_bytes()))
            return hashlib.sha256(named).hexdigest()
    return ""


@cache
def _product() -> bytes:
    templates = sorted(Path(__file__).with_name("templates").glob("*.*"))
    drawn_with = b"".join(template.read_bytes() for template in templates)
    return hashlib.sha256(product_digest(PACKAGE).encode() + drawn_with).digest()
