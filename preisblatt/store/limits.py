"""Limits on a batch, far above a real year's. Those on one sheet are in `extract.limits`."""

from preisblatt.extract.limits import MEGABYTE

# A year's 700 sheets have about 200 MB.
MAX_ARCHIVE_BYTES = 2048 * MEGABYTE
# These two count an archive together with the archives inside it.
MAX_UNPACKED_BYTES = 4096 * MEGABYTE
MAX_ARCHIVE_MEMBERS = 20_000
MAX_ARCHIVE_DEPTH = 3
# Text packs to about a fifth and a PDF hardly at all; an archive bomb packs to a thousandth.
MAX_PACKING_RATIO = 100
# Up to this size the ratio does no harm, and it is not looked at.
HARMLESS_UNPACKED_BYTES = 100 * MEGABYTE
# A sheet takes under a second, and a long one with the second reader some seconds.
SECONDS_FOR_A_SHEET = 120.0
# Each page that goes to OCR takes a few seconds, and adds this much to its sheet's limit.
SECONDS_FOR_AN_OCR_PAGE = 30.0
MAX_WORKER_BYTES = 2048 * MEGABYTE
MAX_DECISIONS_BYTES = 10 * MEGABYTE
