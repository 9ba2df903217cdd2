"""`preisblatt export`."""

import argparse
import sys
from datetime import date
from typing import get_args

from preisblatt.cli.output import FAILED, OK, Commands, add_command, warn
from preisblatt.export.documents import to_json, to_json_lines
from preisblatt.export.selection import select
from preisblatt.tariff import Verdict

EXAMPLE = "preisblatt export tariffs --format json"


def register(commands: Commands) -> None:
    parser = add_command(commands, "export", "hand tariffs to other tools", EXAMPLE, run)
    parser.add_argument("paths", nargs="+", metavar="PATH", help="tariff files or folders")
    parser.add_argument("--format", choices=("json", "jsonl"), default="json")
    parser.add_argument("--operator", action="append", default=[], help="a slug or a name")
    parser.add_argument("--date", type=date.fromisoformat, help="the tariffs for this day")
    parser.add_argument("--verdict", action="append", default=[], choices=get_args(Verdict))
    parser.add_argument("--include-unaccepted", action="store_true")


def run(args: argparse.Namespace) -> int:
    selection = select(
        args.paths,
        operators=args.operator,
        on=args.date,
        verdicts=args.verdict,
        include_unaccepted=args.include_unaccepted,
    )
    for line in (*selection.errors, *selection.left_out):
        warn(line)
    sys.stdout.write((to_json if args.format == "json" else to_json_lines)(selection))
    return FAILED if selection.errors else OK
