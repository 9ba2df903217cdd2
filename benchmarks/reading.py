"""CPU time of `preisblatt.read` against pdfplumber's own text and table extraction.

python -m benchmarks.reading [FOLDER]
"""

import sys
import time
from pathlib import Path

import pdfplumber

import preisblatt

PUBLISHED = Path(__file__).resolve().parents[2] / "shared" / "sheets" / "published"
ROUNDS = 5


def with_pdfplumber(path):
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text()
            page.extract_tables()
            page.close()


def cpu_seconds(job, paths):
    start = time.process_time()
    for path in paths:
        job(path)
    return time.process_time() - start


def measure(folder=PUBLISHED):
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


if __name__ == "__main__":
    print(measure(*map(Path, sys.argv[1:])))
