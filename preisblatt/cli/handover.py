"""What the commands that hand results over share: some options, and printing a whole file."""

import argparse
import sys
from collections.abc import Callable
from datetime import date

from preisblatt.cli.output import printable
from preisblatt.errors import CalculationError
from preisblatt.notation.dates import day_of

OPERATOR_HELP = "a slug, a name, an alias or a market partner code; may be repeated"


def day(text: str) -> date:
    """The type of `--date`."""
    try:
        return day_of(text)
    except CalculationError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_include_unaccepted(add_argument: Callable[..., object]) -> None:
    """The option that lifts the bar on untrusted tariffs."""
    add_argument(
        "--include-unaccepted",
        action="store_true",
        help="also use tariffs whose review or sheet_error nobody has accepted",
    )


def say_file(data: bytes) -> None:
    """Print a UTF-8 file: as it is into a pipe, and made harmless on a terminal."""
    if not sys.stdout.isatty():
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        return
    for line in data.decode("utf-8-sig").splitlines():
        print("\t".join(map(printable, line.split("\t"))))
