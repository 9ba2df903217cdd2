"""`preisblatt diff STORE --years A B`."""

import argparse
from collections.abc import Sequence

from preisblatt.changes.years import CUSTOMERS, SORTS, YearChange, diff_years
from preisblatt.cli.listing import TEXT, form_of, hand_over
from preisblatt.cli.output import FAILED, OK, UsageError, figure, say, say_columns, warn
from preisblatt.errors import CalculationError
from preisblatt.pricing.arguments import one_of
from preisblatt.store.queries.years import store_holdings
from preisblatt.writing.records import Records
from preisblatt.writing.table import Column

_UNITS = {"old": "€/year", "new": "€/year", "change": "€/year", "percent": "%"}


def run_years(args: argparse.Namespace) -> int:
    """Print or write the table."""
    try:
        customer = one_of("--customer", args.customer or "house", [*CUSTOMERS])
        sort = one_of("--sort", args.sort or "operator", SORTS)
    except CalculationError as error:
        raise UsageError(str(error)) from None
    if args.years[0] == args.years[1]:
        raise UsageError("--years needs two different years")
    form, holdings = form_of(args), store_holdings(args.old)
    rows = diff_years(
        holdings,
        *args.years,
        customer=customer,
        operators=args.operator,
        sort=sort,
        include_unaccepted=args.include_unaccepted,
        warn=warn,
    )
    if form == TEXT:
        _print(rows, *args.years)
    else:
        columns = [Column(name, _UNITS.get(name, "")) for name in YearChange.model_fields]
        name = "{} to {}".format(*args.years)
        hand_over(Records(name, columns, [*map(dict, rows)]), form, args, holdings.inputs)
    return FAILED if holdings.damaged else OK


def _print(rows: Sequence[YearChange], old: int, new: int) -> None:
    say("Typical bills, net € a year")
    header = ("operator", "customer", str(old), str(new), "change", "", "", "status", "holds")
    say_columns([header, *map(_cells, rows)], "<<>>>><<<")
    if any(_is_marked(row) for row in rows):
        say("* rests on a figure that nothing on its sheet confirms")
    notes: dict[str, dict[str, None]] = {}
    for row in rows:
        for note in row.notes:
            notes.setdefault(note, {})[row.operator] = None
    for note, operators in notes.items():
        say(f"Note: {note} ({'; '.join(operators)})")


def _cells(row: YearChange) -> tuple[str, ...]:
    return (
        f"{row.operator} ({row.area})" if row.area else row.operator,
        row.customer,
        figure(row.old, "f"),
        figure(row.new, "f"),
        figure(row.change, "+f"),
        "" if row.percent is None else f"{row.percent:+f} %",
        "*" if _is_marked(row) else "",
        f"{row.old_status or '–'} → {row.new_status or '–'}",
        " + ".join(row.parts),
    )


def _is_marked(row: YearChange) -> bool:
    return bool(row.parts) and not row.confirmed
