"""From the documents for one operator, date and status to the one current tariff."""

from preisblatt.store.composing.candidate import Candidate
from preisblatt.store.composing.composition import NOT_CURRENT, STORE_NOTES, Composition, compose

__all__ = ["NOT_CURRENT", "STORE_NOTES", "Candidate", "Composition", "compose"]
