"""The review page: each tariff beside its source, with the evidence for every value."""

from preisblatt.review.writer import Report, report

__all__ = ["Report", "report"]
