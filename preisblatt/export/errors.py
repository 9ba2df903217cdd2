"""The errors of exports and portfolios."""

from preisblatt.errors import PreisblattError


class ExportError(PreisblattError):
    """An export has nothing to write, or must not be written where it was asked for."""


class PortfolioError(PreisblattError):
    """A table of delivery points cannot be read at all. A fault in one row is never this."""
