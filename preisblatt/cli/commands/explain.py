"""`preisblatt explain`."""

import argparse
from collections import Counter
from dataclasses import asdict
from typing import TYPE_CHECKING

from preisblatt.cli.commands.check import print_findings
from preisblatt.cli.output import OK, Commands, add_command, say, say_json, warn
from preisblatt.tariff import Example, plain

if TYPE_CHECKING:
    from preisblatt.normalize import LedgerEntry, TableAccount
    from preisblatt.pipeline import Explanation

EXAMPLE = """preisblatt explain sheet.pdf
preisblatt explain sheet.pdf --draft > operators/my-operator.toml"""


def register(commands: Commands) -> None:
    summary = "show how each table, column and price of a sheet was understood, and why"
    parser = add_command(commands, "explain", summary, EXAMPLE, run)
    parser.add_argument("file", metavar="FILE", help="a price sheet")
    parser.add_argument("--operators", metavar="DIR", help="a folder of your own operator files")
    form = parser.add_mutually_exclusive_group()
    form.add_argument(
        "--draft", action="store_true", help="print a draft of an operator file instead"
    )
    form.add_argument("--json", action="store_true", help="print the explanation for programs")


def run(args: argparse.Namespace) -> int:
    from preisblatt.pipeline import explain

    explanation = explain(args.file, operators=args.operators)
    tariff = explanation.tariff
    if args.draft:
        for line in explanation.draft_operator_file().splitlines():
            say(line)
    elif args.json:
        tables = [_record(table) for table in explanation.tables]
        ledger = [_record(entry) | {"value": plain(entry.value)} for entry in explanation.ledger]
        say_json(
            {
                "seems_to_be": explanation.seems_to_be,
                "tables": tables,
                "ledger": ledger,
                "tariff": tariff.model_dump(mode="json"),
            }
        )
    else:
        _print(explanation)
    if args.operators and tariff.source and tariff.source.parser == "general":
        warn(f"No operator file in {args.operators} recognises this sheet.")
    for match in explanation.unused_rules:
        warn(f"The operator file's rule for {match!r} matches no table.")
    return OK


def _record(entry: "TableAccount | LedgerEntry") -> dict[str, object]:
    return asdict(entry) | {"place": entry.place and entry.place.model_dump()}


def _print(explanation: "Explanation") -> None:
    tariff = explanation.tariff
    if explanation.seems_to_be:
        say(f"This file is refused: it seems to be {explanation.seems_to_be}.")
    say(f"Operator:   {tariff.operator.name if tariff.operator else 'not found'}")
    say(f"Parser:     {tariff.source.parser if tariff.source else 'general'}")
    say(f"Valid from: {tariff.valid_from or 'not found'} ({tariff.status})")
    for number, table in enumerate(explanation.tables, 1):
        _print_table(number, table)
    for example in tariff.examples:
        _print_example(example)
    _print_ledger(explanation.ledger)
    say()
    say(f"Verdict: {tariff.verdict}")
    print_findings("", tariff.findings)


def _print_table(number: int, table: "TableAccount") -> None:
    say()
    say(f"Table {number} ({table.place}), {table.title!r}: {table.holds}")
    for reason in table.reasons:
        say(f"  {reason}")
    for column in table.columns:
        say(f"  column {column.heading!r}: {column.role} ({column.why})")


def _print_ledger(ledger: "list[LedgerEntry]") -> None:
    counts = Counter(entry.account for entry in ledger)
    say()
    say(f"Ledger: {len(ledger)} prices, {counts['open']} open")
    for entry in ledger:
        say(f"  {entry.place!s:<14} {entry.text:>18}  {entry.account:<7}  {entry.reason}".rstrip())


def _print_example(example: Example) -> None:
    point = example.point.model_dump(mode="json", exclude_defaults=True)
    say()
    say(f"Example ({example.place}): {example.outcome}")
    say("  " + ", ".join(f"{name} {value}" for name, value in point.items()))
    for result in example.results:
        computed = (
            "no part of the bill"
            if result.computed is None
            else f"{result.computed} ({result.part})"
        )
        say(f"  {plain(result.printed):>12} {'=' if result.reproduced else '≠'} {computed}")
