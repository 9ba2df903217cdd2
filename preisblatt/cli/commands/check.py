"""`preisblatt check`."""

import argparse
import re
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from typing import Any

from preisblatt.cli.output import FAILED, OK, Commands, add_command, say, say_json, warn
from preisblatt.store import Checked, check, write_atomically
from preisblatt.store.queries.advice import next_step
from preisblatt.tariff import Finding

EXAMPLE = """preisblatt check tariffs
preisblatt check tariffs --min-confirmed 80% --junit results.xml"""


def register(commands: Commands) -> None:
    summary = "recompute examples and checks from tariff files alone, as a gate for CI"
    parser = add_command(commands, "check", summary, EXAMPLE, run)
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="+", help="a tariff file, or a folder of them")
    add(
        "--min-confirmed",
        metavar="SHARE",
        type=_share,
        default=Decimal(0),
        help="fail a tariff with a smaller share of confirmed network prices: 80%% or 0.8",
    )
    add("--junit", metavar="FILE", type=Path, help="write the results as JUnit XML too")
    add("--json", action="store_true", help="print one record for each file, for programs")


def run(args: argparse.Namespace) -> int:
    results = []
    for result in check(args.paths, min_confirmed=args.min_confirmed):
        results.append(result)
        if result.error:
            warn(result.error)
        elif not args.json:
            _print(result)
    failed = sum(not result.passed for result in results)
    if args.json:
        say_json([_as_json(result) for result in results])
    else:
        say(f"{len(results) - failed} passed, {failed} failed")
    if args.junit:
        from preisblatt.store.queries.junit import junit_xml

        write_atomically(args.junit, junit_xml(results))
    return FAILED if failed else OK


def print_findings(label: str, findings: list[Finding]) -> None:
    """One line for each finding, with its place."""
    for finding in findings:
        place = f" ({finding.place})" if finding.place else ""
        say(f"  {label or finding.severity}: {finding.message}{place}")


def print_open_findings(findings: list[Finding], file: Path) -> None:
    """The findings that wait, each with what to do next. One step may answer several in a row."""
    for step, run in groupby(findings, lambda finding: next_step(finding, file)):
        print_findings("", list(run))
        say(f"    next: {step}")


def _share(text: str) -> Decimal:
    """A percentage, or a fraction if it is at most 1 and has no percent sign."""
    if match := re.fullmatch(r"([0-9]{1,3}(?:[.,][0-9]+)?) ?(%?)", text.strip()):
        number = Decimal(match[1].replace(",", "."))
        if (share := number / 100 if match[2] or number > 1 else number) <= 1:
            return share
    raise argparse.ArgumentTypeError(f"{text!r} is no share; write it as 80% or 0.8")


def _print(result: Checked) -> None:
    shares = f"{result.confirmed_prices} prices and {result.confirmed_fees} fees confirmed"
    say(f"{'ok' if result.passed else 'FAIL':<4} {result.verdict:<11} {result.path} ({shares})")
    print_open_findings(result.open_findings, result.path)
    for fault in result.faults:
        say(f"  fault: {fault}")
    if result.advice:
        say(f"  advice: {result.advice}")
    print_findings("accepted", result.accepted_findings)
    print_findings("", result.notes)


def _as_json(result: Checked) -> dict[str, Any]:
    def listed(findings: list[Finding]) -> list[dict[str, Any]]:
        return [finding.model_dump(mode="json") for finding in findings]

    return {
        "path": str(result.path),
        "passed": result.passed,
        "verdict": result.verdict,
        "error": result.error,
        "open_findings": listed(result.open_findings),
        "next_steps": [next_step(f, result.path)._asdict() for f in result.open_findings],
        "accepted_findings": listed(result.accepted_findings),
        "notes": listed(result.notes),
        "faults": result.faults,
        "advice": result.advice,
        "confirmed_prices": result.confirmed_prices._asdict(),
        "confirmed_fees": result.confirmed_fees._asdict(),
    }
