"""The desk's buttons, as calls of the functions that the commands use.

Each first makes sure that the user has seen what it decides on, as another tab or an `ingest` may
have changed that. Each returns what it did, in words.
"""

from typing import NamedTuple

from preisblatt.errors import DecisionError
from preisblatt.review.desk.cases import IN_USE, Queue
from preisblatt.review.desk.dossier import Dossier, OutdatedError
from preisblatt.review.desk.edits import Edit, contents
from preisblatt.review.desk.form import form_of
from preisblatt.review.desk.rivals import in_dispute
from preisblatt.review.desk.trial import Plan, home_of, plan
from preisblatt.review.labels import entered
from preisblatt.store import deciding
from preisblatt.tariff import Parts


class Signature(NamedTuple):
    reason: str
    by: str | None


def accept(dossier: Dossier, seen: list[str], signature: Signature) -> str:
    """`seen` are the fingerprints of the open findings on the page."""
    if not dossier.case.slot:
        raise DecisionError("a refused file cannot be accepted; enter its prices, or dismiss it")
    if any(finding.fingerprint not in seen for finding in dossier.tariff.open_findings):
        raise OutdatedError("Its findings have")
    # What is open is certain only under the store's lock. The error takes the acceptance back.
    accepted = deciding.accept(dossier.file, **signature._asdict()).accepted
    if not accepted or any(finding.fingerprint not in seen for finding in accepted):
        raise OutdatedError("Its findings have")
    return "Accepted"


def save(dossier: Dossier, edit: Edit, signature: Signature) -> str:
    """Enter the changed tables, and set the changed particulars."""
    _require_as_shown(dossier, edit)
    return _carry_out(dossier, plan(dossier, edit), signature)


def correct(dossier: Dossier, edit: Edit, signature: Signature) -> str:
    """Set the changed values, whether the sheet prints them or not."""
    if not (dossier.case.slot and edit.corrections):
        raise DecisionError("only values of a tariff can be corrected; save whole tables")
    _require_as_shown(dossier, edit)
    return _carry_out(dossier, Plan(None, edit.corrections | edit.particulars), signature)


def withdraw(dossier: Dossier, seen: list[str], signature: Signature) -> str:
    """Take the documents in `seen` out of use, or dismiss a refused file."""
    if not dossier.case.slot:
        deciding.dismiss(dossier.root, dossier.case.document, **signature._asdict())
        return "Dismissed"
    if sorted(seen) != sorted(dossier.documents):
        raise OutdatedError("Its documents have")
    copies = [sha for sha, role in dossier.case.roles.items() if role == "copy"]
    for document in (*seen, *copies):  # A copy would take the place of its original.
        _withdraw(_reopened(dossier, document), document, signature)
    return "Withdrew"


def choose(dossier: Dossier, chosen: str, seen: list[str], signature: Signature) -> str:
    """Withdraw what stands against a document. `seen` are the case's documents on the page."""
    if sorted(seen) != sorted(dossier.case.roles) or chosen not in in_dispute(dossier):
        raise OutdatedError("Its rivals have")
    contending = {sha for sha, role in dossier.case.roles.items() if role != "superseded"}
    # The copy of a withdrawn document steps into its place, so the dispute is looked at anew.
    while opponent := next((s for s in _opponents(dossier, chosen) if s in contending), None):
        contending.remove(opponent)
        _withdraw(dossier, opponent, signature)
        dossier = _reopened(dossier, chosen)
    return f"Chose {dossier.queue.catalog.documents[chosen].name} for"


def _opponents(dossier: Dossier, chosen: str) -> list[str]:
    roles = dossier.case.roles
    is_used = roles[chosen] in IN_USE
    return [sha for sha in in_dispute(dossier, chosen) if (roles[sha] in IN_USE) != is_used]


def _withdraw(dossier: Dossier, document: str, signature: Signature) -> None:
    deciding.withdraw(dossier.file_of(document), document=document, **signature._asdict())


def _reopened(dossier: Dossier, document: str) -> Dossier:
    queue = Queue(dossier.root)
    if not (case := queue.find(document)):
        raise OutdatedError("Its documents have")
    return Dossier(queue, case)


def _require_as_shown(dossier: Dossier, edit: Edit) -> None:
    """A change elsewhere in the tariff is no obstacle."""
    now = form_of(dossier.tariff)
    shown, stored = contents(edit.before), contents(now)
    changed = [subject for subject in edit.subjects if shown.get(subject) != stored.get(subject)]
    changed += [p for p in edit.particulars if edit.before.particulars.get(p) != now.particulars[p]]
    if changed:
        raise OutdatedError(f"{changed[0]} has")


def _carry_out(dossier: Dossier, planned: Plan, signature: Signature) -> str:
    parts, corrections = planned
    file, done = dossier.file, []
    if parts is not None and parts != Parts():
        home = home_of(dossier, parts)
        file = deciding.enter(dossier.root, parts, document=home, **signature._asdict()).path
        done.append(f"entered {entered(parts)}")
    elif not (corrections and dossier.case.slot):
        raise DecisionError("no table, operator, date or status has changed")
    for path, value in corrections.items():
        file = deciding.correct(file, path, value or None, **signature._asdict()).path
    if corrections:
        done.append(f"set {', '.join(corrections)}")
    words = " and ".join(done)
    return f"{words[0].upper()}{words[1:]} for"
