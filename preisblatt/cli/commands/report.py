"""`preisblatt report`."""

import argparse
from pathlib import Path

from preisblatt.cli.output import FAILED, OK, Commands, add_command, say, warn

EXAMPLE = """preisblatt report tariffs -o review.html
preisblatt report tariffs -o review.html --sources archive"""
# Sheets between two lines of progress: a few seconds' work.
PROGRESS_STEP = 50


def register(commands: Commands) -> None:
    summary = "write a page that shows each tariff beside its sheet, with the evidence"
    parser = add_command(commands, "report", summary, EXAMPLE, run)
    parser.add_argument("paths", metavar="PATH", nargs="+", help="tariff files, or folders of them")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        default=Path("review.html"),
        help="the page to write (default: %(default)s)",
    )
    parser.add_argument(
        "--sources",
        metavar="DIR",
        action="append",
        default=[],
        help="a folder to search for sheets that have moved; may be given again",
    )


def run(args: argparse.Namespace) -> int:
    from preisblatt.review import report

    written = report(args.paths, args.output, sources=args.sources, progress=_progress)
    for line in (*written.errors, *written.warnings):
        warn(line)
    beside = f", with one page for each in {written.folder}" if written.folder else ""
    beside += f" ({written.drawn} drawn anew)" if written.drawn < written.sheets else ""
    say(f"{written.page}: {written.sheets} sheet{'' if written.sheets == 1 else 's'}{beside}")
    return FAILED if written.errors else OK


def _progress(done: int, total: int) -> None:
    if done % PROGRESS_STEP == 0:
        warn(f"{done} of {total} sheets")
