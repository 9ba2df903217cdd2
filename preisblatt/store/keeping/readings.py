"""A worker's job for one sheet: read it, and keep the reading in the store."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from preisblatt.errors import SheetError
from preisblatt.extract.attachments import Attachment
from preisblatt.extract.operators import Lesson, OperatorFile
from preisblatt.extract.operators.library import lessons_for
from preisblatt.normalize.enter.guidance import Guidance
from preisblatt.pipeline.reading import Explanation, explain_data
from preisblatt.store.keeping.catalog import Document, Refusal, describe
from preisblatt.store.keeping.tariff_files import save
from preisblatt.store.layout import Identity, reading_name
from preisblatt.store.reading.stamp import Stamps, stamp_of
from preisblatt.tariff import Operator


@dataclass(frozen=True, slots=True)
class Sheet:
    """A document to read, and how."""

    root: Path
    name: str
    data: bytes
    stamps: Stamps
    cross_check: bool
    operators: Sequence[OperatorFile]
    guidance: Guidance

    @property
    def sha256(self) -> str:
        return self.guidance.document

    def stamp(self, slug: str | None) -> str:
        """The stamp of its reading, which depends on whose sheet it turns out to be."""
        lessons, entries = lessons_for(self.operators, slug, self.sha256), self.guidance.entries
        return stamp_of(self.stamps.plain, lessons, entries, cross_checked=self.cross_check)

    def explained(self, *, remember: bool = False) -> Explanation:
        """Its reading, which is not kept. Raises SheetError."""
        files, checked = [Attachment(self.name, self.data)], self.cross_check
        return explain_data(
            files, self.operators, cross_check=checked, guidance=self.guidance, remember=remember
        )


class Read(NamedTuple):
    """The catalog's entry for a sheet, and what its entries teach for its operator's file."""

    entry: Document | Refusal
    lessons: Sequence[Lesson] = ()
    operator: Operator | None = None


def read_sheet(sheet: Sheet) -> Read:
    """Read a sheet, and save its tariff under its stamp."""
    try:
        explanation = sheet.explained()
        tariff = explanation.gas_tariff(sheet.name)
    except SheetError as error:
        return Read(
            Refusal(stamp=sheet.stamp(None), cause=str(error).removeprefix(f"{sheet.name}: "))
        )
    stamp = sheet.stamp(Identity.of(tariff).slug)
    save(tariff, sheet.root / reading_name(sheet.sha256, stamp))
    return Read(describe(tariff, stamp), explanation.lessons, tariff.operator)
