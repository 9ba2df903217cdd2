"""Remembers where this machine last saw each source."""

import json
import os
from pathlib import Path

from preisblatt.store.files import load
from preisblatt.store.locations import Location

INDEX = ".preisblatt/locations.json"


def source_locations(tariff_path: str | os.PathLike[str]) -> dict[str, Location]:
    """Where each source of a stored tariff was last ingested from, by its SHA-256."""
    index = Path(tariff_path).resolve().parent.parent / INDEX
    known = json.loads(index.read_text()) if index.is_file() else {}
    tariff = load(tariff_path)
    hashes = [source.sha256 for source in (tariff.source, *tariff.further_sources) if source]
    return {sha: Location(Path(known[sha])) for sha in hashes if sha in known}
