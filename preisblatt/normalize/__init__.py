"""German numbers, units, dates and headings; a Document to a Tariff."""

from preisblatt.normalize.account import ColumnAccount, TableAccount
from preisblatt.normalize.builder import Normalised, normalize

__all__ = ["ColumnAccount", "Normalised", "TableAccount", "normalize"]
