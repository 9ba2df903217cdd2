"""Re-exports `preisblatt.portfolio`, for code that imports it from here."""

from preisblatt.portfolio import Priced, price_file, price_portfolio

__all__ = ["Priced", "price_file", "price_portfolio"]
