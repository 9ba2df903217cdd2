"""Prices many delivery points from CSV, XLSX or a DataFrame, or one point at every operator."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from preisblatt.errors import PortfolioError
from preisblatt.notation.conventions import DECIMAL_SIGNS
from preisblatt.paths import StrPath
from preisblatt.portfolio.collector import collector_paused
from preisblatt.portfolio.detection import read_points
from preisblatt.portfolio.headings import RESULTS, passed_headings
from preisblatt.portfolio.offers import Comparison, Offer, compare
from preisblatt.portfolio.points import Points
from preisblatt.portfolio.priced import Priced
from preisblatt.portfolio.pricer import Pricer
from preisblatt.portfolio.rows import RowReader
from preisblatt.pricing.arguments import one_of
from preisblatt.store.queries.holdings import Holdings, Sources
from preisblatt.writing.table import Column, Table

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Comparison", "Offer", "Priced", "compare", "price_file", "price_portfolio"]


def price_portfolio(
    tariffs: Sources,
    points: "pd.DataFrame | StrPath",
    *,
    include_unaccepted: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    **defaults: Any,
) -> "pd.DataFrame":
    """A new DataFrame: the points in order, with amounts as Decimal, or else with an `error`.

    `points` is a DataFrame, or a CSV or XLSX file. `decimal` is `comma` or `point`, for numbers in
    text. `defaults` are `operator`, `date` and the arguments of `calculate` beside the quantities;
    they stand in for missing columns and empty cells. With `start` and `end`, each row's supply
    within these days is priced.
    """
    import pandas as pd

    from preisblatt.writing.frames import data_frame, frame_rows

    if not isinstance(points, pd.DataFrame):
        priced = price_file(
            tariffs,
            points,
            include_unaccepted=include_unaccepted,
            decimal=decimal,
            sheet=sheet,
            **defaults,
        )
        return data_frame(priced.table(typed=True))
    table = Points(list(points.columns), frame_rows(points))
    priced = _price(Holdings(tariffs), table, include_unaccepted, decimal, defaults)
    passed = passed_headings(table.headings)
    kept = points.iloc[:, list(passed)].set_axis(pd.Index(passed.values()), axis="columns")
    results = data_frame(Table("results", [Column(name) for name in RESULTS], priced.results))
    return pd.concat([kept, results.set_axis(points.index)], axis="columns")


def price_file(
    tariffs: Sources | Holdings,
    path: StrPath,
    *,
    include_unaccepted: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    **defaults: Any,
) -> Priced:
    """Like `price_portfolio` on a file, but without pandas, and ready to be written out."""
    holdings = Holdings.of(tariffs)
    try:
        with collector_paused():
            points = read_points(Path(path), sheet)
            return _price(holdings, points, include_unaccepted, decimal, defaults)
    except PortfolioError as error:
        raise PortfolioError(f"{path}: {error}") from None


def _price(
    holdings: Holdings,
    points: Points,
    include_unaccepted: bool,
    decimal: str | None,
    defaults: dict[str, Any],
) -> Priced:
    sign = DECIMAL_SIGNS[one_of("decimal", decimal, [*DECIMAL_SIGNS])] if decimal else None
    reader = RowReader(points, defaults, sign)
    results = Pricer(holdings, reader, include_unaccepted).results(points)
    return Priced(points, reader, list(results))
