"""Reads generated sheets back and tallies the outcomes: `python -m benchmarks.generated 500`."""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.support.generator import FORMATS, Trial, format_of, make_sheet, read_back

OUTCOMES = {"right": "right", "flagged": "flagged", "wrong": "silently wrong", "crashed": "crashed"}


def parse_arguments():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.generated", description=__doc__)
    parser.add_argument("count", type=int, help="how many seeds to read")
    parser.add_argument("--start", type=int, default=0, help="the first seed (default: 0)")
    parser.add_argument("--format", choices=FORMATS, help="default: half PDF, half the others")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="write the failing sheets here")
    parser.add_argument("--reasons", type=int, default=2, help="reasons to show for each failure")
    arguments = parser.parse_args()
    if arguments.count < 1 or arguments.start < 0:
        parser.error("count must be 1 or more, and --start 0 or more")
    return arguments


def attempt(sheet, folder):
    try:
        return read_back(sheet, folder)
    except Exception as error:
        return Trial("crashed", [repr(error)])


def run(arguments, folder):
    """Prints each failure, and returns the count of each format and outcome."""
    tally = Counter()
    for seed in range(arguments.start, arguments.start + arguments.count):
        file_format = arguments.format or format_of(seed)
        sheet = make_sheet(seed, file_format)
        trial = attempt(sheet, folder)
        tally.update([(file_format, trial.outcome), ("all", trial.outcome)])
        if trial.outcome != "right":
            print(f"seed {seed} ({file_format}): {OUTCOMES[trial.outcome]}")
            for reason in trial.reasons[: arguments.reasons]:
                print(f"    {reason}")
            if arguments.keep:
                sheet.write(arguments.keep)
    return tally


def print_tally(tally):
    print(f"\n{'format':10}" + "".join(f"{title:>16}" for title in OUTCOMES.values()))
    for name in (*FORMATS, "all"):
        counts = [tally[name, outcome] for outcome in OUTCOMES]
        if any(counts):
            print(f"{name:10}" + "".join(f"{count:16}" for count in counts))


def main():
    """Exits 1 if a sheet was silently wrong or crashed the reader."""
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory() as folder:
        tally = run(arguments, Path(folder))
    print_tally(tally)
    return 1 if tally["all", "wrong"] or tally["all", "crashed"] else 0


if __name__ == "__main__":
    sys.exit(main())
