"""`preisblatt correct`."""

import argparse

from preisblatt.cli.commands.check import print_open_findings
from preisblatt.cli.output import OK, Commands, UsageError, add_command, say
from preisblatt.store import correct, load, withdraw
from preisblatt.store.decisions.corrections import current_setting
from preisblatt.store.decisions.settings import MODEL, NOTHING, PARTICULARS, setting_text
from preisblatt.tariff import Tariff, values

EXAMPLE = """preisblatt correct FILE
preisblatt correct FILE slp.energy.3.price 1,234 --reason "A footnote mark was read as a digit."
preisblatt correct FILE valid_from 2026-01-01 --reason "The date is in the cover letter."
preisblatt correct FILE --withdraw --reason "It is a draft." """.rstrip()


def register(commands: Commands) -> None:
    summary = "set a value that was misread or is missing, or withdraw a document"
    parser = add_command(commands, "correct", summary, EXAMPLE, run)
    add = parser.add_argument
    add("file", metavar="FILE", help="a tariff file; given alone, its paths are listed")
    add("path", metavar="PATH", nargs="?", help="what to set, such as fees.2.price or operator")
    add("value", metavar="VALUE", nargs="?", help="the value, in the tariff's unit, or `none`")
    add(
        "--withdraw",
        metavar="SHA256",
        nargs="?",
        const="",
        help="take the document out of use; the hash picks one part of a merged tariff",
    )
    add("--reason", help="why; it is needed for every change")
    add("--by", metavar="NAME", help="who has decided it")


def run(args: argparse.Namespace) -> int:
    withdraws = args.withdraw is not None
    if args.path is None and args.reason is None and not withdraws:
        _list_paths(load(args.file))
        return OK
    if args.path is not None if withdraws else args.value is None:
        raise UsageError("give either PATH and VALUE, or --withdraw")
    if args.reason is None:
        raise UsageError("--reason is needed")
    if withdraws:
        decided = withdraw(args.file, reason=args.reason, by=args.by, document=args.withdraw)
        say(f"withdrawn, and kept as {decided.path}")
        return OK
    decided = correct(args.file, args.path, args.value, reason=args.reason, by=args.by)
    say(f"{decided.tariff.verdict} {decided.path}")
    for done in decided.tariff.corrections:
        say(f"  corrected: {done.path} from {done.was or NOTHING} to {done.value or NOTHING}")
    print_open_findings(decided.tariff.open_findings, decided.path)
    return OK


def _list_paths(tariff: Tariff) -> None:
    for path in (*PARTICULARS, *(charge.key + MODEL for charge in tariff.charges if charge.tiers)):
        say(path, setting_text(current_setting(tariff, path)) or NOTHING)
    for value in values(tariff):
        label = getattr(value.holder, "label", None) or getattr(value.holder, "group", "")
        place = value.origin.place if value.origin else None
        say(value.path, setting_text(value.number) or NOTHING, value.unit, str(place or ""), label)
