"""Reads one file, together with what is attached to it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from preisblatt.errors import SheetError
from preisblatt.extract import extract, read_bytes
from preisblatt.extract.attachments import Attachment, attachments_of
from preisblatt.extract.garbage import collected_rarely
from preisblatt.extract.limits import UnreadableError
from preisblatt.extract.operators import OperatorFile, load_operators
from preisblatt.normalize.account import doubt
from preisblatt.paths import StrPath
from preisblatt.pipeline.reading import Explanation, explain_data
from preisblatt.tariff import Tariff, values
from preisblatt.validate import judge

Sheet = tuple[Attachment, Explanation]


def read(path: StrPath, *, operators: StrPath | None = None, cross_check: bool = False) -> Tariff:
    """Extract, normalise and validate a sheet, or raise SheetError.

    `operators` is a folder of further operator files. With `cross_check`, camelot reads a PDF's
    prices too, and a figure on which the readers disagree is a finding.
    """
    return _explain(path, operators, cross_check=cross_check).gas_tariff(str(path))


def explain(path: StrPath, *, operators: StrPath | None = None) -> Explanation:
    """Read a sheet, and say how. A look-alike is explained too, and not refused."""
    return _explain(path, operators, cross_check=False)


def tables(path: StrPath) -> list[list[list[str]]]:
    """The cells of each table in any document with text, as extracted."""
    return [table.texts() for table in extract(read_bytes(Path(path)), str(path)).tables]


@collected_rarely()
def _explain(path: StrPath, folder: StrPath | None, *, cross_check: bool) -> Explanation:
    carrier = Attachment(str(path), read_bytes(Path(path)))
    operators = load_operators(None if folder is None else Path(folder))
    try:
        attached = attachments_of(carrier.data)
    except UnreadableError as error:
        raise SheetError(f"{path}: {error}") from None
    sheets = list(_sheets([carrier, *attached], operators)) if attached else []
    if not sheets:
        return explain_data([carrier], operators, cross_check=cross_check)
    sheets.sort(key=lambda sheet: not sheet[1].tariff.charges)
    parts, others = _parts_of_the_first(sheets)
    if others and parts[0] is not carrier:
        names = ", ".join(file.name for file, _ in sheets)
        raise SheetError(f"{path}: it holds several sheets ({names}); `ingest` reads each")
    whole = explain_data(parts, operators, cross_check=cross_check)
    for name in others:
        message = f"The attachment {name!r} has other prices; `ingest` reads it on its own."
        whole.tariff.findings.append(doubt("attached_sheet", message))
    judge(whole.tariff)
    return whole


def _sheets(files: list[Attachment], operators: Sequence[OperatorFile]) -> Iterator[Sheet]:
    for file in files:
        with suppress(SheetError):
            found = explain_data([file], operators, cross_check=False)
            if not found.seems_to_be and found.ledger:
                yield file, found


def _parts_of_the_first(sheets: list[Sheet]) -> tuple[list[Attachment], list[str]]:
    """The files that make one tariff with the first, and the names of those that make others."""
    first = sheets[0][1].tariff
    parts: list[Attachment] = []
    others: list[str] = []
    kinds: set[str] = set()
    numbers: set[object] = set()
    for file, explanation in sheets:
        tariff = explanation.tariff
        own = {*(c.key for c in tariff.charges), *(fee.kind for fee in tariff.fees)}
        own |= {"concession" for _ in tariff.concession_fees}
        figures = {value.number for value in values(tariff)}
        if parts and figures and figures <= numbers:
            continue
        if own & kinds or _differ(first, tariff):
            others.append(file.name)
        else:
            parts.append(file)
            kinds, numbers = kinds | own, numbers | figures
    return parts, others


def _differ(one: Tariff, other: Tariff) -> bool:
    slugs = (tariff.operator and tariff.operator.slug for tariff in (one, other))
    pairs = tuple(slugs), (one.valid_from, other.valid_from)
    return any(a and b and a != b for a, b in pairs)
