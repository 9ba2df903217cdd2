"""`preisblatt diff`."""

from __future__ import annotations

import argparse
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from preisblatt.cli.handover import OPERATOR_HELP, add_include_unaccepted
from preisblatt.cli.listing import add_output_options, year
from preisblatt.cli.output import (
    FAILED,
    OK,
    Commands,
    UsageError,
    add_command,
    figure,
    say,
    say_columns,
    say_json,
    warn,
)

if TYPE_CHECKING:
    from preisblatt.changes import BillEffect, Change, Comparison, Side, TariffDiff

EXAMPLE = """preisblatt diff 2026-01-01.provisional.json 2026-01-01.final.json
preisblatt diff tariffs-2025 tariffs-2026 --json
preisblatt diff tariffs --years 2026 2027 --sort percent"""
HEADINGS = {
    "terms": "Terms",
    "charges": "Network charges",
    "fees": "Fees",
    "concession_fees": "Concession fees",
}
UNCONFIRMED = "*"
_WITH_YEARS = (
    "sort",
    "customer",
    "operator",
    "include_unaccepted",
    "format",
    "output",
    "international",
)


def register(commands: Commands) -> None:
    summary = "show changed prices, tiers, models and fees, and their effect on typical bills"
    parser = add_command(commands, "diff", summary, EXAMPLE, run)
    add = parser.add_argument
    add("old", metavar="OLD", type=Path, help="a tariff file or a folder; with --years, the store")
    add("new", metavar="NEW", type=Path, nargs="?", help="the file or folder to compare it to")
    add("--json", action="store_true", help="print the comparison for programs")
    add = parser.add_argument_group("two years of one store").add_argument
    add("--years", nargs=2, type=year, metavar=("A", "B"), help="a table of all operators")
    add(
        "--sort",
        nargs="?",
        const="percent",
        metavar="BY",
        help="percent (if alone), change, old, new, operator",
    )
    add("--customer", help="flat, house (default), business, factory, large_plant, all")
    add("--operator", action="append", default=[], help=OPERATOR_HELP)
    add_include_unaccepted(add)
    add_output_options(add)


def run(args: argparse.Namespace) -> int:
    from preisblatt.changes import diff_paths
    from preisblatt.cli.years import run_years

    if args.years and args.new:
        raise UsageError("--years compares within one store; leave out NEW")
    if args.years:
        return run_years(args)
    if args.new is None:
        raise UsageError("give NEW, or --years A B to compare two years of one store")
    if given := [name for name in _WITH_YEARS if getattr(args, name)]:
        raise UsageError(f"--{given[0].replace('_', '-')} goes with --years")
    if args.old.exists() and args.new.exists() and args.old.is_dir() != args.new.is_dir():
        raise UsageError("OLD and NEW must be two tariff files or two folders")
    comparison = diff_paths(args.old, args.new)
    if args.json:
        say_json(comparison.model_dump(mode="json"))
    elif args.old.is_dir():
        _print_folders(comparison)
    else:
        _print_pair(comparison.pairs[0])
    for error in comparison.errors:
        warn(error)
    return FAILED if comparison.errors else OK


def _print_folders(comparison: Comparison) -> None:
    for pair in comparison.pairs:
        _print_pair(pair)
        say()
    for name, sides in (("old", comparison.only_old), ("new", comparison.only_new)):
        for side in sides:
            say(f"Only in {name}: {_side(side)}")
    changed = sum(bool(pair.changes) for pair in comparison.pairs)
    say(
        f"{changed} changed, {len(comparison.pairs) - changed} unchanged, "
        f"{len(comparison.only_old)} only in old, {len(comparison.only_new)} only in new"
    )


def _print_pair(pair: TariffDiff) -> None:
    say(f"Old: {_side(pair.old)}")
    say(f"New: {_side(pair.new)}")
    for warning in pair.warnings:
        say(f"Warning: {warning}")
    if not pair.changes:
        say("No price, tier, model or fee has changed.")
        return
    for section, changes in groupby(pair.changes, lambda change: change.section):
        say()
        say(HEADINGS[section])
        for change in changes:
            say(f"  {_change(change)}")
    if pair.bills:
        _print_bills(pair.bills)
    if any(c.confirmed is False for c in pair.changes) or not all(b.confirmed for b in pair.bills):
        say()
        say(f"{UNCONFIRMED} rests on a figure that nothing on its sheet confirms")


def _side(side: Side) -> str:
    accepted = ", accepted" if side.usable and side.verdict in ("review", "sheet_error") else ""
    return (
        f"{side.operator or 'no operator'}, {side.valid_from or 'no date'}, {side.status}, "
        f"{side.verdict}{accepted} ({side.file})"
    )


def _change(change: Change) -> str:
    if change.kind != "changed":
        return f"{change.subject}: {change.kind} ({change.new or change.old})"
    absent = "open" if change.field == "up_to" else "unknown"
    words = [
        "" if change.section == "terms" else f"{change.subject}:",
        f"{change.field} {change.old or absent} → {change.new or absent}",
        change.unit if change.new else "",
        "" if change.percent is None else f"({change.percent:+f} %)",
        UNCONFIRMED if change.confirmed is False else "",
    ]
    return " ".join(filter(None, words))


def _print_bills(bills: list[BillEffect]) -> None:
    rows = [("Typical bills, net € a year", "old", "new", "change", "", ""), *map(_bill, bills)]
    say()
    say_columns(rows, "<>>>><")
    for bill in bills:
        if bill.difference is None:
            for note in bill.notes:
                say(f"  {bill.customer}: {note}")


def _bill(bill: BillEffect) -> tuple[str, ...]:
    point = [bill.customer, f"{bill.kwh} kWh", bill.kw and f"{bill.kw} kW", bill.area]
    return (
        "  " + ", ".join(str(word) for word in point if word),
        figure(bill.old, "f"),
        figure(bill.new, "f"),
        figure(bill.difference, "+f"),
        "" if bill.percent is None else f"{bill.percent:+f} %",
        " + ".join(bill.parts) + ("" if bill.confirmed or not bill.parts else f" {UNCONFIRMED}"),
    )
