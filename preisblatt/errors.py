"""The errors that the library raises on purpose. Each message is one line meant for a user."""


class PreisblattError(Exception):
    """Base of every error below."""


class SheetError(PreisblattError):
    """A file cannot be read as a gas network price sheet."""


class OperatorFileError(PreisblattError):
    """An operator file holds a mistake."""


class TariffFileError(PreisblattError):
    """A tariff file is missing, damaged or from a newer format version."""


class CalculationError(PreisblattError):
    """A delivery point cannot be priced with a tariff."""


class ExportError(PreisblattError):
    """An export has nothing to write, or must not be written where it was asked for."""


class PortfolioError(PreisblattError):
    """A table of delivery points cannot be read at all. A fault in one row is never this."""
