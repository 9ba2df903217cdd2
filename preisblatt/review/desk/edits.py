"""What a person has changed in the form, as parts to enter and values to correct."""

import re
from collections import defaultdict
from functools import cached_property
from typing import Any

from preisblatt.errors import DecisionError
from preisblatt.review.desk.columns import LAYOUTS
from preisblatt.review.desk.form import Form, Row, Table
from preisblatt.store.decisions.parts import parsed_parts
from preisblatt.store.decisions.settings import PARTICULARS, parse_setting
from preisblatt.tariff import Parts
from preisblatt.tariff.base import Model
from preisblatt.tariff.values import SIGMOID_FIELDS, TIER_FIELDS

_KEY = re.compile(
    r"key (?:charges\.1\.(?:tiers|sigmoid)|\w*fees)(?:\.(\d+))?\.(\w+)[.\d]*: (.*)", re.DOTALL
)


class FieldError(DecisionError):
    """A mistake in the form, and where it stands."""

    def __init__(
        self, message: str, table: int | None = None, row: int | None = None, field: str = ""
    ) -> None:
        super().__init__(message)
        self.place = {"table": table, "row": row, "field": field}


class Edit(Model):
    """The form as it was shown, and as it is now."""

    before: Form
    after: Form

    @cached_property
    def particulars(self) -> dict[str, str]:
        """The changed ones, by path. Raises FieldError."""
        before, after = self.before.particulars, self.after.particulars
        changed = {
            p: after[p].strip()
            for p in PARTICULARS
            if p in after and after[p].strip() != before.get(p)
        }
        for path, text in changed.items():
            try:
                parse_setting(path, text or None)
            except ValueError as error:
                raise FieldError(str(error), field=path) from None
        return changed

    @cached_property
    def subjects(self) -> list[str]:
        """Those whose tables have changed, or are to be entered as they stand."""
        before, after = contents(self.before), contents(self.after)
        confirmed = {table.subject for table in self.after.tables if table.confirmed}
        known = dict.fromkeys([*after, *before])
        return [s for s in known if s in confirmed or before.get(s) != after.get(s)]

    @cached_property
    def parts(self) -> Parts:
        """The changed tables, and no others. Raises FieldError."""
        parts = Parts()
        for subject in self.subjects:
            tables = [(n, t) for n, t in enumerate(self.after.tables) if t.subject == subject]
            filled = [(n, table) for n, table in tables if table.filled]
            if filled[1:]:
                raise FieldError(f"there are two tables for {subject}; empty one", filled[1][0])
            gone = next(
                t for t in (*self.before.tables, *self.after.tables) if t.subject == subject
            )
            index, table = filled[0] if filled else (None, gone.model_copy(update={"rows": []}))
            parts = parts.then(_parsed(table, index))
        return parts

    @cached_property
    def corrections(self) -> dict[str, str]:
        """The changed values by path, if nothing else has changed in the tables."""
        found: dict[str, str] = {}
        if len(self.before.tables) != len(self.after.tables):
            return {}
        for old, new in zip(self.before.tables, self.after.tables, strict=True):
            is_alike = old.model_dump(exclude={"rows"}) == new.model_dump(exclude={"rows"})
            if not is_alike or len(old.filled) != len(new.filled):
                return {}
            for n, (was, now) in enumerate(
                zip(old.filled.values(), new.filled.values(), strict=True)
            ):
                changed = {f for f in was.keys() | now.keys() if was.get(f) != now.get(f)}
                if not changed <= {*TIER_FIELDS, *SIGMOID_FIELDS}:
                    return {}
                found |= {new.path(n, field): now.get(field, "") for field in sorted(changed)}
        return found


def contents(form: Form) -> dict[str, list[object]]:
    """What a form says on each subject for which it has rows."""
    found: dict[str, list[object]] = defaultdict(list)
    for table in form.tables:
        if rows := list(table.filled.values()):
            found[table.subject].append((table.layout, table.top_continues, rows))
    return dict(found)


def _parsed(table: Table, index: int | None) -> Parts:
    for row, cells in table.filled.items():
        # In `PARTS` it would be of the kind `other`, and silently enter no bill.
        if table.layout == "fees" and "kind" not in cells:
            raise FieldError(f"Row {row + 1}, Kind: choose what the fee is for", index, row, "kind")
    try:
        return parsed_parts(_plain(table), Parts)
    except ValueError as error:
        if not (key := _KEY.fullmatch(str(error))):
            raise FieldError(str(error), index) from None
        row = list(table.filled)[int(key[1] or 1) - 1]
        title = next((c.title for c in LAYOUTS[table.layout] if c.field == key[2]), key[2])
        raise FieldError(f"Row {row + 1}, {title}: {key[3]}", index, row, key[2]) from None


def _plain(table: Table) -> dict[str, Any]:
    """A table in the form of `PARTS`."""
    rows = [_plain_row(row, table.layout) for row in table.filled.values()]
    if not table.is_charge:
        return {table.layout: rows}
    charge = table.model_dump(include={"customer", "quantity", "top_continues"})
    charge |= {"area": table.area.strip() or None, "model": table.layout if rows else "none"}
    if rows:
        charge |= {"sigmoid": rows[0]} if table.layout == "sigmoid" else {"tiers": rows}
    return {"charges": [charge]}


def _plain_row(row: Row, layout: str) -> dict[str, Any]:
    lists = {column.field for column in LAYOUTS[layout] if column.control == "choices"}
    plain = {field: text.split() if field in lists else text for field, text in row.items()}
    if row.get("kind") not in ("service", "other"):
        plain.pop("left_out", None)
    return plain
