"""Tariffs as tidy tables: CSV, XLSX and DataFrames. openpyxl and pandas load on first use."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from preisblatt.export.tabular.tidy import TABLES, tidy_table
from preisblatt.tariff import Tariff
from preisblatt.writing.delimited import GERMAN, INTERNATIONAL, csv_bytes

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["TABLES", "to_csv", "to_frames", "to_xlsx"]


def to_csv(
    tariffs: Iterable[Tariff], table: str = "tiers", *, international: bool = False
) -> bytes:
    """One table as CSV: for German Excel, or else with commas and decimal points."""
    return csv_bytes(tidy_table(table, tariffs), INTERNATIONAL if international else GERMAN)


def to_xlsx(tariffs: Iterable[Tariff]) -> bytes:
    """A workbook with one worksheet for each table."""
    from preisblatt.writing.workbook import workbook_bytes

    kept = list(tariffs)
    return workbook_bytes([tidy_table(name, kept) for name in TABLES])


def to_frames(tariffs: Iterable[Tariff]) -> "dict[str, pd.DataFrame]":
    """Each table as a DataFrame, by its name. Prices and bounds stay Decimal."""
    from preisblatt.writing.frames import data_frame

    kept = list(tariffs)
    return {name: data_frame(tidy_table(name, kept)) for name in TABLES}
