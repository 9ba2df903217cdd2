"""`preisblatt tables`."""

import argparse

from preisblatt.cli.output import OK, Commands, add_command, say, say_json, warn


def register(commands: Commands) -> None:
    summary = "print each table of any document as extracted, one tab-separated row a line"
    parser = add_command(commands, "tables", summary, "preisblatt tables sheet.pdf", run)
    parser.add_argument("file", metavar="FILE", help="a PDF, text, HTML or XLSX file")
    parser.add_argument(
        "--json", action="store_true", help="print a list of tables, each a list of rows"
    )


def run(args: argparse.Namespace) -> int:
    from preisblatt.pipeline import tables

    found = tables(args.file)
    if args.json:
        say_json(found)
        return OK
    for number, rows in enumerate(found):
        if number:
            say()
        for row in rows:
            say(*row)
    if not found:
        warn(f"{args.file}: no table was found")
    return OK
