"""`preisblatt coverage`."""

import argparse
from collections import Counter
from dataclasses import asdict, fields
from pathlib import Path

from preisblatt.cli.listing import TEXT, add_output_options, form_of, hand_over, year
from preisblatt.cli.output import OK, Commands, add_command, say, warn
from preisblatt.store.queries.readiness import STATES, Coverage, coverage
from preisblatt.store.queries.years import store_holdings
from preisblatt.writing.records import Records
from preisblatt.writing.table import Column

EXAMPLE = """preisblatt coverage tariffs --year 2027
preisblatt coverage tariffs --year 2027 -o coverage.xlsx"""


def register(commands: Commands) -> None:
    summary = "show which operators are ready for a year, provisional, waiting or missing"
    add = add_command(commands, "coverage", summary, EXAMPLE, run).add_argument
    add("store", type=Path, metavar="STORE", help="the folder of tariff files")
    add("--year", type=year, required=True, help="the calendar year, such as 2027")
    add("--json", action="store_true", help="print the list for programs")
    add_output_options(add)


def run(args: argparse.Namespace) -> int:
    form, holdings = form_of(args), store_holdings(args.store)
    rows = coverage(holdings, args.year, warn=warn)
    if form == TEXT:
        _print(rows, args.year)
    else:
        columns = [Column(each.name) for each in fields(Coverage)]
        hand_over(Records("coverage", columns, [*map(asdict, rows)]), form, args, holdings.inputs)
    return OK


def _print(rows: list[Coverage], of_year: int) -> None:
    """What needs a person comes last, where a long list leaves it on the screen."""
    order, width = STATES[::-1], max(map(len, STATES)) + 2
    for row in sorted(rows, key=lambda row: order.index(row.state)):
        code = f" ({row.operator_code})" if row.operator_code else ""
        say(f"{row.state:<{width}}{row.operator}{code}")
        for line in (*row.notes, *(f"Next: {step}" for step in row.next_steps)):
            say(f"{'':<{width}}  {line}")
    counts = Counter(row.state for row in rows)
    say(f"{of_year}: {', '.join(f'{counts[state]} {state}' for state in order)}")
