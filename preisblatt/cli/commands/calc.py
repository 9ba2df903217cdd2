"""`preisblatt calc`."""

import argparse

from preisblatt.cli.output import OK, Commands, add_command, say, say_json
from preisblatt.pricing import calculate
from preisblatt.pricing.bill import TOTALS
from preisblatt.store import load
from preisblatt.validate import revalidate

EXAMPLE = "preisblatt calc tariff.json --kwh 24000 --meter G4"
SINGLE = (
    *("kw", "customer", "area", "meter", "meter_type", "reading"),
    *("concession", "municipality", "vat_rate"),
)


def register(commands: Commands) -> None:
    parser = add_command(commands, "calc", "price a delivery point", EXAMPLE, run)
    parser.add_argument("file", metavar="FILE", help="a tariff file")
    parser.add_argument("--kwh", required=True, help="energy in kWh a year")
    for name in SINGLE:
        parser.add_argument(f"--{name.replace('_', '-')}")
    parser.add_argument("--devices", "--device", action="append", default=[])
    parser.add_argument("--choose", action="append", default=[])
    parser.add_argument("--json", action="store_true", help="print the bill for programs")


def run(args: argparse.Namespace) -> int:
    point = {name: getattr(args, name) for name in ("kwh", *SINGLE, "devices", "choose")}
    bill = calculate(revalidate(load(args.file)), **point)
    if args.json:
        say_json(bill.as_json())
        return OK
    for line in bill.lines:
        mark = "" if line.confirmed else " (unconfirmed price)"
        say(f"{line.amount:>12} €  {line.label}: {line.working}{mark}")
    for name in TOTALS:
        say(f"{getattr(bill, name):>12} €  {name}")
    for note in bill.notes:
        say(f"Note: {note}")
    return OK
