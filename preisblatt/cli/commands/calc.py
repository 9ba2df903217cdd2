"""`preisblatt calc`."""

import argparse
import json
from datetime import date
from pathlib import Path
from typing import Any

from preisblatt.cli.bills import print_bill, print_comparison, print_summary
from preisblatt.cli.handover import OPERATOR_HELP, add_include_unaccepted, day, say_file
from preisblatt.cli.output import FAILED, OK, Commands, UsageError, add_command, say_json, warn
from preisblatt.export.formats import format_of
from preisblatt.notation.conventions import DECIMAL_SIGNS
from preisblatt.portfolio import Priced, price_file
from preisblatt.portfolio.offers import compare, single_offer
from preisblatt.pricing import Terms, arguments
from preisblatt.pricing.spans import span_of
from preisblatt.store.queries.holdings import Holdings
from preisblatt.writing.destination import require_harmless, write_results

EXAMPLE = """preisblatt calc tariffs/my-operator/2026-01-01.final.json --kwh 24000 --meter G4
preisblatt calc tariffs --kwh 20000 --date 2026-06-01
preisblatt calc tariffs --kwh 20000 --date 2026-06-01 --operator 9870012300001
preisblatt calc tariffs --points points.csv -o priced.csv
preisblatt calc tariffs --points points.csv --from 2026-10-01 --to 2026-12-31"""


def register(commands: Commands) -> None:
    summary = "price one delivery point, compare operators, or price a portfolio"
    parser = add_command(commands, "calc", summary, EXAMPLE, run)
    add = parser.add_argument
    add("tariffs", nargs="+", type=Path, metavar="TARIFFS", help="tariff files, or folders of them")
    what = parser.add_mutually_exclusive_group(required=True).add_argument
    what("--kwh", help="energy in kWh a year: one file gives a bill, a folder a comparison")
    what("--points", type=Path, metavar="FILE", help="a CSV or XLSX file of delivery points")
    add("--date", type=day, help="the day whose tariffs apply; a comparison's default is today")
    add("--start", "--from", type=day, metavar="DAY", help="the first day of a span to price")
    add("--end", "--to", type=day, metavar="DAY", help="its last day; default: the year's last")
    add("--operator", action="append", default=[], help=OPERATOR_HELP)
    add_include_unaccepted(add)
    add("--json", action="store_true", help="print the result for programs")
    _add_point_options(parser)
    add = parser.add_argument_group("with --points").add_argument
    add("-o", "--output", type=Path, metavar="FILE", help="a .csv, .xlsx or .json file to write")
    add("--decimal", choices=DECIMAL_SIGNS, help="the input's decimal sign, where it is in doubt")
    add("--sheet", help="the worksheet that holds the points")
    add("--international", action="store_true", help="write commas and decimal points")


def _add_point_options(parser: argparse.ArgumentParser) -> None:
    hint = (
        "With --points, all but --kw and --period-kwh stand in for missing columns and empty cells."
    )
    add = parser.add_argument_group("the delivery point", hint).add_argument
    add("--kw", help="the yearly peak in kW; it makes the point RLM")
    add("--period-kwh", metavar="KWH", help="the energy from --start to --end; default: by days")
    add("--customer", metavar="CLASS", help=", ".join(arguments.CUSTOMERS))
    add("--area", help="any unique part of a network area's name")
    add("--meter", metavar="SIZE", help="such as G4; without it the bill has no metering")
    add("--meter-type", metavar="TYPE", help=", ".join(arguments.METER_TYPES))
    add("--reading", help=", ".join(arguments.READINGS))
    add(
        "--devices",
        "--device",
        action="extend",
        type=lambda names: names.split(","),
        metavar="DEVICE",
        help=f"{', '.join(arguments.DEVICES)}; may be repeated",
    )
    add("--concession", metavar="GROUP", help=", ".join(arguments.CONCESSION_GROUPS))
    add("--municipality", metavar="PLACE", help="part of its name, or its number of inhabitants")
    add("--inhabitants", metavar="NUMBER", help="the municipality's, beside its name")
    add("--concession-rate", metavar="RATE", help="your own in ct/kWh, or 'ceiling': the legal one")
    add("--municipal-discount", metavar="PERCENT", help="up to 10, off the network charges")
    add("--choose", action="append", metavar="WORDS", help="words of a fee's label, if several fit")
    add("--vat-rate", metavar="PERCENT", help="replaces the sheet's rate")


