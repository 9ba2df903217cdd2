"""Tables to and from pandas."""

import pandas as pd

from preisblatt.writing.table import Table


def data_frame(table: Table) -> pd.DataFrame:
    """The table with Decimals and dates as they are, and nullable types for the other columns."""
    names = [column.name for column in table.columns]
    frame = pd.DataFrame([list(row) for row in table.rows], columns=names, dtype=object)
    return frame.convert_dtypes()


def frame_rows(frame: pd.DataFrame) -> list[list[object]]:
    """A frame's cells as Python objects, with None for every kind of missing value."""
    cells = frame.astype(object).to_numpy(copy=True)
    cells[frame.isna().to_numpy(dtype=bool)] = None
    rows: list[list[object]] = cells.tolist()
    return rows
