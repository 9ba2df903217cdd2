"""What `coverage` and `diff --years` share: a year, and a result as text, JSON, CSV or XLSX."""

import argparse
from collections.abc import Callable, Collection
from pathlib import Path

from preisblatt.cli.handover import say_file
from preisblatt.cli.output import UsageError, warn
from preisblatt.errors import CalculationError
from preisblatt.store.queries.years import checked_year
from preisblatt.writing.destination import write_results
from preisblatt.writing.records import FORMS, Records

TEXT = "text"


def year(text: str) -> int:
    """The type of `--year`."""
    try:
        return checked_year(int(text))
    except CalculationError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_output_options(add: Callable[..., object]) -> None:
    """All but `--json`."""
    add("--format", choices=(TEXT, *FORMS), help="default: as the name after -o ends, or else text")
    add("-o", "--output", type=Path, metavar="FILE", help="a .csv, .xlsx or .json file to write")
    add("--international", action="store_true", help="write CSV with commas and decimal points")


def form_of(args: argparse.Namespace) -> str:
    """The one format that the options ask for, or a UsageError."""
    suffix = args.output.suffix.lower().lstrip(".") if args.output else None
    asked = {args.format, "json" if args.json else None, suffix if suffix in FORMS else None}
    form, *others = sorted(filter(None, asked)) or [TEXT]
    if others:
        raise UsageError(f"the options ask for both {form} and {others[0]}")
    if args.output and form == TEXT:
        raise UsageError(f"{args.output}: -o writes a .csv, .xlsx or .json file")
    if form == "xlsx" and not args.output:
        raise UsageError("a workbook needs a file: give -o FILE.xlsx")
    if args.international and form != "csv":
        raise UsageError("--international goes with CSV")
    return str(form)


def hand_over(
    records: Records, form: str, args: argparse.Namespace, inputs: Collection[Path]
) -> None:
    """Write the file that `-o` names, or else print it."""
    data = records.render(form, international=args.international)
    if args.output:
        write_results({args.output: data}, inputs)
        warn(
            f"{args.output}: {len(records.rows)} row{'' if len(records.rows) == 1 else 's'} written"
        )
    else:
        say_file(data)
