"""`preisblatt accept`."""

import argparse

from preisblatt.cli.commands.check import print_findings, print_open_findings
from preisblatt.cli.output import FAILED, OK, Commands, add_command, say, warn
from preisblatt.errors import DecisionError, TariffFileError
from preisblatt.store import Decided, accept

EXAMPLE = """preisblatt accept tariffs/gaswerk-irrhausen/2026-01-01.final.json \\
  --reason "The operator confirms the table; the example is last year's." """.rstrip()


def register(commands: Commands) -> None:
    summary = "record that a person has judged these findings of this document"
    parser = add_command(commands, "accept", summary, EXAMPLE, run)
    parser.add_argument("files", metavar="FILE", nargs="+", help="a tariff file")
    parser.add_argument("--reason", required=True, help="why the tariff may be used all the same")
    parser.add_argument("--by", metavar="NAME", help="who has judged it")


def run(args: argparse.Namespace) -> int:
    status = OK
    for file in args.files:
        try:
            _print(accept(file, reason=args.reason, by=args.by))
        except (DecisionError, TariffFileError) as error:
            warn(str(error))
            status = FAILED
    return status


def _print(decided: Decided) -> None:
    if not decided.accepted:
        say(f"{decided.path}: there is no open finding to accept")
        return
    say(f"{decided.tariff.verdict} {decided.path}")
    print_findings("accepted", decided.accepted)
    print_open_findings(decided.tariff.open_findings, decided.path)
