"""The whole way from a file to a validated tariff."""

from preisblatt.pipeline.files import explain, read, tables
from preisblatt.pipeline.reading import Explanation, read_data

__all__ = ["Explanation", "explain", "read", "read_data", "tables"]
