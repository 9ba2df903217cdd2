"""`preisblatt accept`."""

import argparse

from preisblatt.cli.commands.check import print_findings
from preisblatt.cli.output import OK, Commands, add_command, say
from preisblatt.store import accept

EXAMPLE = """preisblatt accept tariffs/gaswerk-irrhausen/2026-01-01.final.json \\
  --reason "The operator confirms the table; the example is last year's." """.rstrip()


def register(commands: Commands) -> None:
    summary = "record that a person has judged these findings of this document"
    parser = add_command(commands, "accept", summary, EXAMPLE, run)
    parser.add_argument("file", metavar="FILE", help="a tariff file")
    parser.add_argument("--reason", required=True, help="why the tariff may be used all the same")
    parser.add_argument("--by", metavar="NAME", help="who has judged it")


def run(args: argparse.Namespace) -> int:
    decided = accept(args.file, reason=args.reason, by=args.by)
    if not decided.accepted:
        say(f"{decided.path}: there is no open finding to accept")
        return OK
    say(f"{decided.tariff.verdict} {decided.path}")
    print_findings("accepted", decided.accepted)
    print_findings("", decided.tariff.open_findings)
    return OK
