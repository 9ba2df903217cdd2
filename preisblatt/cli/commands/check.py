"""`preisblatt check`."""

import argparse

from preisblatt.cli.output import FAILED, OK, Commands, add_command, say
from preisblatt.store import load, tariff_paths
from preisblatt.validate import revalidate


def register(commands: Commands) -> None:
    summary = "recompute examples and checks from tariff files"
    parser = add_command(commands, "check", summary, "preisblatt check tariffs", run)
    parser.add_argument("paths", metavar="PATH", nargs="+")


def run(args: argparse.Namespace) -> int:
    tariffs = {path: revalidate(load(path)) for path in tariff_paths(args.paths)}
    for path, tariff in tariffs.items():
        say(tariff.verdict, str(path))
        for finding in tariff.open_findings:
            say(f"  {finding.message}")
    return OK if tariffs and all(tariff.usable for tariff in tariffs.values()) else FAILED
