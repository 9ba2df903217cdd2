"""The errors of a store. Each message is one line meant for a user."""

from preisblatt.errors import PreisblattError, TariffFileError


class StoreError(PreisblattError):
    """A store cannot be opened or brought up to date."""


class DecisionError(PreisblattError):
    """A correction, acceptance or withdrawal holds a mistake, or does not fit its tariff."""


class NewerFormatError(TariffFileError):
    """A file was written by a later version of the product, and must not be replaced."""
