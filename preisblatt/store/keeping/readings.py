"""A worker's job for one sheet: read it, and keep the reading in the store."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from preisblatt import pipeline
from preisblatt.errors import SheetError
from preisblatt.extract.operators import OperatorFile
from preisblatt.store.keeping.catalog import Document, Refusal, describe
from preisblatt.store.keeping.tariff_files import save
from preisblatt.store.layout import reading_name
from preisblatt.store.reading.stamp import is_cross_checked


@dataclass(frozen=True, slots=True)
class Sheet:
    """A document to read, and how."""

    root: Path
    sha256: str
    name: str
    data: bytes
    stamp: str
    operators: Sequence[OperatorFile]


def read_sheet(sheet: Sheet) -> Document | Refusal:
    """The catalog's entry for a sheet."""
    try:
        tariff = pipeline.read_data(
            sheet.data, sheet.name, sheet.operators, cross_check=is_cross_checked(sheet.stamp)
        )
    except SheetError as error:
        return Refusal(stamp=sheet.stamp, cause=str(error).removeprefix(f"{sheet.name}: "))
    save(tariff, sheet.root / reading_name(sheet.sha256, sheet.stamp))
    return describe(tariff, sheet.stamp)
