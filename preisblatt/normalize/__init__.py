"""A Document to a Tariff, in seven stages. Their names sort in the order in which they run.

arrange   sections, grids with net prices, network areas
collect   every figure, and each price with the words around it
enter     what a person has entered or taught, looked up among those figures
identify  operator, dates, status and VAT
propose   several readers offer charges, fees, rates and examples
select    one judge takes the proposals that leave least open
settle    each price is posted to an account, and what stays open is a finding
"""

from preisblatt.normalize.account import ColumnAccount, LedgerEntry, TableAccount
from preisblatt.normalize.stages import Normalised, normalize

__all__ = ["ColumnAccount", "LedgerEntry", "Normalised", "TableAccount", "normalize"]
