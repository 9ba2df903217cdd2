"""The folder of tariff files, batch runs, and a person's decisions.

A store keeps each document's reading as it was read. A tariff file is a function of the readings
for its operator, date and status, and of the decisions on them. So any run can be repeated, and
none depends on the order of its files. A document passes through `reading`, `keeping`,
`composing` with its `decisions`, and `publishing`.
"""

from preisblatt.errors import DecisionError, StoreError
from preisblatt.store.batch import IngestRecord, IngestRun, Progress, ingest
from preisblatt.store.deciding import Decided, accept, correct, draft, enter, withdraw
from preisblatt.store.keeping.catalog import source_locations
from preisblatt.store.keeping.tariff_files import dumps, load, save, tariff_paths, write_atomically
from preisblatt.store.queries.checking import Checked, check
from preisblatt.store.reading.locations import Location, read_location

__all__ = [
    "Checked",
    "Decided",
    "DecisionError",
    "IngestRecord",
    "IngestRun",
    "Location",
    "Progress",
    "StoreError",
    "accept",
    "check",
    "correct",
    "draft",
    "dumps",
    "enter",
    "ingest",
    "load",
    "read_location",
    "save",
    "source_locations",
    "tariff_paths",
    "withdraw",
    "write_atomically",
]
