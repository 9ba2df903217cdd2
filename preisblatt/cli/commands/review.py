"""`preisblatt review`."""

import argparse
import gc
import sys
import threading

from preisblatt.cli.output import OK, Commands, UsageError, add_command, say, warn

EXAMPLE = """preisblatt review tariffs
preisblatt review tariffs --port 8750 --no-browser"""
MAX_PORT = 65535
# Each action loads the catalog's many small objects, and Python's default would scan them often.
OBJECTS_BETWEEN_COLLECTIONS = 100_000


def register(commands: Commands) -> None:
    summary = "open the desk, to work through the sheets that wait for a person"
    parser = add_command(commands, "review", summary, EXAMPLE, run)
    parser.add_argument("store", metavar="STORE", help="the folder that `ingest` has written")
    parser.add_argument(
        "--port",
        metavar="N",
        type=int,
        default=0,
        help="the port on 127.0.0.1 (default: a free one)",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(args: argparse.Namespace) -> int:
    import webbrowser

    from preisblatt.review.desk import Desk

    if not 0 <= args.port <= MAX_PORT:
        raise UsageError(f"--port takes a number up to {MAX_PORT}")
    desk = Desk(args.store, args.port)
    say(desk.address)
    sys.stdout.flush()
    warn("The desk is open at this address. Each action is saved at once; Ctrl-C closes the desk.")
    if not args.no_browser:
        # Some browsers keep the call waiting until they have their page.
        threading.Thread(target=webbrowser.open, args=(desk.address,), daemon=True).start()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    desk.serve()
    return OK
