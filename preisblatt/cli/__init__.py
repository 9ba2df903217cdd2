"""The command line: argument parsing and printing, and no logic."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from preisblatt.cli.output import FAILED, INTERRUPTED, UsageError, warn
from preisblatt.errors import PreisblattError
from preisblatt.version import __version__

# Each is a module of `commands` with `register(commands)`, which adds its parser.
COMMANDS = (
    "ingest",
    "check",
    "accept",
    "correct",
    "enter",
    "calc",
    "export",
    "tables",
    "explain",
    "coverage",
    "diff",
    "report",
    "review",
)
EXAMPLE = """example:
  preisblatt ingest downloads -o tariffs
  preisblatt check tariffs
  preisblatt calc tariffs --kwh 20000 --date 2026-06-01"""


def build_parser() -> argparse.ArgumentParser:
    """The parser of all commands."""
    parser = argparse.ArgumentParser(
        prog="preisblatt",
        description="Reads German gas network price sheets into tariffs, and checks them.",
        epilog=EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"preisblatt {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        import_module(f"preisblatt.cli.commands.{name}").register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(
                errors="backslashreplace", encoding=None if stream.isatty() else "utf-8"
            )
    args = build_parser().parse_args(argv)
    try:
        status: int = args.run(args)
        sys.stdout.flush()
    except UsageError as error:
        args.parser.error(str(error))
    except PreisblattError as error:
        warn(str(error))
        return FAILED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except OSError as error:
        warn(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        return FAILED
    except KeyboardInterrupt:
        warn("interrupted")
        return INTERRUPTED
    return status
