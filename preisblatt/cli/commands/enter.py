"""`preisblatt enter`."""

import argparse
from pathlib import Path

from preisblatt.cli.commands.check import print_open_findings
from preisblatt.cli.handover import say_file
from preisblatt.cli.output import OK, Commands, UsageError, add_command, say, say_json
from preisblatt.store import draft, enter
from preisblatt.store.decisions.parts import parts_text, plain_parts

EXAMPLE = """preisblatt enter FILE --draft > parts.toml
preisblatt enter FILE parts.toml --reason "The rows name the meters only in the legend."
preisblatt enter refused.pdf parts.json -o tariffs --reason "A poor scan." """.rstrip()
DRAFT_HEADING = """# Keep the parts that you change, and delete the others.
# Units: kWh, kW, ct/kWh, €/kW, and € a year for a base.
# A charge replaces the one for its customer, quantity and area. Fees replace all fees.
"""
# Shown for each kind of part that the reading lacks.
PATTERNS = {
    "charges": """
# [[charges]]
# customer = "slp"  # or rlm
# quantity = "energy"  # or capacity
# model = "steps"  # or zones
# tiers = [
#   { up_to = "1000", base = "0", price = "0" },
#   { base = "0", price = "0" },
# ]
""",
    "fees": """
# [[fees]]
# kind = "operation"  # or reading, billing, device
# price = "0"
# period = "year"
# meter_from = "2.5"
# meter_to = "6"
""",
    "concession_fees": """
# [[concession_fees]]
# group = "tariff"  # or cooking, special
# price = "0"
""",
}


def register(commands: Commands) -> None:
    summary = "put a person's or another program's reading of a table into a tariff"
    parser = add_command(commands, "enter", summary, EXAMPLE, run)
    add = parser.add_argument
    add("file", metavar="FILE", help="a tariff file in a store, or a sheet")
    add("parts", metavar="PARTS", nargs="?", type=Path, help="a TOML or JSON file")
    add("--draft", action="store_true", help="print the present reading as PARTS")
    add("--json", action="store_true", help="print the draft as JSON")
    add("--reason", help="why; it is needed for every entry")
    add("--by", metavar="NAME", help="who has entered it")
    add("-o", "--output", "--store", metavar="DIR", default="tariffs", help="the store for a sheet")
    add("--document", metavar="SHA256", help="which source of a merged tariff it is for")


def run(args: argparse.Namespace) -> int:
    if args.draft == bool(args.parts):
        raise UsageError("give either PARTS or --draft")
    if args.draft:
        parts = draft(args.file)
        lacking = (text for name, text in PATTERNS.items() if not getattr(parts, name))
        toml = "".join([DRAFT_HEADING, "\n", parts_text(parts), *lacking])
        say_json(plain_parts(parts)) if args.json else say_file(toml.encode())
        return OK
    if args.reason is None:
        raise UsageError("--reason is needed")
    decided = enter(
        args.file,
        args.parts,
        reason=args.reason,
        by=args.by,
        store=args.output,
        document=args.document,
    )
    say(f"{decided.tariff.verdict} {decided.path}")
    print_open_findings(decided.tariff.open_findings, decided.path)
    return OK
