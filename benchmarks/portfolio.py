"""Times `calc --points` on CSV and XLSX files. Run it as `python -m benchmarks.portfolio`."""

import argparse
import csv
import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

import openpyxl
import xlsxwriter

import preisblatt
from preisblatt.pricing.bill import TOTALS
from preisblatt.store.queries.holdings import tariff_name

SHEETS = Path(__file__).resolve().parents[1] / "samples" / "sheets"
SIZES = (10_000, 100_000)
SEED = 20260101
# Far more than in a real portfolio. RLM bills have more lines, and a sigmoid needs a power.
RLM_SHARE = 0.1
# Spans start on any of these days and last up to a year, so that half of them cross New Year.
FIRST_DAY, DAYS = date(2025, 1, 1), 365
NEW_YEAR = date(2026, 1, 1)
COLUMNS = ("id", "operator", "kwh", "kw", "meter", "devices", "area", "concession")
CASES = (("csv", False), ("csv", True), ("xlsx", True))
"""The format of input and output, and whether the points have spans."""

Years = dict[int, preisblatt.Tariff]
Point = tuple[Years, dict[str, Any]]


def measure(sizes: Sequence[int] = SIZES) -> list[dict[str, Any]]:
    """For each size and case: the command's seconds, and how many rows differ from `calculate`."""
    tariffs = [preisblatt.read(path) for path in sorted(SHEETS.iterdir())]
    operators = [{2025: _earlier(t), 2026: t} for t in tariffs if t.status == "final"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for tariff in (*tariffs, *(years[2025] for years in operators)):
            preisblatt.save(tariff, folder / "tariffs" / f"{tariff_name(tariff)}.json")
        return [
            _run(folder, _points(operators, size, spans), form)
            for size in sizes
            for form, spans in CASES
        ]


def _earlier(tariff: preisblatt.Tariff) -> preisblatt.Tariff:
    return tariff.model_copy(update={"valid_from": FIRST_DAY, "valid_to": None, "issued": None})


def _points(operators: Sequence[Years], count: int, spans: bool) -> list[Point]:
    chance = random.Random(SEED)
    points = []
    for _ in range(count):
        years = chance.choice(operators)
        point = _point(chance, years[2026])
        if spans:
            start = FIRST_DAY + timedelta(chance.randrange(DAYS))
            point |= {"start": start, "end": start + timedelta(chance.randrange(DAYS))}
        points.append((years, point))
    return points


def _point(chance: random.Random, tariff: preisblatt.Tariff) -> dict[str, Any]:
    if chance.random() < RLM_SHARE:
        point = {
            "kwh": chance.randrange(1_500_000, 20_000_000),
            "kw": chance.randrange(500, 6000),
            "meter": chance.choice(["G100", "G160", "G250", "G400"]),
            "devices": chance.choice([None, "volume_converter"]),
            "concession": "special",
        }
    else:
        point = {
            "kwh": chance.randrange(500, 400_000),
            "meter": chance.choice(["G4", "G6", "G10", "G16", "G25"]),
            "concession": chance.choice(["cooking", "tariff", "special"]),
        }
    return point | {"area": chance.choice(tariff.areas or [None])}


def _run(folder: Path, points: Sequence[Point], form: str) -> dict[str, Any]:
    source, target = folder / f"points.{form}", folder / f"priced.{form}"
    (_write_csv if form == "csv" else _write_xlsx)(source, _rows(points))
    command = ["calc", "tariffs", "--points", source.name, "-o", target.name]
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "preisblatt", *command], cwd=folder, check=True, capture_output=True
    )
    seconds = time.perf_counter() - start
    pairs = zip(_amounts(target), points, strict=True)
    return {
        "points": len(points),
        "format": form,
        "spans": "start" in points[0][1],
        "seconds": round(seconds, 2),
        "points_per_second": round(len(points) / seconds),
        "rows_that_differ": sum(found != _calculated(*point) for found, point in pairs),
    }


def _rows(points: Sequence[Point]) -> Iterator[Sequence[Any]]:
    columns = (*COLUMNS, *(("start", "end") if "start" in points[0][1] else ("date",)))
    yield columns
    for number, (years, point) in enumerate(points):
        operator, day = years[2026].operator, NEW_YEAR + timedelta(number % DAYS)
        cells = point | {"id": number, "operator": operator and operator.name, "date": day}
        yield [cells.get(name) for name in columns]


def _write_csv(path: Path, rows: Iterator[Sequence[Any]]) -> None:
    def german(cell: Any) -> Any:
        if isinstance(cell, date):
            return f"{cell:%d.%m.%Y}"
        return f"{cell:,}".replace(",", ".") if isinstance(cell, int) else cell

    with path.open("w", encoding="cp1252", newline="") as file:
        csv.writer(file, delimiter=";").writerows([row[0], *map(german, row[1:])] for row in rows)


def _write_xlsx(path: Path, rows: Iterator[Sequence[Any]]) -> None:
    with xlsxwriter.Workbook(path, {"default_date_format": "DD.MM.YYYY"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def _amounts(path: Path) -> list[list[Decimal]]:
    if path.suffix == ".csv":
        header, *rows = csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=";")
    else:
        book = openpyxl.load_workbook(path, read_only=True)
        header, *rows = book.active.values
        book.close()
    columns = [header.index(name) for name in TOTALS]
    return [[Decimal(str(row[n]).replace(",", ".")) for n in columns] for row in rows]


def _calculated(years: Years, point: dict[str, Any]) -> list[Decimal]:
    """The sums of one bill for each calendar year of the point."""
    if "start" not in point:
        return list(preisblatt.calculate(years[2026], **point).totals)
    bills = []
    for year in range(point["start"].year, point["end"].year + 1):
        start, end = max(point["start"], date(year, 1, 1)), min(point["end"], date(year, 12, 31))
        bills.append(preisblatt.calculate(years[year], **point | {"start": start, "end": end}))
    return [sum(column) for column in zip(*(bill.totals for bill in bills), strict=True)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=SIZES, help="numbers of points")
    runs = measure(parser.parse_args().sizes)
    print(json.dumps(runs, indent=1))
    return int(any(run["rows_that_differ"] for run in runs))


if __name__ == "__main__":
    sys.exit(main())
