"""Re-exports `preisblatt.review.facsimile`, for code that imports it from here."""

from preisblatt.review.facsimile import Facsimile, facsimile

__all__ = ["Facsimile", "facsimile"]
