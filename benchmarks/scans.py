"""Office scans of the reference PDFs: `python -m benchmarks.scans [FOLDER ...] [--seed N]`.

Each PDF that reads rightly is scanned by `../shared/scan.py`, and the scan is judged by
`../shared/score.py` against the same answer. CPU time is that of reading the scans.
"""

import argparse
import json
import runpy
import sys
import tempfile
import time
from collections import Counter
from contextlib import closing
from pathlib import Path

import pypdfium2

SHARED = Path(__file__).resolve().parents[2] / "shared"
FOLDERS = [SHARED / "sheets" / name for name in ("published", "invented", "small", "large")]


def measure(folders=FOLDERS, seed=0):
    """The count of each outcome. Scans that are not right are named on standard error."""
    score, scanner = (runpy.run_path(str(SHARED / name)) for name in ("score.py", "scan.py"))
    pdfs = (c for c in score["cases"](folders) if c[0].suffix == ".pdf" and not c[1].get("refuse"))
    cases = [case for case in pdfs if score["judge"](case)[0] == "right"]
    tally, pages, seconds = Counter(), 0, 0.0
    with tempfile.TemporaryDirectory() as scratch:
        scan = Path(scratch, "scan.pdf")
        for n, (sheet, answer) in enumerate(cases):
            scanner["scan"](str(sheet), str(scan), seed + n)
            with closing(pypdfium2.PdfDocument(scan)) as pdf:
                pages += len(pdf)
            start = time.process_time()
            outcome, reasons = score["judge"]((scan, answer))
            seconds += time.process_time() - start
            tally[outcome] += 1
            if outcome != "right":
                print(f"{outcome:8}{sheet.name}: {reasons[0]}", file=sys.stderr)
    return {
        "sheets": len(cases),
        "pages": pages,
        "right": tally["right"],
        "review": tally["flagged"] + tally["noisy"],
        "wrong_and_trusted": tally["SILENT"],
        "crashed": tally["CRASH"],
        "cpu_s_per_page": round(seconds / pages, 2) if pages else None,
    }


def main():
    """Exits 1 if no sheet was scanned, or one was wrong under a trusted verdict or crashed."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scans", description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, default=FOLDERS, metavar="FOLDER")
    parser.add_argument("--seed", type=int, default=0, help="of the first scan (default: 0)")
    arguments = parser.parse_args()
    figures = measure(arguments.folders, arguments.seed)
    print(json.dumps(figures))
    return 1 if figures["wrong_and_trusted"] or figures["crashed"] or not figures["sheets"] else 0


if __name__ == "__main__":
    sys.exit(main())