def run(args: argparse.Namespace) -> int:
    _check_call(args)
    holdings = Holdings(args.tariffs)
    for line in holdings.damaged.values():
        warn(line)
    terms = {name: getattr(args, name) for name in Terms._fields}
    if args.points:
        done = _portfolio(args, holdings, terms)
    elif len(args.tariffs) == 1 and args.tariffs[0].is_file():
        done = _bill(args, holdings, terms)
    else:
        done = _comparison(args, holdings, terms)
    return OK if done and not holdings.damaged else FAILED


def _check_call(args: argparse.Namespace) -> None:
    if args.date and (args.start or args.end):
        raise UsageError("give either --date, or --from and --to")
    if args.start and args.end and args.end < args.start:
        raise UsageError(f"--to {args.end} is before --from {args.start}")
    if args.period_kwh is not None and (args.points or not (args.start or args.end)):
        raise UsageError("--period-kwh goes with --start and --end; with --points it is a column")
    if not args.points:
        if args.output or args.decimal or args.sheet or args.international:
            raise UsageError("-o, --decimal, --sheet and --international go with --points")
    elif args.kw is not None or len(args.operator) > 1:
        raise UsageError("with --points, give the peak and several operators as columns")


def _bill(args: argparse.Namespace, holdings: Holdings, terms: dict[str, Any]) -> bool:
    if args.operator:
        holdings.slugs(args.operator)  # Raises if the file is another operator's.
    entry = holdings.entries[0]
    span = span_of(args.start, args.end, args.period_kwh, entry.tariff)
    offer = single_offer(entry, args.kwh, args.kw, Terms.of(terms), args.date, span)
    if entry.objection:
        warn(f"{entry.label}: {entry.objection}")
    if args.json:
        say_json(offer.as_json())
    else:
        print_bill(offer)
    return True


def _comparison(args: argparse.Namespace, holdings: Holdings, terms: dict[str, Any]) -> bool:
    span = span_of(args.start, args.end, args.period_kwh)
    on = args.date or date.today()
    comparison = compare(
        holdings,
        on=None if span else on,
        start=args.start,
        end=args.end,
        period_kwh=args.period_kwh,
        kwh=args.kwh,
        kw=args.kw,
        operators=args.operator,
        include_unaccepted=args.include_unaccepted,
        **terms,
    )
    offers = comparison.offers
    if args.json:
        bills = [offer.as_json() for offer in offers]
        days = {"start": str(span.start), "end": str(span.end)} if span else {"date": str(on)}
        say_json({**days, "bills": bills, "unpriced": comparison.unpriced})
    elif len(args.operator) == len(offers) == 1:
        print_bill(offers[0])
    elif offers:
        print_comparison(offers, span or on)
    for line in comparison.unpriced:
        warn(f"not priced: {line}")
    return bool(offers)


def _portfolio(args: argparse.Namespace, holdings: Holdings, terms: dict[str, Any]) -> bool:
    inputs = [args.points, *holdings.inputs]
    if args.output:
        require_harmless(args.output, inputs)
    priced = price_file(
        holdings,
        args.points,
        include_unaccepted=args.include_unaccepted,
        decimal=args.decimal,
        sheet=args.sheet,
        operator=next(iter(args.operator), None),
        date=args.date,
        start=args.start,
        end=args.end,
        **terms,
    )
    if args.output:
        write_results({args.output: _file_content(args, priced)}, inputs)
    else:
        say_file(_file_content(args, priced))
    print_summary(priced, str(args.points), as_workbook=_form(args) == "xlsx")
    return not priced.errors


def _form(args: argparse.Namespace) -> str:
    form = format_of(args.output, default="csv")
    return "json" if args.json else form


def _file_content(args: argparse.Namespace, priced: Priced) -> bytes:
    form = _form(args)
    if form == "json":
        return f"{json.dumps(priced.as_json(), indent=1)}\n".encode()
    if form == "xlsx":
        return priced.to_xlsx()
    return priced.to_csv(international=args.international)
