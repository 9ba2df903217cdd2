"""Tells a file of delivery points by its content, and hands it to the right reader."""

from pathlib import Path

from preisblatt.errors import PortfolioError
from preisblatt.portfolio.csvfile import read_csv
from preisblatt.portfolio.points import Points

# Some millions of rows. They are all held in memory.
MAX_FILE_BYTES = 256 * 1024**2
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_points(path: Path, sheet: str | None = None) -> Points:
    """The points of a CSV or XLSX file, or a PortfolioError with the cause."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise PortfolioError(str(error.strerror)) from None
    if len(data) > MAX_FILE_BYTES:
        raise PortfolioError(f"it is past the limit of {MAX_FILE_BYTES // 1024**2} MB; split it")
    if data.startswith(_OLD_OFFICE):
        raise PortfolioError("it is an old or encrypted Excel file; save it as XLSX or CSV")
    if data.startswith(_ZIP):
        from preisblatt.portfolio.xlsxfile import read_xlsx

        points = read_xlsx(data, sheet)
    else:
        points = read_csv(data)
    if not points.rows:
        raise PortfolioError("it has a header, but no delivery point")
    return points
