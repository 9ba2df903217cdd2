"""The whole way from a file to a validated tariff."""

import hashlib
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pydantic import ValidationError

from preisblatt.errors import SheetError
from preisblatt.extract import Document, extract, read_bytes
from preisblatt.extract.operators import OperatorFile, load_operators
from preisblatt.normalize import LedgerEntry, Normalised, TableAccount, normalize
from preisblatt.normalize.settle.draft import draft_operator_file
from preisblatt.paths import StrPath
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

    def draft_operator_file(self) -> str:
        """TOML that names the operator, with a rule to fill in for each table in doubt."""
        return draft_operator_file(self.tariff, self.tables)


def read(path: StrPath, *, operators: StrPath | None = None, cross_check: bool = False) -> Tariff:
    """Extract, normalise and validate a sheet, or raise SheetError.

    `operators` is a folder of further operator files. With `cross_check`, camelot reads a PDF's
    prices too, and a figure on which the readers disagree is a finding.
    """
    return read_data(
        read_bytes(Path(path)), str(path), _operators(operators), cross_check=cross_check
    )


def read_data(
    data: bytes, name: str, operators: Sequence[OperatorFile], *, cross_check: bool = False
) -> Tariff:
    """Like `read`, for a file's content. `name` is for messages and for the tariff's source."""
    explanation = _explain(data, name, operators, cross_check=cross_check)
    if explanation.seems_to_be:
        raise SheetError(
            f"{name}: it is no gas network price sheet; it seems to be {explanation.seems_to_be}"
        )
    return explanation.tariff


def explain(path: StrPath, *, operators: StrPath | None = None) -> Explanation:
    """Read a sheet, and say how. A look-alike is explained too, and not refused."""
    return _explain(read_bytes(Path(path)), str(path), _operators(operators), cross_check=False)


def tables(path: StrPath) -> list[list[list[str]]]:
    """The cells of each table in any document with text, as extracted."""
    return [table.texts() for table in extract(read_bytes(Path(path)), str(path)).tables]


def _operators(folder: StrPath | None) -> Sequence[OperatorFile]:
    return load_operators(None if folder is None else Path(folder))


def _explain(
    data: bytes, name: str, operators: Sequence[OperatorFile], *, cross_check: bool
) -> Explanation:
    forget()
    document = extract(data, name)
    try:
        reading = _judged(document, operators)
        if document.format == "pdf" and not reading.seems_to_be:
            document, reading = _with_second_reader(data, document, reading, operators)
    except (ValidationError, ArithmeticError):
        raise SheetError(f"{name}: it holds figures far outside the range of any tariff") from None
    tariff, operator = reading.tariff, reading.operator_file
    if cross_check and document.format == "pdf" and not reading.seems_to_be:
        from preisblatt.extract.pdf.second_reader import compare_figures

        compare_figures(data, tariff)
        document.readers = list(dict.fromkeys([*document.readers, "camelot"]))
        judge(tariff)
    tariff.source = Source(
        name=os.fsencode(Path(name).name).decode("utf-8", "replace"),
        sha256=hashlib.sha256(data).hexdigest(),
        format=document.format,
        parser=operator.slug or slugify(operator.name) if operator else "general",
        readers=document.readers,
    )
    used = {match for table in reading.tables for match in table.rules}
    unused = [rule.match for rule in operator.tables if rule.match not in used] if operator else []
    return Explanation(tariff, reading.tables, reading.seems_to_be, unused, reading.ledger)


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
