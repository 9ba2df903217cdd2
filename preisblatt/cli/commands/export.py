"""`preisblatt export`."""

import argparse
from pathlib import Path
from typing import get_args

from preisblatt.cli.handover import OPERATOR_HELP, add_include_unaccepted, day, say_file
from preisblatt.cli.output import FAILED, OK, Commands, UsageError, add_command, warn
from preisblatt.errors import ExportError
from preisblatt.export.formats import FORMATS, csv_folder, format_of, render
from preisblatt.export.tabular import TABLES
from preisblatt.store.queries.selection import Selection, select
from preisblatt.tariff import Verdict
from preisblatt.writing.destination import write_results

EXAMPLE = """preisblatt export tariffs --format json -o tariffs.json
preisblatt export tariffs --format bo4e --date 2026-06-01
preisblatt export tariffs --format csv -o tables
preisblatt export tariffs -o tariffs.xlsx"""


def register(commands: Commands) -> None:
    summary = "hand tariffs to other tools, as JSON, JSON Lines, BO4E, CSV or XLSX"
    parser = add_command(commands, "export", summary, EXAMPLE, run)
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="tariff files, or folders of them")
    add("--format", choices=FORMATS, help="default: as the name after -o ends, or else json")
    add("-o", "--output", type=Path, metavar="PATH", help="a file; for all CSV tables, a folder")
    add = parser.add_argument_group("selection").add_argument
    add("--operator", action="append", default=[], help=OPERATOR_HELP)
    add("--date", type=day, help="only each operator's tariff for this day")
    add("--verdict", action="append", default=[], choices=get_args(Verdict), help="may be repeated")
    add_include_unaccepted(add)
    add = parser.add_argument_group("CSV").add_argument
    add("--table", choices=TABLES, help="the one table to write; default: tiers")
    add("--international", action="store_true", help="commas, decimal points and ISO dates")


def run(args: argparse.Namespace) -> int:
    form = args.format or format_of(args.output, default="json")
    if form != "csv" and (args.table or args.international):
        raise UsageError("--table and --international go with --format csv")
    if format_of(args.output, default=form) not in (form, "json" if form == "bo4e" else form):
        raise UsageError(f"{args.output}: the name does not fit --format {form}")
    if form == "xlsx" and not args.output:
        raise UsageError("a workbook needs a file: give -o tariffs.xlsx")
    selection = select(
        args.paths,
        operators=args.operator,
        on=args.date,
        verdicts=args.verdict,
        include_unaccepted=args.include_unaccepted,
        warn=warn,
    )
    if selection.left_out:
        warn("Judge what is left out with `preisblatt accept`, or give --include-unaccepted.")
    if not selection.tariffs:
        raise ExportError("no tariff is selected, so nothing was exported")
    _export(args, form, selection)
    return FAILED if selection.errors else OK


def _export(args: argparse.Namespace, form: str, selection: Selection) -> None:
    tariffs, target = selection.tariffs, args.output
    if form == "csv" and target and not args.table and (target.is_dir() or not target.suffix):
        files = csv_folder(tariffs, target, international=args.international)
    else:
        single = len(args.paths) == 1 and args.paths[0].is_file()
        table = args.table or "tiers"
        data = render(tariffs, form, single=single, table=table, international=args.international)
        files = {target: data}
        if form == "csv" and not args.table:
            warn("This is the table of tiers. --table gives another, and -o FOLDER all.")
    if target:
        write_results(files, selection.inputs)
        warn(f"{target}: {len(tariffs)} tariff{'' if len(tariffs) == 1 else 's'} written")
    else:
        say_file(data)
    if form == "bo4e":
        from preisblatt.export.bo4e import CAVEAT

        warn(CAVEAT)
