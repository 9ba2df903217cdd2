"""Tariffs for other tools: JSON, BO4E, CSV and XLSX, priced portfolios, and the review page.

Importing this package loads neither pandas nor openpyxl. `bo4e` loads with `export.bo4e` alone.
"""

from preisblatt.export.comparison import Comparison, Offer, compare
from preisblatt.export.documents import to_json, to_json_lines
from preisblatt.export.errors import ExportError, PortfolioError
from preisblatt.export.portfolio import price_portfolio
from preisblatt.export.selection import Selection, select
from preisblatt.export.tabular import to_csv, to_frames, to_xlsx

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
