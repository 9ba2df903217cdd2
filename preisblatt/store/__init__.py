"""The folder of tariff files, batch runs, and a person's decisions."""

from preisblatt.store.files import dumps, load, save, tariff_paths, write_atomically
from preisblatt.store.index import source_locations
from preisblatt.store.locations import Location, read_location

__all__ = [
    "Location",
    "dumps",
    "load",
    "read_location",
    "save",
    "source_locations",
    "tariff_paths",
    "write_atomically",
]
