"""Times `calc --points` on a German CSV file. Run it as `python -m benchmarks.portfolio`."""

import argparse
import csv
import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import preisblatt
from preisblatt.pricing.bill import TOTALS
from preisblatt.store.queries.holdings import tariff_name

SHEETS = Path(__file__).resolve().parents[1] / "samples" / "sheets"
SIZES = (10_000, 100_000)
SEED = 20260101
# Far more than in a real portfolio. RLM bills have more lines, and a sigmoid needs a power.
RLM_SHARE = 0.1
COLUMNS = ("id", "operator", "date", "kwh", "kw", "meter", "devices", "area", "concession")

Point = tuple[preisblatt.Tariff, dict[str, Any]]


def measure(sizes: Sequence[int] = SIZES) -> list[dict[str, float]]:
    """For each size: the whole command's seconds, and how many rows differ from `calculate`."""
    tariffs = [preisblatt.read(path) for path in sorted(SHEETS.iterdir())]
    final = [tariff for tariff in tariffs if tariff.status == "final"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for tariff in tariffs:
            preisblatt.save(tariff, folder / "tariffs" / f"{tariff_name(tariff)}.json")
        return [_run(folder, _points(final, size)) for size in sizes]


def _points(tariffs: Sequence[preisblatt.Tariff], count: int) -> list[Point]:
    chance = random.Random(SEED)
    return [_point(chance, chance.choice(tariffs)) for _ in range(count)]


def _point(chance: random.Random, tariff: preisblatt.Tariff) -> Point:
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
    return tariff, point | {"area": chance.choice(tariff.areas or [None])}


def _run(folder: Path, points: Sequence[Point]) -> dict[str, float]:
    _write(folder / "points.csv", points)
    command = ["calc", "tariffs", "--points", "points.csv", "-o", "priced.csv"]
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "preisblatt", *command], cwd=folder, check=True, capture_output=True
    )
    seconds = time.perf_counter() - start
    return {
        "points": len(points),
        "seconds": round(seconds, 2),
        "points_per_second": round(len(points) / seconds),
        "rows_that_differ": _differing(folder / "priced.csv", points),
    }


def _write(path: Path, points: Sequence[Point]) -> None:
    with path.open("w", encoding="cp1252", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, delimiter=";")
        writer.writeheader()
        for number, (tariff, point) in enumerate(points):
            row = {
                "id": number,
                "operator": tariff.operator and tariff.operator.name,
                "date": f"{number % 28 + 1:02}.{number % 12 + 1:02}.2026",
                "kwh": f"{point['kwh']:,}".replace(",", "."),
            }
            writer.writerow(point | row)


def _differing(path: Path, points: Sequence[Point]) -> int:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = csv.DictReader(file, delimiter=";")
        return sum(
            tuple(Decimal(row[name].replace(",", ".")) for name in TOTALS)
            != preisblatt.calculate(tariff, **point).totals
            for row, (tariff, point) in zip(rows, points, strict=True)
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=SIZES, help="numbers of points")
    runs = measure(parser.parse_args().sizes)
    print(json.dumps(runs, indent=1))
    return int(any(run["rows_that_differ"] for run in runs))


if __name__ == "__main__":
    sys.exit(main())
