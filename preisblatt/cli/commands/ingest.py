"""`preisblatt ingest`."""

import argparse
import shlex
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, get_args

from preisblatt.cli.output import FAILED, OK, Commands, UsageError, add_command, say, say_json, warn
from preisblatt.store import IngestRecord, IngestRun, Progress, ingest
from preisblatt.store.limits import SECONDS_FOR_A_SHEET
from preisblatt.tariff import Verdict

EXAMPLE = """preisblatt ingest downloads -o tariffs
preisblatt ingest sheets.zip late.pdf -o tariffs --cross-check --json"""
MAX_FINDINGS_SHOWN = 3
MAX_TIMEOUT = 86_400


def register(commands: Commands) -> None:
    summary = "read sheets into a folder of tariff files, and print each sheet's verdict"
    parser = add_command(commands, "ingest", summary, EXAMPLE, run)
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="+", help="a sheet, a folder or a ZIP archive")
    add("-o", "--output", metavar="DIR", default="tariffs", help="the store (default: tariffs)")
    add("--operators", metavar="DIR", help="a folder of your own operator files")
    add("--cross-check", action="store_true", help="read each PDF's prices with camelot too")
    add(
        "-j",
        "--jobs",
        metavar="N",
        type=int,
        help="worker processes (default: one for each core; 0: none, and no limits)",
    )
    add(
        "--timeout",
        metavar="SECONDS",
        type=float,
        default=SECONDS_FOR_A_SHEET,
        help="the time limit for one sheet (default: %(default)g)",
    )
    add("--json", action="store_true", help="print one record for each input file, for programs")


def run(args: argparse.Namespace) -> int:
    if args.jobs is not None and args.jobs < 0:
        raise UsageError("--jobs must not be negative")
    if not 0 < args.timeout <= MAX_TIMEOUT:
        raise UsageError(f"--timeout must be above 0 and at most {MAX_TIMEOUT}")
    with _progress_bar(args.output) as progress:
        result = ingest(
            args.paths,
            args.output,
            jobs=args.jobs,
            operators=args.operators,
            cross_check=args.cross_check,
            timeout=args.timeout,
            progress=progress,
        )
    if args.json:
        say_json([_as_json(record) for record in result.records])
    else:
        _print_records(result.records)
    refusals = [f"{r.source}: {r.error}" for r in result.records if r.outcome == "refused"]
    for line in (*refusals, *result.errors, *result.warnings):
        warn(line)
    for line in _summary(result, shlex.quote(args.output)):
        (warn if args.json else say)(line)
    return FAILED if result.failed else OK


@contextmanager
def _progress_bar(output: str) -> Iterator[Callable[[Progress], None]]:
    """A bar for each stage, on a terminal only."""
    bars: dict[str, Any] = {}

    def show(progress: Progress) -> None:
        if progress.stage == "waiting":
            warn(f"{output}: waiting for another run to finish")
        elif progress.stage == "ocr":
            step = f"OCR of page {progress.done} of {progress.total}"
            bars["reading"].set_postfix_str(step) if "reading" in bars else warn(step)
        elif sys.stderr.isatty():
            if progress.stage not in bars:
                from tqdm import tqdm

                close()
                bars[progress.stage] = tqdm(desc=progress.stage, total=progress.total, leave=False)
            bars[progress.stage].update()

    def close() -> None:
        for bar in bars.values():
            bar.close()

    try:
        yield show
    finally:
        close()


def _print_records(records: list[IngestRecord]) -> None:
    said: set[tuple[object, str]] = set()
    for record in (record for record in records if record.tariff):
        remark = {"part": "one part; ", "copy": "a copy; "}.get(record.outcome, "")
        shares = f"{record.confirmed_prices} prices and {record.confirmed_fees} fees confirmed"
        accepted = "accepted; " * (record.usable and record.verdict in ("review", "sheet_error"))
        detail = f"{remark}{accepted}{shares}" if record.verdict else "kept, but not current"
        say(f"{record.verdict or record.outcome:<11} {record.source} -> {record.tariff} ({detail})")
        for line in _details(record):
            if (record.tariff, line) not in said:
                said.add((record.tariff, line))
                say(f"  {line}")


def _details(record: IngestRecord) -> list[str]:
    findings = record.open_findings[:MAX_FINDINGS_SHOWN]
    if more := len(record.open_findings) - len(findings):
        findings.append(f"`preisblatt check` shows {more} more.")
    return [*findings, *(f"warning: {warning}" for warning in record.warnings)]


def _summary(result: IngestRun, folder: str) -> Iterator[str]:
    outcomes = Counter(record.outcome for record in result.records)
    read = len({record.sha256 for record in result.records if record.read})
    listed = ", ".join(f"{count} {outcome}" for outcome, count in sorted(outcomes.items()))
    yield f"Files: {len(result.records)} ({listed}); documents read in this run: {read}"
    verdicts = result.verdicts
    listed = ", ".join(f"{verdicts[v]} {v}" for v in get_args(Verdict) if verdicts[v])
    yield f"Tariffs: {len(result.tariffs)}" + (f" ({listed})" if listed else "")
    if waiting := sum(not record.usable for record in result.tariffs.values()):
        yield f"Waiting for a person: {waiting}; go on with `preisblatt review {folder}`"


def _as_json(record: IngestRecord) -> dict[str, Any]:
    return {
        "source": str(record.source),
        "sha256": record.sha256,
        "outcome": record.outcome,
        "read": record.read,
        "error": record.error,
        "tariff": record.tariff and str(record.tariff),
        "verdict": record.verdict,
        "usable": record.usable,
        "confirmed_prices": record.confirmed_prices and record.confirmed_prices._asdict(),
        "confirmed_fees": record.confirmed_fees and record.confirmed_fees._asdict(),
        "open_findings": record.open_findings,
        "warnings": record.warnings,
    }
