"""CPU time of `preisblatt.read`: against pdfplumber, and as the figures on one page grow.

python -m benchmarks.reading [FOLDER]
python -m benchmarks.reading --growth [--shape SHAPE] [--format FORMAT] [--figures N ...]

The baseline is pdfplumber's own text and table extraction. Growth is the exponent k of
time = figures^k between the two largest pages: 1 is linear and 2 is quadratic.
"""

import argparse
import json
import math
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pdfplumber

import preisblatt
from benchmarks.crowded import SHAPES, WRITERS

PUBLISHED = Path(__file__).resolve().parents[2] / "shared" / "sheets" / "published"
ROUNDS = 5
FIGURES = (625, 1250, 2500, 5000)
GROWTH_ROUNDS = 2


def with_pdfplumber(path: Path) -> None:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text()
            page.extract_tables()
            page.close()


def cpu_seconds(job: Callable[[Path], object], paths: Sequence[Path]) -> float:
    start = time.process_time()
    for path in paths:
        job(path)
    return time.process_time() - start


def measure(folder: Path = PUBLISHED) -> dict[str, float]:
    """The best of several rounds, taken in turns. The first round pays for imports."""
    paths = sorted(folder.glob("*.pdf"))
    rounds = [
        (cpu_seconds(with_pdfplumber, paths), cpu_seconds(preisblatt.read, paths))
        for _ in range(ROUNDS)
    ]
    baseline, ours = (min(times) for times in zip(*rounds, strict=True))
    return {
        "sheets": len(paths),
        "pdfplumber_s": round(baseline, 3),
        "read_s": round(ours, 3),
        "ratio": round(ours / baseline, 3),
    }


def growth(shape: str, suffix: str, figures: Sequence[int] = FIGURES) -> dict[str, Any]:
    """The best time for a page of each size. The first round pays for imports."""
    seconds = {}
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, f"sheet.{suffix}")
        for count in sorted(figures):
            WRITERS[suffix](SHAPES[shape](count), path)
            seconds[count] = min(cpu_seconds(preisblatt.read, [path]) for _ in range(GROWTH_ROUNDS))
    *_, (fewer, before), (most, after) = seconds.items()
    return {
        "shape": shape,
        "format": suffix,
        "read_s": {count: round(spent, 3) for count, spent in seconds.items()},
        "exponent": round(math.log(after / before) / math.log(most / fewer), 2),
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reading", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=PUBLISHED)
    parser.add_argument("--growth", action="store_true", help="time pages of growing size")
    parser.add_argument("--shape", choices=SHAPES, action="append", help="default: all")
    parser.add_argument("--format", choices=WRITERS, action="append", help="default: all")
    parser.add_argument("--figures", type=int, nargs="+", default=FIGURES, metavar="N")
    arguments = parser.parse_args()
    if len(set(arguments.figures)) < 2 or min(arguments.figures) < 1:
        parser.error("--figures needs two or more different counts above 0")
    if not arguments.growth:
        print(measure(arguments.folder))
        return
    for shape in arguments.shape or SHAPES:
        for suffix in arguments.format or WRITERS:
            print(json.dumps(growth(shape, suffix, arguments.figures)), flush=True)


if __name__ == "__main__":
    main()
