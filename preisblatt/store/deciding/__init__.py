"""Records a person's decision, and makes the store follow it at once."""

from preisblatt.store.deciding.entering import Workbench, draft, enter
from preisblatt.store.deciding.revising import Revision, revisions, undo
from preisblatt.store.deciding.verbs import Decided, accept, correct, dismiss, withdraw

__all__ = [
    "Decided",
    "Revision",
    "Workbench",
    "accept",
    "correct",
    "dismiss",
    "draft",
    "enter",
    "revisions",
    "undo",
    "withdraw",
]
