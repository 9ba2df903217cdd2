"""Time and memory of one `preisblatt.read`, at ten pages and at ten times as many.

python -m benchmarks.pages

The PDFs repeat the pages of a sample sheet, so every page holds tables. Each is read in a new
process, after a first sheet has paid for imports. Memory is the peak resident size on Linux.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2

SAMPLE = Path(__file__).resolve().parents[1] / "samples" / "sheets" / "musterstadt-2026-final.pdf"
COUNTS = (10, 100)
READ = """
import json, re, sys, time
import preisblatt

preisblatt.read(sys.argv[1])
cold = time.process_time()
preisblatt.read(sys.argv[2])
seconds = time.process_time() - cold
peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) // 1024
print(json.dumps({"start_s": round(cold, 2), "read_s": round(seconds, 3), "peak_mb": peak}))
"""


def write_pdf(pages, path):
    sample, pdf = pypdfium2.PdfDocument(SAMPLE), pypdfium2.PdfDocument.new()
    pdf.import_pages(sample, [page % len(sample) for page in range(pages)])
    pdf.save(path)


def measure(pages):
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "sheet.pdf")
        write_pdf(pages, path)
        done = subprocess.run(
            [sys.executable, "-c", READ, SAMPLE, path], stdout=subprocess.PIPE, check=True
        )
    return {"pages": pages} | json.loads(done.stdout)


if __name__ == "__main__":
    for count in COUNTS:
        print(measure(count))
