"""The desk's whole pages: the queue, a sheet, and rivals."""

import re
from dataclasses import asdict
from typing import Any

from preisblatt.review.desk.cases import Case, Queue
from preisblatt.review.desk.columns import LAYOUTS
from preisblatt.review.desk.dossier import Dossier
from preisblatt.review.desk.form import Form, form_of
from preisblatt.review.desk.history import REASONS, History
from preisblatt.review.desk.preview import preview
from preisblatt.review.desk.rivals import Contender
from preisblatt.review.desk.source import StableMarks, facsimiles
from preisblatt.review.rendering import render
from preisblatt.review.sheet import sheet, worst_first
from preisblatt.tariff import Tariff
from preisblatt.tariff.charge import PRICE_UNITS, QUANTITY_UNITS
from preisblatt.vocabulary import fold, says

_NAMES_CAPACITY = re.compile(r"\d kW\b")


def queue_page(queue: Queue, history: History) -> bytes:
    return render("desk/queue.html", **_frame(queue, history, None))


def sheet_page(dossier: Dossier, history: History) -> bytes:
    tariff, marks = dossier.tariff, StableMarks()
    shown, form = sheet(dossier.file, tariff, {}, marks), form_of(tariff)
    state = {
        "form": form.model_dump(),
        "preview": preview(dossier, tariff, form),
        "lead": _lead(tariff, form) if dossier.case.slot else None,
        "concern": _concern(tariff),
        "layouts": {name: list(map(asdict, columns)) for name, columns in LAYOUTS.items()},
        "units": {"quantity": QUANTITY_UNITS, "price": PRICE_UNITS},
        "documents": dossier.documents,
        "refused": dossier.case.slot is None,
    }
    frame = _frame(dossier.queue, history, dossier.case, **state)
    return render(
        "desk/sheet.html", sheet=shown, facsimiles=facsimiles(dossier, tariff, marks), **frame
    )


def rivals_page(dossier: Dossier, contenders: list[Contender], history: History) -> bytes:
    frame = _frame(dossier.queue, history, dossier.case, documents=list(dossier.case.roles))
    return render("desk/rivals.html", contenders=contenders, **frame)


def _frame(queue: Queue, history: History, case: Case | None, **state: Any) -> dict[str, Any]:
    first = queue.waiting[0] if queue.waiting else None
    return {
        "queue": queue,
        "case": case,
        "previous": case and queue.before(case),
        "following": queue.after(case) if case else first,
        "done": list(history.done),
        "by": history.by,
        "state": {
            "url": case and case.url,
            "reasons": REASONS,
            "earlier": {verb: history.earlier_reasons(verb) for verb in REASONS},
            **state,
        },
    }


def _concern(tariff: Tariff) -> dict[str, Any]:
    """What the worst open finding is about."""
    worst = worst_first(tariff)[0] if tariff.open_findings else None
    return {
        "values": worst.values if worst else [],
        "isExample": bool(worst and worst.code.startswith("example_")),
    }


def _lead(tariff: Tariff, form: Form) -> int | None:
    """The table that the worst finding is most likely about; None for the particulars."""
    subjects = [table.subject for table in form.tables]
    findings = [finding for finding in worst_first(tariff) if finding in tariff.open_findings]
    empty = [n for n, table in enumerate(form.tables) if table.is_charge and not table.rows]
    if empty and any(
        f.code in ("no_charges", "missing_charge", "missing_customer") for f in findings
    ):
        return empty[0]
    for finding in findings:
        for path in finding.values:
            return next((n for n, s in enumerate(subjects) if path.startswith(f"{s}.")), None)
        for charge in tariff.charges:
            if finding.message.startswith(charge.title):
                return subjects.index(charge.key)
        if finding.code.startswith("example_"):
            customer = "rlm" if _NAMES_CAPACITY.search(finding.message) else "slp"
            return next((n for n, t in enumerate(form.tables) if t.customer == customer), 0)
        if "fee" in finding.code or says("topic.metering", fold(finding.message)):
            return subjects.index("fees")
        if says("topic.concession", fold(finding.message)):
            return subjects.index("concession_fees")
        if finding.figures:
            return empty[0] if empty else subjects.index("fees")
    return 0
