"""The tariff as it would be if an edit were saved."""

from typing import NamedTuple

from preisblatt.review.desk.dossier import Dossier
from preisblatt.review.desk.edits import Edit, FieldError
from preisblatt.store.composing import Candidate
from preisblatt.store.composing.merging import merge
from preisblatt.store.decisions.corrections import apply_correction
from preisblatt.store.decisions.parts import parsed_parts
from preisblatt.tariff import Correction, Parts, Tariff
from preisblatt.validate import judge

# Findings that come of a document's neighbours in the store, which its own trial does not see.
_OF_THE_STORE = ("rival_document", "which_operator")


class Plan(NamedTuple):
    """The decisions that an edit comes to."""

    parts: Parts | None
    corrections: dict[str, str]


def plan(dossier: Dossier, edit: Edit) -> Plan:
    """Raises FieldError.

    Operator, date and status go with entered tables, so that the lesson is kept for the right
    operator. Alone, or for a tariff of several documents, they are corrections.
    """
    settings = dict(edit.particulars)
    if dossier.case.slot and not edit.subjects:
        return Plan(None, settings)
    entered = {
        path: settings.pop(path)
        for path in Parts.model_fields
        if path in settings and not dossier.documents[1:]
    }
    return Plan(edit.parts.then(parsed_parts(entered, Parts)) if entered else edit.parts, settings)


def tried(dossier: Dossier, edit: Edit) -> Tariff:
    """Raises FieldError, or SheetError if a table has changed and its sheet is gone."""
    parts, corrections = plan(dossier, edit)
    if parts is None or parts == Parts():
        tariff = dossier.tariff.model_copy(deep=True)
    else:
        tariff = _with_parts(dossier, parts)
    for path, value in corrections.items():
        correction = Correction(
            document=tariff.document_id, path=path, value=value or None, reason="Not saved yet."
        )
        try:
            apply_correction(tariff, correction)
        except ValueError as error:
            raise FieldError(str(error), field=path) from None
    return judge(tariff)


def home_of(dossier: Dossier, parts: Parts) -> str:
    """The document to enter parts for: of several, the one that prints most of their figures."""

    def not_printed(document: str) -> int:
        return sum(f.code == "not_on_the_sheet" for f in dossier.trial(document, parts).findings)

    return (
        min(dossier.documents, key=not_printed) if dossier.documents[1:] else dossier.documents[0]
    )


def _with_parts(dossier: Dossier, parts: Parts) -> Tariff:
    home, stored = home_of(dossier, parts), dossier.tariff
    own = [
        Candidate(d, dossier.trial(d, parts if d == home else Parts())) for d in dossier.documents
    ]
    tariff = merge(own)[0] if own[1:] else own[0].tariff
    tariff.findings += [f for f in stored.findings if f.code in _OF_THE_STORE]
    tariff.acceptances = stored.acceptances
    return tariff
