"""What the browser shows of a tariff beside the grid: checks, examples, plots and evidence."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from preisblatt.review.desk.bills import sample_bills
from preisblatt.review.desk.cells import cell_text
from preisblatt.review.desk.columns import LAYOUTS
from preisblatt.review.desk.dossier import Dossier
from preisblatt.review.desk.form import Form, Table, form_of
from preisblatt.review.desk.source import StableMarks
from preisblatt.review.labels import number
from preisblatt.review.overview import Entry
from preisblatt.review.rendering import fragment
from preisblatt.review.sheet import Sheet, sheet
from preisblatt.tariff import Tariff


def preview(dossier: Dossier, tariff: Tariff, form: Form) -> dict[str, Any]:
    """`tables` has an item for each of the form's, and then for each that only the tariff has."""
    marks = StableMarks()
    shown = sheet(dossier.file, tariff, {}, marks)
    entry = Entry.of(dossier.file, shown.tariff)
    return {
        "checks": fragment("desk/checks.html", sheet=shown, entry=entry, case=dossier.case),
        "examples": fragment("desk/examples.html", sheet=shown),
        "bills": fragment("desk/bills.html", bills=sample_bills(shown.tariff.fees)),
        "tables": [_table(table, nth, shown) for table, nth in _paired(form, form_of(tariff))],
        "tones": {mark.id: mark.tone for mark in marks},
        "findings": [finding.fingerprint for finding in shown.tariff.open_findings],
        "unplaced": {
            finding.fingerprint: [
                {"label": figure.text, "price": cell_text(figure.value, "fee")}
                for figure in finding.figures
            ]
            for finding in shown.tariff.open_findings
        },
    }


def _paired(form: Form, tried: Form) -> Iterator[tuple[Table, int]]:
    """The tariff's table for each of the form's, and which of its subject's tables it is."""
    left, seen = list(tried.tables), Counter[str]()
    for table in form.tables:
        is_twin = not table.filled and any(
            t.filled and t.subject == table.subject for t in form.tables
        )
        own = next((t for t in left if t.subject == table.subject and not is_twin), None)
        if own:
            left.remove(own)
        yield own or table.model_copy(update={"rows": []}), seen[table.subject]
        seen[table.subject] += own is not None
    yield from ((table, seen[table.subject]) for table in left if table.rows)


def _table(table: Table, nth: int, shown: Sheet) -> dict[str, Any]:
    own = [found for found in shown.tables if found.charge.key == table.subject]
    drawn = own[nth] if own[nth:] and table.rows else None
    # Two charges of one subject share their paths, so neither can be told by them.
    cells = [] if own[1:] else [_cells(table, n, shown) for n in range(len(table.rows))]
    return {
        "table": table.model_dump(),
        "cells": cells,
        "plot": fragment("desk/plot.html", table=drawn) if drawn else "",
    }


def _cells(table: Table, position: int, shown: Sheet) -> dict[str, dict[str, Any]]:
    paths = {column.field: table.path(position, column.field) for column in LAYOUTS[table.layout]}
    return {
        field: {
            "path": path,
            "tone": figure.tone,
            "account": figure.account,
            "shows": figure.marks,
            "also": figure.twins,
            "value": "open" * (field == "up_to")
            if figure.number is None
            else number(figure.number),
        }
        for field, path in paths.items()
        if (figure := shown.figures.get(path))
    }
