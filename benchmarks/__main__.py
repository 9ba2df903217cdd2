"""The figures for reading and for the batch, side by side: `python -m benchmarks`."""

import json

from benchmarks import batch, crowded, pages, reading

if __name__ == "__main__":
    figures = {
        "reading": reading.measure(),
        "growth": [reading.growth(shape, "pdf") for shape in crowded.SHAPES],
        "pages": [pages.measure(count) for count in pages.COUNTS],
        "batch": batch.measure(),
    }
    print(json.dumps(figures, indent=1))
