"""A document's content to a validated tariff, with a second look where the first leaves doubt."""

import hashlib
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import methodcaller
from pathlib import Path

from pydantic import ValidationError

from preisblatt.errors import SheetError
from preisblatt.extract import Document, extract
from preisblatt.extract.attachments import Attachment
from preisblatt.extract.document import Format
from preisblatt.extract.operators import OperatorFile
from preisblatt.normalize import LedgerEntry, Normalised, TableAccount, normalize
from preisblatt.normalize.settle.draft import draft_operator_file
from preisblatt.tariff import Source, Tariff, slugify
from preisblatt.validate import judge
from preisblatt.vocabulary import forget

# Findings after which the page's tables are worth a second reader's time.
TABLE_DOUBTS = (
    "table_not_understood",
    "price_not_understood",
    "unknown_column",
    "missing_customer",
)
MAX_PAGES_READ_AGAIN = 6


@dataclass(frozen=True, slots=True)
class Explanation:
    """A tariff, and how each table of its sheet was understood."""

    tariff: Tariff
    tables: list[TableAccount]
    seems_to_be: str | None
    """What the document is, if it is no gas network price sheet."""

    unused_rules: list[str] = field(default_factory=list)
    """The `match` of each rule in the operator file that fits no table."""
    ledger: list[LedgerEntry] = field(default_factory=list)
    """Every price on the sheet, each with its account."""

    def gas_tariff(self, name: str) -> Tariff:
        """The tariff, or a SheetError that says what else the document of this name is."""
        if self.seems_to_be:
            what = f"it is no gas network price sheet; it seems to be {self.seems_to_be}"
            raise SheetError(f"{name}: {what}")
        return self.tariff

    def draft_operator_file(self) -> str:
        """TOML that names the operator, with a rule to fill in for each table in doubt."""
        return draft_operator_file(self.tariff, self.tables)


def read_data(
    data: bytes, name: str, operators: Sequence[OperatorFile], *, cross_check: bool = False
) -> Tariff:
    """Like `read`, for one document's content. `name` is for messages and the tariff's source."""
    files = [Attachment(name, data)]
    return explain_data(files, operators, cross_check=cross_check).gas_tariff(name)


def explain_data(
    files: Sequence[Attachment], operators: Sequence[OperatorFile], *, cross_check: bool
) -> Explanation:
    """Read files as one sheet. The first is its main source."""
    forget()
    name, data = files[0]
    try:
        document, formats = _extracted(files, logos=False)
        reading = _judged(document, operators)
        if document.has_logos and not (reading.tariff.operator or reading.seems_to_be):
            document, reading = _with_logos(files, document, reading, operators)
        is_pdf = document.format == "pdf" and not reading.seems_to_be
        if is_pdf and len(files) == 1 and not document.recognised:
            document, reading = _with_second_reader(data, document, reading, operators)
    except (ValidationError, ArithmeticError):
        raise SheetError(f"{name}: it holds figures far outside the range of any tariff") from None
    tariff, operator = reading.tariff, reading.operator_file
    if cross_check and is_pdf:
        from preisblatt.extract.pdf.second_reader import compare_figures

        compare_figures(data, tariff, [cell.place for cell in document.hidden if cell.place])
        document.readers = list(dict.fromkeys([*document.readers, "camelot"]))
        judge(tariff)
    tariff.source, *tariff.further_sources = (
        Source(
            name=os.fsencode(Path(file.name).name).decode("utf-8", "replace"),
            sha256=hashlib.sha256(file.data).hexdigest(),
            format=kind,
            parser=operator.slug or slugify(operator.name) if operator else "general",
            readers=document.readers,
        )
        for file, kind in zip(files, formats, strict=True)
    )
    used = {match for table in reading.tables for match in table.rules}
    unused = [rule.match for rule in operator.tables if rule.match not in used] if operator else []
    return Explanation(tariff, reading.tables, reading.seems_to_be, unused, reading.ledger)


def _extracted(files: Sequence[Attachment], *, logos: bool) -> tuple[Document, list[Format]]:
    document, *further = (extract(data, name, logos=logos) for name, data in files)
    for index, part in enumerate(further):
        part.relocate(methodcaller("model_copy", update={"source": index}))
        document.include(part)
    return document, [part.format for part in (document, *further)]


def _with_logos(
    files: Sequence[Attachment],
    document: Document,
    reading: Normalised,
    operators: Sequence[OperatorFile],
) -> tuple[Document, Normalised]:
    """The operator is named nowhere in the text, so a logo may hold the name."""
    second, _ = _extracted(files, logos=True)
    again = _judged(second, operators)
    return (second, again) if again.tariff.operator else (document, reading)


def _judged(document: Document, operators: Sequence[OperatorFile]) -> Normalised:
    reading = normalize(document, operators)
    if judge(reading.tariff).verdict == "review":
        # Sums of misread figures can outgrow what a tariff file holds.
        Tariff.model_validate(reading.tariff.model_dump())
    return reading


def _with_second_reader(
    data: bytes, document: Document, reading: Normalised, operators: Sequence[OperatorFile]
) -> tuple[Document, Normalised]:
    """Let camelot find the cells on pages that left doubt. Its reading must lift every doubt."""
    doubts = [f for f in reading.tariff.findings if f.code in TABLE_DOUBTS and f.place]
    pages = sorted({f.place.page for f in doubts if f.place and f.place.page})
    if not 0 < len(pages) <= MAX_PAGES_READ_AGAIN:
        return document, reading
    from preisblatt.extract.pdf.second_reader import second_documents

    for second in second_documents(data, pages):
        again = _judged(second, operators)
        # A doubt is not lifted by losing the price that raised it.
        lost = Counter(e.value for e in reading.ledger) - Counter(e.value for e in again.ledger)
        is_whole = not lost and _keeps_all(reading.tariff, again.tariff)
        if again.tariff.verdict != "review" and is_whole:
            return second, again
    return document, reading


def _keeps_all(first: Tariff, second: Tariff) -> bool:
    """A second reading must add prices, and may change none that the first one understood."""

    def prices(tariff: Tariff) -> set[str]:
        fees = (fee for fee in tariff.fees if fee.kind != "other")
        found = {
            p.model_dump_json(exclude={"origins", "label"})
            for p in (*fees, *tariff.concession_fees)
        }
        for charge in tariff.charges:
            found |= {
                f"{charge.key} {t.up_to} {t.base} {t.covered} {t.price}" for t in charge.tiers
            }
        return found | {charge.key for charge in tariff.charges}

    return prices(first) < prices(second)
