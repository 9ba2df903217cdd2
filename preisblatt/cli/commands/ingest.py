"""`preisblatt ingest`."""

import argparse
import json
from pathlib import Path

from preisblatt.cli.output import FAILED, OK, Commands, add_command, say, warn
from preisblatt.errors import SheetError
from preisblatt.pipeline import read
from preisblatt.store import save, write_atomically
from preisblatt.store.index import INDEX


def register(commands: Commands) -> None:
    summary = "read sheets into a folder of tariff files"
    parser = add_command(commands, "ingest", summary, "preisblatt ingest downloads -o tariffs", run)
    parser.add_argument("paths", metavar="PATH", nargs="+", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=Path("tariffs"))
    parser.add_argument("--operators", metavar="DIR")
    parser.add_argument("--cross-check", action="store_true")


def run(args: argparse.Namespace) -> int:
    status, index = OK, args.output / INDEX
    known = json.loads(index.read_text()) if index.is_file() else {}
    for path in (f for p in args.paths for f in (sorted(p.rglob("*.*")) if p.is_dir() else [p])):
        try:
            tariff = read(path, operators=args.operators, cross_check=args.cross_check)
        except SheetError as error:
            warn(str(error))
            status = FAILED
            continue
        slug = tariff.operator.slug if tariff.operator else "unknown-operator"
        target = args.output / slug / f"{tariff.valid_from or 'undated'}.{tariff.status}.json"
        save(tariff, target)
        known[tariff.document_id] = str(path.resolve())
        say(tariff.verdict, str(path), str(target))
    write_atomically(index, json.dumps(known).encode())
    return status
