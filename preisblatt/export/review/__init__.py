"""Re-exports `preisblatt.review`, for code that imports it from here."""

from preisblatt.review import Report, report

__all__ = ["Report", "report"]
