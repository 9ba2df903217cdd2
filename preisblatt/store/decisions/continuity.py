"""Tells which findings of a new reading are ones that a person accepted in the old reading."""

import re
from collections.abc import Hashable, Iterator

from preisblatt.store.decisions.anchors import is_in_row, printed_as, row_of
from preisblatt.tariff import Acceptance, Finding, Tariff, values
from preisblatt.tariff.values import SIGMOID_FIELDS

# The codes by which any version says that printed prices are not in the tariff.
UNREAD = (
    "table_not_understood",
    "price_not_understood",
    "unknown_column",
    "table_not_found",
    "concession_fee_not_read",
    "formula_not_understood",
)
_FEE_NUMBER = re.compile(r"(?<=fees)\.\d+")
_QUOTED = re.compile(r"'[^']*'|\"[^\"]*\"")


def continued(old: Tariff, new: Tariff) -> Iterator[Acceptance]:
    """Each acceptance of the old tariff, for the open findings of the new one that it covers."""
    still_open = new.open_findings
    for acceptance in old.acceptances if old.document_id == new.document_id else ():
        accepted = [f for f in old.findings if f.fingerprint in acceptance.findings]
        same = [f for f in still_open if any(_is_same(a, old, f, new) for a in accepted)]
        still_open = [finding for finding in still_open if finding not in same]
        if same:
            yield acceptance.model_copy(update={"findings": [f.fingerprint for f in same]})


def _is_same(accepted: Finding, old: Tariff, finding: Finding, new: Tariff) -> bool:
    if finding.figures and accepted.code in UNREAD:
        return _was_unread(accepted, old, finding)
    return _substance(accepted, old) == _substance(finding, new)


def _substance(finding: Finding, tariff: Tariff) -> Hashable:
    """A finding without the fees' numbers. Where it names values, those stand for their labels."""
    numbers = {v.path: v.number for v in values(tariff)} if finding.values else {}
    message = _FEE_NUMBER.sub("", finding.message)
    named = sorted(str(numbers.get(path, path)) for path in finding.values)
    return finding.code, _QUOTED.sub("", message) if named else message, *named


def _was_unread(accepted: Finding, old: Tariff, finding: Finding) -> bool:
    """The open prices are those that the person knew to be missing, and none was billed then."""
    cells = " ".join(
        cell
        for table in old.unread_tables
        if table.place == accepted.place
        for row in table.rows
        for cell in row
    )
    rows = [row_of(figure.place) if figure.place else "" for figure in finding.figures]
    is_named = _QUOTED.findall(accepted.message)[:1] == _QUOTED.findall(finding.message)[:1]
    is_there = any(is_in_row(accepted.place, row) for row in rows) or (is_named and not cells)
    if accepted.figures:
        cells, is_there = " ".join(figure.text for figure in accepted.figures), False
    was_billed = any(
        getattr(value.holder, "kind", None) not in ("service", "other")
        for figure, row in zip(finding.figures, rows, strict=True)
        for field in ("price", "base", *SIGMOID_FIELDS)
        for value in printed_as(old, field, figure.value, row)
    )
    return not was_billed and (is_there or all(f.text in cells for f in finding.figures))
