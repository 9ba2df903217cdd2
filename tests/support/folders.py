"""Where the tests find their sheets."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples"
SHARED = ROOT.parent / "shared"
SHEETS = SHARED / "sheets"

needs_shared = pytest.mark.skipif(
    not SHEETS.is_dir() and not os.environ.get("PREISBLATT_REQUIRE_SHARED"),
    reason="the reference sheets in ../shared are not beside this checkout",
)
