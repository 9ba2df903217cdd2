"""A run over many sheets: finds them, reads the new ones in workers, and updates the store."""

from preisblatt.store.batch.records import IngestRecord, IngestRun, Progress
from preisblatt.store.batch.run import ingest

__all__ = ["IngestRecord", "IngestRun", "Progress", "ingest"]
