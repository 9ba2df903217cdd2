"""What the commands share: their parser's shape, exit statuses, and safe printing."""

import argparse
import json
import sys
import textwrap
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

OK, FAILED, INTERRUPTED = 0, 1, 130

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


class UsageError(Exception):
    """A wrong call that argparse cannot see. It ends with exit status 2."""


def add_command(
    commands: Commands,
    name: str,
    summary: str,
    example: str,
    run: Callable[[argparse.Namespace], int],
) -> argparse.ArgumentParser:
    """A command's parser, whose help ends with an example."""
    parser = commands.add_parser(
        name,
        help=summary,
        description=textwrap.fill(f"{summary[0].upper()}{summary[1:]}."),
        epilog="example:\n" + textwrap.indent(example, "  "),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.set_defaults(run=run, parser=parser)
    return parser


def printable(text: str) -> str:
    """One line in which text from a sheet or a file name cannot steer the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def figure(amount: Decimal | None, style: str) -> str:
    """An amount in a table, or a dash for none."""
    return "–" if amount is None else format(amount, style)


def say(*columns: str) -> None:
    """Print a line of results. Several columns are parted by tabs."""
    print("\t".join(map(printable, columns)))


def warn(text: str) -> None:
    """Print a line to standard error."""
    print(printable(text), file=sys.stderr)


def say_json(content: Any) -> None:
    """Print results for programs, in ASCII."""
    print(json.dumps(content, indent=1))


def say_columns(rows: Sequence[Sequence[str]], alignments: str) -> None:
    """Print rows as columns. `alignments` has a `<` or `>` for each."""
    rows = [[*map(printable, row)] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, alignments, widths, strict=True)
        say("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip())
