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


class StoreError(PreisblattError):
    """A store cannot be opened or brought up to date."""


class DecisionError(PreisblattError):
    """A correction, acceptance or withdrawal holds a mistake, or does not fit its tariff."""


class NewerFormatError(TariffFileError):
    """A file was written by a later version of the product, and must not be replaced."""


class ExportError(PreisblattError):
    """An export has nothing to write, or must not be written where it was asked for."""


class PortfolioError(PreisblattError):
    """A table of delivery points cannot be read at all. A fault in one row is never this."""
