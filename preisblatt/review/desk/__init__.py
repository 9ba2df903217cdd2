"""The desk: the review page as a place to work, served to the user's own browser.

It shows, and decides nothing: every action is a call of `preisblatt.store.deciding`. `cases` is
the queue and `dossier` one sheet of it. `form` fills the grid, `edits` finds what was changed in
it, `trial` shows what would come of that, and `actions` saves it.
"""

from preisblatt.review.desk.server import Desk

__all__ = ["Desk"]
