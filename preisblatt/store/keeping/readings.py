"""A worker's job for one sheet: read it, and keep the reading in the store."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from preisblatt.errors import SheetError
from preisblatt.extract.attachments import Attachment
from preisblatt.extract.operators import Lesson, OperatorFile
from preisblatt.normalize.enter.guidance import Guidance
from preisblatt.pipeline.reading import Explanation, explain_data
from preisblatt.store.keeping.catalog import Document, Refusal, describe
from preisblatt.store.keeping.tariff_files import save
from preisblatt.store.layout import reading_name
from preisblatt.store.reading.stamp import is_cross_checked
from preisblatt.tariff import Operator


@dataclass(frozen=True, slots=True)
class Sheet:
    """A document to read, and how."""

    root: Path
    name: str
    data: bytes
    stamp: str
    operators: Sequence[OperatorFile]
    guidance: Guidance

    @property
    def sha256(self) -> str:
        return self.guidance.document

    def explained(self, *, remember: bool = False) -> Explanation:
        """Its reading, which is not kept. Raises SheetError."""
        files, checked = [Attachment(self.name, self.data)], is_cross_checked(self.stamp)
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
        return Read(Refusal(stamp=sheet.stamp, cause=str(error).removeprefix(f"{sheet.name}: ")))
    save(tariff, sheet.root / reading_name(sheet.sha256, sheet.stamp))
    return Read(describe(tariff, sheet.stamp), explanation.lessons, tariff.operator)
