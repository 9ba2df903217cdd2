"""A document's content to a validated tariff, with a second look where the first leaves doubt."""

import hashlib
import os
import pickle
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from operator import methodcaller
from pathlib import Path

from pydantic import ValidationError

from preisblatt.errors import SheetError
from preisblatt.extract import Document, extract
from preisblatt.extract.attachments import Attachment
from preisblatt.extract.document import Format
from preisblatt.extract.files import is_pdf as is_pdf_file
from preisblatt.extract.operators import Lesson, OperatorFile
from preisblatt.normalize import LedgerEntry, Normalised, TableAccount, normalize
from preisblatt.normalize.account import SheetFigure
from preisblatt.normalize.enter.guidance import UNGUIDED, Guidance
from preisblatt.normalize.settle.draft import draft_operator_file
from preisblatt.tariff import Source, Tariff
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
MAX_REMEMBERED = 16
# Extractions by their file's content. They are pickled, so that each reading gets its own.
_REMEMBERED: dict[bytes, bytes] = {}
Judged = Callable[[Document], Normalised]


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
    figures: list[SheetFigure] = field(default_factory=list)
    """Every figure on the sheet, bounds too, if the extraction is remembered."""
    lessons: list[Lesson] = field(default_factory=list)
    """What the entered parts teach of the sheet's layout."""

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
    files: Sequence[Attachment],
    operators: Sequence[OperatorFile],
    *,
    cross_check: bool,
    guidance: Guidance = UNGUIDED,
    remember: bool = False,
) -> Explanation:
    """Read files as one sheet. The first is its main source.

    With entries or `remember`, the extraction is kept in memory, so that further trials are quick.
    """
    forget()
    name, data = files[0]
    try:
        if guidance.entries or remember:
            document, formats = _shown(files[0], operators, guidance)
            reading = _judged(document, operators, guidance)
        else:
            document, formats, reading = _best_reading(files, operators, guidance)
    except (ValidationError, ArithmeticError):
        raise SheetError(f"{name}: it holds figures far outside the range of any tariff") from None
    tariff, operator = reading.tariff, reading.operator_file
    if cross_check and document.format == "pdf" and document.blocks and not reading.seems_to_be:
        from preisblatt.extract.pdf.second_reader import compare_figures

        compare_figures(data, tariff, [cell.place for cell in document.hidden if cell.place])
        document.readers = list(dict.fromkeys([*document.readers, "camelot"]))
        judge(tariff)
    tariff.source, *tariff.further_sources = (
        Source(
            name=os.fsencode(Path(file.name).name).decode("utf-8", "replace"),
            sha256=hashlib.sha256(file.data).hexdigest(),
            format=kind,
            parser=operator.folder if operator else "general",
            readers=document.readers,
        )
        for file, kind in zip(files, formats, strict=True)
    )
    used = {match for table in reading.tables for match in table.rules}
    unused = [rule.match for rule in operator.tables if rule.match not in used] if operator else []
    figures = [figure.shown() for figure in reading.figures if remember]
    return Explanation(
        tariff,
        reading.tables,
        reading.seems_to_be,
        unused,
        reading.ledger,
        figures,
        reading.lessons,
    )


def _best_reading(
    files: Sequence[Attachment], operators: Sequence[OperatorFile], guidance: Guidance
) -> tuple[Document, list[Format], Normalised]:
    """A first look, and a second one at logos or tables where the first leaves doubt."""
    judged = partial(_judged, operators=operators, guidance=guidance)
    document, formats = _extracted(files, logos=False)
    reading = judged(document)
    if document.has_logos and not (reading.tariff.operator or reading.seems_to_be):
        document, reading = _with_logos(files, document, reading, judged)
    is_pdf = document.format == "pdf" and not reading.seems_to_be
    if is_pdf and len(files) == 1 and not document.recognised:
        document, reading = _with_second_reader(files[0].data, document, reading, judged)
    return document, formats, reading


def _shown(
    file: Attachment, operators: Sequence[OperatorFile], guidance: Guidance
) -> tuple[Document, list[Format]]:
    """The extraction that a person saw without any entry; empty for an unreadable file."""
    if (known := _REMEMBERED.get(file.data)) is None:
        try:
            known = pickle.dumps(_best_reading([file], operators, Guidance(guidance.listed))[:2])
        except (SheetError, ValidationError, ArithmeticError):
            kind: Format = "pdf" if is_pdf_file(file.data) else "text"
            known = pickle.dumps((Document([], kind), [kind]))
        for old in list(_REMEMBERED)[:-MAX_REMEMBERED]:
            _REMEMBERED.pop(old, None)
        _REMEMBERED[file.data] = known
    copy: tuple[Document, list[Format]] = pickle.loads(known)
    return copy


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
    judged: Judged,
) -> tuple[Document, Normalised]:
    """The operator is named nowhere in the text, so a logo may hold the name."""
    second, _ = _extracted(files, logos=True)
    again = judged(second)
    return (second, again) if again.tariff.operator else (document, reading)


def _judged(
    document: Document, operators: Sequence[OperatorFile], guidance: Guidance
) -> Normalised:
    reading = normalize(document, operators, guidance)
    if judge(reading.tariff).verdict == "review":
        # Sums of misread figures can outgrow what a tariff file holds.
        Tariff.model_validate(reading.tariff.model_dump())
    return reading


def _with_second_reader(
    data: bytes, document: Document, reading: Normalised, judged: Judged
) -> tuple[Document, Normalised]:
    """Let camelot find the cells on pages that left doubt. Its reading must lift every doubt."""
    doubts = [f for f in reading.tariff.findings if f.code in TABLE_DOUBTS and f.place]
    pages = sorted({f.place.page for f in doubts if f.place and f.place.page})
    if not 0 < len(pages) <= MAX_PAGES_READ_AGAIN:
        return document, reading
    from preisblatt.extract.pdf.second_reader import second_documents

    for second in second_documents(data, pages):
        again = judged(second)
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
