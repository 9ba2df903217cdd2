"""Tariffs for other tools: JSON, BO4E, CSV and XLSX.

Importing this package loads neither pandas nor openpyxl. `bo4e` loads with `export.bo4e` alone.
The names of `portfolio` and `store` below are re-exported for code that imports them from here.
"""

from preisblatt.errors import ExportError, PortfolioError
from preisblatt.export.json_text import to_json, to_json_lines
from preisblatt.export.portfolio import price_portfolio
from preisblatt.export.tabular import to_csv, to_frames, to_xlsx
from preisblatt.portfolio.offers import Comparison, Offer, compare
from preisblatt.store.queries.selection import Selection, select

__all__ = [
    "Comparison",
    "ExportError",
    "Offer",
    "PortfolioError",
    "Selection",
    "compare",
    "price_portfolio",
    "select",
    "to_csv",
    "to_frames",
    "to_json",
    "to_json_lines",
    "to_xlsx",
]
